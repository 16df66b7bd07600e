import type { Rule } from '../core/api.js';
import consistentMacroBranches from './consistent-macro-branches.js';
import macroParentheses from './macro-parentheses/index.js';
import noBrokenExpansion from './no-broken-expansion.js';
import noBrokenIncludeGuard from './no-broken-include-guard.js';
import noDroppedSideEffects from './no-dropped-side-effects.js';
import noForwardByValue from './no-forward-by-value.js';
import noHiddenControlFlow from './no-hidden-control-flow.js';
import noInvalidDowncast from './no-invalid-downcast.js';
import noLeakOnHiddenExit from './no-leak-on-hidden-exit/index.js';
import noMacroCapture from './no-macro-capture/index.js';
import noMultiStatementMacro from './no-multi-statement-macro/index.js';
import noRepeatedSideEffects from './no-repeated-side-effects.js';
import noStatelessDowncast from './no-stateless-downcast/index.js';
import noStatementExpressionCopy from './no-statement-expression-copy.js';
import noSuspiciousCondition from './no-suspicious-condition.js';
import noSwallowedJump from './no-swallowed-jump.js';
import noUncalledLambda from './no-uncalled-lambda.js';
import noUnsafeStatementExpression from './no-unsafe-statement-expression/index.js';
import preferIife from './prefer-iife/index.js';
import preferInitializer from './prefer-initializer.js';
import preferStatementExpression from './prefer-statement-expression/index.js';

export const builtInRules: Readonly<Record<string, Rule>> = {
  'consistent-macro-branches': consistentMacroBranches,
  'macro-parentheses': macroParentheses,
  'no-broken-expansion': noBrokenExpansion,
  'no-broken-include-guard': noBrokenIncludeGuard,
  'no-dropped-side-effects': noDroppedSideEffects,
  'no-forward-by-value': noForwardByValue,
  'no-hidden-control-flow': noHiddenControlFlow,
  'no-invalid-downcast': noInvalidDowncast,
  'no-leak-on-hidden-exit': noLeakOnHiddenExit,
  'no-macro-capture': noMacroCapture,
  'no-multi-statement-macro': noMultiStatementMacro,
  'no-repeated-side-effects': noRepeatedSideEffects,
  'no-stateless-downcast': noStatelessDowncast,
  'no-statement-expression-copy': noStatementExpressionCopy,
  'no-suspicious-condition': noSuspiciousCondition,
  'no-swallowed-jump': noSwallowedJump,
  'no-uncalled-lambda': noUncalledLambda,
  'no-unsafe-statement-expression': noUnsafeStatementExpression,
  'prefer-iife': preferIife,
  'prefer-initializer': preferInitializer,
  'prefer-statement-expression': preferStatementExpression,
};
