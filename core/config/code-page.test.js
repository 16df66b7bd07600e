import assert from 'node:assert/strict';
import { test } from 'node:test';
import { configsIn, project } from '#harness/configs.js';

const bytes = (text) => Buffer.from(text, 'latin1');

test('a config in a code page ignores a folder whose name the disk confirms', async () => {
  const folder = project({ '.cxxlintrc': bytes('{ "ignores": ["g\xe9n\xe9r\xe9/**"] }'), 'généré/a.c': '' });
  assert.deepEqual((await configsIn(folder, ['généré/a.c', 'a.c'])).ignored, ['généré/a.c']);
});

test('a name that may be misread is an error that says why', async () => {
  const cyrillic = '\xe4\xe0\xed';
  for (const [name, text] of [
    ['.cxxlintrc.yaml', `ignores: [${cyrillic}]`],
    ['.cxxlintrc.json', `{ "overrides": [{ "files": "**/${cyrillic}/*" }] }`],
    ['.cxxlintrc.cjs', `module.exports = { ignores: ['${cyrillic}'] };`],
  ]) {
    const folder = project({ [name]: bytes(text), 'дан/a.c': '' });
    await assert.rejects(configsIn(folder), { name: 'UsageError', message: /this config is not in UTF-8/ });
  }
});

test('a code page in a comment alone does no harm', async () => {
  const folder = project({ '.cxxlintrc': bytes('// \xe4\xe0\xed\n{ "ignores": ["gen"] }') });
  assert.deepEqual((await configsIn(folder, ['gen/a.c'])).ignored, ['gen/a.c']);
});
