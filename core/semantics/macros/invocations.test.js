import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { spell } from '#dist/core/preprocessor/tokens.js';
import { projectOf } from '#dist/core/project/project.js';
import { mayComplete } from '#dist/core/semantics/flow/completion.js';
import { invocationsOf } from '#dist/core/semantics/macros/invocations.js';
import { typeOf } from '#dist/core/semantics/types/expressions.js';

const macro = (text) => projectOf('/p', new Map([['/p/a.cpp', text]])).definitionsOf('M')[0];

describe('the arguments that reach a macro', () => {
  for (const [text, expected] of [
    ['void f(long n) { M(n); M(1, 2); }', ['n: long']],
    ['#define W(x) M(x + 1); M(2.0)\nvoid f(long n) { W(n); }', ['n + 1: long', '2.0: double']],
    ['#define W() do { char n; M(n); } while (0)\nvoid f(long n) { W(); }', ['n: char']],
    ['#define EACH(f) f(1); f(2u)\nvoid f() { EACH(M); }', ['1: int', '2u: unsigned int']],
    ['#if A\n#define W M(1)\n#else\n#define W M(1.0)\n#endif\nvoid f() { W; }', ['1: int', '1.0: double']],
    ['#define W(x) M(x)', []],
  ]) {
    it(JSON.stringify(text), () => {
      const { invocations } = invocationsOf(macro(`#define M(a) g(a)\n${text}\n`));
      const brief = (each) => `${spell(each.tokensOf('a'))}: ${typeOf(each.expressionOf('a')).type.name}`;
      const plain = (line) => line.replace('unsigned int', 'unsigned');
      assert.deepEqual([...new Set(invocations.map(brief))].map(plain), expected.map(plain));
    });
  }
});

describe('whether control may run off the end', () => {
  for (const [list, expected] of [
    ['if (a) return;', true],
    ['if (a) return; else goto b;', false],
    ['do { f(); return; } while (0);', false],
    ['do { if (a) break; return; } while (0);', true],
    ['for (;;) { if (a) return; }', false],
    ['if (a) goto b; abort(); b: f();', true],
  ]) {
    it(list, () => assert.equal(mayComplete(macro(`#define M ${list}\n`).syntax.root), expected));
  }
});
