import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { compileCommandsIn, expandedArguments } from '#dist/core/config/compile-command.js';
import { compileFlags } from '#dist/core/config/compile-flags.js';
import { cxxlint } from '#harness/cli.js';
import { configsIn, project } from '#harness/configs.js';

const built = (commands, more, options) => {
  const entries = Object.entries(commands).map(([file, command]) => ({ directory: '.', file: `../${file}`, command }));
  return project({ 'build/compile_commands.json': entries, ...more }, options);
};
const commandsIn = (database, more) => [...compileCommandsIn(path.join(project({ db: database, ...more }), 'db'))];
const commandOf = (command, file = 'a.cpp', more = {}) =>
  commandsIn([{ directory: '.', file, [Array.isArray(command) ? 'arguments' : 'command']: command }], more)[0];
const flagsOf = (command, file) => compileFlags(commandOf(command, file));
const definitions = (command) => [...flagsOf(command).macros.values()];

test('a command is split as a shell would', () => {
  const command = String.raw`c++ -DA -D B=2 -DC=\"x\" "-DD=a b" '-DE(x)=\x' -DF="\"q\"" -DG -UG /Data/a.cpp`;
  assert.deepEqual(definitions(command), ['A=1', 'B=2', 'C="x"', 'D=a b', 'E(x)=\\x', 'F="q"']);
});

test('MSVC flags count only for its driver, and keep their backslashes', () => {
  const command = String.raw`"C:\Program Files\VC\cl.exe" /nologo /DA=C:\x -DB=\"b\" /std:c++20 a.cpp`;
  assert.deepEqual(definitions(command), ['A=C:\\x', 'B="b"']);
  assert.equal(flagsOf(command).standard, 'c++20');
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
  const { configs, of } = await configsIn(folder, ['src/a.cpp']);
  assert.deepEqual(of().macros, []);
  assert.match(configs.databases[0].problem, /json: \[0\]: expected 'file'.*not used/);
});

test('joined fragments from clang -MJ are a database', () => {
  const fragment = (name) => `{ "directory": ".", "file": "${name}", "arguments": ["clang", "-c", "${name}"]},\n`;
  const namesIn = (text) => commandsIn(text).map(({ file }) => path.basename(file));
  assert.deepEqual(namesIn(`[\n${fragment('a.c')}${fragment('b.c')}]\n`), ['a.c', 'b.c']);
  assert.deepEqual(namesIn(`[\n${fragment('caf\\xE9.c')}]`), ['café.c']);
  assert.throws(() => namesIn(`[\n${fragment('a.c')}{ "dire`), { name: 'UsageError', message: /cannot read/ });
});

test('cl and clang-cl are MSVC, however they are started', () => {
  const msvc = ['cl /c a.cpp', 'sccache C:\\VC\\CL.EXE /c', '/usr/bin/clang-cl-15 /c', 'clang --driver-mode=cl /c'];
  const others = ['clang -c a.cpp', '/opt/cl/bin/g++ -c a.cpp', 'gcc -o cl a.c', 'opencl -c a.c'];
  assert.deepEqual(
    [...msvc, ...others].filter((command) => commandOf(command).isMsvc),
    msvc,
  );
});

test('a Windows path may end in a backslash', () => {
  assert.deepEqual(commandOf(String.raw`cl "/Ia b\\" \\host\x`).arguments, ['cl', '/Ia b\\', '\\\\host\\x']);
});

test('response files nest, and one that is missing or names itself stays', () => {
  const command = commandOf('cc @a @gone', 'a.c', { a: '-DA @b', b: '"-DB=1 2" @a' });
  assert.deepEqual(command.arguments, ['cc', '@a', '@gone']);
  assert.deepEqual(expandedArguments(command), ['cc', '-DA', '-DB=1 2', '@a', '@gone']);
});

test('each spelling of the standard is read, and the last one counts', () => {
  for (const [command, file, standard] of [
    ['g++ -ansi', 'a.cpp', 'c++98'],
    ['gcc --ansi', 'a.c', 'c89'],
    ['ccache g++-12 -ansi', 'a.c', 'c++98'],
    ['gcc -ansi -x c++', 'a.c', 'c++98'],
    ['g++ -ansi -std=c++17', 'a.cpp', 'c++17'],
    ['g++ -std=c++17 -ansi', 'a.cpp', 'c++98'],
    ['g++ --std c++14 -stdlib=libc++', 'a.cpp', 'c++14'],
    ['g++ --std=gnu++1z', 'a.cpp', 'gnu++17'],
    ['gcc -std=iso9899:1990', 'a.c', 'c89'],
    ['clang-cl /clang:-std=c++11', 'a.cpp', 'c++11'],
  ]) {
    assert.equal(flagsOf(command, file).standard, standard, command);
  }
});

test('long spellings and flags that are handed on define macros too', () => {
  const command = 'cc -Wp,-UA,-DA=3 -DA=2 --define-macro B --define-macro=C -Xpreprocessor -DD --undefine-macro=C';
  assert.deepEqual(definitions(command), ['B=1', 'A=3', 'D=1']);
  assert.deepEqual(definitions('cl /DA#2 /link /DEBUG'), ['A=2']);
  const { includePaths } = flagsOf('cc --include-directory a --include-directory-after=b -Wp,-Ic');
  assert.deepEqual(
    includePaths.map((folder) => path.basename(folder)),
    ['a', 'b', 'c'],
  );
});

test('forced includes are read in each spelling, but a precompiled header is none', () => {
  const command =
    'cc -include a.h --include=b.h -imacros c.h -Xclang -include-pch -Xclang x.pch -Xclang -include -Xclang d.h';
  assert.deepEqual(flagsOf(command).forcedIncludes, ['a.h', 'b.h', 'c.h', 'd.h']);
  assert.deepEqual(flagsOf('cl /FIa.h /FI b.h /Fia.i').forcedIncludes, ['a.h', 'b.h']);
});

const LEAVES = '#define leave_unless(ok) if (!(ok)) return false\nbool f(int n) { leave_unless(n); return true; }\n';
const findingIn = (folder, rule) => {
  const { stdout, stderr } = cxxlint(folder, ['-f', 'json', '--only', rule]);
  return { stderr, ...JSON.parse(stdout).flatMap(({ messages }) => messages)[0] };
};

test('a command for cl makes a statement expression unsafe', () => {
  const { fix, unsafeFix, help } = findingIn(
    built({ 'a.cpp': 'cl /c' }, { 'a.cpp': LEAVES }),
    'prefer-statement-expression',
  );
  assert.match(fix.edits[0].text, /\) do \{.*\} while \(0\)$/);
  assert.match(unsafeFix.reason, /MSVC/);
  assert.match(help, /build\/compile_commands\.json compiles with cl/);
});

test('a database that cannot be read gets a notice, and the run goes on', () => {
  const folder = project({ 'compile_commands.json': '[{ "file": "a.c', 'a.cpp': LEAVES });
  const { fix, stderr } = findingIn(folder, 'prefer-statement-expression');
  assert.ok(fix);
  assert.match(stderr, /compile_commands\.json: cannot read this compilation database/);
});

test('a forced include brings its macros, even from a folder that git ignores', () => {
  const files = {
    '.gitignore': 'build',
    'build/prefix.h': '#define larger(a, b) ((a) > (b) ? (a) : (b))\n',
    'a.c': 'int f(int n) { return larger(n++, 2); }\n',
  };
  const severityWith = (command) => findingIn(built({ 'a.c': command }, files), 'no-repeated-side-effects').severity;
  assert.deepEqual([severityWith('cc -include prefix.h'), severityWith('cc')], [2, undefined]);
});
