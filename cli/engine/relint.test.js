import assert from 'node:assert/strict';
import fs from 'node:fs';
import { it } from 'node:test';
import { lintFiles } from '#dist/index.js';
import { scratch } from '#harness/scratch.js';

const OTHER = { 'other.c': '#define MAX(a, b) ((a) > (b) ? (a) : (b))\nint g(int n) { return MAX(n++, 1); }\n' };

const PROJECTS = {
  'a use in a file that the fix does not edit': {
    'twice.h': '#pragma once\n#define TWICE(x) x * 2\n',
    'a.c': '#include "twice.h"\nint f(int n) { return TWICE(n + 1); }\n',
  },
  'a use through a macro of a third file': {
    'twice.h': '#pragma once\n#define TWICE(x) x * 2\n',
    'outer.h': '#pragma once\n#include "twice.h"\n#define OUTER(x) (TWICE(x))\n',
    'a.c': '#include "outer.h"\nint f(int n) { return OUTER(n + 1); }\n',
  },
  'a note that points below lines which a fix adds': {
    'all.h':
      '#pragma once\nvoid p(void);\n#define BOTH() \\\n  p(); \\\n  p()\n#define MIN(a, b) ((a) < (b) ? (a) : (b))\n',
    'a.c': '#include "all.h"\nvoid f(void) { BOTH(); }\n',
    'b.c': '#include "all.h"\nint h(int n) { return MIN(n++, 1); }\n',
  },
  'a subclass that two files cast to': {
    'peek.h': '#pragma once\nstruct Base { int n; };\nstruct Peek : Base { int get() { return n; } };\n',
    'a.cpp': '#include "peek.h"\nint f(Base &b) { return static_cast<Peek &>(b).get(); }\n',
    'b.cpp': '#include "peek.h"\nint g(Base &b) { return static_cast<Peek &>(b).get(); }\n',
  },
};

const messagesOf = (results) => results.map(({ filePath, messages }) => ({ filePath, messages }));

for (const [name, files] of Object.entries(PROJECTS)) {
  it(`leaves after fixing what a fresh run finds, with ${name}`, async () => {
    const cwd = scratch({ ...files, ...OTHER });
    const fixed = await lintFiles('.', { cwd, fix: true });
    const edited = fixed.filter(({ output }) => output !== undefined);
    assert.ok(edited.length > 0);
    for (const { filePath, output } of edited) fs.writeFileSync(filePath, output);
    assert.deepEqual(messagesOf(fixed), messagesOf(await lintFiles('.', { cwd })));
  });
}
