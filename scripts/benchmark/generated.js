/** A piece of code with findings of several rules. No two numbers share a name but for `CHECK`, which all use. */
const piece = (n) => `
#define SCALE_${n}(x) x * ${n}
#define RETURN_UNLESS_${n}(ok) if (!(ok)) return false
#define LARGER_${n}(a, b) ((a) > (b) ? (a) : (b))
class Base${n} { protected: int depth = 0; };
struct Peek${n} : Base${n} { using Base${n}::depth; };
bool step${n}(Base${n} &base, int count) {
  CHECK(count < 100);
  RETURN_UNLESS_${n}(SCALE_${n}(count + 1) > 0);
  for (int i = 0; i < count; ++i) count = LARGER_${n}(i++, 2);
  return static_cast<Peek${n} &>(base).depth > count;
}
`;

/** A project of so many files, each with so many pieces. */
export function generatedProject(fileCount, piecesPerFile) {
  const files = { 'check.h': '#define CHECK(ok) if (!(ok)) return false\n' };
  for (let file = 0; file < fileCount; file++) {
    const pieces = Array.from({ length: piecesPerFile }, (_, index) => piece(file * piecesPerFile + index));
    files[`unit${file}.cpp`] = `#include "check.h"\n${pieces.join('')}`;
  }
  return files;
}

const RESULT = `#pragma once
struct Error { int code; };
template <class T> struct ErrorOr {
  bool is_error() const;
  Error release_error();
  T release_value();
};
#define TRY(expression) \\
  ({ auto &&_result = (expression); if (_result.is_error()) return _result.release_error(); _result.release_value(); })
struct Point { int x, y; };
struct Stream { ErrorOr<int> read(int size); ErrorOr<void> skip(int size); ErrorOr<Point> place(Point at, int size); };
`;

/** Ten uses of `TRY`, in the places where an application puts them. */
const reader = (n) => `
ErrorOr<int> read${n}(Stream &stream, int kind) {
  auto size = TRY(stream.read(${n}));
  TRY(stream.skip(size));
  int total = TRY(stream.read(4));
  for (int i = 0; i < TRY(stream.read(1)); ++i) total += TRY(stream.read(i));
  switch (kind) {
  case 1: return TRY(stream.read(TRY(stream.read(2))));
  }
  if (TRY(stream.read(8)) > total) return Error{${n}};
  Point end = TRY(stream.place({total, size}, kind));
  return TRY(stream.read(end.x)) + total;
}
`;

/** A project with so many uses of `TRY`, a hundred to a file. */
export function projectOfTries(useCount) {
  const files = { 'result.h': RESULT };
  for (let file = 0; file < useCount / 100; file++) {
    const readers = Array.from({ length: 10 }, (_, index) => reader(file * 10 + index));
    files[`reader${file}.cpp`] = `#include "result.h"\n${readers.join('')}`;
  }
  return files;
}

/** One file with a table of so many uses. The macro lacks its parentheses, so each use is followed. */
export function table(useCount) {
  const rows = Array.from({ length: useCount }, (_, index) => `R(${index % 1000}),${index % 10 === 9 ? '\n' : ''}`);
  return { 'table.c': `#define R(n) n * 2\nconst int table[] = {\n${rows.join('')}};\n` };
}

/** One file of so many small functions, each with a downcast and two early exits. */
export function smallFunctions(count) {
  const head = `#define RETURN_UNLESS(ok) if (!(ok)) return 0
class Base { protected: int depth = 0; };
struct Peek : Base { using Base::depth; };
`;
  const one = (n) =>
    `int f${n}(Base &base, int n) {\n  RETURN_UNLESS(n > ${n});\n  RETURN_UNLESS(n < 99999);\n  return static_cast<Peek &>(base).depth;\n}\n`;
  return { 'functions.cpp': head + Array.from({ length: count }, (_, n) => one(n)).join('') };
}
