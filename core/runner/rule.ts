import type { RuleMeta } from './rule-meta.js';

export interface Rule {
  meta: RuleMeta;
  create(context: never): object;
}
