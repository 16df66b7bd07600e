import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { projectOf } from '#dist/core/project/project.js';
import { visibleDefinitions } from '#dist/core/project/visibility.js';

/** The bodies that `M` may have at the end of `main.c`, the likeliest first. */
function bodiesAtEnd(files) {
  const file = projectOf('/p', new Map(Object.entries(files).map(([name, text]) => [`/p/${name}`, text]))).file(
    '/p/main.c',
  );
  return visibleDefinitions(file, 'M', file.text.length).map(({ body }) => body[0].text);
}

describe('a header that is included after a definition', () => {
  const main = '#define M own\n#include "a.h"\n';
  const redefinition = '#undef M\n#define M later\n';
  for (const [title, files, expected] of [
    ['replaces it', { 'main.c': main, 'a.h': redefinition }, ['later']],
    ['may be skipped by its guard', { 'main.c': main, 'a.h': `#pragma once\n${redefinition}` }, ['later', 'own']],
    ['may do so through another', { 'main.c': main, 'a.h': '#include "b.h"\n', 'b.h': redefinition }, ['later', 'own']],
    [
      'may be left out',
      { 'main.c': '#define M own\n#if A\n#include "a.h"\n#endif\n', 'a.h': redefinition },
      ['later', 'own'],
    ],
    ['leaves it alone with a default', { 'main.c': main, 'a.h': '#ifndef M\n#define M later\n#endif\n' }, ['own']],
    [
      'follows its #undef',
      { 'main.c': '#define M own\n#undef M\n#include "a.h"\n', 'a.h': '#define M later\n' },
      ['later'],
    ],
    ['is undone in turn', { 'main.c': `${main}#undef M\n`, 'a.h': redefinition }, []],
    ['comes too early', { 'main.c': '#include "a.h"\n#define M own\n', 'a.h': redefinition }, ['own']],
    [
      'wins over an earlier header',
      { 'main.c': '#include "a.h"\n#include "b.h"\n', 'a.h': '#define M first\n', 'b.h': redefinition },
      ['later', 'first'],
    ],
  ]) {
    it(title, () => assert.deepEqual(bodiesAtEnd(files), expected));
  }
});

describe("a function with a macro's name", () => {
  const macro = { 'macro.h': '#define M(a) body\n' };
  const definition = 'static int M(int a) { return a; }\n';
  for (const [title, files, expected] of [
    ['hides a macro that is never included with it', { 'main.c': '#include "f.h"\n', 'f.h': definition }, []],
    [
      'does not if a file includes both',
      { 'main.c': definition, 'all.c': '#include "main.c"\n#include "macro.h"\n' },
      ['body'],
    ],
    ['does not if it is only declared', { 'main.c': 'int M(int a);\n' }, ['body']],
    ['is not a use that names a function', { 'main.c': 'static int M(name) { return 1; }\n' }, ['body']],
  ]) {
    it(title, () => assert.deepEqual(bodiesAtEnd({ ...macro, ...files }), expected));
  }
});
