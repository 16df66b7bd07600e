const UNIT = /\.(c|cc|cpp|cxx|c\+\+|cu|m|mm)$/i;

/** Whether it is a source file, whose names no other file sees unless it includes it. */
export function isUnit(path: string): boolean {
  return UNIT.test(path);
}
