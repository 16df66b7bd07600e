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
