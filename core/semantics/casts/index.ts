export { withMacrosExpanded } from '../flow/expanded.js';
export { accessAt, accessOn, givesDeclaredType, isOnlyRead, localHolding, type MemberAccess } from './accesses.js';
export {
  type Addition,
  exposesMembers,
  invariantOf,
  isVirtualIn,
  nameSpanOf,
  stateAddedBy,
  stateAddedSince,
} from './additions.js';
export { isNullTest, isTakenAsBase, overloadsAddressOf } from './base-conversions.js';
export { isConstructed } from './construction.js';
export { type Downcast, downcastInMacro, onDowncast } from './downcast.js';
export { forwardedMemberOf, forwardsToStatic, parameterNamesOf } from './forwarding.js';
export {
  ancestorNamedBy,
  areSameMembers,
  membersMeantBy,
  type NamedMembers,
  needsObject,
  typeOfField,
} from './inherited.js';
export { macroSupplying, tokensWithin, usesAround } from './mentions.js';
export { addressTakenOf, callsOfMethod, isConfined } from './method-uses.js';
export { meaningInMethod } from './names-in-methods.js';
export { orderMatters } from './order.js';
export { inheritsPublicly, isKindOf } from './relations.js';
export { standardAccessOf } from './standard-members.js';
export { MAY_DOWNCAST } from './triggers.js';
export { scopeOfLocal, usesOfLocal } from './variables.js';
