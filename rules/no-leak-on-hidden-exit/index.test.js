import assert from 'node:assert/strict';
import { it } from 'node:test';
import { lint } from '#harness/lint.js';
import { testVerdicts } from '#harness/verdicts.js';

const MACROS = `#define NEED(c) do { if (!(c)) return -1; } while (0)
#define OR_STOP(c) if (!(c)) break
#define OR_OUT(c) if (!(c)) goto out
#define OR_RETURN(e) ({ int e_ = (e); if (e_ < 0) return e_; e_; })
#define NEW(T) ((T *)malloc(sizeof(T)))
#define GRAB(p) do { (p) = malloc(8); NEED(p); } while (0)
#define DROP(p) do { if (p) free(p); } while (0)
#define TAKE() pthread_mutex_lock(&gate)
#define GIVE() pthread_mutex_unlock(&gate)
#define LOCKED(s) do { TAKE(); s; GIVE(); } while (0)
#define my_alloc malloc
void describe(struct lane *l) { printf("%d", l->id); }
void stop(struct lane *l) { pthread_mutex_unlock(&l->gate); }
`;
const code = (body, head = 'int f(int n, char **made, struct lane *l)') => `${MACROS}${head} {\n${body};\n}\n`;
const buffer = (body) => code(`char *p = malloc(8); ${body}`);
const locked = (atLabel) =>
  code(`pthread_mutex_lock(&l->gate); OR_OUT(n); pthread_mutex_unlock(&l->gate); out: ${atLabel}`);

testVerdicts('no-leak-on-hidden-exit', {
  quiet: [
    code('int *p; try { p = new int; } catch (...) { NEED(n); } delete p'),
    buffer('for (;;) { OR_STOP(n--); if (g()) { free(p); return 0; } } free(p)'),
    buffer('DROP(p); NEED(n); p = 0; free(p)'),
    buffer('NEED(p); *made = p'),
    buffer('*made = p; NEED(n); l->text = p'),
    buffer('char *q = p; l->text = q; NEED(n); *made = p'),
    buffer('NEED(list_add(l, p)); *made = p'),
    buffer('OR_OUT(n); *made = p; return 0; out: free(p)'),
    buffer('OR_OUT(n); free(p); return 0; out: discard(p)'),
    buffer('NEED(n); use(p)'),
    code('LOCKED(n++); NEED(n); LOCKED(n--)'),
    code('TAKE(); GIVE(); NEED(n); TAKE(); GIVE()'),
    code('TAKE(); OR_OUT(n); GIVE(); return 0; out: GIVE()'),
    code('char *p; GRAB(p); free(p)'),
    code('TAKE(); if (n) { NEED(GIVE() == 0); return 1; } GIVE()'),
    locked('finish(l)'),
    locked('stop(l)'),
    locked('if (n) pthread_mutex_unlock(&l->gate)'),
    `#define TEST(a, b) int a##b()\n#define ASSERT_OK(c) NEED(c)\n${code('char *p = malloc(8); ASSERT_OK(g()); free(p)', 'TEST(Pool, Grows)')}`,
    { 'tests/pool.c': `#define CHECK(c) NEED(c)\n${buffer('CHECK(n); free(p)')}` },
  ],
  reported: [
    code('int *p = new int; try { g(); } catch (...) { NEED(n); } delete p'),
    buffer('for (;;) { OR_STOP(n--); if (g()) { free(p); return 0; } } return 1'),
    buffer('NEED(p[0]); free(p)'),
    buffer('n = OR_RETURN(n); free(p)'),
    buffer('n = ({ if (n > 9) return 1; n; }); free(p)'),
    buffer('OR_OUT(n); free(p); out: return 0'),
    buffer('OR_OUT(n); free(p); return 0; out: puts(p)'),
    buffer('NEED(n); DROP(p)'),
    buffer('NEED(p); NEED(n); *made = p'),
    buffer('NEED(fill(p)); return (long)p'),
    buffer('OR_OUT(n); *made = p; out: return 0'),
    buffer('char *q = malloc(8); NEED(n); free(p); free(q)'),
    code('char *p; GRAB(p); NEED(n); free(p)'),
    code('int *p = NEW(int); NEED(n); free(p)'),
    code('char *p = my_alloc(8); NEED(n); free(p)'),
    code('TAKE(); NEED(n); GIVE()'),
    `#define HOLD(p) pthread_mutex_lock(&(p)->gate)\n${code('HOLD(l); NEED(n); pthread_mutex_unlock(&l->gate)')}`,
    locked('printf("%d", l->id)'),
    locked('l->failures++'),
    locked('describe(l)'),
    `#define ASSERT_OK(c) NEED(c)\n${buffer('ASSERT_OK(n); free(p)')}`,
  ],
});

it('reports each resource at its first exit, with the later exits as related places', async () => {
  const text = code(
    'char *p = malloc(8);\nNEED(n);\nNEED(n > 1);\nchar *q = malloc(8);\nNEED(n > 2);\nfree(p); free(q)',
  );
  const { messages } = await lint(text, { only: ['no-leak-on-hidden-exit'] });
  const lineAt = (line) => text.split('\n')[line - 1];
  const exitsOf = ({ line, related }) => [
    line,
    ...related.filter(({ message }) => /also/.test(message)).map((each) => each.line),
  ];
  assert.deepEqual(
    messages.map((message) => exitsOf(message).map(lineAt)),
    [['NEED(n);', 'NEED(n > 1);', 'NEED(n > 2);'], ['NEED(n > 2);']],
  );
});
