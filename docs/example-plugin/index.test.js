import { RuleTester } from 'cxxlint';
import plugin from './index.js';

const tester = new RuleTester();

tester.run('no-void-parameters', plugin.rules['no-void-parameters'], {
  valid: ['int f();', 'int f(void* p);', 'void g(int n) { (void)n; }', { code: 'int f(void);', filename: 'a.c' }],
  invalid: [
    { code: 'int f(void);', errors: [{ messageId: 'found', line: 1, column: 7 }], output: 'int f();' },
    { code: '#define HOOK(name) int name(void);', errors: 1, output: '#define HOOK(name) int name();' },
    { code: 'int f(void);', filename: 'a.h', errors: 1, unsafeOutput: 'int f();' },
  ],
});

tester.run('macro-prefix', plugin.rules['macro-prefix'], {
  valid: ['#define LIMIT 8\nint n = LIMIT;'],
  invalid: [
    {
      files: { 'a.h': '#define LIMIT 8\n', 'a.cpp': '#include "a.h"\nint n = LIMIT;\n' },
      options: [{ prefix: 'X_' }],
      errors: [{ file: 'a.h', message: /'LIMIT' is shared/ }],
      unsafeOutput: { 'a.h': '#define X_LIMIT 8\n', 'a.cpp': '#include "a.h"\nint n = X_LIMIT;\n' },
    },
    { files: { 'a.h': '#define LIMIT 8\n', 'a.cpp': '#include "a.h"\nint ACME_LIMIT = LIMIT;\n' }, errors: 1 },
  ],
});
