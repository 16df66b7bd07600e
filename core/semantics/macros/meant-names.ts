// Whether a captured name would mean the caller's variable, and still build, once the macro's local is renamed.

import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { isReadAsValue } from '../flow/consumers.js';
import { hasValueAt } from '../flow/initialization.js';
import { isPlainDeclaration } from '../flow/lifetimes.js';
import { isAutomatic, isReference } from '../flow/storage.js';
import { isNeededWhileCompiling, mayBeConstant } from '../position/constant-evaluation.js';
import { functionAround, isLoop, loopsAround } from '../position/enclosing.js';
import { isEvaluated } from '../position/evaluated.js';
import type { Landing } from '../position/landing.js';
import { landingsAt } from '../position/landings.js';
import { mayDoOtherwise } from '../position/new-results.js';
import { takesNewValue } from '../position/new-values.js';
import { valuesWith } from '../position/operand-types.js';
import { parenthesized } from '../position/statement-expressions.js';
import {
  type Declaration,
  declarationNamedBy,
  hasSpecifier,
  initializerOf,
  isSameDeclaration,
  layersOf,
} from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { lookup, resolve } from '../types/lookup.js';
import { fileOf } from '../types/names.js';
import { isSameType, type Type } from '../types/type.js';
import { bodiesOf, type Expansion } from './expansion.js';
import { type Local, localNamed, localsIn, referencesTo } from './locals.js';

/**
 * Whether a name in an argument is shown to mean a plain variable of the caller's that can stand wherever the macro's
 * local does today. Where the macro may offer its counter, a variable that the caller keeps for other loops is not.
 */
export function isMeantAt(use: MacroUse, owner: MacroDefinition, name: string): boolean {
  const { landings, lost } = landingsAt(use, owner);
  const isCounter = bodiesOf(owner).variants.some(({ completed }) => mayOfferCounter(completed, name));
  const isMeantIn = (landing: Landing, place: SyntaxNode | undefined) => {
    const [variable, other] = place ? lookup(name, place).declarations : [];
    if (
      !place ||
      !variable ||
      other ||
      !mayDoOtherwise(place) ||
      !isPlainDeclaration(variable) ||
      !isPlainAt(variable, place)
    )
      return false;
    const countsHere = loopsAround(place).some((loop) =>
      loop.children.some((part) => part.field !== 'body' && part.tokens.some(({ text }) => text === name)),
    );
    const startsWithValue = variable.kind === 'parameter' || !!initializerOf(variable);
    return (!isCounter || countsHere || startsWithValue) && canStandIn(landing, variable, place);
  };
  const placesOf = (landing: Landing) =>
    use.enclosing ? [landing.firstStatement ?? landing.node] : use.file.nodesAt(use.nameToken);
  return (
    !lost &&
    landings.length > 0 &&
    landings.every((landing) => placesOf(landing).every((place) => isMeantIn(landing, place)))
  );
}

/** A parameter or an automatic variable of the same function or lambda, which every build of the use has. */
function isPlainAt(variable: Declaration, place: SyntaxNode): boolean {
  const { tokens } = fileOf(place);
  const branch = tokens.branchAt(variable.nameNode.start);
  return (
    /^(variable|parameter)$/.test(variable.kind) &&
    isAutomatic(variable) &&
    !hasSpecifier(variable, 'register') &&
    functionAround(variable.nameNode)?.start === functionAround(place)?.start &&
    (!branch || (branch.start <= place.start && place.start < branch.end))
  );
}

/** Whether a variable can take each place where an argument names a local of the same name, and the local can lose them. */
function canStandIn({ syntax, definition, range }: Landing, variable: Declaration, place: SyntaxNode): boolean {
  const isInside = (node: SyntaxNode) => range.from <= syntax.rangeOf(node)[0] && syntax.rangeOf(node)[0] < range.to;
  const isOwn = (node: SyntaxNode) => syntax.tokensOf(node)[0]?.origin?.macro === definition;
  // Of the functions that the macro defines, only a `[&]` lambda reaches the caller's variables as the caller does.
  const seesCaller = (node: SyntaxNode): boolean => {
    const owner = node.closest(['lambda_expression', 'field_declaration_list', 'function_definition']);
    return !owner || !isInside(owner) || (owner.childForFieldName('captures')?.text === '[&]' && seesCaller(owner));
  };
  const all = localsIn(syntax.root);
  const locals = all.filter(({ name }) => name.text === variable.name && isInside(name) && isOwn(name));
  const canReplace = (local: Local) => {
    const mentions = referencesTo(local, syntax.root).filter((node) => localNamed(all, node) === local);
    const [own, passed] = [mentions.filter(isOwn), mentions.filter((node) => !isOwn(node))];
    const declared = declarationNamedBy(local.name);
    if (passed.length === 0) return true;
    const isSetFirst =
      !!declared && (declared.node.type !== 'declaration' || !!initializerOf(declared) || isSetBy(own[0], passed));
    return (
      !!declared &&
      isAutomatic(declared) &&
      isSetFirst &&
      passed.every(seesCaller) &&
      own.some((node) => !isAssigned(node)) &&
      (passed.every(isAssigned) || hasValueAt(variable, place)) &&
      (!passed.every(isChanged) || isReference(variable) || isReadElsewhere(variable, place)) &&
      hasSameType(variable, declared, passed)
    );
  };
  return locals.length > 0 && locals.every(canReplace);
}

function isAssigned(node: SyntaxNode): boolean {
  const { field, parent } = parenthesized(node);
  return field === 'left' && parent?.child(1)?.type === '=';
}

/** Whether the macro's first mention of its local assigns it, and no argument does. */
function isSetBy(first: SyntaxNode | undefined, passed: readonly SyntaxNode[]): boolean {
  return !!first && isAssigned(first) && !passed.some(isAssigned);
}

/** A number, an enum, a class, or a pointer to one. Other types have parts that `isSameType` does not compare. */
function isSimple(type: Type, variable: Declaration): boolean {
  const { kind, isVolatile } = type.kind === 'pointer' ? (type.target ?? type) : type;
  const isWrittenPlainly = layersOf(variable.declarator).every((layer) =>
    /^(identifier|(pointer|reference)_declarator)$/.test(layer.type),
  );
  return isWrittenPlainly && /^(scalar|enum|class|foreign|void)$/.test(kind) && !isVolatile && !type.isVolatile;
}

/** Whether a statement other than that at a place reads a variable, so that no compiler calls it set but not used. */
function isReadElsewhere(variable: Declaration, place: SyntaxNode): boolean {
  const statement = place.closest(['expression_statement', 'declaration', 'return_statement']) ?? place;
  const mentions = functionAround(place)?.descendantsOfType('identifier') ?? [];
  return mentions.some(
    (each) =>
      each.text === variable.name &&
      each.start > variable.nameNode.start &&
      resolve(each).declarations.some((one) => isSameDeclaration(one, variable)) &&
      !statement.contains(each) &&
      !isChanged(each),
  );
}

/** Whether a variable, or a member of it, is the target of an assignment or an increment. */
function isChanged(node: SyntaxNode): boolean {
  const { field, parent, nextSibling } = parenthesized(node);
  if (parent && nextSibling?.type === '.') return isChanged(parent);
  return parent?.type === 'update_expression' || (parent?.type === 'assignment_expression' && field === 'left');
}

/** The two have one type. Where either is `const`, only their values are read, and a constant's is taken there. */
function hasSameType(variable: Declaration, local: Declaration, passed: readonly SyntaxNode[]): boolean {
  const [type, other] = [typeOfDeclaration(variable), typeOfDeclaration(local)];
  // `__typeof__(x) x = (x)` has the type of the caller's variable already.
  const isTakenOver = local.node.childForFieldName('type')?.tokens.some(({ text }) => text === local.name);
  if (!isSimple(type, variable) || other.isVolatile) return false;
  if (!isTakenOver && isSameType(type, other) !== 'yes') return false;
  if (type.reference !== other.reference && passed.some((node) => isEvaluated(node) === 'no')) return false;
  if (!type.isConst && !other.isConst) return true;
  const value = initializerOf(variable);
  const constant = type.isConst && value && mayBeConstant(value) ? value : undefined;
  const values = valuesWith({ name: variable.name, value: constant ? valuesWith()(constant) : Number.NaN });
  return passed.every(
    (node) =>
      isReadAsValue(node) === 'yes' &&
      isNeededWhileCompiling(node) === 'no' &&
      (!constant || (Number.isFinite(values(node)) && takesNewValue(node, values))),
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
