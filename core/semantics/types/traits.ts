import { expand } from '../../preprocessor/expand.js';
import type { Token } from '../../preprocessor/tokens.js';
import { type Answer, answerOf, anyOf, Budget } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { basesOf, type ClassInfo, findMember, lineageOf } from './classes.js';
import { type Declaration, isClassSpecifier } from './declarations.js';
import { typeOfDeclaration } from './declared-types.js';
import { parameterTypesOf } from './functions.js';
import { isConstructor, isDeclaredVirtual, type Member, membersNamed } from './members.js';
import { fileOf } from './names.js';
import { standardTraitsOf } from './standard-library.js';
import { bindingsOf, substitute, type Type } from './type.js';

const isOpen = ({ kind }: Type) => kind === 'unknown' || kind === 'foreign' || kind === 'dependent';

/** Arithmetic, an enum or a pointer: a copy costs nothing and needs no constructor. */
export function isScalar(type: Type): Answer {
  return isOpen(type) ? 'unknown' : answerOf(/^(scalar|enum|pointer)$/.test(type.kind));
}

/** Whether it refers to storage that it does not own: a pointer, a library's view, or a class that is built like one. */
export function isView(type: Type): Answer {
  if (type.kind === 'pointer') return 'yes';
  if (type.definition ? isPointerAndBound(type, type.definition) : isKnownAs(type.name, 'view')) return 'yes';
  return isOpen(type) || (type.kind === 'class' && !standardTraitsOf(type)) ? 'unknown' : 'no';
}

/** A pointer with a size or an end, and no destructor that could free what it points to. */
function isPointerAndBound(type: Type, definition: ClassInfo): boolean {
  const frees = ({ node }: Member) => !node.children.some((child) => child.type === 'default_method_clause');
  if (basesOf(type).length > 0 || membersNamed(definition, `~${definition.name}`).some(frees)) return false;
  const kinds = fieldsOf(definition).map((field) => typeOfDeclaration(field).kind);
  return definition.members.isComplete && /^pointer,(pointer|scalar)$/.test(kinds.sort().join());
}

/** Whether it frees storage when it dies: a standard string, container or smart pointer, or a class that holds one. */
export function isOwner(type: Type, budget = new Budget()): Answer {
  const standard = standardTraitsOf(type);
  if (standard?.isOwner) return 'yes';
  return ofParts(type, budget, isOwner);
}

/** Whether `*` or `->` leads from it to a value: a pointer, an `optional`, a smart pointer, or a class built like one. */
export function isDereferenceable(type: Type): boolean {
  if (type.kind === 'pointer' || isKnownAs(type.name, 'smartPointer')) return true;
  if (!type.definition) return type.name === 'std::optional' || type.name === 'std::expected';
  return ['operator*', 'operator->'].some((name) => findMember(type, name).members.length > 0);
}

/** Whether copying it does not build. */
export function isUncopyable(type: Type, budget = new Budget()): Answer {
  const standard = standardTraitsOf(type);
  if (standard?.isMoveOnly || standard?.isImmovable) return 'yes';
  const { definition } = type;
  if (!definition) return ofParts(type, budget, isUncopyable);
  const taking = (members: Member[], reference: Type['reference']) =>
    members.filter((member) => {
      const [first, ...rest] = parameterTypesOf(member, budget);
      return rest.length === 0 && first?.reference === reference && definition.is(first?.definition);
    });
  const constructors = constructorsOf(definition);
  const [copy] = taking(constructors, 'lvalue');
  const hasClause = (clause: string) => copy?.node.children.some((child) => child.type === clause);
  if (copy && (hasClause('delete_method_clause') || copy.access === 'private')) return 'yes';
  if (copy && !hasClause('default_method_clause')) return type.arguments?.length ? ofArguments(type, budget) : 'no';
  if (!copy && taking([...constructors, ...membersNamed(definition, 'operator=')], 'rvalue').length > 0) return 'yes';
  return ofParts(type, budget, isUncopyable);
}

/** A template's own copy constructor builds only if its arguments can be copied, unless it shares them. */
function ofArguments(type: Type, budget: Budget): Answer {
  return type.arguments?.every((each) => each.kind === 'value' || isUncopyable(each, budget) === 'no')
    ? 'no'
    : 'unknown';
}

function ofParts(type: Type, budget: Budget, test: (type: Type, budget: Budget) => Answer): Answer {
  if (isOpen(type) || !budget.spend()) return 'unknown';
  const ask = (part: Type) => (part.reference ? 'no' : test(part, budget));
  if (type.kind === 'array' && type.target) return ask(type.target);
  if (type.kind !== 'class') return 'no';
  const standard = standardTraitsOf(type);
  if (standard) return standard.holdsArguments ? anyOf((type.arguments ?? []).map(ask)) : 'no';
  if (!type.definition) return 'unknown';
  const fields = fieldsOf(type.definition).map((field) =>
    substitute(typeOfDeclaration(field, budget), bindingsOf(type)),
  );
  const answers = [...basesOf(type, budget).map((base) => base.type), ...fields].map(ask);
  return anyOf([...answers, type.definition.members.isComplete ? 'no' : 'unknown']);
}

/** Its own non-static data members. */
export function fieldsOf(owner: ClassInfo): Member[] {
  return owner.members.all.filter(({ kind }) => kind === 'field');
}

export function constructorsOf(owner: ClassInfo): Member[] {
  return membersNamed(owner, owner.name).filter((member) => isConstructor(member, owner));
}

export function isPolymorphic(type: Type): Answer {
  if (type.kind !== 'class') return isOpen(type) ? 'unknown' : 'no';
  return anyOf(
    lineageOf(type).map(({ definition }) => {
      if (definition?.members.all.some(isDeclaredVirtual)) return 'yes';
      return definition?.members.isComplete ? 'no' : 'unknown';
    }),
  );
}

/** Whether a class, an enum or a function has an attribute such as `nodiscard`, also by way of a macro. */
function hasAttribute(declaration: Pick<Declaration, 'node' | 'nameNode'>, ...names: string[]): boolean {
  const { node, nameNode } = declaration;
  const file = fileOf(node);
  const body = node.childForFieldName('body');
  const isType = isClassSpecifier(node) || node.type === 'enum_specifier';
  // A view blanks attribute macros, so those before the declaration lie outside its node.
  const region = file.regionAt(nameNode.start);
  const isOwnRegion = !isType && !node.closest('compound_statement') && !file.tokens.directiveAt(node.start);
  const start = isOwnRegion ? Math.min(node.start, file.tokens.code.start(region.from)) : node.start;
  const end = body?.start ?? (isOwnRegion ? file.tokens.code.end(region.to - 1) : node.end);
  const words = new Set(file.tokens.code.within({ path: node.path, start, end }).filter(({ kind }) => kind === 'word'));
  const isWanted = ({ text }: Token) => names.includes(text.replace(/^__|__$/g, ''));
  return [...words].some(
    (word) =>
      isWanted(word) ||
      file.project
        .definitionsOf(word.text)
        .some(({ body: tokens }) => (expand(tokens, file.macrosAt()) ?? tokens).some(isWanted)),
  );
}

export function isNoreturn(declaration: Declaration): boolean {
  return hasAttribute(declaration, 'noreturn', '_Noreturn');
}

/** Whether dropping a value of the type draws a warning. */
export function isNodiscard(type: Type): Answer {
  const declaration = type.definition?.declaration ?? type.declaration;
  if (declaration) return answerOf(hasAttribute(declaration, 'nodiscard', 'warn_unused_result'));
  if (type.name === 'std::expected') return 'unknown';
  return isOpen(type) || (type.kind === 'class' && !type.definition && !standardTraitsOf(type)) ? 'unknown' : 'no';
}
