export { accessAt, accessOn, givesDeclaredType, localHolding, type MemberAccess } from './accesses.js';
export {
  type Addition,
  invariantOf,
  isVirtualIn,
  nameSpanOf,
  stateAddedBy,
  stateAddedSince,
} from './additions.js';
export { isNullTest, isTakenAsBase, overloadsAddressOf } from './base-conversions.js';
export { isConstructed } from './construction.js';
export { classNamesOf, type Downcast, downcastInMacro, onDowncast } from './downcast.js';
export { forwardedMemberOf, forwardsToStatic, isCopiedIn, parameterNamesOf } from './forwarding.js';
export {
  ancestorNamedBy,
  areSameMembers,
  hasKnownMembers,
  hasOrdinaryLayout,
  mayBeReference,
  membersMeantBy,
  type NamedMembers,
  needsObject,
  typeOfField,
} from './inherited.js';
export { isAnyAlwaysCompiled, macroSupplying, unseenMacroAround, usesAround } from './macro-arguments.js';
export { tokensWithin } from './mentions.js';
export { callsOfMethod, isConfined, signatureUseOf } from './method-uses.js';
export { macroUsesObject, meaningInMethod, staysMemberInMacros } from './names-in-methods.js';
export { isFromBase } from './operands.js';
export { orderMatters } from './order.js';
export { inheritsPublicly, isKindOf, isReachedOneWay, startsAtSameAddress } from './relations.js';
export { isOnlyOfAdaptors, standardAccessOf } from './standard-members.js';
export { MAY_DOWNCAST } from './triggers.js';
export { isMisread, isOnlyAssignedTo, scopeOfLocal, usesOfLocal } from './variables.js';
