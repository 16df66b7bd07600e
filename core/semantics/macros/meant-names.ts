// Whether a captured name would mean the caller's variable, and still build, once the macro's local is renamed.

import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { mayBeConstant } from '../position/constant-evaluation.js';
import { isLoop, loopsAround } from '../position/enclosing.js';
import { parenthesized } from '../position/statement-expressions.js';
import {
  type Declaration,
  declarationNamedBy,
  declarationsIn,
  hasSpecifier,
  initializerOf,
  isBitField,
  isLocal,
} from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { isConstMethod } from '../types/functions.js';
import { enclosingClassOf, lookup, ownerOf } from '../types/lookup.js';
import { membersNamed } from '../types/members.js';
import { isScalar } from '../types/traits.js';
import { decayed, isSameType, type Type } from '../types/type.js';
import { bodiesOf, bodyOf, type Expansion } from './expansion.js';
import { localsIn } from './locals.js';
import { parameterAt } from './nesting.js';

/**
 * Whether a name in an argument is shown to mean a variable of the caller's that can be read there, and may be of the same
 * type as the macro's local. Where the macro may offer its counter, a variable that the caller keeps for other loops is not.
 */
export function isMeantAt(use: MacroUse, owner: MacroDefinition, name: string): boolean {
  if (use.enclosing) return true;
  const bodies = bodiesOf(owner).variants.map(({ completed }) => completed);
  const isCounter = bodies.some((body) => mayOfferCounter(body, name));
  const locals = bodies
    .flatMap(({ syntax }) => localsIn(syntax.root))
    .flatMap((local) => (local.name.text === name && declarationNamedBy(local.name)) || []);
  const isWritten = isWrittenBy(use, name);
  const mayWrite = !!use.arguments?.flat().some(({ text }) => /^(\+\+|--|&|([-+*/%&|^]|<<|>>)?=)$/.test(text));
  return use.file.nodesAt(use.nameToken).every((node) => {
    const countsHere = loopsAround(node).some((loop) =>
      loop.children.some((part) => part.field !== 'body' && part.tokens.some(({ text }) => text === name)),
    );
    return lookup(name, node).declarations.every((variable) => {
      const method = variable.kind === 'field' && node.closest('function_definition');
      const isConst =
        typeOfDeclaration(variable).isConst ||
        mayBeCopiedInto(variable, node) ||
        (method && declarationsIn(method).some(isConstMethod));
      const hasValue = isLocal(variable) && (variable.kind === 'parameter' || !!initializerOf(variable));
      return (
        canBeReadAt(variable, node) &&
        (isWritten || !isUnsetAt(variable, use)) &&
        !(isConst && (isWritten || mayWrite)) &&
        locals.every((local) => canStandFor(variable, local)) &&
        (!isCounter || countsHere || hasValue)
      );
    });
  });
}

/** Whether a name is a whole argument that the macro assigns to. */
function isWrittenBy(use: MacroUse, name: string): boolean {
  const writes = (node: SyntaxNode) => {
    const { parent, field } = parenthesized(node);
    return (parent?.type === 'assignment_expression' && field === 'left') || parent?.type === 'update_expression';
  };
  return use.definitions.some((definition) =>
    use.arguments?.some(([first, second], position) => {
      if (first?.text !== name || second) return false;
      const names = bodyOf(definition)?.completed.syntax.root.descendantsOfType('identifier') ?? [];
      return names.some((node) => node.text === parameterAt(definition, position) && writes(node));
    }),
  );
}

/** Whether a local number or pointer has no initialiser, and nothing names it before a use or takes its address there. */
export function isUnsetAt(variable: Declaration, { file, end, start }: MacroUse): boolean {
  if (variable.kind !== 'variable' || !isLocal(variable) || initializerOf(variable)) return false;
  if (
    variable.node.type !== 'declaration' ||
    hasSpecifier(variable, 'static') ||
    isScalar(typeOfDeclaration(variable)) !== 'yes'
  )
    return false;
  const tokens = file.tokens.code.within({ path: file.path, start: variable.nameNode.end, end });
  return !tokens.some(
    (token, at) => token.text === variable.name && (token.start < start || tokens[at - 1]?.text === '&'),
  );
}

/** Whether what builds with a local builds with a variable: it has that type, an address, and is a constant if the local is. */
function canStandFor(variable: Declaration, local: Declaration): boolean {
  const [type, other] = [variable, local].map((each) => decayed(typeOfDeclaration(each))) as [Type, Type];
  const isConstant = (each: Declaration) => {
    const value = initializerOf(each);
    return each.kind === 'enumerator' || (!!typeOfDeclaration(each).isConst && !!value && mayBeConstant(value));
  };
  return (
    isSameType(type, other) !== 'no' &&
    !hasSpecifier(variable, 'register') &&
    !isBitField(variable) &&
    (!isConstant(local) || isConstant(variable))
  );
}

function isPrivateToOther(field: Declaration, node: SyntaxNode): boolean {
  const owner = ownerOf(field);
  return (
    !!owner &&
    !owner.is(enclosingClassOf(node)) &&
    membersNamed(owner, field.name).some(({ access }) => access === 'private')
  );
}

/** Whether a lambda may hold a variable from outside it as a copy, which it cannot change. */
function mayBeCopiedInto(variable: Declaration, node: SyntaxNode): boolean {
  const lambda = node.closest('lambda_expression');
  if (!lambda || !isLocal(variable) || lambda.contains(variable.node)) return false;
  const captures = lambda.childForFieldName('captures')?.text.replace(/\s/g, '');
  return captures !== '[&]' && !captures?.split(/[[,\]]/).includes(`&${variable.name}`);
}

function canBeReadAt(variable: Declaration, node: SyntaxNode): boolean {
  const { kind, name } = variable;
  if (!/^(variable|parameter|binding|enumerator|field)$/.test(kind)) return false;
  const method = node.closest('function_definition');
  if (kind === 'field' && method && declarationsIn(method).some((each) => hasSpecifier(each, 'static'))) return false;
  if (kind === 'field' && isPrivateToOther(variable, node)) return false;
  if (isLocal(variable) && variable.node.closest('function_definition')?.start !== method?.start) return false;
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
