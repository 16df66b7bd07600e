// Whether a captured name would mean the caller's variable, and still build, once the macro's local is renamed.
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { isLoop, loopsAround } from '../position/enclosing.js';
import { parenthesized } from '../position/statement-expressions.js';
import {
  type Declaration,
  declarationNamedBy,
  declarationsIn,
  hasSpecifier,
  initializerOf,
  isLocal,
} from '../types/declarations.js';
import { decayed, lookup, type Type, typeOfDeclaration } from '../types/index.js';
import { bodiesOf, type Expansion } from './expansion.js';
import { localsIn } from './locals.js';

/**
 * Whether a name in an argument is shown to mean a variable of the caller's that can be read there, and is of the same
 * sort as the macro's local. Where the macro may offer its counter, a variable that the caller keeps for other loops is not.
 */
export function isMeantAt(use: MacroUse, owner: MacroDefinition, name: string): boolean {
  if (use.enclosing) return true;
  const bodies = bodiesOf(owner).variants.map(({ completed }) => completed);
  const isCounter = bodies.some((body) => mayOfferCounter(body, name));
  const sorts = bodies
    .flatMap(({ syntax }) => localsIn(syntax.root))
    .flatMap((local) => (local.name.text === name && declarationNamedBy(local.name)) || [])
    .map((local) => sortOf(typeOfDeclaration(local)));
  return use.file.nodesAt(use.nameToken).every((node) => {
    const countsHere = loopsAround(node).some((loop) =>
      loop.children.some((part) => part.field !== 'body' && part.tokens.some(({ text }) => text === name)),
    );
    return lookup(name, node).declarations.every((variable) => {
      const sort = sortOf(typeOfDeclaration(variable));
      const hasValue = isLocal(variable) && (variable.kind === 'parameter' || !!initializerOf(variable));
      return (
        canBeReadAt(variable, node) &&
        sorts.every((other) => !sort || !other || other === sort) &&
        (!isCounter || countsHere || hasValue)
      );
    });
  });
}

function sortOf(type: Type): string | undefined {
  const { kind } = decayed(type);
  return kind === 'enum' ? 'scalar' : /^(scalar|pointer|class)$/.test(kind) ? kind : undefined;
}

function canBeReadAt(variable: Declaration, node: SyntaxNode): boolean {
  const { kind, name } = variable;
  if (!/^(variable|parameter|binding|enumerator|field)$/.test(kind)) return false;
  const method = node.closest('function_definition');
  if (kind === 'field' && method && declarationsIn(method).some((each) => hasSpecifier(each, 'static'))) return false;
  const lambda = node.closest('lambda_expression');
  if (!lambda || lambda.contains(variable.node) || !(kind === 'field' || isLocal(variable))) return true;
  return !!lambda
    .childForFieldName('captures')
    ?.namedChildren.some(
      (each) =>
        each.type === 'lambda_default_capture' || each.tokens.at(-1)?.text === (kind === 'field' ? 'this' : name),
    );
}

/** Whether a macro has a loop over a name that reads an argument's value at each turn, as in `FILL(row, i * i)`. */
function mayOfferCounter(body: Expansion, name: string): boolean {
  const { root } = body.syntax;
  const isValue = (node: SyntaxNode) =>
    body.isParameter(body.tokenOf(node)) && !/^(argument|function|left)$/.test(parenthesized(node).field ?? '');
  const isOperand = (node: SyntaxNode) =>
    body.isParameter(body.tokenOf(node)) && /^(binary|unary)_expression$/.test(parenthesized(node).parent?.type ?? '');
  return localsIn(root).some(
    ({ name: { text }, scope }) =>
      text === name &&
      isLoop(scope) &&
      !!scope
        .childForFieldName('body')
        ?.descendantsOfType('identifier')
        .some((node) => isValue(node) || isOperand(node)),
  );
}
