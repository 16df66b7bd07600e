import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { tokensOf } from '#dist/core/preprocessor/lexer.js';
import { Snippet } from '#dist/core/syntax/snippet.js';
import { fileOf } from '#harness/trees.js';

const OTHERS = `#define DONE(x) x = 0;
#define STEP(x) do { x; } while (0)
#define EACH(x) for (x : all)
#define API __attribute__((cold))
`;
const bodyOf = (body) => fileOf(`${OTHERS}#define M(a, b, op, ...) ${body}\n`).definitions.at(-1).syntax;

const KINDS = {
  empty: [''],
  expression: [
    'a',
    '1',
    '1.5f',
    '"a"',
    'nullptr',
    'a + b',
    'a, b',
    'a = 1, b',
    '((a) = 1, (b))',
    'a * b',
    '(a)(b)',
    'a = b',
    '-1',
    'a ? b : 0',
    '#a',
    'L ## #a',
    '"a" #b "c"',
    'a "b"',
    'a ## b ## _t',
    '1 ## a',
    'a ## .0f + 1',
    'f(a, ## __VA_ARGS__)',
    'f(a __VA_OPT__(,) __VA_ARGS__)',
    'a op b',
    '((a) op (b))',
    'a op ## = b',
    '({ a; b; })',
    '__extension__ ({ a; })',
    '[&] { a; }()',
    '(a *)b',
    'static_cast<a &>(b)',
    'sizeof(a *)',
    'a.*b',
    'OTHER(int, a)',
    'new a(b)',
    'a{b}',
    'a<b>(1)',
    'a >> b',
    '(void)0',
    'int(a)',
    '((struct a){0})',
    'a::b',
  ],
  type: [
    'int',
    'size_t',
    'unsigned long',
    'const a',
    'a *',
    'const a &',
    'struct a',
    'typename a::b',
    'void (*)(a)',
    'decltype(a)',
    'list<a> *',
  ],
  'statements;': [
    'do { a; } while (0)',
    'a; b',
    'if (a) return b',
    'return',
    'break',
    'goto a',
    'int a = b',
    'a b',
    'if (a) b',
    'if (a) {} else log()',
    'throw a',
    'static a b',
    'typedef a b',
    'using a = b',
    'STEP(a)',
    'static_assert(a, #a)',
    'asm volatile("nop")',
    'EACH(a) f(a)',
    'case a: return b',
    'do { a } while (0)',
  ],
  statements: [
    'g(); [[fallthrough]];',
    'a;',
    '{ a; }',
    '{ a }',
    '{}',
    'if (a) { b }',
    'do {} while (0);',
    'for (a : b) { op; }',
    ';',
    'DONE(a)',
    'DONE(a) DONE(b)',
    'try { a } catch (...) { b }',
    'case a: return b;',
    'f(); DONE(a)',
    'PUSH_WARNINGS f(); POP_WARNINGS;',
  ],
  'declarations;': ['a(const a &) = delete', 'template <class T> void a(T)', 'friend class a', 'virtual void a() = 0'],
  declarations: [
    'int a() { return b; }',
    'public: void a(); private:',
    'namespace a { int b; }',
    'a get_ ## b() const { return b; }',
    'bool operator op(a x, a y) { return x.n op y.n; }',
    'template <> struct is<a> : yes {};',
    'extern "C" { int a; }',
    'static void a(void) {}',
    'a::a() : n(b) {}',
  ],
  fragment: [
    'if (a) {} else',
    'if (a)',
    'for (a : b)',
    'while (a)',
    'do {',
    '} while (0)',
    'a) + (b',
    '} a {',
    '(a',
    'a +',
    ', a',
    'a,',
    '<< a',
    '.a = b',
    '{a, b}',
    '{0}',
    'else',
    'const',
    'static inline',
    'class',
    'template <class a>',
    'noexcept',
    'typename',
    '__attribute__((a))',
    '__declspec(dllexport)',
    '[[nodiscard]]',
    '_Pragma(#a)',
    'extern "C"',
    'case a:',
    'op(a) op(b)',
    'X(a) X(b) X(1)',
    'EACH(a)',
    'namespace a {',
    'public',
    'try',
    'catch (a)',
    'new',
    'sizeof',
    'operator',
    '= delete',
    '*',
    '#',
    'a ? b',
    'int a, int b',
    'API API',
    'void a() override ? 1',
    '...',
  ],
};

describe('kinds, of which those with a `;` need one', () => {
  for (const [expected, bodies] of Object.entries(KINDS)) {
    for (const body of bodies) {
      test(`${expected}: ${body}`, () => {
        const { kind, needsSemicolon } = bodyOf(body);
        assert.equal(kind + (needsSemicolon ? ';' : ''), expected);
      });
    }
  }
});

test('nodes have the text and the tokens that the user wrote', () => {
  const { root } = bodyOf('if (a ## b /* c */ > \\\n 1) log(#a, p->*b)');
  const textsOf = (type) => root.descendantsOfType(type).map(({ text }) => text);
  assert.deepEqual(textsOf('identifier'), ['a ## b', 'log', 'p', 'b']);
  assert.deepEqual(textsOf('string_literal'), ['#a']);
  assert.deepEqual(textsOf('->*'), ['->*']);
  assert.deepEqual(
    root.descendantsOfType('binary_expression')[0].tokens.map(({ text }) => text),
    ['a', '##', 'b', '>', '1'],
  );
});

test('a parameter that stands as a statement is one', () => {
  const [block] = bodyOf('{ a if (b) op }').root.children;
  assert.deepEqual(
    block.namedChildren.map(({ type, text }) => `${type}: ${text}`),
    ['expression_statement: a', 'if_statement: if (b) op'],
  );
});

test('one token gives the node that the parser would', () => {
  for (const token of ['name', '12u', '0xFF', 'true', 'this', 'NULL', '1.0']) {
    const [alone] = bodyOf(token).root.children;
    const inner = bodyOf(`(${token})`).root.firstChild.firstNamedChild;
    assert.deepEqual([alone.type, alone.text], [inner.type, token]);
  }
});

test('the nodes of an expansion spell their own tokens', () => {
  const snippet = new Snippet(fileOf(''), tokensOf('x = y >> 2'), { expanded: true });
  assert.equal(snippet.root.firstChild.childForFieldName('right').text, 'y >> 2');
});

test('a parameter in parentheses is a value unless the body shows it to be a type', () => {
  const count = (body, type) => bodyOf(body).root.descendantsOfType(type).length;
  for (const body of ['(a) * (a)', '(a) - (b) + (a)', '(a) && (b)', '(a * (a)) + (b)', '(a < b || b > (a))']) {
    assert.equal(count(body, ['cast_expression', 'template_function', 'number_literal']), 0, body);
  }
  assert.equal(count('f((a) b, (b) - 1)', 'cast_expression'), 1);
});
