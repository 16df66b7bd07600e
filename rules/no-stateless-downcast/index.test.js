import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { testCases } from '#harness/cases.js';
import { lint } from '#harness/lint.js';

const ID = 'no-stateless-downcast';
testCases(ID);

const CLASSES = 'struct Node { int x; };\nstruct NilNode : Node { int depth() const { return x; } };\n';
const CAST = 'int f(Node *n) { return static_cast<NilNode *>(n)->depth(); }\n';

async function reasonsIn(input, options = {}) {
  const { messages } = await lint(input, { only: [ID], config: { rules: { [ID]: ['error', options] } } });
  return messages.map(({ messageId }) => messageId).join();
}

function expect(reason, table, prefix = '') {
  for (const code of table) {
    it(typeof code === 'string' ? code : Object.values(code).at(-1), async () => {
      assert.equal(await reasonsIn(typeof code === 'string' ? prefix + code : code), reason);
    });
  }
}

describe('a subclass may be constructed by', () => {
  expect(
    '',
    [
      'NilNode nil;',
      'auto *p = new NilNode;',
      'struct Tree { NilNode nil; };',
      'auto p = make<NilNode>();',
      'struct Deep : NilNode {}; struct Deeper : Deep {} deepest;',
      'struct : NilNode {} unnamed;',
      'using Nil = NilNode; typedef Nil Null; Null null;',
      'void *p = malloc(sizeof(NilNode));',
      'NilNode *open_nil();',
      'auto make() -> NilNode;',
      'Node *make() { NilNode *out; create(out); return out; }',
      'Node *make() { NilNode *out = nullptr; query(1, &out); return out; }',
      'REGISTER(NilNode);',
      '#define MAKE(T) new T\nNode *p = MAKE(NilNode);',
      '#define MAKE(kind) new kind##Node\nNode *p = MAKE(Nil);',
      '#define CAT(a, b) a##b\n#define MAKE(kind) new CAT(kind, Node)\nNode *p = MAKE(Nil);',
      '#define KINDS(X) X(Nil)\n#define MAKE(kind) kind##Node the##kind;\nKINDS(MAKE)',
      '#define DERIVE(name) struct name : NilNode {};\nDERIVE(Deep) Deep deep;',
      'template <class T = NilNode> T *make();',
      '#ifdef TESTING\nNilNode nil;\n#endif',
      'Node *p = new struct NilNode;',
      'Node *make() { NilNode *p = nullptr; return new std::decay_t<decltype(*p)>; }',
      'Node *make() { NilNode *p; p = (NilNode *)0; return (Node *)malloc(sizeof *p); }',
      'Node *make() { NilNode *p = (NilNode *)0; return (Node *)malloc(sizeof *p); }',
      'Node *copy(Node *n) { NilNode *p = (NilNode *)n; return new std::decay_t<decltype(*p)>; }',
      'template <class T> void fill(T *&out) { out = new T; }\nNode *make() { NilNode *p = (NilNode *)0; fill(p); return p; }',
      'template <class T> void fill(T *&out) { out = new T; }\nstruct Tree { NilNode *nil; Tree() { fill(nil); } };',
      'template <class T> Node *make(T *) { return new T; }\nNode *p = make(static_cast<NilNode *>(nullptr));',
      'template <class T> void on(void (*)(const T &));\nvoid seen(const NilNode &) {}\nvoid g() { on(seen); }',
      'void g() { subscribe([](NilNode &) {}); }',
      'template <class T> int run(int (T::*)() const);\nint n = run(&NilNode::depth);',
      'std::remove_pointer<NilNode *>::type nil;',
      'void take(const NilNode &) {}\nvoid g() { take({}); }',
      'const NilNode &nil = {};',
      'Node *make() { return static_cast<NilNode *>(calloc(1, 8)); }',
      'namespace api { using ::NilNode; }\napi::NilNode nil;',
      'Maker<NilNode>::type nil;',
      'template <class T> struct Pool { static Node *all; };\nNode *p = Pool<NilNode>::all;',
      'void g() { struct Local : NilNode {} local; }',
    ],
    CLASSES + CAST,
  );
  expect('', [
    { 'a.h': CLASSES, 'a.cpp': `#include "a.h"\n${CAST}`, 'forced.cpp': 'NilNode precompiled;' },
    {
      'kinds.def': 'KIND(Nil)',
      'a.cpp': `${CLASSES}${CAST}#define KIND(name) name##Node the##name;\n#include "kinds.def"`,
    },
    `struct Node {}; struct NilNode : Node { NilNode(int) {} int depth() const { return 0; } };\n${CAST}void take(const NilNode &) {}\nvoid g() { take(1); }`,
    { 'a.h': CLASSES, 'a.cpp': `#include "a.h"\n${CAST}`, 'b.cpp': '#include "a.h"\nNilNode elsewhere;' },
    { 'a.cpp': `struct Node {}; struct NilNode : Node { NilNode(); int depth() { return 0; } };\n${CAST}` },
    { 'a.h': `struct Node {}; struct NilNode : Node { NilNode(int) {} int depth() { return 0; } };\n${CAST}` },
  ]);
});

describe('a subclass is not constructed by', () => {
  expect(
    'neverConstructed',
    [
      '// NilNode nil;\nconst char *name = "NilNode";',
      '#if 0\nNilNode nil;\n#endif',
      'struct NilNode; std::vector<NilNode *> all; void take(const NilNode &);',
      'struct Deep : NilNode {};',
      'using Nil = NilNode; Nil *none;',
      'void g() { NilNode *held; held = nullptr; use(held); }',
      'static_assert(sizeof(NilNode) == sizeof(Node), "");',
      'namespace other { struct NilNode {}; NilNode nil; }',
      'void g() { struct NilNode {}; NilNode nil; }',
      '#define MAKE(kind) new kind##Node\nNode *p = MAKE(Leaf);',
      'template <class T> struct Rank; template <> struct Rank<NilNode> { enum { value }; }; int n = Rank<NilNode>::value;',
      'bool a = std::is_base_of<Node, NilNode>::value, b = std::is_empty_v<NilNode>, c = sizeof(NilNode) == 4;',
      'kit::NilNode *p = new kit::NilNode;',
      'enum class Kind { NilNode }; Kind k = Kind::NilNode; struct Row { int NilNode; }; int g(Row r) { return r.NilNode; }',
      'int take(const NilNode &nil) { return nil.depth(); }\nint g(NilNode *p) { return take(*p); }',
      '#define POINTER(T) T *\nPOINTER(NilNode) none;',
    ],
    CLASSES + CAST,
  );
  expect('neverConstructed', [
    { 'a.cpp': CLASSES + CAST, 'b.cpp': 'struct NilNode {}; NilNode nil;' },
    {
      'b.cpp': '#define CAT(a, b) a##b\nint CAT(Nil, Node);',
      'a.h': CLASSES,
      'a.cpp': `#include "a.h"\n${CAST}`,
    },
    {
      'b.cpp': 'Point mouse;',
      'a.h': 'struct Node { int x; };\nnamespace io { struct Point : Node {}; }',
      'a.cpp': '#include "a.h"\nint f(Node *n) { return ((io::Point *)n)->x; }',
    },
    'namespace io { struct Shape : kit::Shape {}; }\nauto *made = new kit::Shape;\nvoid f(kit::Shape *s) { ((io::Shape *)s)->draw(); }',
    'struct Peek : Table { bool shown() { return header(); } };\nbool f(Frame *f) { return ((Peek *)f->view())->shown(); }',
    'struct Gauge : std::streambuf { long left() { return egptr() - gptr(); } };\nlong f(std::istream &in) { return ((Gauge *)in.rdbuf())->left(); }',
    { 'a.h': 'struct Open : Node { Open() {} using Node::x; };\nint f(Node *n) { return ((Open *)n)->x; }' },
    {
      'a.cpp': `struct Node {}; struct NilNode : Node { NilNode(); int depth(); };\nNilNode::NilNode() {}\nint NilNode::depth() { return 0; }\n${CAST}`,
    },
    {
      'a.cpp': `struct Node {}; class NilNode : public Node { NilNode(); public: int depth() { return 0; } };\n${CAST}`,
    },
    {
      'a.cpp': `class Event; struct Copy : Call { using Call::d; };\nint f(Event *e) { return static_cast<Copy *>(e)->d; }`,
    },
  ]);
});

describe('no downcast is made by', () => {
  expect(
    '',
    [
      'int f(void *context) { return static_cast<NilNode *>(context)->depth(); }',
      'int f(unsigned char *bytes) { return reinterpret_cast<NilNode *>(bytes + 4)->depth(); }',
      'int f(struct opaque *handle) { return ((NilNode *)handle)->depth(); }',
      'int f(HANDLE handle) { return static_cast<NilNode *>(handle)->depth(); }',
      'int f(uintptr_t address) { return ((NilNode *)address)->depth(); }',
      'int f() { return static_cast<NilNode *>(user_data())->depth(); }',
      'int f(const NilNode *n) { return ((NilNode *)n)->depth(); }',
      'NilNode *f() { return (NilNode *)0; }',
      'struct Header : c_header { bool ok() { return length > 0; } };\nbool f(Buffer &b) { return ((Header *)b.data())->ok(); }',
      'struct Header : Unseen { bool ok() { return valid(); } };\nbool f(BYTE *b) { return ((Header *)b)->ok(); }',
      'auto f(Node *n) -> decltype(static_cast<NilNode *>(n)->depth());',
      '#define NAME(x) #x\nconst char *f(Node *n) { return NAME((NilNode *)n); }',
      '#define NIL(p) static_cast<NilNode *>(p)\nint f(void *p) { return NIL(p)->depth(); }',
      'template <class NilNode> int f(Node *n) { return static_cast<NilNode *>(n)->depth(); }',
      'void take(NilNode *); void (*hook)(NilNode *) = take; int f(int NilNode, int n) { return (NilNode) * n; }',
    ],
    CLASSES,
  );
});

describe('a cast is found', () => {
  expect(
    'neverConstructed',
    [
      '#define AS(T, p) static_cast<T *>(p)\nint f(Node *n) { return AS(NilNode, n)->depth(); }',
      '#define AS(T, p) ((T)(p))\nint f(Node *n) { return AS(NilNode *, n)->depth(); }',
      '#define AS(T, p) ((T *)(p))\n#define NIL(p) AS(NilNode, p)\nint f(Node *n) { return NIL(n)->depth(); }',
      '#define DEPTH(p) do { use(((NilNode *)p)->depth()); } while (0)\nvoid f(Node *n) { DEPTH(n); DEPTH(n); }',
      'void f(Node *n) { UNSEEN_MACRO(int, static_cast<NilNode *>(n)->depth()); }',
      'template <class T> using Same = NilNode;\nint f(Node *n) { return static_cast<Same<int> *>(n)->depth(); }',
      'struct Buf : std::basic_streambuf<char> {};\nvoid f(std::streambuf *b) { ((Buf *)b)->pubsync(); }',
      'struct Buf : std::filebuf {};\nvoid f(std::streambuf *b) { static_cast<Buf *>(b)->close(); }',
      'void f(Node *n) { Guard guard(static_cast<NilNode *>(n)); }',
      'void f(Node *n) { const NilNode &nil(static_cast<NilNode &>(*n)); }',
      'typedef NilNode *Ptr;\nint f(Node *n) { return ((Ptr)(n))->depth(); }',
      'typedef NilNode &Ref;\nint f(Node *n) { return ((Ref)*n).depth(); }',
      'struct Tree { struct Open : Node {}; Node *root; int f(); };\nint Tree::f() { return ((Open *)root)->x; }',
    ],
    CLASSES,
  );
  expect(
    'baseObject',
    [
      'NilNode nil; int f() { Node n; Node *p = &n; return static_cast<NilNode *>(p)->depth(); }',
      'NilNode nil; struct Tree { Node root; int f() { return ((NilNode &)root).depth(); } };',
      'NilNode nil;\n#define NIL(n) static_cast<NilNode &>(n)\nint f(Node n) { return NIL(n).depth() + NIL(nil).depth(); }',
    ],
    CLASSES,
  );
});

it('reports constructed targets when strict, but not CRTP', async () => {
  assert.equal(await reasonsIn(`${CLASSES}${CAST}NilNode nil;`, { strict: true }), 'stateless');
  const crtp =
    'template <class T> struct Codec {}; struct Hex : Codec<Hex> {}; Hex *f(Codec<Hex> *c) { return static_cast<Hex *>(c); }';
  assert.equal(await reasonsIn(crtp, { strict: true }), '');
});

describe('a method with two callers', () => {
  const classes = 'struct B { int x; };\r\nstruct S : B {\r\n  int get() const { return x; }\r\n};\r\n';
  const call = (name, note = '') => `int ${name}(B &b) { return static_cast<S &>(b).get(); }${note}\r\n`;
  const fix = async (text) => (await lint(text, { only: [ID], fix: true })).output;

  it('goes once both are fixed', async () => {
    assert.equal(
      await fix(classes + call('f') + call('g')),
      'struct B { int x; };\r\nstruct S : B {\r\n  static int get(const B &self) { return self.x; }\r\n};\r\n' +
        'int f(B &b) { return S::get(b); }\r\nint g(B &b) { return S::get(b); }\r\n',
    );
  });

  it('stays for one that is suppressed', async () => {
    const output = await fix(classes + call('f') + call('g', ' // NOLINT'));
    assert.match(output, /self\.x; }\r\n {2}int get\(\) const { return get\(\*this\); }\r\n};/);
  });
});

it('offers only an unsafe fix for a member of an unseen base', async () => {
  const code = 'struct Open : Unseen { using Unseen::set; };\nvoid f(Unseen *u) { static_cast<Open *>(u)->set(8); }';
  const [message] = (await lint(code, { only: [ID] })).messages;
  assert.equal(message.fix, undefined);
  assert.equal(message.unsafeFix.edits[0].text, '(u->*&Open::set)');
});

it('knows that a member which an unseen base hands to a subclass with no friend is public', async () => {
  const code = 'struct Open : Unseen { using Unseen::set; };\nvoid f(Unseen *u) { static_cast<Open *>(u)->show(); }';
  assert.match((await lint(code, { only: [ID], fix: true })).output, /{ u->show\(\); }/);
});

describe('no fix is offered where', () => {
  const classes = `template <class T> struct B { protected: T x; mutable int hits; int take() &&; };
    struct S : B<int> { using B::x; using B::hits; using B::take; int count() const { return ++hits; }
      int same() { decltype(x) copy = x; return copy; } auto &me() { return *this; } };
    template <class T> struct Open : B<T> { using B<T>::x; T get() { return x; } };\n`;
  for (const [code, reason] of [
    ['decltype(auto) f(B<int> &b) { return static_cast<S &>(b).x; }', /'decltype' would make a reference/],
    ['int f(B<int> &b) { return static_cast<S &>(b).same(); }', /'decltype' would make a reference/],
    ['int f(B<int> &b) { return static_cast<S &>(b).me().x; }', /needs 'this' as the subclass/],
    ['int f(B<int> &b) { return static_cast<Open<int> &>(b).get(); }', /Clang refuses/],
    ['int f(B<int> &b) { return ++static_cast<const S &>(b).hits; }', /'hits' is 'mutable'/],
    ['int f(B<int> &b) { return static_cast<S &>(b).count(); }', /'hits' is 'mutable'/],
    ['int f(B<int> &b) { return static_cast<S &&>(b).take(); }', /moved from/],
    [
      'struct A : B<int> { void save(Out &out) { out & x; } };\nvoid f(B<int> &b, Out &o) { ((A &)b).save(o); }',
      /reads like/,
    ],
    [
      'struct A : B<int> { int n() { return 1; } }; struct F { friend int A::n(); };\nint f(B<int> &b) { return ((A &)b).n(); }',
      /named without/,
    ],
    [
      'struct A : B<int> { int n() { return 1; } }; using C = A; auto m = &C::n;\nint f(B<int> b) { return ((A &)b).n(); }',
      /named without/,
    ],
    ['void f(B<int> &b, Out &out) { S &s = (S &)b; out & s; }', /escapes through 's'/],
    [
      'struct A : B<int> { typedef int B; int n() { return x; } };\nint f(B<int> &b) { return ((A &)b).n(); }',
      /another meaning/,
    ],
    ['struct R : B<int &> { using B::x; };\nint f(B<int &> &b) { return static_cast<R &>(b).x; }', /is a reference/],
    ['#define X s.x\nint f(B<int> &b) { S &s = static_cast<S &>(b); return X; }', /the macro 'X' uses 's'/],
  ]) {
    it(code, async () => assert.match((await lint(classes + code, { only: [ID] })).messages[0].fixWithheld, reason));
  }
});

describe('the fix is unsafe where', () => {
  const base = 'struct B { int x; int size() const; protected: int y; };\n';
  const use = '\nint f(B &b) { return static_cast<S &>(b).get(); }';
  const method = (body) => `struct S : B { int get() { ${body} } };${use}`;
  const field = (head, members) =>
    `${head} { protected: ${members} };\nstruct S : P { using P::y; };\nint f(P &p) { return static_cast<S &>(p).y; }`;
  for (const [code, reason, onlyTypesInDoubt] of [
    [method('using std::swap; return x;'), /does not follow: using declaration \(.*:2\)/],
    [method('return x + offsetof(B, x);'), /offsetof/],
    [method('assert(x); return 0;'), /unused/],
    [method('\n#if A\nreturn x;\n#endif\nreturn 0;'), /unused/],
    [method('return x + sizeof(__PRETTY_FUNCTION__);'), /text of/],
    [method('TRACE(1); return x;'), /'TRACE' is not shown/, true],
    [method('TRACE(x); return x;'), /may be a macro/],
    [`template <class T> int rank(T *);\n${method('return rank(this);')}`, /hands on 'this'/],
    [`#define OF(o, m) o.m\n${method('B other; return OF(other, x) + y;')}`, /bare name/],
    [`#if A\n#define N 1\n#else\n#define N y\n#endif\n${method('return N + x;')}`, /may use the object/],
    [`struct U : Unseen {};\nstruct S : U { int get() { return 1; } };${use.replace('B &', 'U &')}`, /override/, true],
    [
      'struct S : B { int put(int) { return x; } };\n#define PUT(p, n) ((S *)(p))->put(n)\nint f(B *p) { return PUT(p, *p++); }',
      /evaluated after/,
    ],
    [field('struct __attribute__((packed)) P', 'char c; int y;'), /packed/],
    [field('struct P', 'union { int y; char c; };'), /union/],
    [field('struct P', 'Unseen y;'), /no reference/, true],
    [field('struct P', '\n#include "more.def"\nint y;'), /another 'y'/, true],
    [
      `#define SHOW(v) puts(#v), v\n${field('struct P', 'int y;').replace(/return (.*);/, 'return SHOW($1);')}`,
      /string/,
    ],
  ]) {
    it(code, async () => {
      const [{ fix, unsafeFix }] = (await lint(base + code, { only: [ID] })).messages;
      assert.match(fix ? 'safe' : unsafeFix.reason, reason);
      assert.equal(unsafeFix.onlyTypesInDoubt, onlyTypesInDoubt);
    });
  }
});

describe('the fix', () => {
  const classes = 'struct B { int size(); protected: int x; };\nstruct S : B { using B::x; void put(int) {} };\n';
  const fixed = async (body) => {
    const code = `${classes}void f(B &b, B *p) { ${body}; }`;
    const { output } = await lint(code, { only: [ID], fix: true });
    return /B \*p\) { (.*); }$/.exec(output ?? code)[1];
  };
  for (const [before, after = before] of [
    ['pick(((const S &)b).x)', 'pick((static_cast<const B &>(b).*&S::x))'],
    ['pick(((const S &)b).x + 1)', 'pick((b.*&S::x) + 1)'],
    ['((S &)b).put(b.size())', 'S::put(b, b.size())'],
    ['((S *)&b)->put(b.size())', 'S::put(b, b.size())'],
    ['((S *)p)->put(p->size())', 'S::put(*p, p->size())'],
    ['((S *)p)->put(advance(p))'],
    ['((S *)p)->put((*p++).size())'],
  ]) {
    it(`${before === after ? 'leaves' : 'rewrites'} ${before}`, async () => assert.equal(await fixed(before), after));
  }
});

it('names what the cast named, not what hides it in the base', async () => {
  const code =
    'struct A { int n(); };\nstruct B : A { int n(); };\nstruct S : B { using A::n; };\nint f(B &b) { return ((S &)b).n(); }';
  assert.match((await lint(code, { only: [ID], fix: true })).output, /\(b\.\*&S::n\)\(\)/);
});

it('keeps a method that a range for may call, and hands a plain parameter on plainly', async () => {
  const code = `struct B { std::ios::seekdir side; };\nstruct S : B { void begin(std::ios::seekdir to) { side = to; } };
    void g(S& all) { for (int n : all) {} }\nvoid f(B& b) { static_cast<S&>(b).begin({}); }`;
  const { output } = await lint(code, { only: [ID], fix: true });
  assert.match(output, /begin\(B& self, .*void begin\(std::ios::seekdir to\) { begin\(\*this, to\); }/);
});

it('puts a forwarder before a member that follows at once', async () => {
  const code =
    'struct B {};\nstruct S : B {int f(){return g();}int g(){return 1;}} s;\nint n(B b) { return ((S &)b).f(); }';
  assert.match((await lint(code, { only: [ID], fix: true })).output, /{ return f\(\*this\); }static int g/);
});

it('resolves a base that has very many subclasses in one file', async () => {
  const others = Array.from({ length: 100 }, (_, n) => `struct Other${n} : Node {};`).join('\n');
  const { output } = await lint(`${CLASSES}${others}\n${CAST}`, { only: [ID], fix: true });
  assert.match(output, /NilNode::depth\(\*n\)/);
});
