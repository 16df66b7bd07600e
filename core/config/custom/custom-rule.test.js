import assert from 'node:assert/strict';
import { test } from 'node:test';
import { project } from '#harness/configs.js';
import { findingsIn, placesIn, refusalIn, textIn } from '#harness/findings.js';

const withRule = (rule, lines, more) =>
  project({
    '.cxxlintrc.json': { extends: 'cxxlint:none', customRules: { r: { message: '{{report}}', ...rule } } },
    'a.cpp': `${lines.join('\n')}\n`,
    ...more,
  });
const said = (...args) => findingsIn(withRule(...args)).map(({ line, message }) => `${line}: ${message}`);
const fixed = (folder, flag = '--fix') => {
  const left = findingsIn(folder, [flag]);
  return { lines: textIn(folder, 'a.cpp').trimEnd().split('\n'), withheld: left.map((found) => found.fixWithheld) };
};
const call = (predicates) => `((call_expression function: (identifier) @f arguments: (_) @args) @report ${predicates})`;

test('a query matches in code, in every branch and in macro bodies, as a warning', () => {
  const folder = withRule(
    { query: '(goto_statement label: (_) @to) @report', message: "no jump to '{{to}}'", help: 'inline {{ to }}' },
    [
      '#define BAIL(x) do { if (x) /* é */ \\',
      '  goto fail; } while (0)',
      'void f() {',
      '#ifdef A',
      '  goto one;',
      '#else',
      '  /* 😀 */ goto two;',
      '#endif',
      '  const char* s = "goto no;";',
      '}',
    ],
  );
  assert.deepEqual(
    findingsIn(folder).map(({ at, column, endColumn, severity, message, help }) => [
      at,
      column,
      endColumn,
      severity,
      message,
      help,
    ]),
    [
      ['a.cpp:2 custom/r', 3, 13, 1, "no jump to 'fail'", 'inline fail'],
      ['a.cpp:5 custom/r', 3, 12, 1, "no jump to 'one'", 'inline one'],
      ['a.cpp:7 custom/r', 12, 21, 1, "no jump to 'two'", 'inline two'],
    ],
  );
});

test('the frame that a macro body is parsed in is never matched', () => {
  const code = ['#define ONE 1', '#define STOP return 1;'];
  const query = '[(parenthesized_expression (_) @report) (compound_statement (_) @report) (primitive_type) @report]';
  assert.deepEqual(said({ query }, code), []);
  assert.deepEqual(said({ query: '(number_literal) @report' }, code), ['1: 1', '2: 1']);
});

test("what the parser's view puts in place of a macro or an operator is never matched", () => {
  const code = ['#define EACH(x) for (;x;)', 'void f() { EACH(a) { g(b % 2); } c = (d.*e)(); for (;;) {} }'];
  assert.deepEqual(said({ query: '(for_statement body: (_)) @report' }, code), ['2: for (;;) {}']);
  assert.deepEqual(said({ query: '(binary_expression operator: "%") @report' }, code), ['2: b % 2']);
  assert.deepEqual(said({ query: '(call_expression function: (identifier) @report)' }, code), ['2: g']);
});

test("predicates see the user's text", () => {
  const code = ['#define NAME(x) puts(#x)', '#define CALL(x) old_ ## x(1)', 'int n = f(a.*b);'];
  assert.deepEqual(said({ query: call('(#eq? @args "(#x)")') }, code), ['1: puts(#x)']);
  assert.deepEqual(said({ query: call('(#match? @f "^old_ ##")') }, code), ['2: old_ ## x(1)']);
  assert.deepEqual(said({ query: call('(#eq? @args "(a.*b)")') }, code), ['3: f(a.*b)']);
});

test('each predicate has its own words', () => {
  const code = ['void t() { a(1); a(3); b(2); c(1); }'];
  const both = call('(#any-of? @f "a" "b") (#any-of? @args "(1)" "(2)")');
  assert.deepEqual(said({ query: both }, code), ['1: a(1)', '1: b(2)']);
  assert.deepEqual(said({ query: call('(#not-any-of? @f "b" "c") (#not-match? @args "3")') }, code), ['1: a(1)']);
  const same = '((assignment_expression left: (_) @a right: (_) @b) @report (#eq? @a @b))';
  assert.deepEqual(said({ query: same }, ['void t() { x = y; x = x; }']), ['1: x = x']);
});

test('a query may match comments and directives', () => {
  const code = [
    '#include <iostream> // TODO drop',
    '#include "a.h"',
    '#if 0',
    '#include <regex>',
    '#endif',
    '/* TODO */',
  ];
  const include = '(preproc_include path: (system_lib_string)) @report';
  assert.deepEqual(said({ query: include }, code), ['1: #include <iostream>']);
  assert.deepEqual(said({ query: '((comment) @report (#match? @report "TODO"))' }, code), [
    '1: // TODO drop',
    '6: /* TODO */',
  ]);
});

test('a comment counts only for a query that names comments', () => {
  const code = ['// head', 'void t() { f(/* one */ 1); f(2, 3); }', 'void u() {}'];
  assert.deepEqual(said({ query: '(argument_list . (_) @report .)' }, code), ['2: 1']);
  const documented = '(translation_unit (comment) . (function_definition declarator: (_) @report))';
  assert.deepEqual(said({ query: documented }, code), ['2: t()']);
});

test('a fix replaces the reported capture, and keeps a macro whole', () => {
  const rule = { query: call('(#eq? @f "old")'), fix: 'fresh{{args}}\n  .ok()' };
  assert.deepEqual(fixed(withRule(rule, ['#define M(x) old(x)', 'int n = old( 1 );'])).lines, [
    '#define M(x) fresh(x) \\',
    '  .ok()',
    'int n = fresh( 1 )',
    '  .ok();',
  ]);
});

test('a fix that would drop a comment or break the parse is withheld, and an unsafe one waits', () => {
  const code = ['int n = old(/* why */ 1);'];
  const query = call('(#eq? @f "old")');
  assert.deepEqual(fixed(withRule({ query, fix: '0' }, code)), {
    lines: code,
    withheld: ['the fix would drop a comment'],
  });
  assert.deepEqual(fixed(withRule({ query, fix: 'f({{args}}' }, code)).lines, code);
  const unsafe = withRule({ query, fix: 'f{{args}}', unsafe: 'it rounds' }, code);
  assert.deepEqual(fixed(unsafe).lines, code);
  assert.deepEqual(fixed(unsafe, '--fix-unsafe').lines, ['int n = f(/* why */ 1);']);
});

test('a macro glob finds uses, also in other macros, and its fix renames them', () => {
  const header = '#define OLD_ASSERT(x) check(x)\n#define OLD_ASSERT_EQ(a, b) OLD_ASSERT((a) == (b))\n';
  const folder = withRule(
    { macro: 'OLD_ASSERT*', fix: 'CHECK{{1}}' },
    [
      '#include "a.h"',
      '#ifdef OLD_ASSERT',
      '#define CHECK(x) OLD_ASSERT(x)',
      '#define BOTH(a, b) OLD_ASSERT_EQ(a, b)',
      '#endif',
      'enum { OLD_ASSERT_KIND };',
      'void f() { OLD_ASSERT(OLD_ASSERT_KIND); } // OLD_ASSERT(1)',
    ],
    { 'a.h': header },
  );
  assert.deepEqual(placesIn(folder), ['a.cpp:3 custom/r', 'a.cpp:4 custom/r', 'a.cpp:7 custom/r']);
  const { lines, withheld } = fixed(folder);
  assert.deepEqual(withheld, ["the fix would make 'CHECK' refer to itself"]);
  assert.equal(lines[3], '#define BOTH(a, b) CHECK_EQ(a, b)');
  assert.equal(lines[6], 'void f() { CHECK(OLD_ASSERT_KIND); } // OLD_ASSERT(1)');
  assert.equal(textIn(folder, 'a.h'), header);
});

test('a macro from outside the project is found too', () => {
  const code = ['void sdk_open();', 'void f() { assert(SDK_MAX); t.assert(1); sdk_open(); int sdk_count; }'];
  assert.deepEqual(said({ macro: ['assert', '{SDK,sdk}_*'], message: '{{name}}' }, code), ['2: assert', '2: SDK_MAX']);
});

test('a custom rule has its severity, and is set like any other', () => {
  const folder = project({
    '.cxxlintrc.json': {
      customRules: { r: { macro: 'OLD', message: 'm', severity: 'error' } },
      overrides: [{ files: 'b.c', rules: { 'custom/r': 'off' } }],
    },
    'a.c': 'int a = OLD(1);\n',
    'b.c': 'int b = OLD(1);\n',
  });
  assert.deepEqual(
    findingsIn(folder).map(({ file, severity }) => [file, severity]),
    [['a.c', 2]],
  );
});

const MISTAKES = [
  [{ query: '(goto_statment) @report' }, /query: the grammar has no node type 'goto_statment'.*column 2/],
  [{ query: ')' }, /query: invalid syntax \(at column 1\)/],
  [{ query: '; é\n(goto_statement labl: (_)) @report' }, /no field 'labl'.*line 2, column 17/],
  [{ query: '(goto_statement (for_statement)) @report' }, /never puts this node here/],
  [{ query: '(goto_statement)' }, /query: nothing is captured as '@report'/],
  [{ query: call('(#eq? @g "a")') }, /there is no capture '@g'/],
  [{ query: call('(#match? @f "(")') }, /query: invalid regular expression/],
  [{ query: call('(#contains? @f "a")') }, /unknown query predicate '#contains\?'/],
  [{ query: call('(#is? local)') }, /'#is\?' means nothing here/],
  [{ query: call(''), fix: '{{arg}}' }, /fix: there is no capture 'arg'; did you mean 'args'/],
  [{ macro: 'OLD_{A,B' }, /macro: 'OLD_\{A,B' cannot match a macro's name/],
  [{ macro: 'OLD(x)' }, /macro: 'OLD\(x\)' cannot match a macro's name/],
  [{}, /give one of 'pattern', 'query' and 'macro'/],
];

for (const [rule, expected] of MISTAKES) {
  test(`${JSON.stringify(rule)} is a config error that names the rule`, () => {
    const message = refusalIn(withRule(rule, []));
    assert.match(message, /\.cxxlintrc\.json: customRules\.r\b/);
    assert.match(message, expected);
  });
}
