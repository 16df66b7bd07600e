import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

const DEFAULT = '#ifndef USE_RADIO\n#define USE_RADIO 0\n#endif\n#if USE_RADIO\n#endif\n';
const EITHER = '#ifdef BOARD\n#define USE_RADIO 1\n#else\n#define USE_RADIO 0\n#endif\n';
const test = (head) => `${head}\nint n;\n#endif\n`;
const IFDEF = test('#ifdef USE_RADIO');
const guarded = (body) => `#ifndef OPTIONS_H\n#define OPTIONS_H\n${body}#endif\n`;
const slip = (tested, defined, files = {}) => ({
  'options.h': `#define ${defined} 1\n`,
  'main.c': test(`#ifdef ${tested}`),
  ...files,
});
const EDITOR = ['HAVE_LINE_EDITER', 'HAVE_LINE_EDITOR'];

testCases('no-suspicious-condition');

testVerdicts('no-suspicious-condition', {
  reported: [
    DEFAULT + IFDEF,
    EITHER + test('#if !defined USE_RADIO'),
    EITHER + test('#if A\n#elif defined(B) && defined(USE_RADIO)'),
    { 'options.h': guarded(EITHER), 'all.h': '#include "options.h"\n', 'main.c': `#include "all.h"\n${IFDEF}` },
    { 'config.h.in': '#cmakedefine01 USE_RADIO\n', 'main.c': IFDEF },
    slip(...EDITOR),
    slip('HAVE_LINE_EDTIOR', 'HAVE_LINE_EDITOR'),
    slip('LOG_ENABLE', 'LOG_ENABLED'),
    { 'config.h.in': '#undef HAVE_LINE_EDITOR\n', 'main.c': test('#if HAVE_LINE_EDITER') },
    { Makefile: 'CFLAGS = -DWITH_TELEMETRY\n', 'main.c': test('#ifdef WITH_TELEMETRI') },
    test('#ifdef __cpluplus'),
    test('#if _MSVC_VER >= 1900'),
    test('#ifndef NDEBGU'),
  ],
  quiet: [
    IFDEF + DEFAULT,
    { 'options.h': DEFAULT, 'main.c': IFDEF },
    { 'options.h': DEFAULT, 'main.c': `${IFDEF}#include "options.h"\n` },
    { 'options.h': DEFAULT, 'main.c': `#ifdef BOARD\n#include "options.h"\n#endif\n${IFDEF}` },
    `#if A\n#define USE_RADIO 1\n#elif B\n#define USE_RADIO 0\n#endif\n${IFDEF}`,
    `${EITHER}#ifdef SMALL\n#undef USE_RADIO\n#endif\n${IFDEF}`,
    DEFAULT + test('#if defined(USE_RADIO) && USE_RADIO'),
    `${DEFAULT}#ifdef USE_RADIO\n#if USE_RADIO > 1\n#endif\n#endif\n`,
    `${DEFAULT}#ifndef USE_RADIO\n#error include the options first\n#endif\n`,
    DEFAULT + DEFAULT,
    `#define USE_RADIO 1\n${IFDEF}`,
    `#define O_BINARY 0\n${test('#ifdef O_BINARY')}`,
    { 'config.h.in': '#cmakedefine USE_RADIO 1\n', 'main.c': IFDEF },
    slip(...EDITOR, { 'CMakeLists.txt': 'add_definitions(-DHAVE_LINE_EDITER)\n' }),
    slip(...EDITOR, { 'config.h.in': '#undef HAVE_LINE_EDITER\n' }),
    slip(...EDITOR, { 'options.h': '#define HAVE_LINE_EDITOR\n// #define HAVE_LINE_EDITER\n' }),
    slip(...EDITOR, { 'main.c': test('#if defined(HAVE_LINE_EDITER) || defined(HAVE_LINE_EDITOR)') }),
    slip(...EDITOR, {
      'compile_commands.json': JSON.stringify([
        { directory: '/', file: 'a.c', command: 'cc -DHAVE_LINE_EDITER -c a.c' },
        { directory: '/', file: 'b.c', command: 'cc -c b.c' },
      ]),
    }),
    slip('HAVE_STRNLEN', 'HAVE_STRLEN', { 'configure.ac': 'AC_CHECK_FUNCS([strnlen])\n' }),
    slip('USE_STRTOLD', 'USE_STRTOD', { 'main.c': '#ifdef USE_STRTOLD\ndouble d = strtold(a, b);\n#endif\n' }),
    slip('HAVE_PROTOCOL6', 'HAVE_PROTOCOL4'),
    slip('HAVE_PROTOCOL2', 'HAVE_PROTOCOL'),
    slip('VERBOSEE', 'VERBOSE'),
    slip('VERBOSEx', 'VERBOSE'),
    { 'a.h': '#ifndef OPTOINS_H\n#define OPTIONS_H\nint n;\n#endif\n' },
    slip('USE_SVE', 'USE_SSE'),
    slip('HAVE_LSTAT', 'HAVE_FSTAT'),
    slip('RADIO_EXPORTS', 'RADIO_EXPORT'),
    slip('_WIN32', 'WIN32'),
    test('#if defined(__GNU__) || defined(__arch64__) || defined(__WIN32) || defined(DEBUG) || defined(_DEBUG)'),
    `#if 0\n${test('#ifdef __cpluplus')}#endif\n`,
  ],
});
