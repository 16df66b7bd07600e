import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rangesOf } from '#dist/core/syntax/outline.js';
import { fileOf } from '#harness/trees.js';

const textOf = ({ text, tokens: { code } }, { from, to }) => text.slice(code.start(from), code.end(to - 1));

/** Each is one region, of that kind. */
const REGIONS = {
  function: [
    'int f() { return 1; }',
    'A::A() : a{1}, b(2), c{3} { run(); }',
    'void f() try { a(); } catch (E) { b(); } catch (...) {}',
    'template <class T = int> requires requires(T t) { t.f(); } void f(T) {}',
    'struct point origin() { return {}; }',
    'enum color pick(void) { return red; }',
    'bool operator==(A, A) { return true; }',
    'A &operator=(A) { return *this; }',
    'TEST(a, b) { run(); }',
    'int add(a, b) int a; char *b; { return a; }',
  ],
  class: [
    'class API A final : public B<int> { int n; };',
    'typedef struct { int n; } A;',
    'Q_MACRO struct A {} a = {};',
  ],
  namespace: ['namespace a::b { int n; }', 'extern "C" { int n; }'],
  other: ['int a[] = {1, 2};', 'auto f = [](int) { return 1; };', 'enum class E : int { a } e;', 'using namespace a;'],
};
for (const [kind, texts] of Object.entries(REGIONS)) {
  for (const text of texts) {
    test(`${kind}: ${text}`, () => {
      const file = fileOf(`int before;\n${text}\nint after;`);
      const regions = file.outline.children.map((region) => [region.kind, textOf(file, region)]);
      assert.deepEqual(regions, [
        ['other', 'int before;'],
        [kind, text],
        ['other', 'int after;'],
      ]);
    });
  }
}

test('a class head has its name and its bases', () => {
  const { outline, tokens } = fileOf('class LIB_API Box FINAL : public a::B<C>, virtual D {};');
  const { name, bases } = outline.children[0].head;
  assert.deepEqual(
    [name, ...bases].map((index) => tokens.code.text(index)),
    ['Box', 'B', 'D'],
  );
});

test('a member is parsed inside the heads of its scopes alone', () => {
  const file = fileOf('namespace a { int m; struct B : C { int n; void f() { g(); } }; }');
  const region = file.regionAt(file.text.indexOf('g()'));
  const texts = rangesOf(file.tokens.code, region).map((range) => textOf(file, range));
  assert.deepEqual(texts, ['namespace a {', 'struct B : C {', 'void f() { g(); }', '};', '}']);
  const [call] = file.treesOf(region)[0].root.descendantsOfType('call_expression');
  assert.equal(call.closest('struct_specifier').childForFieldName('name').text, 'B');
});

test('deep scopes need no deep stack', () => {
  assert.equal(fileOf('namespace a {'.repeat(50_000) + '}'.repeat(50_000)).outline.children.length, 1);
});
