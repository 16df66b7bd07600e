import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { EXTEND_CAST_HEADER } from '#dist/rules/no-stateless-downcast/extend-cast-header.js';
import { bin } from '#harness/cli.js';
import { buildAndRun, needsCompilers, TOOLCHAINS } from '#harness/compilers.js';
import { lint } from '#harness/lint.js';

const CLASSES = `#include "extend_cast.h"
struct Base { int x; };
struct Plain : Base { constexpr int twice() const { return 2 * x; } };
struct Bigger : Base { int y; };
struct Stranger { int x; };
struct Wide { int a, b; };
struct alignas(8) Aligned : Wide {};
struct Empty { alignas(void *) char bytes[sizeof(void *)]; };
struct Dynamic : Empty { virtual void run(); };
class Mixed { public: int a; protected: int b; };
struct Open : Mixed { using Mixed::b; };
`;

const build = (code, toolchain, flags = []) =>
  buildAndRun({ 'extend_cast.h': EXTEND_CAST_HEADER, 'main.cpp': CLASSES + code }, toolchain, ['-std=c++11', ...flags]);

it('is what --print-extend-cast prints', () => {
  assert.equal(
    spawnSync(process.execPath, [bin, '--print-extend-cast'], { encoding: 'utf8' }).stdout,
    EXTEND_CAST_HEADER,
  );
});

for (const toolchain of TOOLCHAINS) {
  describe(`the header under ${toolchain.cpp}`, needsCompilers, () => {
    it('accepts plain extensions', () => {
      const code = `int main() {
        Base base = {1}, row[1] = {{2}}, *none = nullptr;
        const Base fixed = {3};
        Mixed mixed = Mixed();
        int sum = extend_cast<Plain &>(base).twice() + extend_cast<Plain *>(row)->x + extend_cast<const Plain *>(&fixed)->x;
        sum += extend_cast<Plain &&>(Base{4}).x + extend_cast<Open &>(mixed).b;
        return sum - 11 + (extend_cast<Plain *>(none) != nullptr);
      }`;
      assert.deepEqual(build(code, toolchain), { warnings: new Set(), status: 0, stdout: '' });
    });

    it('refuses all else', () => {
      const code = `void f(Base &base, Wide &wide, Empty &empty, Mixed &mixed) {
        extend_cast<Stranger &>(base); extend_cast<Bigger *>(&base); extend_cast<Aligned &>(wide);
        extend_cast<Dynamic &>(empty); extend_cast<Plain>(base); extend_cast<Open &>(mixed);
      }`;
      const { error } = build(code, toolchain, ['-DEXTEND_CAST_REQUIRE_STANDARD_LAYOUT']);
      for (const reason of [
        'derive from',
        'the size',
        'the alignment',
        'polymorphic only',
        'pointer or a',
        'standard layout',
      ]) {
        assert.match(error, new RegExp(`error: static.assert.*${reason}`));
      }
      assert.ok(build('void f(const Base &fixed) { extend_cast<Plain &>(fixed); }', toolchain).error);
    });
  });
}

describe('the extend-cast fix', () => {
  const SUB = 'struct B { int x; };\nstruct S : B {};\n';
  const fixed = async (text, header = 'e.h', name = 'main.cpp') => {
    const rules = { 'no-stateless-downcast': ['error', { fix: 'extend-cast', ...(header && { header }) }] };
    const { files, messages } = await lint(
      { [name]: text },
      { only: Object.keys(rules), config: { rules }, fix: true },
    );
    return messages[0]?.fixWithheld ?? files[name].replace(SUB, '');
  };

  it('includes the header once, where an author would', async () => {
    const casts = 'int f(B *b) { return static_cast<S *>(b)->x + ((S &)*b).x; }\n';
    const checked = 'int f(B *b) { return extend_cast<S *>(b)->x + extend_cast<S &>(*b).x; }\n';
    assert.equal(await fixed(`// Banner\n\n${SUB}${casts}`), `// Banner\n\n#include "e.h"\n\n${checked}`);
    assert.equal(await fixed(`#include "e.h"\n${SUB}${casts}`), `#include "e.h"\n${checked}`);
    assert.equal(
      await fixed(`#ifndef G\n#define G\n#if A\n#include <a>\n#endif\n${SUB}${casts}#endif\n`, '<e.h>', 'a.h'),
      `#ifndef G\n#define G\n#include <e.h>\n#if A\n#include <a>\n#endif\n${checked}#endif\n`,
    );
  });

  it('is withheld where the result would not build or pass', async () => {
    assert.match(await fixed(`${SUB}S *f(B *b) { return (S *)b; }`, null), /not declared/);
    assert.match(await fixed(`${SUB}S *f(const B *b) { return (S *)b; }`), /const/);
    assert.match(await fixed(`${SUB}struct O : B {};\nS *f(O *o) { return (S *)o; }`), /does not derive/);
    assert.match(await fixed(`${SUB}class P : B {};\nP *f(B *b) { return (P *)b; }`), /not public/);
    assert.match(await fixed(`${SUB}struct I : B { I() { x = 1; } };\nI *f(B *b) { return (I *)b; }`), /invariant/);
  });
});
