import { idOf, STRIDE, type TokenList } from '../preprocessor/tokens.js';
import type { Rule } from './rule.js';

interface Sequence {
  rule: Rule;
  ids: number[];
}

const FILTER_MASK = 0xffff;
const filterSlot = (id: number) => (id ^ (id >>> 13)) & FILTER_MASK;

/** The token sequences of several rules, found in one pass. */
export class TriggerSet {
  /** Keyed by the last id: a sequence tends to start with its commonest token, as `( {` does. */
  private readonly byLastId = new Map<number, Sequence[]>();
  private readonly filter = new Uint8Array(FILTER_MASK + 1);

  constructor(rules: readonly Rule[]) {
    for (const rule of rules) {
      for (const sequence of rule.triggers?.tokens ?? []) {
        const ids = sequence.trim().split(/\s+/).map(idOf);
        const last = ids.at(-1) as number;
        this.byLastId.set(last, [...(this.byLastId.get(last) ?? []), { rule, ids }]);
        this.filter[filterSlot(last)] = 1;
      }
    }
  }

  /** Calls back with the first and the last token of each match. */
  search(tokens: TokenList, found: (rule: Rule, first: number, last: number) => void): void {
    if (this.byLastId.size === 0) return;
    const { data, length } = tokens;
    const { filter } = this;
    for (let index = 0; index < length; index++) {
      const id = data[index * STRIDE + 2] as number;
      if (filter[filterSlot(id)] === 0) continue;
      for (const { rule, ids } of this.byLastId.get(id) ?? []) {
        const first = index + 1 - ids.length;
        let matched = 0;
        while (matched < ids.length && tokens.id(first + matched) === ids[matched]) matched++;
        if (matched === ids.length) found(rule, first, index);
      }
    }
  }
}
