import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { indexOf } from '#harness/project.js';
import { scratch } from '#harness/scratch.js';

test('letter case in a header name counts, unless nothing matches then', () => {
  const names = ['src/macros.h', 'lib/macros.h', 'src/both.h', 'lib/Both.h', 'lib/Api/Types.h', 'lib/String.h'];
  const { project, file } = indexOf(Object.fromEntries(['src/a.c', ...names].map((name) => [name, ''])));
  for (const [include, expected] of [
    ['"Macros.h"', ['src/macros.h']],
    ['<Macros.h>', ['src/macros.h', 'lib/macros.h']],
    ['"Both.h"', ['lib/Both.h']],
    ['"..\\LIB\\api\\types.h"', ['lib/Api/Types.h']],
    ['<api/types.h>', ['lib/Api/Types.h']],
    ['<string.h>', []],
  ]) {
    const found = project.resolveInclude(file('src/a.c').path, include);
    assert.deepEqual(
      found.map((each) => path.relative(project.root, each)),
      expected,
      include,
    );
  }
});

test('a header that git ignores is found in another letter case too', () => {
  const cwd = scratch({
    '.gitignore': 'gen',
    'gen/macros.h': '#define larger(a, b) ((a) > (b) ? (a) : (b))\n',
    'a.c': '#include "Gen/Macros.h"\nint f(int n) { return larger(n++, 2); }\n',
  });
  assert.match(cxxlint(cwd, ['-f', 'compiler']).stdout, /a\.c:2:\d+: error: .*no-repeated-side-effects/);
});
