import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { callsKnown } from '../flow/calls.js';
import { isKnownAs } from '../known-names.js';
import { basesOf, type ClassInfo, lineageOf } from '../types/classes.js';
import { type Declaration, declarationsIn, hasSpecifier } from '../types/declarations.js';
import { definitionsOfFunction, functionBodyOf, mayHaveSameSignature, parametersOf } from '../types/functions.js';
import { isDeclaredVirtual, type Member, membersNamed } from '../types/members.js';
import { nameOf } from '../types/names.js';
import { constructorsOf, isPolymorphic } from '../types/traits.js';
import type { Type } from '../types/type.js';
import { castAt } from './cast.js';
import { tokensWithin } from './mentions.js';
import { isSameClass } from './relations.js';
import { isStandardVirtual } from './standard-members.js';

/** Something that a subclass has and an object of its base lacks. */
export interface Addition {
  /** Such as "the field 'bias'". */
  readonly what: string;
  readonly node: Span;
  /** False when only a macro or code that could not be read may add it. */
  readonly isCertain: boolean;
}

/** The first state that a class adds to its direct base. */
export function stateAddedBy(type: Type): Addition | undefined {
  const { definition } = type;
  if (!definition) return undefined;
  const [first, second] = basesOf(type);
  if (second) return certain(`the base '${second.node.text}'`, second.node);
  if (first?.isVirtual) return certain(`the virtual base '${first.node.text}'`, first.node);
  if (first?.node.nextSibling?.type === '...') return certain('a pack of bases', first.node);
  const { all, isComplete } = definition.members;
  const from = ({ macro }: Member) => (macro ? ` through '${macro}'` : '');
  const field = all.find(({ kind }) => kind === 'field');
  if (field) return certain(`the field '${field.name}'${from(field)}`, field.nameNode);
  const method = all.find((each) => each.kind === 'function' && addsVirtual(each, type, first?.type));
  if (method) return certain(`the virtual function '${method.name}'${from(method)}`, method.nameNode);
  if (isComplete) return undefined;
  const macro = tokensWithin(definition.project, definition.body).find(({ text }) => isKnownAs(text, 'addsVirtuals'));
  if (macro) return certain(`virtual functions through '${macro.text}'`, macro);
  return { what: 'members that could not be read', node: nameSpanOf(definition), isCertain: false };
}

/** The first state that any class adds on the way from an ancestor down to a subclass. */
export function stateAddedSince(type: Type, ancestor: Type): Addition | undefined {
  const own = lineageOf(ancestor);
  const between = lineageOf(type).filter((each) => !own.some((other) => isSameClass(each, other)));
  const additions = between.flatMap((each) => stateAddedBy(each) ?? []);
  return additions.find(({ isCertain }) => isCertain) ?? additions[0];
}

export function nameSpanOf(definition: ClassInfo): Span {
  return definition.declaration?.nameNode ?? definition.node.firstChild ?? definition.node;
}

function certain(what: string, node: Span): Addition {
  return { what, node, isCertain: true };
}

function addsVirtual(method: Member, owner: Type, base: Type | undefined): boolean {
  if (!base || hasSpecifier(method, 'static') || method.name === owner.name) return false;
  if (!method.name.startsWith('~')) return isDeclaredVirtual(method) || isVirtualIn(base, method.name, method);
  // Every subclass has a destructor of its own, so one that does nothing adds nothing.
  if (isDeclaredVirtual(method) && isPolymorphic(base) === 'no') return true;
  const doesWork = definitionsOfFunction(method).some((each) => functionBodyOf(each)?.firstNamedChild);
  return (
    doesWork && (isDeclaredVirtual(method) || lineageOf(base).some((each) => declaresVirtual(each, `~${each.name}`)))
  );
}

/** Whether a class or an ancestor has a virtual function of a name and, if one is given, of its signature. */
export function isVirtualIn(type: Type, name: string, signature?: Declaration): boolean {
  return lineageOf(type).some((each) => declaresVirtual(each, name, signature));
}

function declaresVirtual(type: Type, name: string, signature?: Declaration): boolean {
  if (!type.definition) return isStandardVirtual(type, name);
  return membersNamed(type.definition, name).some(
    (each) => isDeclaredVirtual(each) && (!signature || mayHaveSameSignature(each, signature)),
  );
}

/** Whether a class has a friend, or a using-declaration for more than its base's constructors. */
export function exposesMembers(definition: ClassInfo): boolean {
  const { friends, all } = definition.members;
  return friends.length > 0 || all.some((each) => each.kind === 'using' && !namesConstructors(each));
}

export function inheritsConstructors({ members }: ClassInfo): boolean {
  return members.all.some((each) => each.kind === 'using' && namesConstructors(each));
}

/** `using Base::Base`. */
function namesConstructors({ node, name }: Member): boolean {
  return nameOf(node.lastNamedChild)?.parts.at(-2)?.name === name;
}

/** A constructor that does more than hand its parameters on, so that the class may rely on what it did. */
export function invariantOf(definition: ClassInfo): Addition | undefined {
  const setter = constructorsOf(definition).flatMap(definitionsOfFunction).find(setsInvariant);
  return setter && certain('a constructor that sets an invariant', setter.nameNode);
}

function setsInvariant(method: Declaration): boolean {
  if (functionBodyOf(method)?.namedChildren.some((statement) => !isIdleOrFatal(statement))) return true;
  const names = parametersOf(method)
    .flatMap(declarationsIn)
    .map(({ name }) => name);
  const initializers = method.node.children.find(({ type }) => type === 'field_initializer_list')?.namedChildren ?? [];
  const values = initializers.flatMap(
    ({ namedChildren }) =>
      namedChildren.find(({ type }) => /^(argument|initializer)_list$/.test(type))?.namedChildren ?? [],
  );
  return values.some((value) => !names.includes(forwardedName(value)));
}

/** A constructor that must never run says so with `assert(false)` or `abort()`. */
function isIdleOrFatal({ type, firstNamedChild: node }: SyntaxNode): boolean {
  if (type !== 'expression_statement' || !node) return type === 'static_assert_declaration' || !node;
  const fails = node.type === 'call_expression' && /^\((0|false)\b/.test(node.lastChild?.text ?? '');
  const isAssertion = fails && isKnownAs(node.firstChild?.text, 'asserts');
  return isAssertion || callsKnown(node, 'neverReturns') || castAt(node)?.type.text === 'void';
}

/** The `x` of `x`, `std::move(x)`, `std::forward<T>(x)...` and `static_cast<T &&>(x)`. */
export function forwardedName(node: SyntaxNode | null | undefined): string {
  if (node?.type === 'parameter_pack_expansion') return forwardedName(node.firstChild);
  if (node && callsKnown(node, 'passesOperandOn')) return forwardedName(node.lastChild?.firstNamedChild);
  return node?.type === 'identifier' ? node.text : '';
}
