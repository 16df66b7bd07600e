// Whether a name in a method stands for a member of the method's object.
import type { SyntaxNode } from '../../syntax/node.js';
import type { Answer } from '../answer.js';
import { withMacrosExpanded } from '../flow/expanded.js';
import { isKnownAs, isLibraryName } from '../known-names.js';
import { looksLikeMacro } from '../macros/expansion.js';
import { type ClassInfo, findMember, lineageOf } from '../types/classes.js';
import { isLocal } from '../types/declarations.js';
import { ownerOf, resolve } from '../types/lookup.js';
import { fileOf, nameOf } from '../types/names.js';
import { standardNameOf } from '../types/standard-library.js';
import type { Type } from '../types/type.js';
import { ancestorNamedBy, hasKnownMembers, membersMeantBy, needsObject } from './inherited.js';
import { copiesOf, usesAround, wordsSuppliedBy } from './macro-arguments.js';
import { isDependent } from './relations.js';
import { hasStandardMember, standardAccessOf } from './standard-members.js';
import { holdsInEveryBranch } from './variables.js';

/**
 * `member` takes the object, and `other` is shown not to. A `likely member` is declared nowhere in sight while a base is
 * not in sight either. A `function name` is `__func__` or its like.
 */
export type NameMeaning = 'member' | 'other' | 'likely member' | 'function name' | 'unknown';

export function meaningInMethod(node: SyntaxNode, owner: ClassInfo): NameMeaning {
  const { parts = [], isGlobal } = nameOf(node) ?? {};
  const name = parts.at(-1)?.name ?? '';
  const qualifier = parts.at(-2)?.node;
  if (parts.some((part) => isKnownAs(part.name, 'namesFunction'))) return 'function name';
  if (qualifier || isGlobal) {
    const type = qualifier?.text === owner.name ? owner.type : qualifier && ancestorNamedBy(qualifier, owner.type);
    const isPointerToMember = node.parent?.type === 'pointer_expression' && node.previousSibling?.type === '&';
    if (type) return isPointerToMember ? 'other' : meaningIn(type, name, node);
    // The qualifier may be an alias of a base that lookup cannot follow.
    const { declarations, foreignName } = resolve(node);
    const isValue = node.field !== 'type' && !isPointerToMember;
    const mayTakeObject = foreignName
      ? !foreignName.startsWith('std::') && !hasKnownMembers(owner.type)
      : declarations.length === 0 || declarations.some((each) => ownerOf(each) && needsObject(each));
    return isValue && mayTakeObject ? 'unknown' : 'other';
  }
  const { declarations, foreignName } = resolve(node);
  if (declarations.some(isLocal))
    return declarations.every((each) => holdsInEveryBranch(each, node)) ? 'other' : 'unknown';
  if (declarations.some(({ kind }) => !/^(field|function|variable)$/.test(kind))) return 'other';
  if (findMember(owner, name).members.length > 0) {
    // Lookup passes over a member of a dependent base.
    const isOuter =
      declarations.length > 0
        ? !declarations.some((each) => ownerOf(each))
        : membersMeantBy(owner.type, name).members.length > 0;
    return isOuter ? 'other' : meaningIn(owner.type, name, node);
  }
  const unseen = lineageOf(owner.type).filter((each) => !each.definition && !isDependent(each));
  if (unseen.some((each) => hasStandardMember(each, name) === 'yes')) return 'member';
  if (node.type === 'type_identifier' && !node.closest('parameter_list')) return 'other';
  const isOfLibrary =
    /_cast$/.test(name) || isLibraryName(name) || isLibraryName(`std::${name}`) || isLibraryName(foreignName ?? '');
  if (
    declarations.length === 0 &&
    !isOfLibrary &&
    !looksLikeMacro(name) &&
    unseen.some((each) => !standardNameOf(each))
  )
    return node.type === 'type_identifier' ? 'unknown' : 'likely member';
  const isDeclared = declarations.length > 0 || isOfLibrary;
  return isDeclared && unseen.every((each) => hasStandardMember(each, name) === 'no') && hasKnownMembers(owner.type)
    ? 'other'
    : 'unknown';
}

/** Whether the macro that a word of a method names brings in `this`, a member, or a name that the fix means to add. */
export function macroUsesObject(word: SyntaxNode, owner: ClassInfo, added: string): Answer {
  const use = word.field === 'function' && word.parent ? word.parent : word;
  const { root, isComplete } = withMacrosExpanded(use);
  const written = new Set(use.tokens.slice(1).map(({ start, text }) => `${start} ${text}`));
  const supplied = root === use ? [] : root.descendantsOfType(['this', 'identifier', 'qualified_identifier']);
  const meanings = supplied
    .filter(
      (each) =>
        !written.has(`${each.start} ${each.tokens[0]?.text}`) &&
        each.parent?.type !== 'qualified_identifier' &&
        each.field !== 'declarator',
    )
    .map((each) => (each.type === 'this' || each.text === added ? 'member' : meaningInMethod(each, owner)));
  if (meanings.includes('member')) return 'yes';
  // Another `#if` branch may define it, or a macro that it uses, otherwise.
  const words = owner.project.memo(wordsSuppliedBy, word.text);
  const mayBeMember = (each: string) =>
    each === 'this' || each === added || membersMeantBy(owner.type, each).members.some(needsObject);
  const hasOneMeaning = words && [word.text, ...words].every((each) => owner.project.definitionsOf(each).length < 2);
  const isShown =
    isComplete &&
    words &&
    meanings.every((each) => each === 'other') &&
    (hasOneMeaning || ![...words].some(mayBeMember));
  return isShown ? 'no' : 'unknown';
}

/** Whether the macros that a member's name is passed to only use it as an expression, as they would `self.name`. */
export function staysMemberInMacros(name: SyntaxNode): Answer {
  const use = usesAround(fileOf(name).project, name).at(-1);
  const isExpression = (copy: SyntaxNode) =>
    copy.type === 'identifier' && copy.field !== 'declarator' && copy.field !== 'name';
  return !use || copiesOf(name, use)?.every(isExpression) ? 'yes' : 'unknown';
}

function meaningIn(type: Type, name: string, node: SyntaxNode): NameMeaning {
  const { members, access } = membersMeantBy(type, name);
  if (members.length > 0) return members.some(needsObject) ? 'member' : 'other';
  const outside = lineageOf(type).filter(({ definition }) => !definition);
  const isProtected = outside.some((each) => standardNameOf(each) && standardAccessOf(each, name) === 'protected');
  return access || isProtected || node.field === 'function' ? 'member' : 'other';
}
