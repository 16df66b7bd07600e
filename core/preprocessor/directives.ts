import type { DirectiveLine, Lexed } from './lexer.js';
import { idOf, type TokenList, type TokenRange } from './tokens.js';

export interface Directive extends DirectiveLine {
  /** Such as `define` or `ifdef`; empty for one that no stage reads. */
  readonly name: string;
  /** The branch in force after this line. */
  readonly branch: Branch | undefined;
}

/** The lines after one `#if`, `#elif` or `#else`. Its range is in the code tokens. */
export interface Branch extends TokenRange {
  readonly conditional: Conditional;
  /** The directive as written but for spacing and the `#`, such as `ifdef X`, `if A && B` or `else`. */
  readonly condition: string;
  /** From the start of its directive to the start of the next one of its conditional. */
  readonly start: number;
  readonly end: number;
  /** `#if 0`. Its tokens are left out of the code. */
  readonly dead: boolean;
}

export interface Conditional {
  readonly parent: Branch | undefined;
  readonly branches: readonly Branch[];
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
interface OpenConditional extends Conditional {
  readonly branches: Mutable<Branch>[];
}

const OPENING = ['if', 'ifdef', 'ifndef'];
const CONTINUING = ['elif', 'elifdef', 'elifndef', 'else'];
const OTHERS = ['endif', 'define', 'undef', 'include', 'include_next', 'import', 'pragma', 'error', 'warning', 'line'];
const ELSE = idOf('else');
const NAMES = new Map([...OPENING, ...CONTINUING, ...OTHERS].map((name) => [idOf(name), name]));

export const opensConditional = (name: string): boolean => OPENING.includes(name);
export const continuesConditional = (name: string): boolean => CONTINUING.includes(name);

/** Whether `outer` is `inner` or lies around it. The top level, which is no branch, lies around all. */
export function encloses(outer: Branch | undefined, inner: Branch | undefined): boolean {
  return !outer || (!!inner && outer.start <= inner.start && inner.end <= outer.end);
}

/** Whether no build takes both the branch and the code at `offset` of the same file. */
export function excludes(branch: Branch | undefined, offset: number): boolean {
  for (let at = branch; at && !(at.start <= offset && offset < at.end); at = at.conditional.parent) {
    const { branches } = at.conditional;
    if ((branches[0] as Branch).start <= offset && offset < (branches.at(-1) as Branch).end) return true;
  }
  return false;
}

/** Nests the conditionals. Token indexes in the result count without the `dead` ranges, which index the lexer's. */
export function readDirectives(
  { code, directiveTokens: tokens, directiveLines }: Lexed,
  textLength: number,
): { directives: Directive[]; conditionals: Conditional[]; dead: TokenRange[] } {
  const directives: Directive[] = [];
  const conditionals: Conditional[] = [];
  const dead: Mutable<TokenRange>[] = [];
  const open: OpenConditional[] = [];
  let branch: Mutable<Branch> | undefined;
  let skipped = 0;
  let depthInDead = 0;

  const close = (closed: Mutable<Branch>, end: number, at: number) => {
    const range = closed.dead ? dead.at(-1) : undefined;
    if (range) {
      range.to = at;
      skipped += at - range.from;
    }
    closed.end = end;
    closed.to = at - skipped;
  };

  for (const line of directiveLines) {
    const { start, end, from, to } = line;
    let name = (to > from + 1 && NAMES.get(tokens.id(from + 1))) || '';
    const opens = opensConditional(name);
    const closes = name === 'endif' || continuesConditional(name);
    if (branch?.dead && (!closes || depthInDead > 0)) {
      depthInDead += opens ? 1 : name === 'endif' ? -1 : 0;
      continue;
    }
    if (closes && branch) close(branch, start, line.at);
    else if (closes) name = '';
    if (opens) {
      open.push({ parent: branch, branches: [] });
      conditionals.push(open.at(-1) as Conditional);
    }
    const at = line.at - skipped;
    if (name === 'endif') branch = open.pop()?.parent;
    else if (name && (opens || closes)) {
      const conditional = open.at(-1) as OpenConditional;
      branch = new OpenBranch(conditional, tokens, line, at);
      conditional.branches.push(branch);
      if (branch.dead) dead.push({ from: line.at, to: line.at });
    }
    directives.push({ name, start, end, from, to, at, branch });
  }
  for (; branch; branch = open.pop()?.parent) close(branch, textLength, code.length);
  return { directives, conditionals, dead };
}

class OpenBranch implements Branch {
  readonly dead: boolean;
  readonly condition: string;
  readonly start: number;
  end = 0;
  to = 0;

  constructor(
    readonly conditional: Conditional,
    tokens: TokenList,
    line: DirectiveLine,
    readonly from: number,
  ) {
    this.start = line.start;
    this.condition = tokens.id(line.from + 1) === ELSE ? 'else' : tokens.spell(line.from + 1, line.to);
    this.dead = /^(?:el)?if ?(?:0|\( ?0 ?\))(?: ?&&[^|?]*)?$/.test(this.condition);
  }
}
