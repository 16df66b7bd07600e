const C_EDITIONS = ['89', '99', '11', '17', '23', '2y'];
const CPP_EDITIONS = ['98', '03', '11', '14', '17', '20', '23', '26'];
const C_DRAFTS: Record<string, string> = { 90: '89', '9x': '99', '1x': '11', 18: '17', '2x': '23' };
const CPP_DRAFTS: Record<string, string> = { '0x': '11', '1y': '14', '1z': '17', '2a': '20', '2b': '23', '2c': '26' };

/** Every spelling that a config may use. */
export const STANDARDS: readonly string[] = ['c', 'gnu'].flatMap((dialect) => [
  ...[...CPP_EDITIONS, ...Object.keys(CPP_DRAFTS)].map((edition) => `${dialect}++${edition}`),
  ...[...C_EDITIONS, ...Object.keys(C_DRAFTS)].map((edition) => dialect + edition),
]);

/** Gives a draft its final name: `c++2a` is `c++20`. */
export function canonicalStandard(spelling: string): string | undefined {
  if (!STANDARDS.includes(spelling)) return undefined;
  const edition = spelling.slice(-2);
  return spelling.slice(0, -2) + ((spelling.includes('++') ? CPP_DRAFTS : C_DRAFTS)[edition] ?? edition);
}

/** Of canonical standards of one language, the one that allows least. */
export function oldestStandard(standards: Iterable<string>): string | undefined {
  const age = (name: string) => (name.includes('++') ? CPP_EDITIONS : C_EDITIONS).indexOf(name.slice(-2));
  return [...standards].sort((a, b) => age(a) - age(b) || (a < b ? -1 : 1))[0];
}
