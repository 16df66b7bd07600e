import type { SyntaxNode } from '../syntax/node.js';
import type { RuleRun } from './rule-run.js';

type Handlers = Map<string, ((node: SyntaxNode) => void)[]>;

/** Walks trees once each, handing every named node to the rules that want its type. */
export class Walker {
  private readonly entering: Handlers = new Map();
  private readonly leaving: Handlers = new Map();

  constructor(runs: readonly RuleRun[]) {
    for (const run of runs) {
      for (const [key, handler] of run.nodeHandlers) {
        const type = key.replace(/:exit$/, '');
        const handlers = type === key ? this.entering : this.leaving;
        handlers.set(type, [...(handlers.get(type) ?? []), (node) => run.call(handler, node)]);
      }
    }
  }

  walk(node: SyntaxNode): void {
    if (!node.isNamed || node.isMissing) return;
    for (const handler of this.entering.get(node.type) ?? []) handler(node);
    for (const child of node.children) this.walk(child);
    for (const handler of this.leaving.get(node.type) ?? []) handler(node);
  }
}
