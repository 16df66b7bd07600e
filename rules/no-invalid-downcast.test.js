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
