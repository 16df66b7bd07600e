import type { Rule } from '../core/runner/rule.js';
import macroParentheses from './macro-parentheses/index.js';
import noMacroCapture from './no-macro-capture/index.js';
import noMultiStatementMacro from './no-multi-statement-macro/index.js';
import noRepeatedSideEffects from './no-repeated-side-effects/index.js';
import noSwallowedJump from './no-swallowed-jump.js';

export const builtInRules: Readonly<Record<string, Rule>> = {
  'macro-parentheses': macroParentheses,
  'no-macro-capture': noMacroCapture,
  'no-multi-statement-macro': noMultiStatementMacro,
  'no-repeated-side-effects': noRepeatedSideEffects,
  'no-swallowed-jump': noSwallowedJump,
};
