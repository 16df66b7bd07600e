import { type FileFacts, ROLE_BITS, ROLE_MASK } from './facts.js';

const FILTER_BITS = 1 << 20;
const filterSlot = (key: number) => (key >>> ROLE_BITS) & (FILTER_BITS - 1);

/** The files that hold each key of one role: a hash table in flat arrays, since it may have millions of entries. */
export class NameTable {
  private readonly mask: number;
  /** Where each bucket ends in `entries`. */
  private readonly ends: Int32Array;
  /** Pairs of a key and a file's number. */
  private readonly entries: Int32Array;
  /** A bit for each of many more slots than there are buckets. Most questions are answered no from it alone. */
  private readonly filter = new Int32Array(FILTER_BITS >>> 5);
  /** The keys of the files that changed since the table was built. */
  private readonly changed = new Map<number, Set<number>>();

  constructor(
    private readonly role: number,
    files: readonly (FileFacts | undefined)[],
  ) {
    const total = files.reduce((sum, facts) => sum + (facts?.keys.length ?? 0), 0);
    const mask = 2 ** Math.ceil(Math.log2(total / 16 + 16)) - 1;
    const ends = new Int32Array(mask + 2);
    for (const facts of files) if (facts) count(facts.keys, role, mask, ends);
    for (let bucket = 1; bucket < ends.length; bucket++) (ends[bucket] as number) += ends[bucket - 1] as number;
    const entries = new Int32Array(ends[mask + 1] as number);
    files.forEach((facts, file) => {
      if (facts) fill(facts.keys, file, role, mask, ends, entries);
    });
    this.mask = mask;
    this.ends = ends;
    this.entries = entries;
    for (let at = 0; at < entries.length; at += 2) this.admit(entries[at] as number);
  }

  update(file: number, facts: FileFacts | undefined): void {
    const keys = new Set(facts?.keys.filter((key) => (key & ROLE_MASK) === this.role));
    for (const key of keys) this.admit(key);
    this.changed.set(file, keys);
  }

  has(key: number): boolean {
    const slot = filterSlot(key);
    return ((this.filter[slot >>> 5] as number) & (1 << slot)) !== 0 && this.holds(key);
  }

  private admit(key: number): void {
    const slot = filterSlot(key);
    (this.filter[slot >>> 5] as number) |= 1 << slot;
  }

  private holds(key: number): boolean {
    if (this.changed.size > 0) return this.filesWith(key).length > 0;
    const { entries, ends } = this;
    const bucket = (key >>> ROLE_BITS) & this.mask;
    const end = ends[bucket] as number;
    for (let at = bucket === 0 ? 0 : (ends[bucket - 1] as number); at < end; at += 2)
      if (entries[at] === key) return true;
    return false;
  }

  filesWith(key: number): number[] {
    const { entries, ends, changed } = this;
    const bucket = (key >>> ROLE_BITS) & this.mask;
    const files: number[] = [];
    for (let at = bucket === 0 ? 0 : (ends[bucket - 1] as number); at < (ends[bucket] as number); at += 2) {
      if (entries[at] === key && !changed.has(entries[at + 1] as number)) files.push(entries[at + 1] as number);
    }
    for (const [file, keys] of changed) if (keys.has(key)) files.push(file);
    return files;
  }

  /** Past a few changes, building the table again is quicker than asking each changed file. */
  get stale(): boolean {
    return this.changed.size > 16;
  }
}

function count(keys: Int32Array, role: number, mask: number, ends: Int32Array): void {
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i] as number;
    if ((key & ROLE_MASK) === role) (ends[((key >>> ROLE_BITS) & mask) + 1] as number) += 2;
  }
}

/** Moves each bucket's start to its end as it fills. */
function fill(keys: Int32Array, file: number, role: number, mask: number, ends: Int32Array, entries: Int32Array): void {
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i] as number;
    if ((key & ROLE_MASK) !== role) continue;
    const bucket = (key >>> ROLE_BITS) & mask;
    const at = ends[bucket] as number;
    entries[at] = key;
    entries[at + 1] = file;
    ends[bucket] = at + 2;
  }
}
