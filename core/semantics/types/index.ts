/**
 * Names and types in C and C++, without a compiler. Every function takes nodes from any tree: a file's, an expansion's
 * (names then resolve as at the use) or a replacement list's (a parameter is then unknown). Only the declarations
 * that a question needs are parsed. An empty list, an `unknown` type and an absent field all mean "not known".
 *
 * - `resolve(name)` and `lookup('name', from)` give `Declaration`s; `typeOfDeclaration` gives their `Type`.
 * - `typeOf(expression)` and `typeOfTokens(project, argument)` give a `Value`: type, category and bit-field.
 * - `calleesOf(call)`, `returnTypeOf`, `definitionsOfFunction` and `functionBodyOf` lead from a call to its code.
 * - A class type's `definition` is a `ClassInfo`; see `basesOf`, `findMember`, `fieldsOf` and `members`.
 * - `isScalar`, `isView`, `isOwner`, `isUncopyable` and `isNodiscard` give an `Answer`.
 *
 * The last parameter of many, a `Budget`, is for their own recursion: leave it out.
 */
export { type Answer, anyOf } from '../answer.js';
export { partBuiltBy } from './braced-lists.js';
export { type Base, basesOf, ClassInfo, findMember, lineageOf } from './classes.js';
export {
  type Declaration,
  type DeclarationKind,
  declarationsIn,
  hasSpecifier,
  initializerOf,
  isBitField,
  isLocal,
  isSameDeclaration,
  layersOf,
  signatureOf,
  templateOf,
  templateParametersOf,
} from './declarations.js';
export { typeOfDeclaration, typeOfDescriptor } from './declared-types.js';
export { isDeducedByValue } from './deduction.js';
export { expressionOf, membersNamedBy, typeOf, typeOfTokens, type Value } from './expressions.js';
export {
  arityOf,
  calleesOf,
  definitionsOfFunction,
  functionBodyOf,
  isConstMethod,
  mayHaveSameSignature,
  parametersOf,
  parameterTypesOf,
  returnTypeOf,
} from './functions.js';
export { enclosingClassOf, lookup, ownerOf, type Resolution, resolve, resolveType } from './lookup.js';
export {
  type Access,
  isDeclaredVirtual,
  type Member,
  type MemberList,
  membersNamed,
} from './members.js';
export { fileOf, lastNameOf, nameOf } from './names.js';
export { stepsOutFrom } from './scopes.js';
export { sitesOf } from './sites.js';
export * from './special-members.js';
export { standardNameOf } from './standard-library.js';
export {
  constructorsOf,
  fieldsOf,
  isDereferenceable,
  isNodiscard,
  isOwner,
  isPolymorphic,
  isScalar,
  isUncopyable,
  isView,
} from './traits.js';
export { decayed, isSameType, type Type, type TypeKind, unqualified } from './type.js';
