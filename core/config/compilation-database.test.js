import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { compileFlags } from '#dist/core/config/compile-command.js';
import { configsIn, project } from '#harness/configs.js';

const built = (commands, more, options) => {
  const entries = Object.entries(commands).map(([file, command]) => ({ directory: '.', file: `../${file}`, command }));
  return project({ 'build/compile_commands.json': entries, ...more }, options);
};
const definitions = (command) => [...compileFlags(command, '.').macros.values()];

test('a command is split as a shell would', () => {
  const command = String.raw`c++ -DA -D B=2 -DC=\"x\" "-DD=a b" '-DE(x)=\x' -DF="\"q\"" -DG -UG /Data/a.cpp`;
  assert.deepEqual(definitions(command), ['A=1', 'B=2', 'C="x"', 'D=a b', 'E(x)=\\x', 'F="q"']);
});

test('MSVC flags count only for its driver, and keep their backslashes', () => {
  const command = String.raw`"C:\Program Files\VC\cl.exe" /nologo /DA=C:\x -DB=\"b\" /std:c++20 a.cpp`;
  assert.deepEqual(definitions(command), ['A=C:\\x', 'B="b"']);
  assert.equal(compileFlags(command, '.').standard, 'c++20');
  assert.deepEqual(definitions(['clang-cl', '/DA', '--', '/Data/a.cpp']), ['A=1']);
});

test('a definition is a fact only if every command gives it the same value', async () => {
  const folder = built({
    'a.cpp': 'c++ -DALL -DSOME -DVARIES=1 -DAPI= a.cpp',
    'b.cpp': 'c++ -DALL=1 -DVARIES=2 -DAPI= b.cpp',
    'start.S': 'as start.S',
  });
  assert.deepEqual((await configsIn(folder)).of().macros, ['ALL=1', 'API=']);
});

test('include paths are gathered from all commands and their response files', async () => {
  const commands = { 'a.cpp': 'c++ -I../include -isystem gen', 'b.cpp': 'c++ @flags.rsp' };
  const folder = built(commands, { 'build/flags.rsp': '-I ../include\n-iquote"../my dir"' });
  const expected = ['include', 'build/gen', 'my dir'].map((name) => path.join(folder, name));
  assert.deepEqual((await configsIn(folder)).of().includePaths, expected);
});

test('a source has its own standard, and a header the oldest of its language', async () => {
  const commands = { 'a.cpp': 'c++ -std=c++2a', 'b.cpp': 'c++ -std=gnu++14', 'c.c': 'cc -std=c11' };
  const names = ['a.cpp', 'b.cpp', 'c.c', 'new.c', 'a.h'];
  const { of } = await configsIn(built(commands), names);
  assert.deepEqual(
    names.map((name) => of(name).standard),
    ['c++20', 'gnu++14', 'c11', 'c11', 'gnu++14'],
  );
  const partly = await configsIn(built({ 'a.cpp': 'c++ -std=c++20', 'b.cpp': 'c++' }), ['a.h']);
  assert.equal(partly.of().standard, undefined);
});

test('a config outranks the database', async () => {
  const folder = built(
    { 'a.cpp': 'c++ -std=c++20 -DA=1 -DB' },
    { '.cxxlintrc': { standard: 'c++11', macros: ['A=2'] } },
  );
  const { standard, macros } = (await configsIn(folder)).of();
  assert.deepEqual([standard, macros], ['c++11', ['A=2', 'B=1']]);
});

test('the database is found with no repository, and read again after a change', async () => {
  const folder = built({ 'src/a.cpp': 'c++ -DA' }, {}, { git: false });
  assert.deepEqual((await configsIn(folder, ['src/a.cpp'])).of().macros, ['A=1']);
  fs.writeFileSync(path.join(folder, 'build/compile_commands.json'), '[{ "file": "a.cpp" }]');
  await assert.rejects(configsIn(folder, ['src/a.cpp']), {
    name: 'UsageError',
    message: /json: \[0\]: expected 'file'/,
  });
});
