import { testCases } from '#harness/cases.js';
import { testVerdicts } from '#harness/verdicts.js';

const header = (body, tested = 'LAMP_H', defined = tested) =>
  `#ifndef ${tested}\n#define ${defined}\n${body}\n#endif\n`;
const pair = (main, files = {}) => ({ 'a.h': header('int a;'), 'b.h': header('int b;'), 'main.c': main, ...files });
const BOTH = '#include "a.h"\n#include "b.h"\n';

testCases('no-broken-include-guard');

testVerdicts('no-broken-include-guard', {
  reported: [
    { 'lamp.h': header('int a;', 'LAMP_H', 'LAMPS_H') },
    { 'lamp.h': '// Lamps.\r\n#if !defined(LAMP_H_)\r\n#define MOTOR_H_ 1\r\nint a;\r\n#endif // LAMP_H_\r\n' },
    { 'lamp.h': header('int a;', 'MOTOR_H', 'LAMP_H'), 'motor.h': header('int b;', 'MOTOR_H') },
    pair(BOTH),
    pair('#include "one.h"\n#include "two.h"\n', {
      'one.h': header('#include "a.h"', 'ONE_H'),
      'two.h': header('#include "b.h"', 'TWO_H'),
    }),
    pair(`#ifdef EXTRA\n${BOTH}#endif\n`),
    pair('#include "a.h"\n#ifdef EXTRA\n#include "b.h"\n#endif\n'),
    pair('#include "a.h"\n', { 'a.h': header('#include "b.h"') }),
  ],
  quiet: [
    { 'lamp.h': header('int a;') },
    { 'lamp.h': `#pragma once\n${header('int a;', 'LAMP_H', 'LAMPS_H')}` },
    { 'zip.h': header('int zip(void);', 'NO_ZIP', 'WITH_ZIP') },
    { 'zip.h': header('int zip(void);', 'HAVE_ZIP_H', 'NEED_ZIP_H'), 'configure.ac': 'AC_CHECK_HEADERS([zip.h])\n' },
    { 'lamp.h': `${header('', 'LAMP_H', 'LAMPS_H')}int a;\n` },
    { 'lamp.h': header('int a;', 'LAMP_H', 'LAMPS_H 4') },
    { 'lamp.c': header('int a;', 'LAMP_H', 'LAMPS_H') },
    pair('#include "a.h"\n', { 'other.c': '#include "b.h"\n' }),
    pair('#ifdef _WIN32\n#include "a.h"\n#else\n#include "b.h"\n#endif\n'),
    pair('#ifdef _WIN32\n#include "a.h"\n#endif\n#ifdef __linux__\n#include "b.h"\n#endif\n'),
    pair('#ifdef CUSTOM\n#include "a.h"\n#endif\n#include "b.h"\n'),
    pair('#include "a.h"\n#undef LAMP_H\n#include "b.h"\n'),
    pair('#include "form.h"\n#include "b.h"\n', { 'other/Form.h': '#include "../a.h"\n' }),
    pair(BOTH, { 'b.h': `/* A copy. */\n${header('int a;')}` }),
    { 'win/port.h': header('int a;'), 'unix/port.h': header('int b;'), 'main.c': '#include "port.h"\n' },
    pair('#include "a.h"\n#include "b.h"\n', { 'b.h': header('int b;', 'B_H'), 'a.h': header('#include "a.h"') }),
  ],
});
