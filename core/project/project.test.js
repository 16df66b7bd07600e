import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { spell } from '#dist/core/preprocessor/tokens.js';
import { indexOf, placeOf } from '#harness/project.js';

/** For each definition of `M`, where it is used. */
function usesOfM(files, settings) {
  const { project } = indexOf(files, settings);
  const entries = project
    .definitionsOf('M')
    .map((definition) => [placeOf(project, definition), definition.uses.map((use) => placeOf(project, use)).join(' ')]);
  return Object.fromEntries(entries);
}

describe('which definition a use may reach', () => {
  const cases = {
    'one that is included': [
      { 'a.h': '#define M 1', 'b.h': '#define M 2', 'u.c': '#include "a.h"\nM' },
      { 'a.h:1': 'u.c:2', 'b.h:1': '' },
    ],
    'one found by the end of its path': [
      { 'inc/x/a.h': '#define M 1', 'b.h': '#define M 2', 'u.c': '#include <x/a.h>\nM' },
      { 'a.h:1': 'u.c:2', 'b.h:1': '' },
    ],
    'every header, where none is included': [
      { 'a.h': '#define M 1', 'b.h': '#define M 2', 'u.c': 'M' },
      { 'a.h:1': 'u.c:1', 'b.h:1': 'u.c:1' },
    ],
    "never another unit's": [{ 'a.c': '#define M 1', 'u.c': 'M' }, { 'a.c:1': '' }],
    'the latest of its own file': [
      { 'u.c': 'M\n#define M 1\nM\n#undef M\nM\n#define M 2\nM' },
      { 'u.c:2': 'u.c:3', 'u.c:6': 'u.c:7' },
    ],
    'those of every branch': [
      { 'u.c': '#if A\n#define M 1\nM\n#else\n#define M 2\nM\n#endif\nM' },
      { 'u.c:2': 'u.c:3 u.c:8', 'u.c:5': 'u.c:6 u.c:8' },
    ],
    'one that only some builds undefine': [{ 'u.c': '#define M 1\n#if A\n#undef M\n#endif\nM' }, { 'u.c:1': 'u.c:5' }],
    'what may override a default': [
      { 'a.h': '#ifndef M\n#define M 1\n#endif\nM', 'b.h': '#define M 2' },
      { 'a.h:2': 'a.h:4', 'b.h:1': 'a.h:4' },
    ],
    "an includer's, while it is defined": [
      { 'u.c': '#define M 1\n#include "list.def"\n#undef M\n#define M 2', 'list.def': 'M' },
      { 'u.c:1': 'list.def:1', 'u.c:4': '' },
    ],
    "an includer's, through a macro that the header defines": [
      { 'a.h': '#define LIST M', 'u.c': '#include "a.h"\n#define M 1\nLIST\n#undef M' },
      { 'u.c:2': 'a.h:1' },
    ],
    'one that a header undefines later, from a file that it includes by macro': [
      { 'a.h': '#define M 1\n#include NEXT\n#undef M', 'b.h': 'M' },
      { 'a.h:1': 'b.h:1' },
    ],
    "a unit's, from a header that it includes in a way we cannot follow": [
      { 'u.c': '#define M 1\n#include NEXT', 'b.h': 'M' },
      { 'u.c:1': 'b.h:1' },
    ],
    "another unit's, in a unity build": [
      { 'a.c': '#define M 1', 'u.c': 'M', 'all.c': '#include "a.c"\n#include "u.c"' },
      { 'a.c:1': 'u.c:1' },
    ],
    'through an include cycle': [
      { 'a.h': '#include "b.h"\nM', 'b.h': '#include "a.h"\n#define M 1', 'c.h': '#define M 2' },
      { 'b.h:2': 'a.h:2', 'c.h:1': '' },
    ],
  };
  for (const [name, [files, expected]] of Object.entries(cases))
    it(name, () => assert.deepEqual(usesOfM(files), expected));

  it('is none in a test of definedness, a comment, a string, #if 0 or a parameter', () => {
    const text =
      '#define M 1\n#ifdef M\n#endif\n#if defined(M) || defined M\n#endif\n// M\n"M"\n#if 0\nM\n#endif\n#define F(M) M\n#if M\n#endif';
    assert.deepEqual(usesOfM({ 'u.c': text }), { 'u.c:1': 'u.c:12' });
  });

  it('is first the one of the macros setting', () => {
    const { file } = indexOf({ 'u.c': '#define M(x) 1\nM(3)' }, { macros: ['M(x)=x == 2'] });
    assert.equal(spell(file('u.c').definitions[0].uses[0].expand()), '3 == 2');
  });

  it('is shown only where an include leads to it', () => {
    const { project } = indexOf({
      'a.h': '#define max(a, b) a',
      'b.c': '#include "a.h"\nmax(1, 2)',
      'c.c': 'max(1, 2)',
    });
    const [{ uses }] = project.definitionsOf('max');
    assert.deepEqual(
      uses.map((use) => use.shownDefinitions.length),
      [1, 0],
    );
  });
});

describe('a use', () => {
  const { project } = indexOf({ 'u.c': '#define M(a, ...) a\nM((1, 2), {3, 4}) M() M' });
  const [definition] = project.definitionsOf('M');

  it('splits its arguments at the commas that no parenthesis protects', () => {
    assert.deepEqual(
      definition.uses.map((use) => use.arguments?.map(spell)),
      [['(1, 2)', '{3', '4}'], [], undefined],
    );
  });

  it('binds one argument to each parameter', () => {
    assert.deepEqual(
      definition.uses.map((use) => use.argumentsFor(definition)?.map(spell)),
      [['(1, 2)', '{3, 4}'], ['', ''], undefined],
    );
  });
});

describe('the index', () => {
  it('knows which files the config ignores, and ignores none without one', () => {
    const files = { 'a.c': '', 'b.c': '' };
    const { project, file } = indexOf(files, { isIgnored: (path) => path.endsWith('b.c') });
    assert.equal(project.isIgnored(file('a.c').path), false);
    assert.equal(project.isIgnored(file('b.c').path), true);
    assert.equal(indexOf(files).project.isIgnored(file('b.c').path), false);
  });

  it('finds a mention in code or a directive, and none in a comment, a string or another file', () => {
    const { file } = indexOf({ 'a.c': '#define M body\nint code = "text"; // remark', 'b.c': 'int other;' });
    const words = ['body', 'code', 'text', 'remark', 'other'];
    assert.deepEqual(
      words.filter((word) => file('a.c').mayMention(word)),
      ['body', 'code'],
    );
  });

  it('knows which files declare a name, and in which role', () => {
    const { project } = indexOf({
      'a.h':
        'namespace n { class API Leaf : public m::Node<int> { int size() const; }; enum { red }; }\ntypedef Leaf *Ref;',
      'b.cpp': 'void f() { int size = 0; using Local = Leaf; }',
    });
    const names = (role, name) =>
      project
        .filesWith(role, name)
        .map(({ path }) => path.slice(-3))
        .join();
    const roles = [
      ['subclass', 'Leaf'],
      ['base', 'Node'],
      ['declaration', 'size'],
      ['declaration', 'red'],
      ['alias', 'Ref'],
    ];
    for (const [role, name] of roles) assert.equal(names(role, name), 'a.h', `${role} ${name}`);
    assert.equal(names('alias', 'Local'), 'cpp');
    assert.equal(names('mention', 'size'), 'a.h,cpp');
    assert.equal(names('class', 'API'), '');
  });

  it('follows changed, new and removed files, however many', () => {
    const { project, file } = indexOf({ 'a.h': '#define M 1', 'u.c': 'M' });
    const count = () => project.definitionsOf('M')[0]?.uses.length;
    assert.equal(count(), 1);
    for (let n = 1; n <= 40; n++) {
      project.update(file(`new${n}.c`).path, 'M');
      assert.equal(count(), 1 + n);
    }
    project.update(file('u.c').path, undefined);
    assert.equal(count(), 40);
    project.update(file('a.h').path, '');
    assert.equal(count(), undefined);
  });

  it('parses one declaration, inside the heads of its scopes', () => {
    const { project, file } = indexOf({
      'a.cpp': 'namespace n { struct S { int a; int f() { return mark; } int b; }; }',
    });
    const [node] = file('a.cpp').nodesAt(project.mentionsOf('mark')[0]);
    assert.equal(node.closest('function_definition').text, 'int f() { return mark; }');
    assert.equal(node.closest('struct_specifier').childForFieldName('body').namedChildCount, 1);
    assert.equal(node.closest('namespace_definition').childForFieldName('name').text, 'n');
  });
});
