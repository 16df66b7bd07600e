import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { Validator } from '@cfworker/json-schema';
import { project } from '#harness/configs.js';
import { findingsIn } from '#harness/findings.js';

const read = (url) => fs.readFileSync(new URL(url, import.meta.url), 'utf8');
const example = read('../../.cxxlintrc.example.json');

test('the example config does what it says', () => {
  const code = 'void f() { OLD_ASSERT(1); goto out; out:; }\n';
  const folder = project({
    '.cxxlintrc.json': example,
    'src/a.c': code,
    'src/a.pb.cc': code,
    'src/twice.h': '#define TWICE(n) (n * 2)\n',
    'third_party/a.cpp': code,
    'third_party/patched/a.cpp': code,
  });
  assert.deepEqual(
    findingsIn(folder).map(({ at, severity }) => `${at} ${severity}`),
    [
      'src/a.c:1 custom/old-assert 1',
      'src/twice.h:1 macro-parentheses 2',
      'third_party/patched/a.cpp:1 custom/old-assert 1',
      'third_party/patched/a.cpp:1 custom/no-goto 1',
    ],
  );
});

test("the editors' schema accepts the example config", () => {
  const schema = JSON.parse(read(import.meta.resolve('#dist/config.schema.json')));
  assert.deepEqual(new Validator(schema, '7').validate(JSON.parse(example)).errors, []);
});
