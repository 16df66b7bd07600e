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

test('which file reaches which does not depend on the order of the questions', () => {
  const count = 70;
  const includes = (n) => [(n * 7 + 3) % count, (n * n) % count].filter((other) => (n + other) % 3 > 0);
  const names = Array.from({ length: count }, (_, n) => `f${n}.h`);
  const textOf = (n) => includes(n).map((other) => `#include "${names[other]}"\n`);
  const { project, file } = indexOf(Object.fromEntries(names.map((name, n) => [name, textOf(n).join('')])));
  const paths = names.map((name) => file(name).path);
  for (const [from, name] of names.entries()) {
    const reached = new Set([from]);
    for (const each of reached) for (const other of includes(each)) reached.add(other);
    const found =
      from % 5 < 4 && from < count / 2
        ? project.reachedAmong(file(name), paths)
        : paths.filter((other) => project.reaches(file(name), project.file(other)));
    assert.deepEqual(
      found,
      paths.filter((_, n) => reached.has(n)),
    );
  }
});
