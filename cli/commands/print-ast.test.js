import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

test("--print-ast shows fields, places and leaves, with the project's macros and each body", () => {
  const cwd = scratch({
    '.gitignore': 'a.c\n',
    'loop.h': '#define forever for (;;)\n',
    'a.c': '#include "loop.h"\n#define NEXT(n) n + 1\n#define OPEN {\nvoid f() { forever {} }\n',
  });
  const { stdout } = cxxlint(cwd, ['--print-ast', 'a.c']);
  assert.match(stdout, /^ {4}body: compound_statement 4:10\n {6}for_statement 4:12$/m);
  assert.deepEqual(stdout.split('\n').slice(-8), [
    '#define NEXT at line 2: expression',
    '  binary_expression 2:17',
    '    left: identifier 2:17 "n"',
    '    operator: "+" 2:19',
    '    right: number_literal 2:21 "1"',
    '',
    '#define OPEN at line 3: a fragment, which has no tree',
    '',
  ]);
});

test('--print-ast reads standard input, and shows each choice of branches', () => {
  const input = 'int n =\n#if A\n1\n#else\n2\n#endif\n;\n';
  const { stdout } = cxxlint(scratch(), ['--print-ast', '-'], { input });
  assert.match(stdout, /^choice 1 of 2.*"1".*^choice 2 of 2.*"2"/ms);
});
