import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { unitsOf } from '#dist/cli/verify/command.js';

const entry = (line, file = '/no/src/a.c') => ({
  directory: '/no/build',
  file,
  arguments: line.split(' '),
  isMsvc: false,
});
const unit = (line) => unitsOf([entry(line)])[0];

describe('the command for a unit', () => {
  it('takes off launchers, and keeps the variables that they set', () => {
    for (const launcher of ['A=1 sccache', 'env A=1 distcc', '/usr/bin/cmake -E env A=1 /usr/bin/ccache']) {
      const { program, environment } = unit(`${launcher} xcrun clang -c ../src/a.c`);
      assert.deepEqual([program, environment], [['xcrun', 'clang'], { A: '1' }]);
    }
  });

  it('keeps no flag that writes a file', () => {
    const outputs =
      '-o a.o -ob.o --output=c.o -MD -MMD -MP -MF a.d -MTa.o -MJ a.json -Wp,-MD,b.d -Xclang -dependency-file -Xclang c.d';
    const others = '--serialize-diagnostics a.dia -save-temps=obj -ftime-trace -fdump-tree-all -fmodule-output=a.pcm';
    assert.deepEqual(unit(`cc -O2 ${outputs} ${others} -Werror -c ../src/a.c`).flags, ['-O2', '-Werror']);
  });

  it('keeps values that look like flags or sources', () => {
    assert.deepEqual(unit('cc -D BODY=b.c -Xclang -v -Wp,-DX=1 ../src/b.c ../src/a.c').flags, [
      '-D',
      'BODY=b.c',
      '-Xclang',
      '-v',
      '-DX=1',
    ]);
  });

  it('makes each place to include from relative, in any spelling', () => {
    const { flags, source } = unit(
      'cc -I/x -isystem /y --include-directory=/z -Wp,-I/w -Irel -include /x/h.h /no/src/a.c',
    );
    assert.equal(
      flags.join(' '),
      '-I ../../x -isystem ../../y --include-directory ../../z -I ../../w -I rel -include ../../x/h.h',
    );
    assert.equal(source, '../../no/src/a.c');
  });

  it('includes the header that the database precompiles, and does not take it for a unit', () => {
    const units = unitsOf([
      entry('g++ -x c++-header -c ../src/all.h -o .pch/all.gch/c++', '/no/src/all.h'),
      entry('g++ -include .pch/all -c ../src/a.c'),
      entry('clang++ -include-pch .pch/all.pch -c ../src/a.c'),
    ]);
    assert.deepEqual(
      units.map(({ flags }) => flags.join(' ')),
      Array(2).fill('-include ../../no/src/all.h'),
    );
  });

  it('compiles a file once for each different command', () => {
    const lines = ['cc -c ../src/a.c -o 1.o', 'cc -c ../src/a.c -o 2.o', 'cc -DSHARED -c ../src/a.c'];
    assert.equal(unitsOf([...lines.map((line) => entry(line)), entry('cc -c a.S', '/no/a.S')]).length, 2);
  });
});
