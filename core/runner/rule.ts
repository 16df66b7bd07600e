import type { Compiler } from '../config/resolved.js';
import type { TokenList } from '../preprocessor/tokens.js';
import type { MacroDefinition } from '../project/macro-definition.js';
import type { MacroUse } from '../project/macro-use.js';
import type { Project } from '../project/project.js';
import type { SourceFile } from '../project/source-file.js';
import type { Semantics } from '../semantics/questions.js';
import type { Span } from '../source/span.js';
import type { SyntaxNode } from '../syntax/node.js';
import type { Fixer, TextEdit } from './fixer.js';
import type { OptionsOf } from './option-types.js';
import type { JsonSchema, RuleMeta } from './rule-meta.js';

export type FixFunction = (fixer: Fixer) => TextEdit | Iterable<TextEdit> | null | undefined;

export interface Report<MessageId extends string = string> {
  /** A node, a token or any span of the linted file. For a definition or a use, its name is marked. */
  node: Span;
  /** A key of `meta.messages`. */
  messageId?: MessageId;
  /** The template itself, in place of `messageId`. */
  message?: string;
  data?: Readonly<Record<string, string | number>>;
  /** The remedy, in one line. */
  help?: string | undefined;
  related?: readonly { node: Span; message: string }[];
  /** Its edits may lie in several files. */
  fix?: FixFunction | undefined;
  /** Makes `fix` unsafe, and says in one sentence what could not be shown. */
  unsafe?: string | undefined;
  /**
   * Every doubt about `fix`, not only the one in `unsafe`, is about a type or a declaration that is not in sight.
   * `--verify` then applies it if each use compiles to the same code.
   */
  onlyTypesInDoubt?: boolean | undefined;
  /** The uses that go wrong today, and whose behaviour the fix changes on purpose. Each message says how. */
  repairs?: readonly { node: Span; message: string }[] | undefined;
  /** A bolder fix beside a safe `fix`, which `--fix-unsafe` takes instead. It has the same `repairs` by default. */
  unsafeFix?: ({ reason: string; fix: FixFunction } & Pick<Report, 'onlyTypesInDoubt' | 'repairs'>) | undefined;
  /** @internal Set through `WAITS_A_PASS`. */
  waits?: boolean;
  /** Why there is no fix. */
  fixWithheld?: string | undefined;
  /** The fix would be a safe statement expression if `compilers` left MSVC out. The summary counts these. */
  heldBackByMsvc?: boolean;
  /** Of the reports on one span with one topic, whichever rules make them, only the highest rank is kept. */
  rivalry?: { topic: string; rank: number };
}

export interface RuleContext<MessageId extends string = string, Options = readonly unknown[]> {
  readonly id: string;
  /** What follows the severity in the config, merged over `meta.defaultOptions`. */
  readonly options: Options;
  /** The linted file's absolute path. */
  readonly filename: string;
  readonly file: SourceFile;
  readonly project: Project;
  /** Answers questions about C++: types, effects, position, jumps, expansions and conditionals. */
  readonly semantics: Semantics;
  /** As configured for this file; absent where the config is silent. */
  readonly settings: { readonly compilers?: readonly Compiler[]; readonly standard?: string };
  /** Whether this run applies unsafe fixes. A rewrite that is not worth a warning can be reported only then. */
  readonly fixesUnsafely: boolean;
  report(report: Report<MessageId>): void;
}

/** Handlers by tree-sitter node type, or by `type:exit`. */
export type NodeVisitor = { [type: Lowercase<string>]: ((node: SyntaxNode) => void) | undefined };

export interface Visitor extends NodeVisitor {
  MacroDefinition?(definition: MacroDefinition): void;
  MacroUse?(use: MacroUse): void;
}

/** Cheap tests that spare the engine work. They must hold wherever the rule would report. */
export interface Triggers<Options = readonly unknown[]> {
  /** Whether to run the rule on a file at all. A file that no rule wants is not opened again after the scan. */
  file?(file: SourceFile): boolean;
  /**
   * Token sequences such as `goto` or `( {`. The rule's node handlers then need only the declarations and
   * replacement lists that hold one. With none given, they get every tree.
   */
  tokens?: readonly string[];
  /** Narrows `tokens`: it is asked at the first token of each match. */
  when?(tokens: TokenList, index: number, file: SourceFile, options: Options): boolean;
  /** @internal In place of `tokens`, where those would be too common: the indexes of the tokens that matter. */
  places?(tokens: TokenList, file: SourceFile, options: Options): readonly number[];
  /** @internal The node handlers need only the nodes that hold a token of a match. */
  onlyAtMatches?: boolean;
  /** Narrows the `MacroDefinition` handler. */
  macroDefinition?(definition: MacroDefinition): boolean;
  /** Narrows the `MacroUse` handler. It is asked before the use's definitions are looked up. */
  macroUse?(use: MacroUse, options: Options): boolean;
}

export interface Rule<MessageId extends string = string, Options = readonly unknown[]> {
  meta: RuleMeta<MessageId>;
  triggers?: Triggers<Options>;
  /** @internal What its author should be told once, as a clause that follows the rule's name. */
  notice?: string | undefined;
  create(context: RuleContext<MessageId, Options>): Visitor;
}

/** Types a rule: its message ids from `meta.messages`, and its options from `meta.schema` and `meta.defaultOptions`. */
export function defineRule<
  MessageId extends string,
  const Schema extends readonly JsonSchema[] = [],
  const Defaults extends readonly unknown[] = [],
>(rule: {
  meta?: Partial<RuleMeta<MessageId>> & { schema?: Schema; defaultOptions?: Defaults };
  triggers?: Triggers<OptionsOf<Schema, Defaults>>;
  create(context: RuleContext<NoInfer<MessageId>, OptionsOf<Schema, Defaults>>): Visitor;
}): Rule {
  return (rule.meta?.messages ? rule : { ...rule, meta: { ...rule.meta, messages: {} } }) as unknown as Rule;
}
