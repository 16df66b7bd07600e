import type { SyntaxNode } from '../../syntax/node.js';
import { type Declaration, declarationsIn } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { hasVisibleDeath } from '../types/special-members.js';
import { addressEscapes } from './escapes.js';

/** Another local of a block whose destructor may read or write a local, after the block's value was taken from it. */
export function watcherOf(local: Declaration, block: SyntaxNode): Declaration | undefined {
  const watcher = block.namedChildren
    .flatMap(declarationsIn)
    .find((other) => /^(variable|binding)$/.test(other.kind) && other.name !== local.name && mayRunCodeAtDeath(other));
  return watcher && addressEscapes(local) !== 'no' ? watcher : undefined;
}

function mayRunCodeAtDeath(variable: Declaration): boolean {
  const hasCleanup = variable.node.descendantsOfType(['attribute_specifier', 'attribute_declaration']).length > 0;
  return hasCleanup || variable.kind === 'binding' || hasVisibleDeath(typeOfDeclaration(variable)) !== 'no';
}
