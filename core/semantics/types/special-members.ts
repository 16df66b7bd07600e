// What copying, moving and destroying a value does.
import type { SourceFile } from '../../project/source-file.js';
import { type Answer, anyOf } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { basesOf, type ClassInfo } from './classes.js';
import { hasSpecifier } from './declarations.js';
import { typeOfDeclaration } from './declared-types.js';
import { functionBodyOf, parameterTypesOf } from './functions.js';
import { type Member, membersNamed } from './members.js';
import { standardTraitsOf } from './standard-library.js';
import { constructorsOf, fieldsOf, isOwner, isScalar, isUncopyable, isView } from './traits.js';
import { bindingsOf, isSameType, substitute, type Type, UNKNOWN } from './type.js';

/** Whether a value runs code of the project's, or frees more than memory, when it dies. */
export function hasVisibleDeath(type: Type): Answer {
  return anyPart(type, (owner) => destructorsOf(owner).some(doesSomething));
}

/** Whether it is shown to run no code and to free nothing when it dies. */
export function diesQuietly(type: Type): boolean {
  if (type.kind === 'array' && type.target) return diesQuietly(type.target);
  return hasVisibleDeath(type) === 'no' && isOwner(type) === 'no';
}

/** Whether an object has nothing left whose death could show, once a value of type `part` is moved out of it. */
export function holdsOnly(type: Type, part: Type): boolean {
  if (isSameType(type, part) === 'yes') return true;
  if (type.name === 'std::optional' || type.name === 'std::expected')
    return isSameType(type.arguments?.[0] ?? UNKNOWN, part) === 'yes';
  const { definition } = type;
  if (!definition?.members.isComplete || basesOf(type).length > 0 || destructorsOf(definition).some(doesSomething))
    return false;
  const fields = fieldsOf(definition).map((field) => substitute(typeOfDeclaration(field), bindingsOf(type)));
  const others = fields.filter(
    (field) => !diesQuietly(field) && !(field.name === 'std::string' && isSameType(field, part) !== 'yes'),
  );
  return others.length <= 1 && others.every((field) => !field.definition?.is(definition) && holdsOnly(field, part));
}

/** Whether any of its special members is the project's own, so that one more move would show. */
export function hasVisibleMove(type: Type): Answer {
  return anyPart(type, (owner) => destructorsOf(owner).length + transfersOf(owner).length > 0);
}

/** Whether skipping its destructor loses something. */
export function needsDestruction(type: Type): boolean {
  const isGuard = isKnownAs(type.name, 'guards');
  return !type.reference && (isGuard || isOwner(type) === 'yes' || hasVisibleDeath(type) === 'yes');
}

/** Whether a copy runs a constructor that the project wrote. */
export function hasWrittenCopy(type: Type): Answer {
  return anyPart(type, (owner) => transfersOf(owner, 'lvalue').some(doesSomething));
}

/** Whether a move runs a constructor that the project wrote. */
export function hasWrittenMove(type: Type): Answer {
  return anyPart(type, (owner) => transfersOf(owner, 'rvalue').some(doesSomething));
}

/** Whether an assignment runs an operator that the project wrote. */
export function hasWrittenAssignment(type: Type): Answer {
  return anyPart(type, (owner) => membersNamed(owner, 'operator=').some(doesSomething));
}

/** Whether a class's own declarations leave it with no move constructor that others can call. */
export function copiesInsteadOfMoving({ definition }: Type): boolean {
  if (!definition) return false;
  const moves = transfersOf(definition, 'rvalue');
  if (moves.length > 0)
    return moves.every(
      (member) =>
        hasClause(member, 'delete_method_clause') ||
        member.access !== 'public' ||
        member.node.children.some(({ text }) => text === 'explicit'),
    );
  return transfersOf(definition).length + destructorsOf(definition).length > 0;
}

/** Whether an rvalue of it can initialise another, by a move or by a copy that runs none of the project's code. */
export function isMovable(type: Type, depth = 0): boolean {
  if (type.kind === 'value' || type.reference || isScalar(type) === 'yes') return true;
  const areMovable = (parts: readonly Type[]) =>
    depth <= LIMITS.calls && parts.every((part) => isMovable(part, depth + 1));
  if (type.kind === 'array') return areMovable([type.target ?? UNKNOWN]);
  const standard = standardTraitsOf(type);
  if (standard) return !standard.isImmovable && (!standard.holdsArguments || areMovable(type.arguments ?? []));
  const { definition } = type;
  if (!definition?.members.isComplete) return false;
  if (copiesInsteadOfMoving(type)) {
    return (
      transfersOf(definition, 'rvalue').length === 0 && isUncopyable(type) === 'no' && hasWrittenCopy(type) === 'no'
    );
  }
  const [move] = transfersOf(definition, 'rvalue');
  if (move && (move.access !== 'public' || hasSpecifier(move, 'explicit'))) return false;
  if (move && !hasClause(move, 'default_method_clause')) return areMovable(type.arguments ?? []);
  const fields = fieldsOf(definition).map((field) => substitute(typeOfDeclaration(field), bindingsOf(type)));
  return areMovable([...basesOf(type).map((base) => base.type), ...fields]);
}

/** Whether an object that has been moved from does nothing when it dies. A destructor of the project's own may. */
export function isEmptiedByMove(type: Type): boolean {
  const ownsOnHeap = !!standardTraitsOf(type)?.isOwner && type.name !== 'std::array';
  return ownsOnHeap || (hasVisibleDeath(type) === 'no' && !copiesInsteadOfMoving(type));
}

/** Whether a field may point into its own object, as one does that starts out at a small buffer or at `this`. */
export function mayPointIntoItself({ definition }: Type): boolean {
  if (!definition) return false;
  const types = fieldsOf(definition).map((field) => typeOfDeclaration(field));
  const makers = [...fieldsOf(definition), ...constructorsOf(definition)].map(({ node }) => node);
  const takesAddress = makers.some((node) =>
    node
      .descendantsOfType(['this', 'pointer_expression'])
      .some(({ type, firstChild, parent }) =>
        type === 'this' ? parent?.type !== 'field_expression' : firstChild?.type === '&',
      ),
  );
  return types.some((type) => isView(type) === 'yes') && (takesAddress || types.some(({ kind }) => kind === 'array'));
}

/** What `std::move` or `std::forward` does, with no header, and with no `[[nodiscard]]` to warn at a use. */
export function castToRvalue(name: string): string {
  return `static_cast<decltype(${name})&&>(${name})`;
}

/** Whether a file's own includes declare `std::move`. */
export function hasStdMove({ tokens: { directives, directiveTokens } }: SourceFile, offset: number): boolean {
  return directives.some(
    ({ name, from, start, branch }) =>
      name === 'include' &&
      start < offset &&
      (!branch || offset < branch.end) &&
      isKnownAs(directiveTokens.text(from + 2), 'declaresMove'),
  );
}

function anyPart(type: Type, test: (owner: ClassInfo) => boolean, depth = 0): Answer {
  if (type.kind === 'value' || isScalar(type) === 'yes' || (depth > 0 && type.reference)) return 'no';
  if (depth > LIMITS.calls) return 'unknown';
  const among = (parts: readonly Type[]) => anyOf(parts.map((part) => anyPart(part, test, depth + 1)));
  if (type.kind === 'array' && type.target) return among([type.target]);
  const standard = standardTraitsOf(type);
  if (standard?.isView || isKnownAs(type.name, 'selfContained')) return 'no';
  if (standard?.holdsArguments || standard?.isOwner) {
    if (type.arguments?.length) return among(type.arguments);
    const isString = !standard.holdsArguments && isKnownAs(type.name, 'contiguous');
    return isString ? 'no' : 'unknown';
  }
  const { definition } = type;
  if (!definition) return 'unknown';
  if (test(definition)) return 'yes';
  const fields = fieldsOf(definition).map((field) => typeOfDeclaration(field));
  // The arguments stand in for the fields whose types depend on them.
  const parts = [...fields.filter(({ kind }) => kind !== 'dependent'), ...(type.arguments ?? [])];
  const answer = among([...basesOf(type).map((base) => base.type), ...parts]);
  return answer === 'no' && !definition.members.isComplete ? 'unknown' : answer;
}

function destructorsOf(owner: ClassInfo): readonly Member[] {
  return membersNamed(owner, `~${owner.name}`);
}

/** Its copy and move constructors. */
function transfersOf(owner: ClassInfo, reference?: Type['reference']): Member[] {
  return constructorsOf(owner).filter((member) => {
    const [first, ...rest] = parameterTypesOf(member);
    const fits = !!first?.reference && first.reference === (reference ?? first.reference);
    return fits && rest.length === 0 && owner.is(first.definition);
  });
}

function hasClause({ node }: Member, clause: string): boolean {
  return node.children.some(({ type }) => type === clause);
}

function doesSomething(member: Member): boolean {
  if (hasClause(member, 'default_method_clause') || hasClause(member, 'delete_method_clause')) return false;
  return functionBodyOf(member)?.namedChildCount !== 0 || hasClause(member, 'field_initializer_list');
}
