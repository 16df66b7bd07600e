import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { flatten } from '#dist/core/syntax/flat-tree.js';
import { parseText } from '#dist/core/syntax/parser.js';

/** With `hasError`, every offset is asked of the parser. */
const flatOf = (text, hasError) => [...flatten(parseText(text), text, hasError)];

const TEXTS = [
  '',
  'auto a = "  padded " u8"x" R"x( raw )x"_suffix; char c = \' \';',
  'struct A { virtual void f() = 0; A &operator() (); operator  bool() const; ~ A(); };',
  'int größe = a$b + caf\\u00e9; /* note */ unsigned\tlong\r\nn = not a and b; // end',
  'void f() { next: goto next; std::vector<std::vector<int>> v; [[likely]] ; }',
];

for (const text of TEXTS) {
  test(`offsets from the text are the parser's: ${text}`, () => {
    assert.equal(parseText(text).rootNode.hasError, false);
    assert.deepEqual(flatOf(text, false), flatOf(text, true));
  });
}

test("offsets from the text are the parser's in the fixtures", () => {
  const folder = new URL('../../fixtures/', import.meta.url);
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.cpp'));
  const texts = names.map((name) => fs.readFileSync(new URL(name, folder), 'utf8').replace(/^#(.*\\\n)*.*/gm, ''));
  const sound = texts.filter((text) => !parseText(text).rootNode.hasError);
  assert.ok(sound.length > 20);
  for (const text of sound) assert.deepEqual(flatOf(text, false), flatOf(text, true));
});
