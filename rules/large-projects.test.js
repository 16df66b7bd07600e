// Forms that large projects hold, on which all default rules must stay quiet.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { lint } from '#harness/lint.js';

const rows = (make) => Array.from({ length: 300 }, (_, index) => make(index)).join(' \\\n');

const INPUTS = {
  'a macro that compares its argument with one value after another': `
#define ALLOW(domain) do { if ((domain) == 1) allow(1); else if ((domain) == 2) allow(2); } while (0)
void f(Socket &socket) { ALLOW(socket.domain()); }`,
  'a use inside an argument of the same macro that does not parse': `
#define TRY(e) ({ auto &&result_ = (e); if (!result_) return 0; *result_; })
int f() { return TRY(visit([&] @ { return TRY(g()); })); }`,
};

for (const [name, code] of Object.entries(INPUTS)) {
  it(`finds nothing in ${name}`, async () => {
    assert.deepEqual((await lint(code)).messages, []);
  });
}

it('fails no rule on a long table of rows that runs out of steps', async () => {
  const code = `#define ROWS(P) ${rows((n) => `P(name${n})`)}
struct Keys {
#define ROW(x) Key x { #x, Key::Kind::No };
  ROWS(ROW)
#undef ROW
};`;
  assert.deepEqual((await lint(code)).messages, []);
});
