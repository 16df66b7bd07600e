import assert from 'node:assert/strict';
import { test } from 'node:test';
import { projectOf } from '#dist/core/project/project.js';
import { expressionOf, typeOfTokens } from '#dist/core/semantics/types/expressions.js';
import { calleesOf, definitionsOfFunction, functionBodyOf } from '#dist/core/semantics/types/functions.js';
import { isNodiscard, isUncopyable, isView } from '#dist/core/semantics/types/traits.js';

function spell(type) {
  const inner = type.target ? `${type.kind}(${spell(type.target)})` : (type.name ?? type.kind);
  const given = type.arguments?.length ? `<${type.arguments.map(spell)}>` : '';
  return `${type.isConst && type.kind !== 'array' ? 'const ' : ''}${inner}${given}`;
}

/** Each `PROBE(expression)` of the last file, with the comment that follows it. */
function probes(files) {
  const texts = Object.entries(files).map(([name, text]) => [`/p/${name}`, text]);
  const project = projectOf('/p', new Map(texts));
  const file = project.file(texts.at(-1)[0]);
  const { code } = file.tokens;
  return code.indexesOf('PROBE').map((index) => {
    const close = code.partner(index + 1);
    const tokens = code.slice(index + 2, close);
    const expected = /\/\/ (.*)/.exec(file.text.slice(code.end(close)))[1];
    const label = file.text.slice(code.start(index), code.end(close));
    return { node: expressionOf(project, tokens), value: typeOfTokens(project, tokens), expected, label };
  });
}

function check(title, files, describe = ({ value }) => spell(value.type)) {
  test(title, () => {
    const found = probes(files);
    assert.deepEqual(
      found.map((probe) => `${probe.label} ${describe(probe)}`),
      found.map(({ label, expected }) => `${label} ${expected}`),
    );
  });
}

check('locals hide one another by scope', {
  'a.cpp': `
    #define ASSIGN(left, value) left = value
    long n;
    template <class T> void f(short n, T t, int row[3]) {
      PROBE(n); // short
      { PROBE(n); // short
        char n; PROBE(n); // char
      }
      for (float n : row) PROBE(n); // float
      if (double n = 1) PROBE(n); // double
      [n = 1u](bool b) { PROBE(n); // unsigned
        PROBE(b); // bool
      };
      { auto [n, m] = t; PROBE(n); // unknown
      }
      { ASSIGN(bool n, 1); PROBE(n); // bool
      }
      std::string text(name); PROBE(text); // std::string
      std::vector<char> all; for (const auto &c : all) PROBE(c); // const char
      PROBE(::n); // long
      PROBE(t); // T
      PROBE(row); // pointer(int)
    }`,
});

check('names resolve through namespaces, classes and files', {
  'other.cpp': 'namespace lib { char count; }',
  'lib.h': `
    #define FIELD(type, name) type name##_;
    namespace lib { inline namespace v1 { extern long count; }
      enum Color { red }; enum class Mode { on };
      struct Base { short id; FIELD(float, weight) union { int whole; char part; }; };
      template <class T> struct Box : Base { T held; T &get(); const T &get() const; T *operator->(); void run() const; };
      using Ints = Box<int>; typedef struct { bool ok; } Plain;
      Plain make(int); Base make(int, int);
    }`,
  'a.cpp': `
    #include "lib.h"
    namespace l = lib;
    template <class T> void lib::Box<T>::run() const {
      PROBE(id); // const short
      PROBE(count); // long
      PROBE(this); // pointer(const Box<T>)
    }
    void f(l::Ints box, const lib::Box<lib::Base> &fixed, std::unique_ptr<lib::Base> owner) {
      PROBE(count); // unknown
      using namespace lib;
      PROBE(count); // long
      PROBE(red); // Color
      PROBE(Mode::on); // Mode
      PROBE(box.held); // int
      PROBE(box.weight_); // float
      PROBE(box.part); // char
      PROBE(fixed.get()); // const Base
      PROBE(owner->id); // short
      PROBE(make(1).ok); // bool
      PROBE(make(1, 2)); // Base
      PROBE(new Base); // pointer(Base)
      PROBE(static_cast<Base &>(box).id + 1L); // long
      PROBE(box.id ? &box : nullptr); // pointer(Box<int>)
    }`,
});

check(
  'values have a category, and may be bit-fields',
  {
    'a.c': `
    typedef struct node node;
    struct node { unsigned flag : 1; node *next; };
    node *first(void);
    void f(struct node *n) {
      PROBE(n->next->flag); // unsigned lvalue yes
      PROBE(first()); // pointer(node) prvalue no
      PROBE(*n); // node lvalue no
      PROBE(unseen->flag); // unknown lvalue unknown
    }`,
  },
  ({ value }) => `${spell(value.type)} ${value.category} ${value.isBitField}`,
);

check(
  'classes are uncopyable or nodiscard by what they hold and say',
  {
    'a.cpp': `
    #define MUST_USE [[nodiscard]]
    struct Holder { std::unique_ptr<int> p; };
    struct Moved { Moved(Moved &&); };
    struct [[nodiscard]] Status { int code; };
    struct Outside : Unseen {};
    void f(Holder a, Moved b, Status c, Outside d, std::vector<Holder> e) {
      PROBE(a); // yes no
      PROBE(b); // yes no
      PROBE(c); // no yes
      PROBE(d); // unknown no
      PROBE(e); // yes no
    }`,
  },
  ({ value: { type } }) => `${isUncopyable(type)} ${isNodiscard(type)}`,
);

check(
  'calls lead to definitions in other files',
  {
    'a.h': 'int next(int); struct S { int step(int); int step(char *); };',
    'a.cpp':
      '#include "a.h"\nint next(int a) { return 1; }\nint S::step(int) { return 2; }\nint S::step(char *) { return 3; }',
    'b.cpp': `#include "a.h"
    void f(S s) {
      PROBE(next(1)); // { return 1; }
      PROBE(s.step(1)); // { return 2; },{ return 3; }
    }`,
  },
  ({ node }) =>
    calleesOf(node)
      .flatMap(definitionsOfFunction)
      .map((each) => functionBodyOf(each).text),
);

check('circles end as unknown', {
  'a.cpp': `
    using A = B; using B = A;
    struct C : D {}; struct D : C {};
    void f(A a, C c) {
      auto self = self;
      PROBE(a); // unknown
      PROBE(c.none); // unknown
      PROBE(self); // unknown
    }`,
});

check('macros declare locals', {
  'a.cpp': `
    #define BIND(value, name) short &name = value
    #define GET_OR_RETURN(name) if (!p) return; float name##_ = *p
    #define SELF char n = 0
    #define EACH(item, all) if (true) for (double item : all)
    #define INSIDE(name) do { bool name; } while (0)
    long n, n_;
    void f() {
      { PROBE(n); // long
        BIND(1, n); PROBE(n); // short
      }
      { GET_OR_RETURN(n); PROBE(n_); // float
      }
      { SELF; PROBE(n); // char
      }
      EACH(n, list) { PROBE(n); // double
      }
      INSIDE(n); PROBE(n); // long
    }`,
});

const optionally = (code) => `#ifdef WRAP\nnamespace wrap {\n#endif\n${code}\n#ifdef WRAP\n}\n#endif\n`;
check('a namespace that an #ifdef opens may be absent', {
  'a.h': `${optionally('short inside;')}namespace lib { char plain; }\n#ifdef WRAP\nnamespace whole { int hidden; }\n#endif`,
  'a.cpp': `#include "a.h"
    void f() {
      PROBE(inside); // short
      PROBE(wrap::inside); // short
      PROBE(hidden); // unknown
    }
    ${optionally('namespace lib { void g() { PROBE(plain); // char\n} }')}`,
});

check(
  "a project's own class is a view by what it holds, not by its name",
  {
    'a.cpp': `
    struct Span { std::string title; };
    struct Slice { const char *data; size_t size; };
    struct StringRef { char *data; size_t size; ~StringRef(); };
    void f(Span a, Slice b, StringRef c, absl::Span<int> d, trace::Span e) {
      PROBE(a); // unknown
      PROBE(b); // yes
      PROBE(c); // unknown
      PROBE(d); // yes
      PROBE(e); // unknown
    }`,
  },
  ({ value }) => isView(value.type),
);

const many = Array.from({ length: 70 }, (_, index) => `char *strlen(T${index});`).join('\n');
check("a name is the library's only where the project is shown not to have it", {
  'a.cpp': `
    using namespace std;
    short forward(int);
    ${many}
    struct Port : Unseen { void f() { PROBE(read(1)); // unknown
    } };
    void f(long n) {
      PROBE(forward(n)); // short
      PROBE(std::forward<long>(n)); // long
      PROBE(strlen(n)); // unknown
      PROBE(read(n)); // ssize_t
    }`,
});
