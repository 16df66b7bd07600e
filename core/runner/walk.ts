import { lastAtOrBefore } from '../source/lines.js';
import { nearestSpelling } from '../spelling.js';
import type { SyntaxNode } from '../syntax/node.js';
import { parserRuntime } from '../syntax/parser.js';
import type { RuleRun } from './rule-run.js';

type Handlers = Map<string, ((node: SyntaxNode) => void)[]>;

const NONE = [] as const;

/** Walks trees once each, handing every named node to the rules that want its type. */
export class Walker {
  private readonly entering: Handlers = new Map();
  private readonly leaving: Handlers = new Map();

  constructor(runs: readonly RuleRun[]) {
    for (const run of runs) {
      for (const [key, handler] of run.nodeHandlers) {
        const type = key.replace(/:exit$/, '');
        run.call(checkNodeType, type);
        const handlers = type === key ? this.entering : this.leaving;
        handlers.set(type, [...(handlers.get(type) ?? []), (node) => run.call(handler, node)]);
      }
    }
  }

  /** Given ascending offsets, it enters only the children that hold one. */
  walk(node: SyntaxNode, offsets?: readonly number[]): void {
    if (!node.isNamed || node.isMissing) return;
    const isWanted = ({ start, end }: SyntaxNode) =>
      !offsets || (offsets[lastAtOrBefore(offsets, end - 1)] ?? -1) >= start;
    for (const handler of this.entering.get(node.type) ?? NONE) handler(node);
    for (const child of node.children) if (isWanted(child)) this.walk(child, offsets);
    for (const handler of this.leaving.get(node.type) ?? NONE) handler(node);
  }
}

/** A handler that is never called would pass for a rule that finds nothing. */
function checkNodeType(type: string): void {
  const { nodeTypes } = parserRuntime();
  if (nodeTypes.has(type)) return;
  const nearest = nearestSpelling(type, [...nodeTypes, 'MacroDefinition', 'MacroUse']);
  throw new Error(`it handles '${type}', which is no node type${nearest ? `; did you mean '${nearest}'?` : ''}`);
}
