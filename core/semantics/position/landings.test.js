import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { idOf } from '#dist/core/preprocessor/tokens.js';
import { keyOf, NAME_ROLES } from '#dist/core/project/facts.js';
import { projectOf } from '#dist/core/project/project.js';
import { Landings } from '#dist/core/semantics/position/landing-list.js';
import { landingsOf } from '#dist/core/semantics/position/landings.js';

const follow = (text) =>
  landingsOf(projectOf('/p', new Map([['/p/a.cpp', `#define M(a) f(a)\n${text}\n`]])).definitionsOf('M')[0]);
const brief = ({ lead, after, scope, elseFollows, directive, isResult }) =>
  [directive, lead, after?.text, scope, elseFollows && 'else', isResult && 'result'].filter(Boolean).join(' ');

describe('where uses land', () => {
  for (const [text, expected] of [
    ['void f() { M(1); if (c) M(2); else x = M(3) + 1; }', ['statement ; block', 'if ; block else', 'operand + block']],
    ['#define N(b) M(b)\nvoid f() { while (c) N(1) }', ['loop } block']],
    ['#define RUN(s) do { if (c) s; } while (0)\nvoid f() { RUN(M(1)); }', ['if ; block']],
    ['#define EACH(m) m(1); m(2)\nstruct S { EACH(M); };', ['statement ; declarations', 'statement ; declarations']],
    ['void f() {\n#if A\nif (c)\n#else\ng();\n#endif\nM(1); }', ['if ; block', 'statement ; block']],
    ['void f() { if (c) M(1);\n#if A\nelse g();\n#endif\n}', ['if ; block else', 'if ; block']],
    [
      '#if A\n#define HEAD if (c)\n#else\n#define HEAD\n#endif\nvoid f() { HEAD M(1); }',
      ['if ; block', 'statement ; block'],
    ],
    ['#define LOOP(i) for (;;)\nvoid f() { LOOP(i) M(1); int M; }', ['loop ; block']],
    ['void f() { if (a) {} else M(1); do M(2); while (c); }', ['else ; block', 'loop ; block']],
    ['void f() { switch (a) { case 1: M(1); } out: M(2); }', ['statement ; block', 'statement ; block']],
    [
      'void f() { for (M(1);;) {} x = (int)M(2); return c ? 1 : M(3); }',
      ['operand ; block', 'operand ; block', 'operand ; block'],
    ],
    ['void f() { UNSEEN(b) M(1); }', ['unknown ; block']],
    ['int f() { return ({ g(); M(1); }); }', ['statement ; block result']],
    ['int a[] = {1, M(2) * 2, 3};\nenum { A = M(1) };', ['operand * list', 'operand } list']],
    ['void f() { g([] { M(1); }); struct L { M(2); }; }', ['statement ; block', 'statement ; declarations']],
    ['#if 2 * M(1)\n#endif', ['if operand']],
    ['#define UNUSED M(1);', [';']],
  ]) {
    it(JSON.stringify(text), () => {
      const { landings, lost } = follow(text);
      assert.deepEqual([landings.map(brief), lost], [expected, undefined]);
    });
  }
});

it('gives uses of one form one landing, and the others on request', () => {
  const { landings } = follow('void f() { M(a.b() + 1); M(c + 2); M(c * 2); }');
  const texts = landings.map(({ alike }) => [...alike].map(({ node }) => node.text));
  assert.deepEqual(texts, [['f(a.b() + 1)', 'f(c + 2)'], ['f(c * 2)']]);
});

it('loses a name that is handed to a macro which is not in sight', () => {
  assert.equal(follow('void f() { UNSEEN(M); }').lost.name, 'M');
});

describe('uses that are followed on demand', () => {
  const files = new Map([
    ['/p/a.h', '#define M(a) f(a)\nvoid f() { M(1); }\n'],
    ['/p/b.cpp', '#define HEAD if (c)\nvoid g() { HEAD M(c * 2); }\n'],
  ]);

  it('give the same landings, however they are asked for', () => {
    const all = landingsOf(projectOf('/p', files).definitionsOf('M')[0]);
    assert.ok(all.some(({ lead }) => lead === 'statement'));
    assert.deepEqual([...all].map(brief), ['statement ; block', 'if ; block']);
    assert.deepEqual(all.landings, [...all]);
  });

  it('make every asker depend on the uses that another has followed', () => {
    const project = projectOf('/p', files);
    const dependsOnHead = (ask) => {
      const { trace } = project.memory.traced(() => ask(landingsOf(project.definitionsOf('M')[0])));
      return trace.flatten().includes(keyOf(NAME_ROLES.macro, idOf('HEAD')));
    };
    const first = (all) => all.some(() => true);
    assert.deepEqual([first, (all) => all.lost, first].map(dependsOnHead), [false, true, true]);
  });

  for (const keeping of ['usual', 'small']) {
    it(`are found again after what is ${keeping} has been forgotten`, () => {
      const project = projectOf('/p', files);
      const [before] = project.definitionsOf('M');
      assert.equal(landingsOf(before).landings.length, 2);
      project.forget(keeping);
      const [after] = project.definitionsOf('M');
      assert.equal(after === before, keeping === 'usual');
      assert.deepEqual(landingsOf(after).landings.map(brief), ['statement ; block', 'if ; block']);
    });
  }

  it('do not pass for complete after a failure', () => {
    const failing = function* () {
      yield* [];
      throw new Error('unreadable');
    };
    const all = new Landings(projectOf('/p', files), failing());
    assert.throws(() => all.lost, /unreadable/);
    assert.throws(() => all.landings, /could not be followed/);
  });
});
