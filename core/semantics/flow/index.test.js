import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as api from '#dist/core/api.js';
import { addressEscapes } from '#dist/core/semantics/flow/escapes.js';
import { indexOf } from '#harness/project.js';

const PRELUDE = `
int total; int *cursor; volatile int port; int unseen(int); void lend(int &); void keep(int *); void copy(int);
struct Box { int n; int cells[2]; mutable int cache; int get() const { return n; } int bump() { return ++n; }
  int cached() const { cache = n; return cache; } virtual int any() { return 0; } Box &operator--(); };
int &slot(); int AT(int n) { return n; }
int next() { return ++total; }
int twice(int n) { n *= 2; return n; }
void set(int *to) { *to = 1; }
int own() { int n; set(&n); Box b; return n; }
int once() { if (!cursor) cursor = &total; return *cursor; }
int peek(const int &n) { return n; }
void store(int *p) { cursor = p; }
int down(int n) { return n ? down(n - 1) : 0; }
#define STEP(x) ((x)++)
int stepped() { return STEP(total); }
`;

/** The operand of each `AT(...)` in the body of a function. */
function marked(code) {
  const text = `${PRELUDE}int f(int i, int *p, int &r, Box b, std::vector<int> v, Unseen u) { ${code}; }`;
  const file = indexOf({ 'a.cpp': text }).file('a.cpp');
  const [{ root }] = file.parse();
  const calls = root.descendantsOfType('call_expression').filter((call) => call.firstChild.text === 'AT');
  return calls.map((call) => call.lastChild.firstNamedChild);
}

function table(title, ask, rows) {
  describe(title, () => {
    for (const [answer, inputs] of Object.entries(rows))
      for (const input of inputs) it(`${answer}: ${input}`, () => assert.equal(ask(input), answer));
  });
}

table('hasEffect', (code) => api.hasEffect(marked(`AT(${code})`)[0]), {
  no: [
    'i + 1',
    'sizeof(i++)',
    '__builtin_constant_p(i++)',
    'twice(i)',
    'b.get()',
    'v.size() + v[0]',
    'strlen("a")',
    'static_cast<long>(i)',
    'size_t(i)',
    '[&] { return i++; }',
    '[] { int n = 0; return ++n; }()',
    'peek(i)',
    '!u',
  ],
  yes: [
    'i++',
    '*p = 1',
    'next()',
    'b.bump()',
    'set(&i)',
    'stepped()',
    'STEP(i)',
    'rand()',
    'v.push_back(1)',
    'slot()++',
    '[&] { return i++; }()',
    'std::sscanf("1", "%d", &i)',
  ],
  unknown: [
    'unseen(i)',
    'logout()',
    'once()',
    'b.cached()',
    'b.any()',
    'port',
    'u << 1',
    'u[0]',
    'down(i)',
    'i ? 1 : throw 1',
    'new int',
  ],
});

it("names what a call changes in the caller's terms", () => {
  const targets = (code) =>
    api
      .effectsOf(marked(`AT(${code})`)[0])
      .map(({ kind, target }) => `${kind} ${target?.base.text} ${target?.pointers}`);
  assert.deepEqual(targets('set(&i)'), ['overwrite i 0']);
  assert.deepEqual(targets('set(p)'), ['overwrite p 1']);
  assert.deepEqual(targets('set(b.cells)'), ['overwrite b 0']);
  assert.deepEqual(targets('(&b)->bump()'), ['update b 0']);
  assert.deepEqual(targets('next()'), ['update total 0']);
});

table('isEvaluated', (code) => api.isEvaluated(marked(code)[0]), {
  yes: ['AT(i)', 'g([&] { AT(i); })', 'sizeof(i) + AT(i)'],
  no: ['sizeof AT(i)', 'g(__alignof__(1 + AT(i)))', 'g(noexcept(AT(i)))', 'decltype(AT(i)) n', '__typeof__(AT(i)) n'],
  unknown: ['g(typeid(AT(b)))'],
});

table(
  'addressEscapes',
  (code) => {
    const [name] = marked(`${code}; (void)sizeof AT(n)`);
    return addressEscapes(api.resolve(name).declarations[0]);
  },
  {
    no: [
      'int n = 0; total = n + 1; n++',
      'int n; set(&n)',
      'int n; copy(n); peek(n)',
      'char n[4]; snprintf(n, sizeof n, "a"); n[0] = 1; puts(n)',
      'int *n = p; keep(n); cursor = &n[1]',
      'int n; g([=] { return n; })',
      'int n; { int n; keep(&n); }',
    ],
    yes: [
      'int n; cursor = &n',
      'int n[2]; cursor = n + 1',
      'Box n; cursor = n.cells',
      'Box n; cursor = &(n).n',
      'int n; store(&n)',
      'int n; int &other = n',
      'int n; g([&] { return n; })',
      'char n[4]; const char *s = strchr(n, 1)',
      'std::string n; const char *s = n.c_str()',
    ],
    unknown: [
      'int n; keep(&n)',
      'int n; lend(n)',
      'int n; g(n)',
      'std::string n; std::string_view s = n',
      'Box n; n.any()',
    ],
  },
);

table('changesBetween', (code) => api.changesBetween(...marked(code)), {
  no: [
    'i++; AT(i); next(); unseen(i); AT(i); i++',
    'AT(total); printf("%d", total); i++; AT(total)',
    'AT(*p); i = 1; unseen(AT(*p))',
    'AT(next()); AT(next())',
  ],
  yes: [
    'AT(i); i++; AT(i)',
    'AT(total); next(); AT(total)',
    'AT(i); set(&i); AT(i)',
    'AT(i); while (AT(i)) i--',
    'AT(i) + AT(i) + i++',
  ],
  unknown: [
    'AT(*p); total = 1; AT(*p)',
    'AT(r); next(); AT(r)',
    'AT(total); logout(); AT(total)',
    'keep(&i); AT(i); unseen(0); AT(i)',
    'AT(i); lend(i); AT(i)',
    'AT(errno); puts(""); AT(errno)',
  ],
});
