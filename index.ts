export { type LintOptions, type LintTextOptions, lintFiles, lintText } from './cli/engine/api.js';
export {
  type Answer,
  defineRule,
  type Fixer,
  type MacroDefinition,
  type MacroUse,
  type Project,
  type Report,
  type Rule,
  type RuleContext,
  type Semantics,
  type Span,
  type SyntaxNode,
  type Token,
} from './core/api.js';
export type { LintMessage, LintResult } from './core/runner/results.js';
export { RuleTester } from './core/testing/rule-tester.js';
export type { Formatter } from './formatters/formatter.js';
