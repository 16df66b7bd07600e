import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { orderedPatterns } from '#dist/core/config/patterns.js';

const folder = path.resolve('/project (1)');

const CASES = [
  [['build/'], ['build/a.c', 'build/.x/a.c'], ['src/build/a.c', 'builder/a.c']],
  [['./build', '/gen'], ['build/a.c', 'gen/a.c'], ['src/gen/a.c']],
  [['*.c'], ['a.c', '.a.c'], ['src/a.c']],
  [['src/*'], ['src/a.c'], ['src/deep/a.c']],
  [['src/*/'], ['src/deep/a.c'], ['src/a.c']],
  [['**/*.pb.{h,cc}'], ['a.pb.h', 'x/y/a.pb.cc', '../outside/a.pb.h'], ['a.h']],
  [
    ['lib (old)/**', 'c++/**'],
    ['lib (old)/a.c', 'c++/a.c'],
    ['lib old/a.c', 'cc/a.c'],
  ],
  [
    ['[!a].c', '@(x|y).h'],
    ['b.c', 'x.h'],
    ['a.c', 'z.h'],
  ],
  [['../shared/**'], ['../shared/a.c'], ['shared/a.c']],
  [[path.join(folder, 'gen')], ['gen/a.c'], ['a.c']],
  [
    ['v/**', '!v/ours/**', 'v/ours/gen.c'],
    ['v/a.c', 'v/ours/gen.c'],
    ['v/ours/a.c', 'a.c'],
  ],
  [
    ['third_party\\**', '.\\gen\\', '!third_party\\ours', 'src\\*.pb.c'],
    ['third_party/a.c', 'gen/x/a.c', 'src/a.pb.c'],
    ['third_party/ours/a.c', 'src/a.c'],
  ],
  [['a\\[1\\]/**', 'lib\\b\\[2\\]', 'lib\\(old)'], ['a[1]/a.c', 'lib/b[2]/a.c', 'lib/(old)/a.c'], ['a1/a.c']],
  [['!v/ours/**', 'v/**'], ['v/ours/a.c'], ['a.c']],
];

for (const [patterns, taken, left] of CASES) {
  test(`patterns ${patterns.join(' ')}`, () => {
    const verdict = orderedPatterns(patterns, folder);
    assert.deepEqual(
      [...taken, ...left].filter((name) => verdict(path.join(folder, name))),
      taken,
    );
  });
}
