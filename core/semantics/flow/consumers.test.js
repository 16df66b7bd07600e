import { isReadAsValue, takesLvalueAlike } from '#dist/core/semantics/flow/consumers.js';
import { addressEscapes } from '#dist/core/semantics/flow/escapes.js';
import { canRunFirst } from '#dist/core/semantics/flow/order.js';
import { canBindReference, makesTemporary } from '#dist/core/semantics/flow/references.js';
import { resolve } from '#dist/core/semantics/types/lookup.js';
import { testAnswers } from '#harness/answers.js';

const PRELUDE = `struct Box { int size() const; int take() &&; int n; unsigned on : 1; static const int most = 3; };
template <class T> struct Result { Result(T &&); };
int next(); Box box(); void copy(int); void look(const Box &); void keep(const int &); void sink(Box &&); void sink(const Box &);
const char *tail(const std::string &); const char *skip(const char *); int total;
`;

testAnswers(
  'whether only the value of a scalar is read',
  isReadAsValue,
  {
    yes: [
      'void f(int n) { if (!«n») return; }',
      'void f(int n) { copy(«n»); }',
      'long f(int n) { return («n»); }',
      'void f(int n) { printf("%d", «n»); }',
      'void f(int n) { std::cerr << "n is " << «n»; }',
      'int f(Box *p) { return «p»->n; }',
    ],
    unknown: [
      'void f(int n) { keep(«n»); }',
      'void f(int n) { unseen(«n»); }',
      'void f(int n) { std::cin >> «n»; }',
      'int &f(int &n) { return «n»; }',
      'decltype(auto) f(int &n) { return («n»); }',
      'Result<int> f() { return «next()»; }',
    ],
    no: ['int *f(int &n) { return &«n»; }'],
  },
  PRELUDE,
);

testAnswers(
  'whether a variable can stand for an rvalue',
  takesLvalueAlike,
  {
    yes: [
      'void f() { look(«box()»); }',
      'int f() { return «box()».size(); }',
      'int f() { return «box()».n; }',
      'Box f() { return «box()»; }',
    ],
    unknown: [
      'void f() { sink(«box()»); }',
      'int f() { return «box()».take(); }',
      'void f(Box *out) { *out = «box()»; }',
    ],
  },
  PRELUDE,
);

testAnswers(
  'whether a reference binds',
  addressEscapes,
  canBindReference,
  {
    yes: ['void f(Box b) { int packed = «b.n»; }', 'void f() { «box()»; }', 'void f(const int n) { copy(«n»); }'],
    no: ['void f(Box b) { copy(«b.on»); }'],
    unknown: [
      'void f() { copy(«Box::most»); }',
      'struct P { char c; int n; } __attribute__((packed)); void f(P *p) { copy(«p->n»); }',
      '#define TIGHT __attribute__((packed))\nstruct TIGHT P { char c; Box b; }; void f(P p) { copy(«p.b.n»); }',
      '#pragma pack(1)\nstruct P { char c; int n; }; void f(P p) { copy(«p.n»); }',
    ],
  },
  PRELUDE,
);

testAnswers(
  'whether an expression makes a temporary',
  makesTemporary,
  {
    yes: ['void f() { «box().size()»; }', 'void f() { «keep(1)»; }'],
    no: ['void f(const char *p) { «skip(skip(p))»; }', 'void f(std::string s) { «tail(s)»; }', 'void f() { «box()»; }'],
    unknown: ['void f(const char *p) { «tail(p)»; }', 'void f(const char *p) { «unseen(p)»; }'],
  },
  PRELUDE,
);

testAnswers(
  'whether an operand can run before the others',
  canRunFirst,
  {
    yes: ['bool f(int n) { return n < «next()»; }', 'bool f() { return «next()» && next(); }'],
    unknown: ['bool f() { return total < «next()»; }', 'bool f() { return next() < «total»; }'],
  },
  PRELUDE,
);

testAnswers(
  'whether the address of a local escapes through its methods',
  (name) => addressEscapes(resolve(name).declarations[0]),
  {
    no: ['int f() { Held h = get(); if (!«h».ok()) return h.twice(); int n = h.value(); return n; }'],
    yes: ['void f() { Held h = get(); «h».enrol(); }', 'void f() { Held h = get(); int &n = «h».value(); }'],
    unknown: ['void f() { Held h = get(); «h».unseen(); }'],
  },
  `struct Held;
Held *last;
struct Held { int n; bool ok() const { return n > 0; } int twice() const { return ok() ? this->n * 2 : 0; }
  int &value() { return n; } void enrol() { last = this; } void unseen(); };
Held get();
`,
);
