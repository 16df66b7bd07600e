import { conditionOf, requirementsOf, testsIn } from '../preprocessor/conditions.js';
import { type Branch, type Directive, encloses } from '../preprocessor/directives.js';
import type { Macro, MacroHead } from '../preprocessor/macro.js';
import type { Token, TokenRange } from '../preprocessor/tokens.js';
import type { Span } from '../source/span.js';
import { Snippet } from '../syntax/snippet.js';
import { type MacroUse, usesIn, usesOf } from './macro-use.js';
import type { SourceFile } from './source-file.js';

/** One `#define`. Its span runs from the `#` to the end of its last line. */
export class MacroDefinition implements Macro, Span {
  readonly name: string;
  /** Absent for an object-like macro. An unnamed variadic parameter is `__VA_ARGS__`. */
  readonly parameters: readonly string[] | undefined;
  readonly variadic: boolean;
  readonly start: number;
  readonly end: number;
  /** @internal */
  readonly branch: Branch | undefined;
  /** @internal The replacement list, in the file's directive tokens. */
  readonly bodyRange: TokenRange;
  /** @internal Where an `#undef` in the same file ends it in every build. */
  undefinedAt = Number.POSITIVE_INFINITY;
  private readonly nameIndex: number;
  private standsIn: boolean | undefined;
  private bodyTokens: Token[] | undefined;

  /** @internal */
  constructor(
    readonly file: SourceFile,
    directive: Directive,
    head: MacroHead,
  ) {
    this.nameIndex = directive.from + 2;
    this.name = file.tokens.directiveTokens.text(this.nameIndex);
    this.parameters = head.parameters;
    this.variadic = head.variadic;
    this.start = directive.start;
    this.end = directive.end;
    this.branch = directive.branch;
    this.bodyRange = { from: head.bodyFrom, to: directive.to };
  }

  get path(): string {
    return this.file.path;
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get nameToken(): Token {
    return this.file.tokens.directiveTokens.at(this.nameIndex) as Token;
  }

  /** The replacement list. */
  get body(): readonly Token[] {
    this.bodyTokens ??= this.file.tokens.directiveTokens.slice(this.bodyRange.from, this.bodyRange.to);
    return this.bodyTokens;
  }

  /** The replacement list parsed by itself, with the macros in it unexpanded. */
  get syntax(): Snippet {
    return this.file.project.memo(parseBody, this);
  }

  /** Every use in the project that may reach this definition, those in other macros' bodies too. */
  get uses(): readonly MacroUse[] {
    return this.file.project.memo(usesOf, this);
  }

  /** The uses of other macros in the replacement list. */
  get innerUses(): readonly MacroUse[] {
    return this.file.project.memo(innerUsesOf, this);
  }

  /** @internal Whether it only stands in for a definition from elsewhere: `#ifndef NAME` lies around it. */
  get isDefault(): boolean {
    this.standsIn ??= requirementsOf(this.branch).some(
      ({ condition, branch }) =>
        branch.condition.includes(this.name) &&
        testsIn(condition).some(({ test, wanted }) => test.kind === 'defined' && test.name === this.name && !wanted),
    );
    return this.standsIn;
  }

  /** @internal */
  forgetBody(): void {
    this.bodyTokens = undefined;
  }

  /** @internal Notes an `#undef` of its name, and tells whether that ends it. */
  endAt({ branch, start }: Directive): boolean {
    const test = branch && conditionOf(branch);
    const guardedByName =
      branch && test?.kind === 'defined' && test.name === this.name && branch === branch.conditional.branches[0];
    if (!encloses(guardedByName ? branch.conditional.parent : branch, this.branch)) return false;
    this.undefinedAt = start;
    return true;
  }
}

function parseBody({ file, body, parameters = [], name }: MacroDefinition): Snippet {
  const visible = file.macroKinds();
  return new Snippet(file, body, { kinds: (word) => (word === name ? undefined : visible(word)), parameters });
}

function innerUsesOf({ file, bodyRange }: MacroDefinition): MacroUse[] {
  return usesIn(file, file.tokens.directiveTokens, bodyRange).filter((use) => use.definitions.length > 0);
}
