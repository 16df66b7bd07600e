import { idOf, idsOf, STRIDE, type TokenList } from '../preprocessor/tokens.js';
import type { Rule } from './rule.js';

interface Sequence {
  rule: Rule;
  ids: number[];
  /** The position of the token that it is found by. */
  anchor: number;
}

const FILTER_MASK = 0xffff;
const filterSlot = (id: number) => (id ^ (id >>> 13)) & FILTER_MASK;

const COMMONEST = idsOf('( ) { } ; ,');

/** A token that is likely to be rare. Failing that the last, since `(` is commoner than the `{` after it. */
function anchorOf(ids: readonly number[]): number {
  const rare = ids.findIndex((id) => !COMMONEST.has(id));
  return rare < 0 ? ids.length - 1 : rare;
}

/** The token sequences of several rules, found in one pass. */
export class TriggerSet {
  private readonly byAnchor = new Map<number, Sequence[]>();
  private readonly filter = new Uint8Array(FILTER_MASK + 1);

  constructor(rules: readonly Rule[]) {
    for (const rule of rules) {
      for (const sequence of rule.triggers?.tokens ?? []) {
        const ids = sequence.trim().split(/\s+/).map(idOf);
        const anchor = anchorOf(ids);
        const id = ids[anchor] as number;
        this.byAnchor.set(id, [...(this.byAnchor.get(id) ?? []), { rule, ids, anchor }]);
        this.filter[filterSlot(id)] = 1;
      }
    }
  }

  /** Calls back with the first and the last token of each match. */
  search(tokens: TokenList, found: (rule: Rule, first: number, last: number) => void): void {
    if (this.byAnchor.size === 0) return;
    const { data, length } = tokens;
    const { filter } = this;
    for (let index = 0; index < length; index++) {
      const id = data[index * STRIDE + 2] as number;
      if (filter[filterSlot(id)] === 0) continue;
      for (const { rule, ids, anchor } of this.byAnchor.get(id) ?? []) {
        const first = index - anchor;
        let matched = 0;
        while (matched < ids.length && tokens.id(first + matched) === ids[matched]) matched++;
        if (matched === ids.length) found(rule, first, first + matched - 1);
      }
    }
  }
}
