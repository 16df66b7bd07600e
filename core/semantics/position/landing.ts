import type { ExpandedToken, MacroCall } from '../../preprocessor/expand.js';
import type { Token, TokenRange } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { partitionPoint } from '../../source/search.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Snippet } from '../../syntax/snippet.js';
import type { Expansion } from '../macros/expansion.js';
import { macroAt } from '../macros/nesting.js';
import type { Scope } from './excerpts.js';

/**
 * What the code before a use makes of it. After `statement` a statement or a declaration starts; `if`, `else` and
 * `loop` make it a body without braces; after `operand` it is part of something larger.
 */
export type Lead = 'statement' | 'if' | 'else' | 'loop' | 'operand' | 'unknown';

/** The expanded statement that a use stands in, and what lies around that. */
export interface ExpandedStatement {
  /** The use in code or in a directive, or else the last one in a macro that nothing uses. */
  readonly use: MacroUse;
  readonly expansion: Expansion;
  /** Absent in a replacement list and in a directive. */
  readonly scope: Scope | undefined;
  /** The token after it in code, which has no text at the end of the file. */
  readonly next: Token | undefined;
}

const ITEM = /_statement$|^for_range_loop$|declaration$|definition$/;
const QUOTED = /^(char|string|raw_string|user_defined)_literal$/;
const LEADS: Readonly<Record<string, Lead>> = {
  if_statement: 'if',
  else_clause: 'else',
  while_statement: 'loop',
  do_statement: 'loop',
  for_statement: 'loop',
  for_range_loop: 'loop',
};
const SCOPES: Readonly<Record<string, Scope>> = {
  compound_statement: 'block',
  field_declaration_list: 'declarations',
  declaration_list: 'declarations',
  initializer_list: 'list',
  enumerator_list: 'list',
};

/** One expansion of a macro, as part of the expanded statement or declaration around it. That is parsed when first asked about. */
export class Landing {
  private parsed: Snippet<ExpandedToken> | undefined;

  /** @internal */
  constructor(
    readonly definition: MacroDefinition,
    /** @internal */
    readonly statement: ExpandedStatement,
    /** @internal */
    readonly call: MacroCall,
    /** @internal Where its tokens lie in the statement's. */
    readonly range: TokenRange,
    private readonly others: () => Iterable<Landing> = () => [],
  ) {}

  /** The use in code: of the macro itself, or of one that leads to it. */
  get use(): MacroUse {
    const { use } = this.statement;
    const { file, list } = use;
    return macroAt({ file, list, index: list.indexAt(this.call.name.start) }) ?? use;
  }

  /** Whether the use in code is of the macro itself, and the next token there is the one after its expansion. */
  get isDirect(): boolean {
    const { list, lastIndex, directive } = this.use;
    return !directive && !this.call.name.origin && list.start(lastIndex + 1) === this.after?.start;
  }

  /** Itself, and the landings of the other uses of the same form. They differ in names, and so in types and values. */
  get alike(): Iterable<Landing> {
    return withOthers(this, this.others);
  }

  /** The whole statement. Names in it resolve as they do at the use. */
  get syntax(): Snippet<ExpandedToken> {
    return this.statement.expansion.completed.syntax;
  }

  get tokens(): ExpandedToken[] {
    return this.statement.expansion.tokens.slice(this.range.from, this.range.to);
  }

  /** Its tokens parsed by themselves. Names in them resolve as they do at the use. */
  get alone(): Snippet<ExpandedToken> {
    this.parsed ??= this.statement.expansion.parse(this.tokens);
    return this.parsed;
  }

  /** The smallest node around its tokens. Absent when the statement does not parse. */
  get node(): SyntaxNode | undefined {
    return nodeAround(this.syntax, this.range);
  }

  /** Whether `node` holds nothing else. */
  get isWhole(): boolean {
    return !!nodeAt(this.syntax, this.range);
  }

  /** The directive that it ends up in, such as `if` or `include`. */
  get directive(): string | undefined {
    const { enclosing, directive } = this.statement.use;
    return enclosing ? undefined : directive;
  }

  /** Absent where it starts the statement. */
  get before(): Token | undefined {
    return this.statement.expansion.tokens[this.range.from - 1];
  }

  /** Absent at the end of a directive, or of a macro that nothing uses. */
  get after(): Token | undefined {
    return this.statement.expansion.tokens[this.range.to] ?? this.statement.next;
  }

  /** Whether an `else` comes next, or after the `;` that comes next. */
  get elseFollows(): boolean {
    const { tokens } = this.statement.expansion;
    return tokens[this.range.to + Number(this.after?.text === ';')]?.text === 'else';
  }

  /** Whether the token before it makes it an operand, which needs no parse. */
  get followsOperator(): boolean {
    const { before } = this;
    return before?.kind === 'punctuator' && !/^[;{}):]$/.test(before.text);
  }

  /** Absent at the start of a macro that nothing uses. */
  get lead(): Lead | undefined {
    const { before } = this;
    if (!before) return this.directive ? 'operand' : this.statement.scope && 'statement';
    if (this.followsOperator) return 'operand';
    const item = this.firstStatement;
    // A name or a call before it may be a macro that is not in sight, and the parser can only guess what that is.
    if (!item) return this.node && !this.followsUnknownMacro ? 'operand' : 'unknown';
    if (/^[;{}:]$/.test(before.text)) return 'statement';
    const head = item.parent && this.syntax.tokensOf(item.parent)[0]?.text;
    return (head === item.parent?.firstChild?.type && LEADS[item.parent?.type ?? '']) || 'unknown';
  }

  /** Absent in a directive, and where only a use of the macro around it could tell. */
  get scope(): Scope | undefined {
    for (let node = this.node; node; node = node.parent ?? undefined) {
      const scope = SCOPES[node.type];
      if (scope && this.syntax.rangeOf(node)[0] < this.range.from) return scope;
    }
    return this.statement.scope;
  }

  /** Whether it is a statement of its own, and not the last one of a statement expression. */
  get isDiscarded(): boolean {
    const { lead, after } = this;
    return lead !== 'operand' && lead !== 'unknown' && after?.text === ';' && !this.isResult;
  }

  /** Whether it ends the statement that gives a statement expression its value. */
  get isResult(): boolean {
    const { tokens } = this.statement.expansion;
    const close = this.range.to + Number(this.after?.text === ';');
    const block = tokens[close]?.text === '}' ? nodeAround(this.syntax, { from: close, to: close + 1 }) : undefined;
    return block?.parent?.type === 'parenthesized_expression' && this.firstStatement?.parent === block;
  }

  /** The statement or declaration that starts with its first token. */
  get firstStatement(): SyntaxNode | undefined {
    const { syntax, range } = this;
    let found: SyntaxNode | undefined;
    let node = nodeAround(syntax, { from: range.from, to: range.from + 1 });
    for (; node?.parent && syntax.rangeOf(node)[0] === range.from; node = node.parent) {
      const isInHead = node.field === 'initializer' || /^(condition_clause|parameter_list)$/.test(node.parent.type);
      const isOperand = node.parent.type === 'parenthesized_expression' || node.parent.type === 'init_statement';
      const isBody = node.field === 'body' && !LEADS[node.parent.type];
      if (ITEM.test(node.type) && !isInHead && !isOperand && !isBody) found = node;
    }
    return found;
  }

  /** Whether a node of `syntax` starts among its own tokens. */
  holds(node: SyntaxNode): boolean {
    const [first] = this.syntax.rangeOf(node);
    return this.range.from <= first && first < this.range.to;
  }

  /** Whether a macro in one of its arguments supplied the first token of a node. */
  isBroughtIn(node: SyntaxNode): boolean {
    const token: ExpandedToken | undefined = node.tokens[0];
    const { call, definition } = this;
    const passed = token?.origin && token.sources?.find((source) => source.call === call)?.replaced;
    return !!passed && !!definition.parameters?.includes(passed.text);
  }

  /** The nodes that replaced a parameter or a name of the replacement list. One that an operator splits is absent. */
  operandsFor(written: Pick<Token, 'start'>): (SyntaxNode | undefined)[] {
    return this.rangesOf(written).map((range) => nodeAt(this.syntax, range));
  }

  /** @internal Where the tokens lie that replaced one token of the replacement list. A nested macro may repeat them. */
  rangesOf({ start }: Pick<Token, 'start'>): TokenRange[] {
    const isWanted = ({ sources }: ExpandedToken) =>
      !!sources?.some(({ call, replaced }) => call === this.call && replaced.start === start);
    return rangesWhere(this.statement.expansion.tokens, isWanted, this.range);
  }

  private get followsUnknownMacro(): boolean {
    const { before } = this;
    if (before?.kind === 'word') return /^_*[A-Z][A-Z\d_]+$/.test(before.text);
    const previous = nodeAround(this.syntax, { from: this.range.from - 1, to: this.range.from });
    return before?.text === ')' && !/^(cast_expression|function_declarator|parameter_list)$/.test(previous?.type ?? '');
  }
}

function* withOthers(first: Landing, others: () => Iterable<Landing>): Generator<Landing> {
  yield first;
  yield* others();
}

/** The unbroken stretches of tokens that pass a test. */
function rangesWhere(
  tokens: readonly ExpandedToken[],
  isWanted: (token: ExpandedToken) => boolean,
  { from, to }: TokenRange = { from: 0, to: tokens.length },
): TokenRange[] {
  const ranges: { from: number; to: number }[] = [];
  for (let at = from; at < to; at++) {
    if (!isWanted(tokens[at] as ExpandedToken)) continue;
    const last = ranges.at(-1);
    if (last?.to === at) last.to++;
    else ranges.push({ from: at, to: at + 1 });
  }
  return ranges;
}

/** @internal The smallest named node around some of a snippet's tokens. Absent for a fragment. */
export function nodeAround(syntax: Snippet, { from, to }: TokenRange): SyntaxNode | undefined {
  const covering = ({ type, children }: SyntaxNode) => {
    if (QUOTED.test(type)) return undefined;
    const first = partitionPoint(children.length, (at) => syntax.rangeOf(children[at] as SyntaxNode)[1] < to);
    for (let at = first, child = children[at]; child && syntax.rangeOf(child)[0] <= from; child = children[++at]) {
      if (child.isNamed) return child;
    }
    return undefined;
  };
  let node = syntax.root;
  for (let child = covering(node); child; child = covering(node)) node = child;
  return syntax.root.firstChild ? node : undefined;
}

/** @internal The smallest named node that is exactly some of a snippet's tokens. */
export function nodeAt(syntax: Snippet, range: TokenRange): SyntaxNode | undefined {
  const node = nodeAround(syntax, range);
  const [from, to] = node?.parent ? syntax.rangeOf(node) : [];
  return from === range.from && to === range.to ? node : undefined;
}
