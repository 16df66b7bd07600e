// All that built-in rules may use of the engine. Only what the package's entry re-exports is promised to plugins.
export { spellDeclaration } from './fixer/declarator-style.js';
export { Draft } from './fixer/draft.js';
export { checkRewrite } from './fixer/guard/index.js';
export { leavesOrSuspends, obstaclesToLambda } from './fixer/lambdas.js';
export { blocker, doubt, doubtOnTypes, gravest, located, type Obstacle, offer, whereIs } from './fixer/obstacles.js';
export { doubtOnScope } from './fixer/scope.js';
export { WAITS_A_PASS } from './fixer/select.js';
export type { ExpandedToken } from './preprocessor/expand.js';
export { tokensOf } from './preprocessor/lexer.js';
export { spell, type Token } from './preprocessor/tokens.js';
export { MacroDefinition } from './project/macro-definition.js';
export { MacroUse } from './project/macro-use.js';
export { Project } from './project/project.js';
export { SourceFile } from './project/source-file.js';
export { isUnit } from './project/units.js';
export { Fixer, type TextEdit } from './runner/fixer.js';
export { defineRule, type Report, type Rule, type RuleContext } from './runner/rule.js';
export type { Answer } from './semantics/answer.js';
export { accessAt, accessOn, givesDeclaredType, localHolding, type MemberAccess } from './semantics/casts/accesses.js';
export {
  type Addition,
  invariantOf,
  isVirtualIn,
  nameSpanOf,
  stateAddedBy,
  stateAddedSince,
} from './semantics/casts/additions.js';
export { isNullTest, isTakenAsBase, overloadsAddressOf } from './semantics/casts/base-conversions.js';
export { isConstructed } from './semantics/casts/construction.js';
export { classNamesOf, Downcast, downcastInMacro, onDowncast } from './semantics/casts/downcast.js';
export { forwardedMemberOf, forwardsToStatic, isCopiedIn, parameterNamesOf } from './semantics/casts/forwarding.js';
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
} from './semantics/casts/inherited.js';
export {
  isAnyAlwaysCompiled,
  macroSupplying,
  unseenMacroAround,
  usesAround,
} from './semantics/casts/macro-arguments.js';
export { tokensWithin } from './semantics/casts/mentions.js';
export { callsOfMethod, isConfined, signatureUseOf } from './semantics/casts/method-uses.js';
export { macroUsesObject, meaningInMethod, staysMemberInMacros } from './semantics/casts/names-in-methods.js';
export { isFromBase } from './semantics/casts/operands.js';
export { orderMatters } from './semantics/casts/order.js';
export { inheritsPublicly, isKindOf, isReachedOneWay, startsAtSameAddress } from './semantics/casts/relations.js';
export { isOnlyOfAdaptors, standardAccessOf } from './semantics/casts/standard-members.js';
export { downcastTriggers } from './semantics/casts/triggers.js';
export { isMisread, isOnlyAssignedTo, scopeOfLocal, usesOfLocal } from './semantics/casts/variables.js';
export {
  canHoldTogether,
  isForAssembler,
  mayBeBuiltByGnu,
  mayBeBuiltByMsvc,
  namesTestedAround,
} from './semantics/dialect/branches.js';
export { buildDefinitionsOf, mayBuildDefine } from './semantics/dialect/build-names.js';
export { type IncludeGuard, includeGuardOf } from './semantics/dialect/include-guards.js';
export { includeAfter, isAlwaysDefined } from './semantics/dialect/inclusion.js';
export { type Language, languageAt, languageOfMacro } from './semantics/dialect/language.js';
export { msvcEvidenceOf } from './semantics/dialect/msvc.js';
export {
  isValueTested,
  mayBeDefinedAsZero,
  type NameTest,
  nameTestsIn,
  standsOutsideConditions,
} from './semantics/dialect/name-tests.js';
export { definedSlipsOf } from './semantics/dialect/slips.js';
export { mayMixDeclarations, mayPrecedeCpp11, standardYearOf } from './semantics/dialect/standard.js';
export { callsKnown, codeCalledBy, libraryNameOf, operandsOfCall } from './semantics/flow/calls.js';
export { changesBetween } from './semantics/flow/changes.js';
export { mayComplete } from './semantics/flow/completion.js';
export {
  type Consumer,
  consumerOf,
  isBranchHint,
  isMovedByReturn,
  isReadAsValue,
  takesLvalueAlike,
} from './semantics/flow/consumers.js';
export { type Drop, dropByAssertion, dropOf, mayDropAt } from './semantics/flow/drops.js';
export { ASSERTED_EFFECT, mayDropEffect, mayRepeatEffect } from './semantics/flow/effect-filters.js';
export { certainEffectsOf, type Effect, effectsOf, hasEffect } from './semantics/flow/effects.js';
export { evaluationsOf } from './semantics/flow/evaluations.js';
export { withMacrosExpanded } from './semantics/flow/expanded.js';
export {
  mayJump,
  mayLeaveEarly,
  mayLeaveHolding,
  mayPassLoopJump,
  mayWrapLoopJump,
  nameMayJump,
} from './semantics/flow/jump-filters.js';
export { isUnderBranch, type Jump, jumpsLeaving, skipsCode, targetOf } from './semantics/flow/jumps.js';
export { mayBeJumpedOver } from './semantics/flow/labels.js';
export { canDieSooner, isPlainDeclaration } from './semantics/flow/lifetimes.js';
export { canRunFirst, isLeadingOperand } from './semantics/flow/order.js';
export { exitsPassedTo } from './semantics/flow/passed-exits.js';
export { dominates, exitBodiesAt, mayReach } from './semantics/flow/paths.js';
export { isMissedWithout } from './semantics/flow/readers.js';
export { canBindReference, makesTemporary } from './semantics/flow/references.js';
export { holdsElements, mayPointInto, referentOf } from './semantics/flow/referents.js';
export { repeatOf } from './semantics/flow/repeats.js';
export {
  type Acquisition,
  acquisitionsBy,
  type Operation,
  objectNameOf,
  operandsOf,
  operationOf,
  operationsIn,
  type Pair,
  pairsWith,
  releases,
  resourceOperationsIn,
} from './semantics/flow/resources.js';
export { conversionOf, isDiscardedStatement } from './semantics/flow/results.js';
export { isAutomatic, isReference } from './semantics/flow/storage.js';
export { actingArgumentsOf, isUseEvaluated, usesUnder } from './semantics/flow/uses.js';
export { watcherOf } from './semantics/flow/watchers.js';
export { isKnownAs, isLibraryName } from './semantics/known-names.js';
export { LIMITS } from './semantics/limits.js';
export { capturingLocalOf, freeNamesIn, isDeclaredAt, isOneValue, mayCapture } from './semantics/macros/captures.js';
export { declaresForCaller, usesVariableOfOpener } from './semantics/macros/declarations.js';
export { bodiesOf, bodyOf, Expansion, expansionsOf, isTooLong, looksLikeMacro } from './semantics/macros/expansion.js';
export { mayExposeBody, mayExposeParameter, mayPassConditional } from './semantics/macros/exposure-filters.js';
export { faultInForce, faultInVariants } from './semantics/macros/in-force.js';
export { Invocation, invocationsOf } from './semantics/macros/invocations.js';
export { leadsTo } from './semantics/macros/leads-to.js';
export { canName, type Local, localNamed, localsIn } from './semantics/macros/locals.js';
export { isMeantAt } from './semantics/macros/meant-names.js';
export { callerUsing, freshName } from './semantics/macros/names.js';
export { holdersOf, parameterAt } from './semantics/macros/nesting.js';
export { isForOthers, isInternal, isPrivateHelper } from './semantics/macros/privacy.js';
export { isRedefinedEverywhere, reachOf, spellingOf, type Treatment, treatmentOf } from './semantics/macros/reach.js';
export { isListOfRows, isListRow } from './semantics/macros/rows.js';
export { isEmptyStatement, runsOnce, type Shape, shapeOf, tailOf } from './semantics/macros/shape.js';
export { mayBeMisshapen } from './semantics/macros/shape-filters.js';
export { isOnlyNamed, mayComeApart } from './semantics/macros/use-filters.js';
export { operatorOf } from './semantics/position/arithmetic.js';
export { isConstantEvaluated, mayBeConstant } from './semantics/position/constant-evaluation.js';
export { isInCoroutine } from './semantics/position/coroutines.js';
export { functionAround, isFunction, isInLoop, isLoop } from './semantics/position/enclosing.js';
export { isEvaluated } from './semantics/position/evaluated.js';
export { startsDeclaration } from './semantics/position/excerpts.js';
export {
  type Fit,
  fitsAcross,
  fitsIn,
  isMisfit,
  namesType,
  type Split,
  spellGroupings,
} from './semantics/position/fits.js';
export { mayLeaveLambdaUncalled } from './semantics/position/lambda-triggers.js';
export { Landing } from './semantics/position/landing.js';
export { landingsAt, landingsInCode, landingsOf } from './semantics/position/landings.js';
export { mayBeMacroArgument } from './semantics/position/macro-arguments.js';
export { misuseAt } from './semantics/position/misuse.js';
export { mayBeInsideFunction } from './semantics/position/open-functions.js';
export {
  codeUsesWith,
  mayDifferFromSiblings,
  mayDifferInForm,
  siblingsOf,
  unusualLandingsOf,
} from './semantics/position/siblings.js';
export { WRITTEN_OUT } from './semantics/position/statement-expression-triggers.js';
export {
  mayPlaceStatementExpression,
  mayUseStatementExpression,
} from './semantics/position/statement-expression-uses.js';
export {
  enteredLabelOf,
  expandedForm,
  expressionsAt,
  instancesAt,
  isStatementExpression,
  ownLocalOf,
  parenthesized,
  statementExpressionsIn,
  unparenthesized,
  yieldedBy,
} from './semantics/position/statement-expressions.js';
export { looksLikeTest } from './semantics/position/test-code.js';
export type { Semantics } from './semantics/questions.js';
export { partBuiltBy } from './semantics/types/braced-lists.js';
export { basesOf, ClassInfo, findMember, lineageOf } from './semantics/types/classes.js';
export {
  type Declaration,
  declarationNamedBy,
  declarationsIn,
  hasSpecifier,
  initializerOf,
  isBitField,
  isLocal,
  layersOf,
  signatureOf,
  templateOf,
  templateParametersOf,
} from './semantics/types/declarations.js';
export { typeOfDeclaration } from './semantics/types/declared-types.js';
export { isDeducedByValue } from './semantics/types/deduction.js';
export { expressionOf, typeOf, type Value } from './semantics/types/expressions.js';
export {
  arityOf,
  definitionsOfFunction,
  isConstMethod,
  parametersOf,
  parameterTypesOf,
  returnTypeOf,
} from './semantics/types/functions.js';
export { enclosingClassOf, lookup, resolve } from './semantics/types/lookup.js';
export { type Member, membersNamed } from './semantics/types/members.js';
export { fileOf, lastNameOf, nameOf } from './semantics/types/names.js';
export {
  castToRvalue,
  copiesInsteadOfMoving,
  diesQuietly,
  hasStdMove,
  hasVisibleMove,
  hasWrittenAssignment,
  hasWrittenCopy,
  holdsOnly,
  isEmptiedByMove,
  isMovable,
  mayPointIntoItself,
  needsDestruction,
} from './semantics/types/special-members.js';
export { standardNameOf } from './semantics/types/standard-library.js';
export {
  isDereferenceable,
  isNodiscard,
  isNoreturn,
  isOwner,
  isScalar,
  isUncopyable,
  isView,
} from './semantics/types/traits.js';
export { isSameType, type Type } from './semantics/types/type.js';
export { mayBeTypeName } from './semantics/types/type-words.js';
export { shortened } from './source/shortened.js';
export { type Span, spanning } from './source/span.js';
export { editDistance } from './spelling.js';
export { SyntaxNode } from './syntax/node.js';
