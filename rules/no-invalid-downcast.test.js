import assert from 'node:assert/strict';
import { it } from 'node:test';
import { testCases } from '#harness/cases.js';
import { lint } from '#harness/lint.js';

testCases('no-invalid-downcast');

const BASE = 'struct B { B(int = 0); virtual ~B(); virtual int rank() const; int x; };\n';

async function faultOf(members) {
  const code = `${BASE}struct S : B { ${members} };\nint f(B &b) { return extend_cast<S &>(b).x; }`;
  const { messages } = await lint(code, { only: ['no-invalid-downcast'] });
  return messages.map(({ message }) => /adds (.*), which/.exec(message)[1]).join();
}

for (const [members, fault] of [
  ['using B::B; static int count; enum { limit }; typedef int id; int twice() const;', ''],
  ['S() = default; S(const B &b) : B(b) {} explicit S(int x) : B{x} {} ~S() override {}', ''],
  ['template <class... A> S(A &&...a) : B(std::forward<A>(a)...) {}', ''],
  ['S() { assert(false); } int rank(int) const;', ''],
  ['char tail;', "the field 'tail'"],
  ['unsigned flag : 1;', "the field 'flag'"],
  ['int (*callback)(int);', "the field 'callback'"],
  ['union { int a; char b; };', "the field 'a'"],
  ['\n#ifdef DEBUG\nint trace;\n#endif\n', "the field 'trace'"],
  ['int rank() const { return 1; }', "the virtual function 'rank'"],
  ['~S() { x = 0; }', "the virtual function '~S'"],
  ['Q_OBJECT\n', "virtual functions through 'Q_OBJECT'"],
  ['S(int x) : B(x + 1) {}', 'a constructor that sets an invariant'],
  ['S(int y) : B(y) { x = 1; }', 'a constructor that sets an invariant'],
]) {
  it(`finds ${fault || 'no fault'} in an extension with ${members.trim()}`, async () => {
    assert.equal(await faultOf(members), fault);
  });
}

for (const body of [
  'B one; B *p = &one; STEP; return static_cast<D *>(p)->w;',
  'B one; B *p = &one, *q = &one; (one.x ? p : q) = next(); return static_cast<D *>(p)->w;',
  'B one; B *p = &one, *q = &one; (one.x ? q : p) = next(); return static_cast<D *>(p)->w;',
  'Handle handle; return static_cast<D &>(handle).w;',
]) {
  it(`is quiet on ${body}`, async () => {
    const prelude = `${BASE}struct D : B { int w; };\nstruct Handle : B { operator D &(); };\n#define STEP p = next()\n`;
    assert.deepEqual((await lint(`${prelude}int f() { ${body} }`, { only: ['no-invalid-downcast'] })).messages, []);
  });
}

const CAST = 'int f(B *b) { return static_cast<D *>(b)->w; }';
const inHeader = (head, path = 'd.h') => ({ [path]: BASE + head, 'a.cpp': `#include "${path}"\n${CAST}` });

for (const [title, input, messageId] of [
  ['a class of a private header', inHeader('struct D : B { int w; };'), 'neverConstructed'],
  [
    'a macro, once',
    `${BASE}struct D : B { int w; };\n#define W(p) ((D *)p)->w\nint f(B *b) { return W(b); }`,
    'neverConstructed',
  ],
  ["a class that a library's users fill in", inHeader('struct D : B { int w; };', 'include/d.h')],
  ['an exported class', inHeader('struct API D : B { int w; };')],
  ['a class with a constructor for its users', inHeader('struct D : B { D() {} int w; };')],
  ['an interface', inHeader('struct D : B { virtual void run() = 0; int w; };')],
  [
    'a class that raw memory is cast to',
    `${BASE}struct D : B { int w; };\nB *make() { return (D *)malloc(64); }\n${CAST}`,
  ],
  ['members that cannot be read', `${BASE}struct D : B { UNSEEN_MEMBERS\n};\n${CAST}`],
  [
    "'this' in an initialiser",
    'struct D; struct B { B(); int x; };\nstruct D : B { int w; } d;\nB::B() : x(((D *)this)->w) {}',
    'unfinishedObject',
  ],
  ["'this' in a method", 'struct B { int f(); };\nstruct D : B { int w; } d;\nint B::f() { return ((D *)this)->w; }'],
  [
    "'this' in a lambda that runs later",
    'struct B { B(); };\nstruct D : B { int w; } d;\nB::B() { later([this] { return ((D *)this)->w; }); }',
  ],
]) {
  it(`${messageId ? 'reports' : 'is quiet on'} ${title}`, async () => {
    const { messages } = await lint(input, { only: ['no-invalid-downcast'] });
    assert.deepEqual(
      messages.map((each) => each.messageId),
      messageId ? [messageId] : [],
    );
  });
}
