// What runs at a macro's use, and how control leaves it.

import { splitArguments } from '../../preprocessor/macro.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { type MacroUse, usesIn } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, anyOf } from '../answer.js';
import { expansionsOf } from '../macros/expansion.js';
import { isOversized } from '../macros/nesting.js';
import { evaluatedIn, isEvaluated } from '../position/evaluated.js';
import { startsDeclaration } from '../position/excerpts.js';
import { landingsAt } from '../position/landings.js';
import { expressionOf } from '../types/expressions.js';
import { fileOf } from '../types/names.js';
import { mayAct } from './actions.js';
import { type JumpKind, jumpsLeaving } from './jumps.js';

export interface Exits {
  readonly kinds: readonly JumpKind[];
  /** False when an expansion could not be read in full, and so may hide another. */
  readonly complete: boolean;
}

/** The ways in which a use may leave its caller, under any of its definitions and with its arguments. */
export function exitsOfUse(use: MacroUse): Exits {
  const kinds = new Set<JumpKind>();
  let complete = true;
  for (const definition of use.definitions) {
    const expansions = expansionsOf(use, definition);
    complete &&= expansions.complete;
    for (const { syntax, tokens, unknownMacros } of expansions.variants) {
      for (const { kind } of jumpsLeaving(syntax.root)) kinds.add(kind);
      const hidesJump =
        syntax.kind === 'fragment' && tokens.some(({ text }) => /^(return|co_return|goto|break|continue)$/.test(text));
      complete &&= !hidesJump && unknownMacros.length === 0;
    }
  }
  return { kinds: [...kinds], complete };
}

/** Whether some build runs a use: not inside `sizeof`, or in an argument that another macro stringifies or drops. */
export function isUseEvaluated(use: MacroUse, definition: MacroDefinition): Answer {
  const { landings, lost } = landingsAt(use, definition);
  return anyOf([...landings.map(({ node }) => (node ? isEvaluated(node) : 'unknown')), lost ? 'unknown' : 'no']);
}

/** An argument that is an expression, and evaluates an increment, an assignment or a call. */
export interface ActingArgument {
  readonly position: number;
  readonly tokens: readonly Token[];
  readonly expression: SyntaxNode;
}

/** The parentheses after an object-like macro count too, since it may stand for a function-like one. */
export function actingArgumentsOf(use: MacroUse, isWanted = (_position: number) => true): ActingArgument[] {
  const { file, list, index, closeIndex, directive, enclosing } = use;
  if (closeIndex < 0 || isOversized(use) || (directive && !enclosing) || startsDeclaration(use)) return [];
  return splitArguments(list.slice(index + 2, closeIndex)).flatMap((tokens, position) => {
    const expression = isWanted(position) && expressionOf(file.project, tokens);
    return expression && evaluatedIn(expression).some(mayAct) ? [{ position, tokens, expression }] : [];
  });
}

/** The uses of macros under a node of a file's tree, each with the node that stands for it. */
export function usesUnder(root: SyntaxNode): { use: MacroUse; site: SyntaxNode }[] {
  const file = fileOf(root);
  const { code } = file.tokens;
  if (file.tokens.directiveAt(root.start)) return [];
  return usesIn(file, code, { from: code.indexAt(root.start), to: code.indexAt(root.end - 1) + 1 }).flatMap((use) => {
    const name = root.namedDescendantForIndex(use.start, use.nameToken.end);
    // The name of a use in an `#if` branch that this tree does not take has no node.
    if (name.start !== use.start || use.definitions.length === 0) return [];
    return [{ use, site: name.field === 'function' && name.parent ? name.parent : name }];
  });
}
