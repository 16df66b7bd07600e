import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { builtProject } from '#harness/built-project.js';
import { needsCompilers } from '#harness/compilers.js';
import { scratch } from '#harness/scratch.js';

const only = (rule) => ({ rules: { [rule]: 'warn' }, compilers: ['gcc', 'clang'] });

describe("--verify on the built-in rules' fixes", needsCompilers, () => {
  it('applies an accessor fix whose base only the compiler can see, unless the member is overloaded', () => {
    const sdk = scratch({ 'sdk.h': 'class Widget { protected: int size(); int paint(int); int paint(long); };' });
    const code = [
      '#include <sdk.h>',
      'struct Open : Widget { using Widget::size; using Widget::paint; };',
      'int size(Widget *w) { return static_cast<Open *>(w)->size(); }',
      'int paint(Widget *w) { return static_cast<Open *>(w)->paint(1); }',
    ].join('\n');
    const commandFor = (file) => [`CPATH=${sdk}`, 'g++', '-c', file];
    const project = builtProject({ 'a.cpp': code }, [], { commandFor, config: only('no-stateless-downcast') });
    project.run(['--fix']);
    assert.equal(project.read('a.cpp'), code);
    const { applied, messages } = project.verify();
    assert.deepEqual(
      applied.map(({ line, grade, settledDoubt }) => [line, grade, !!settledDoubt]),
      [[3, 'same code', true]],
    );
    assert.deepEqual(
      messages.map(({ line, rejection }) => [line, rejection.verdict]),
      [[4, 'dropped']],
    );
    assert.equal(project.read('a.cpp'), code.replace('static_cast<Open *>(w)->size', '(w->*&Open::size)'));
  });

  const REPAIRS = {
    'macro-parentheses': '#define TWICE(x) (x * 2)\nint f(int a) { return TWICE(a + 1); }',
    'no-multi-statement-macro': 'void a(); void b();\n#define BOTH() a(); b()\nvoid f(bool c) { if (c) BOTH(); }',
    'prefer-statement-expression':
      'int next();\n#define CHECK(x) if (!(x)) return (x)\nint f() { CHECK(next()); return 1; }',
    'no-macro-capture':
      'void put(int);\n#define SHOW(x) do { int t = 1; put(t + (x)); } while (0)\nvoid f(int t) { SHOW(t); }',
  };
  for (const [rule, code] of Object.entries(REPAIRS)) {
    it(`keeps a fix of ${rule} that changes the code on purpose`, () => {
      const project = builtProject({ 'a.cpp': code }, [], { compiler: 'g++', config: only(rule) });
      const { applied, stderr } = project.verify(['--fix-unsafe']);
      assert.deepEqual(
        applied.map(({ grade, repairs }) => [grade, repairs?.length]),
        [['builds', 1]],
        stderr,
      );
    });
  }
});
