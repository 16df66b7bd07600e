import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { projectOf } from '#dist/core/project/project.js';
import { mayBeBuiltByGnu, mayBeBuiltByMsvc } from '#dist/core/semantics/dialect/branches.js';
import { languageAt } from '#dist/core/semantics/dialect/language.js';
import { msvcEvidenceOf } from '#dist/core/semantics/dialect/msvc.js';
import { standardYearOf } from '#dist/core/semantics/dialect/standard.js';

function project(files) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [`/p/${name}`, text]));
  const buildFiles = [...texts.keys()].filter((path) => !/\.(c|cpp|h|hpp)$/.test(path));
  return projectOf('/p', texts, { buildFiles, isIgnored: (path) => path.startsWith('/p/ignored/') });
}

function table(name, compute, rows) {
  describe(name, () => {
    for (const [input, expected] of rows) it(JSON.stringify(input), () => assert.deepEqual(compute(input), expected));
  });
}

table(
  'whether MSVC, and GCC or Clang, may take a branch',
  (head) => {
    const definition = project({ 'a.h': `${head}\n#define M\n#endif\n` }).definitionsOf('M')[0];
    return [mayBeBuiltByMsvc(definition), mayBeBuiltByGnu(definition)];
  },
  [
    ['#ifdef _MSC_VER', [true, false]],
    ['#ifndef _MSC_VER', [false, true]],
    ['#if defined(__GNUC__) || defined __clang__', [false, true]],
    ['#if defined(__GNUC__) || OTHER', [true, true]],
    ['#if (__GNUC__ >= 4) && OTHER', [false, true]],
    ['#if !__GNUC__ < 4', [true, true]],
    ['#if _MSC_VER < 1900', [true, true]],
    ['#if defined(__GNUC__)\n#else', [true, false]],
    ['#if defined(__clang__)\n#elif OTHER', [true, true]],
    ['#if (_MSC_VER) + (1)', [true, true]],
  ],
);

const includes = '#include "a.h"\n';
table(
  'the language of a header',
  (files) => {
    const { file, start } = project({ 'a.h': '#define M\n', ...files }).definitionsOf('M')[0];
    return languageAt(file, start);
  },
  [
    [{}, 'both'],
    [{ 'a.c': includes, 'b.cpp': '' }, 'c'],
    [{ 'b.h': includes, 'a.cpp': '#include "b.h"\n', 'b.c': '' }, 'cpp'],
    [{ 'a.c': includes, 'b.cpp': includes }, 'both'],
    [{ 'b.cpp': '' }, 'cpp'],
    [{ 'a.h': '#ifndef A\n#define A\nnamespace n {}\n#define M\n#endif\n' }, 'cpp'],
    [{ 'a.h': 'struct s { int namespace; };\n#define M\n', 'a.c': includes }, 'c'],
    [{ 'a.h': '#ifdef __cplusplus\nextern "C" {}\n#endif\n#define M\n', 'a.c': includes }, 'both'],
    [{ 'a.h': '#ifdef __cplusplus\n#define M\n#endif\n', 'a.c': includes }, 'cpp'],
  ],
);

table(
  'the C and C++ standards',
  ({ standard, ...files }) =>
    ['c', 'cpp'].map((language) => standardYearOf({ project: project(files), settings: { standard } }, language)),
  [
    [{}, [undefined, undefined]],
    [{ Makefile: 'CFLAGS = -std=gnu90\nCXXFLAGS = -std=c++1z # -std=c++98\n' }, [1989, 2017]],
    [{ 'CMakeLists.txt': 'set(CMAKE_CXX_STANDARD 20)\ntarget_compile_features(a cxx_std_14)' }, [undefined, 2014]],
    [{ 'meson.build': "default_options: ['c_std=c11', 'cpp_std=gnu++03']" }, [2011, 2003]],
    [{ standard: 'c++20', Makefile: '-std=c++11 -std=c99' }, [1999, 2020]],
    [{ Makefile: 'CXXFLAGS = -Wall \\\n  -ansi\nCFLAGS = --std c11' }, [2011, 1998]],
    [{ Makefile: 'CFLAGS = -ansi\nCXXFLAGS = -std=c++17' }, [1989, 2017]],
    [{ Makefile: 'CFLAGS = -ansi\na: a.cpp\n\t$(CXX) $(CFLAGS) a.cpp' }, [1989, 1998]],
    [{ 'CMakeLists.txt': 'add_compile_options(-ansi -pedantic)' }, [1989, 1998]],
    [{ Makefile: 'CXXFLAGS = -ansi -std=c++14 # -ansi\nX = -fansi-escape-codes --no-ansi' }, [undefined, 2014]],
    [{ 'third_party/x/Makefile': '-std=c++98' }, [undefined, undefined]],
  ],
);

const test = '\n#ifdef _MSC_VER\n#endif\n';
table('evidence of MSVC', (files) => msvcEvidenceOf(project(files))?.description, [
  [{ 'a.h': test }, "a.h:2 tests '_MSC_VER'"],
  [{ 'win/a.vcxproj': '' }, 'win/a.vcxproj is a Visual Studio project'],
  [{ 'CMakeLists.txt': '\nif (NOT MSVC)\nendif()' }, 'CMakeLists.txt:2 tests for MSVC'],
  [{ 'a.h': '#if _MSC_VER < 1900\n#error old\n#endif\n' }, "a.h:1 tests '_MSC_VER'"],
  [{ 'CMakeLists.txt': '# if(MSVC)\n#[[\nif(MSVC)\n]]' }, undefined],
  [{ 'CMakeLists.txt': 'if(MSVC)\n  message(FATAL_ERROR "no")\nendif()' }, undefined],
  [{ 'a.h': '// #ifdef _MSC_VER\nauto s = "_MSC_VER";\n' }, undefined],
  [{ 'a.h': '#ifdef _MSC_VER\n#error no\n#endif\n' }, undefined],
  [{ 'ignored/a.h': test, 'vendor/b.h': test }, undefined],
]);

table(
  'whether a vendored test of MSVC bears on a file',
  (name) => !!msvcEvidenceOf(project({ 'deps/zip/port.h': '#ifdef _MSC_VER\n#endif\n' }), `/p/${name}`),
  [
    ['deps/zip/src/a.c', true],
    ['deps/zi/a.c', false],
    ['deps/lua/a.c', false],
    ['src/a.c', false],
  ],
);
