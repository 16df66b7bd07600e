import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { patternFinder } from '#dist/core/config/custom/pattern-finder.js';
import { queryFinder } from '#dist/core/config/custom/query-finder.js';
import { projectOf } from '#dist/core/project/project.js';
import { lintText } from '#dist/index.js';

const call = (predicates) => `((call_expression function: (identifier) @f) @report ${predicates})`;
const CODE = {
  old: 'int a = old(1);',
  other: 'int a = other(1); // old',
  jump: 'void f() { goto out; }',
  body: '#define M(x) old(x)',
  pasted: '#define M(x) old_ ## x(1)',
};
const ALL = Object.keys(CODE);

function mayMatch(finder, code) {
  const filePath = path.resolve('/project/a.cpp');
  return finder.mayMatch(projectOf(path.dirname(filePath), new Map([[filePath, code]])).file(filePath));
}

const WANTED = [
  [call('(#eq? @f "old")'), ['old', 'body']],
  [call('(#any-of? @f "old" "other")'), ['old', 'other', 'body']],
  [call('(#match? @f "^old")'), ['old', 'body', 'pasted']],
  [call('(#not-eq? @f "old")'), ALL],
  ['((comment) @report (#eq? @report "// old"))', ['other']],
  ['(goto_statement) @report ; (#eq? @report "x")', ['jump']],
  ['["goto" "throw"] @report', ['jump']],
  ['[(goto_statement) (call_expression)] @report', ALL],
  ['(translation_unit (declaration) @report (type_definition)? @t)', ALL],
  [`(goto_statement) @report ${call('(#eq? @f "other")')}`, ['other', 'jump']],
];

for (const [query, wanted] of WANTED) {
  test(`${query} wants only the files that it can match`, async () => {
    const finder = queryFinder(query);
    assert.deepEqual(
      ALL.filter((name) => mayMatch(finder, CODE[name])),
      wanted,
    );
    const config = { extends: 'cxxlint:none', customRules: { r: { query, message: 'm' } } };
    for (const name of ALL.filter((each) => !wanted.includes(each))) {
      assert.deepEqual((await lintText(CODE[name], { config, triggers: false }))[0].messages, []);
    }
  });
}

test('a pattern wants only the files that hold all of its words', () => {
  const wantedBy = (pattern) => ALL.filter((name) => mayMatch(patternFinder(pattern), CODE[name]));
  assert.deepEqual(wantedBy('old($A)'), ['old', 'body']);
  assert.deepEqual(wantedBy('old(x)'), ['body']);
  assert.deepEqual(wantedBy('#define M($$$) $$$'), ['body', 'pasted']);
});
