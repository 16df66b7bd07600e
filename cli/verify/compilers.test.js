import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { builtProject } from '#harness/built-project.js';
import { bin } from '#harness/cli.js';
import { needsCompilers, TOOLCHAINS } from '#harness/compilers.js';

const HEADER = '#pragma once\n#define GOOD 1 + 0\n#define BAD 2 + 0\n';
const USES = 'int good = GOOD, bad = BAD;\n';
const FIXES = [
  { from: '1 + 0', to: '1' },
  { from: '2 + 0', to: 'missing' },
];
/** Only a compiler that reads the fixed header can give these. */
const FATES = { '1 + 0': 'same code', '2 + 0': 'dropped' };
const PLAIN = { 'm.h': HEADER, 'a.c': `#include "m.h"\n${USES}` };

function assertVerifiedUntouched(project) {
  const build = project.snapshot('build');
  assert.deepEqual(project.verify().fates, FATES);
  assert.deepEqual(project.snapshot('build'), build);
  assert.deepEqual(project.leftovers(), []);
}

for (const { c } of TOOLCHAINS) {
  describe(`the shadow, with ${c}`, needsCompilers, () => {
    it('writes nothing into the build folder, behind a launcher and a response file', () => {
      const files = {
        'inc lude/m.h': HEADER,
        'a.c': `#include <m.h>\n${USES}`,
        'build/flags.rsp': '-isystem "../inc lude" -MD -MF a.d -Wp,-MMD,b.d',
        'build/a.o': 'object',
        'build/a.d': 'dependencies',
      };
      const flags = ['@flags.rsp', '-save-temps', '--coverage', '-flto', '-g', '-gsplit-dwarf', '-fstack-usage'];
      const commandFor = () => ['/no/such/ccache', c, ...flags, '-oa.o', '-c', '../a.c'];
      assertVerifiedUntouched(builtProject(files, FIXES, { commandFor }));
    });

    it('reads the source of a precompiled header', () => {
      const use =
        c === 'clang'
          ? ['-Xclang', '-include-pch', '-Xclang', 'pch/all.h.pch', '-Xclang', '-include', '-Xclang', 'pch/all.h']
          : ['-Ipch'];
      const files = { 'm.h': HEADER, 'a.c': c === 'clang' ? USES : `#include "all.h"\n${USES}`, 'build/pch/all.h': '' };
      const project = builtProject(files, FIXES, { compiler: c, flags: [...use, '-Winvalid-pch', '-Werror'] });
      project.write('build/pch/all.h', `#include "${project.at('m.h')}"\n`);
      const output = `all.h.${c === 'clang' ? 'pch' : 'gch'}`;
      execFileSync(c, ['-x', 'c-header', 'all.h', '-o', output], { cwd: project.at('build/pch') });
      assertVerifiedUntouched(project);
    });

    it("follows links, a unity source's absolute paths, and a path in a macro", () => {
      const files = {
        'src/m.h': HEADER,
        'a.c': `#include CONFIG\n${USES}`,
        'build/gen/config.h': '#include "../../api/link.h"\n',
        'build/unity.c': '',
        'api/é.h': '',
      };
      const commandFor = (file, root) =>
        file.endsWith('unity.c') && [c, `-DCONFIG="${root}/build/gen/config.h"`, '-c', file];
      const project = builtProject(files, FIXES, { commandFor });
      project.write('build/unity.c', `#include "${project.at('a.c')}"\n`);
      fs.symlinkSync(project.at('src/m.h'), project.at('api/link.h'));
      assertVerifiedUntouched(project);
    });
  });
}

describe('a build that is not in order', needsCompilers, () => {
  const assertRefused = (project, pattern, args = []) => {
    const before = project.snapshot();
    const { status, stdout, stderr } = project.run(['--fix', '--verify', ...args], { env: project.env });
    assert.deepEqual([status, stdout, stderr.split('\n').length], [2, '', 2], stderr);
    assert.match(stderr, pattern);
    assert.deepEqual(project.snapshot(), before);
    assert.deepEqual(project.leftovers(), []);
  };

  it('reports a unit that failed before, and does not count it', () => {
    const files = { ...PLAIN, 'b.c': '#include "m.h"\nint b = GOOD + oops;\n', 'c.c': '#include "generated.h"\n' };
    const { fates, stderr } = builtProject(files, FIXES).verify();
    assert.deepEqual(fates, FATES);
    assert.match(stderr, /compiled 1 of the 3 units/);
    assert.match(
      stderr,
      /2 units did not build before fixing, and are not counted:\n {2}b\.c: .*oops.*\n {2}c\.c: .*generated\.h/,
    );
  });

  it('does not count a unit that finds a fixed file outside the shadow', () => {
    const files = { ...PLAIN, 'b.c': `#include <m.h>\n${USES}` };
    const commandFor = (file, root) => [`CPATH=${root}`, 'gcc', '-c', file];
    const { fates, stderr } = builtProject(files, FIXES, { commandFor }).verify();
    assert.deepEqual(fates, FATES);
    assert.match(stderr, /not counted:\n {2}b\.c: it finds m\.h by a path that --verify cannot redirect/);
  });

  it('refuses to go on with no database, and takes one that -p names', () => {
    const project = builtProject(PLAIN, FIXES);
    fs.renameSync(project.at('build'), project.at('out'));
    project.write(
      'out/compile_commands.json',
      project.read('out/compile_commands.json').replaceAll('/build"', '/out"'),
    );
    assertRefused(project, /found no compile_commands\.json.*-p DIR/);
    assertRefused(project, /no compile_commands\.json in 'nowhere'/, ['-p', 'nowhere']);
    assert.deepEqual(project.verify(['-p', 'out']).fates, FATES);
  });

  it('refuses a database that is broken, empty, or of another checkout', () => {
    const project = builtProject(PLAIN, FIXES);
    project.write('build/compile_commands.json', '[{');
    assertRefused(project, /cannot read this compilation database/);
    project.write('build/compile_commands.json', '[]');
    assertRefused(project, /has no command that compiles/);
    project.write('build/compile_commands.json', builtProject(PLAIN, FIXES).read('build/compile_commands.json'));
    assertRefused(project, /generate it for this checkout/);
  });

  it('refuses to go on with no compiler, or no unit that builds', () => {
    assertRefused(builtProject(PLAIN, FIXES, { compiler: 'no-such-cc' }), /cannot run 'no-such-cc': it was not found/);
    assertRefused(
      builtProject({ ...PLAIN, 'a.c': `${PLAIN['a.c']}oops` }, FIXES),
      /no unit .* that builds; a\.c: .*error/,
    );
  });

  it('gives no command to a shell', () => {
    const commandFor = (file) => ['sh', '-c', `gcc -c ${file} -o made.o`];
    assertRefused(builtProject(PLAIN, FIXES, { commandFor }), /'sh' is neither gcc nor clang/);
    const flags = ['-DTEXT=$(touch made) `touch made`; touch made'];
    assertVerifiedUntouched(builtProject(PLAIN, FIXES, { flags }));
  });
});

describe('a compiler that hangs', needsCompilers, () => {
  /** Its compiler starts a child and waits, once it is to compile the broken fix. */
  function hangingProject() {
    const script = [
      '#!/bin/sh',
      'case " $* " in *" -S "*) if grep -q missing ../m.h; then sleep 600 & echo $! > "$(dirname "$0")/pid"; wait; fi;; esac',
      'exec gcc "$@"',
    ];
    const commandFor = (file, root) => [`${root}/cc`, '-c', file];
    const project = builtProject({ ...PLAIN, cc: script.join('\n'), pid: '' }, FIXES, { commandFor });
    fs.chmodSync(project.at('cc'), 0o755);
    return project;
  }

  async function assertEnds(pid) {
    const state = () => spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
    for (let tries = 0; tries < 100 && /^[^Z]/.test(state()); tries++) await setTimeout(50);
    assert.match(state(), /^(Z|$)/);
  }

  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`leaves no file, process or change after ${signal}`, async () => {
      const project = hangingProject();
      const child = spawn(process.execPath, [bin, '--fix', '--verify'], { cwd: project.cwd, env: project.env });
      const closed = once(child, 'close');
      while (!project.read('pid').trim() && child.exitCode === null) await setTimeout(20);
      const pid = project.read('pid').trim();
      assert.equal(project.leftovers().length, 1);
      child.kill(signal);
      assert.deepEqual(await closed, [null, signal]);
      assert.deepEqual([project.leftovers(), project.read('m.h')], [[], HEADER]);
      await assertEnds(pid);
    });
  }

  it('drops the fix at the time-out', async () => {
    const project = hangingProject();
    const { fates, stderr } = project.verify(['--verify-timeout', '2']);
    assert.deepEqual([fates, project.leftovers()], [FATES, []]);
    assert.match(stderr, /did not finish in 2 s/);
    await assertEnds(project.read('pid').trim());
  });
});

describe('without the flag', () => {
  it('runs no command, and mentions --verify once fixes are written', () => {
    const commandFor = (file, root) => [`${root}/cc`, '-c', file];
    const project = builtProject({ ...PLAIN, cc: '#!/bin/sh\ntouch "$0.ran"' }, FIXES, { commandFor });
    fs.chmodSync(project.at('cc'), 0o755);
    assert.doesNotMatch(project.run(['--diff']).stderr, /--verify/);
    assert.equal(project.run(['--fix']).stderr.match(/^cxxlint: .*--verify.*$/gm).length, 1);
    assert.doesNotMatch(project.run(['--fix']).stderr, /--verify/);
    assert.equal(fs.existsSync(project.at('cc.ran')), false);
  });

  it('does not mention it in a project with no database', () => {
    const project = builtProject(PLAIN, FIXES);
    fs.rmSync(project.at('build'), { recursive: true });
    assert.doesNotMatch(project.run(['--fix']).stderr, /--verify/);
  });

  it('lists the uses whose behaviour changed on purpose, at their new lines', () => {
    const files = { 'a.c': '#define A(x) x * 2\nint a = A(1);\nint b = A(1 + 2);\n' };
    const project = builtProject(files, [{ from: 'x * 2', to: '\\\n (x) * 2', repairs: 'A' }]);
    const { stderr } = project.run(['--fix']);
    assert.match(
      stderr,
      /1 use went wrong, and now behaves differently:\n {2}a\.c:4:9 \[t\/replace\]: the sum is whole\n/,
    );
  });

  it('is refused where there is nothing to verify', () => {
    const { run } = builtProject(PLAIN, FIXES);
    assert.match(run(['--verify']).stderr, /--verify checks fixes; add --fix/);
    assert.match(run(['--verify', '--fix', '--stdin'], { input: '' }).stderr, /do not go together/);
  });
});
