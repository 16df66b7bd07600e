import { idOf, type TokenList, type TokenRange } from '../preprocessor/tokens.js';
import { partitionPoint } from '../source/search.js';
import { type ClassHead, isClassKey, readClassHead } from './class-heads.js';

/**
 * A declaration at file, namespace or class scope, found from tokens alone. Macros with no `;` and access labels
 * count to the declaration after them.
 */
export interface Region extends TokenRange {
  /** `namespace` also stands for `extern "C" {`. */
  readonly kind: 'file' | 'namespace' | 'class' | 'function' | 'other';
  /** The index of the `{` of a namespace's, class's or function's body, else -1. */
  readonly open: number;
  readonly head: ClassHead | undefined;
  readonly parent: Region | undefined;
  readonly children: readonly Region[];
}

interface OpenRegion extends Region {
  kind: Region['kind'];
  to: number;
  open: number;
  head: ClassHead | undefined;
  children: readonly Region[];
}

const [NAMESPACE, EXTERN, ENUM, CATCH] = ['namespace', 'extern', 'enum', 'catch'].map(idOf);
const [OPERATOR, REQUIRES, TEMPLATE] = ['operator', 'requires', 'template'].map(idOf);
const [PAREN, CLOSE_PAREN, SQUARE, BRACE, CLOSE_BRACE, SEMICOLON] = [...'()[{};'].map(idOf);
const [COMMA, EQUALS, LESS, GREATER, SHIFT, ELLIPSIS] = [',', '=', '<', '>', '>>', '...'].map(idOf);
const CONTINUATIONS = new Set([
  COMMA,
  BRACE,
  SEMICOLON,
  CATCH,
  ELLIPSIS,
  GREATER,
  SHIFT,
  ...['::', '&&', '||', '.'].map(idOf),
]);
const NONE: readonly Region[] = [];
const MAX_DEPTH = 100;
const MAX_OLD_STYLE_PARAMETERS = 40;

/** Splits a file into declarations, which can then be parsed one at a time. */
export function outlineOf(tokens: TokenList): Region {
  const file: OpenRegion = {
    kind: 'file',
    from: 0,
    to: tokens.length,
    open: -1,
    head: undefined,
    parent: undefined,
    children: NONE,
  };
  file.children = readScope(tokens, file, 0, tokens.length, 0);
  return file;
}

/** The innermost region that holds a token. */
export function regionAt(outline: Region, index: number): Region {
  for (let region = outline; ; ) {
    const { children } = region;
    const child = children[partitionPoint(children.length, (at) => (children[at] as Region).to <= index)];
    if (!child || child.from > index) return region;
    region = child;
  }
}

/** The tokens that make a region a whole program: itself, inside the heads and ends of the scopes around it. */
export function rangesOf(tokens: TokenList, region: Region): TokenRange[] {
  const ranges: TokenRange[] = [{ from: region.from, to: region.to }];
  for (let scope = region.parent; scope?.parent; scope = scope.parent) {
    const close = tokens.partner(scope.open);
    ranges.unshift({ from: scope.from, to: scope.open + 1 });
    ranges.push({ from: close, to: scope.to });
  }
  return ranges;
}

function readScope(tokens: TokenList, parent: Region, from: number, to: number, depth: number): Region[] {
  const regions: Region[] = [];
  for (let at = from; at < to; at = (regions.at(-1) as Region).to) {
    const region: OpenRegion = { kind: 'other', from: at, to, open: -1, head: undefined, parent, children: NONE };
    readDeclaration(tokens, region, depth);
    const head = tokens.id(at) === BRACE ? oldStyleHead(tokens, regions) : -1;
    if (head < 0) regions.push(region);
    else
      regions.splice(head, regions.length, {
        ...region,
        kind: 'function',
        from: (regions[head] as Region).from,
        open: at,
      });
  }
  return regions;
}

/** Braces by themselves may be the body of a K&R definition, of which the last few regions are then the head. */
function oldStyleHead(tokens: TokenList, regions: readonly Region[]): number {
  for (let index = regions.length - 1; index >= Math.max(0, regions.length - MAX_OLD_STYLE_PARAMETERS); index--) {
    const { kind, from, to } = regions[index] as Region;
    if (kind !== 'other') break;
    for (let at = from + 1; at < to; at++) {
      if (tokens.id(at - 1) === CLOSE_PAREN && tokens.isWord(at) && tokens.isWord(at - 2)) return index;
    }
  }
  return -1;
}

/** Narrows a region, which starts out reaching to the end of its scope, to one declaration. */
function readDeclaration(tokens: TokenList, region: OpenRegion, depth: number): void {
  const limit = region.to;
  let isNamespace = false;
  let hasParameters = false;
  /** Whether only a `;` can end it. */
  let isData = false;
  let angles = 0;
  let head: ClassHead | undefined;
  for (let i = region.from; i < limit; i++) {
    const id = tokens.id(i);
    if (id === SEMICOLON || id === CLOSE_BRACE) {
      region.to = i + 1;
      return;
    }
    if (id === PAREN || id === SQUARE || id === BRACE) {
      const close = tokens.partner(i);
      // Another branch's head of the scope that this one lies in.
      if (close < 0 && id === BRACE && region.parent?.parent) {
        region.to = i + 1;
        return;
      }
      if (close < 0 || close >= limit) continue;
      const open = i;
      i = close;
      if (id === PAREN) hasParameters = true;
      if (id !== BRACE) continue;
      const isLinkage = tokens.id(open - 2) === EXTERN && tokens.kind(open - 1) === 'string';
      if (isNamespace || isLinkage || (head?.open === open && region.kind === 'other')) {
        region.kind = isNamespace || isLinkage ? 'namespace' : 'class';
        region.open = open;
        if (region.kind === 'class') region.head = head;
        if (depth < MAX_DEPTH) region.children = readScope(tokens, region, open + 1, close, depth + 1);
        isData = true;
        if (region.kind === 'class') continue;
      } else if (isData || isRequiresBody(tokens, open)) continue;
      else {
        const next = tokens.id(close + 1);
        if (hasParameters && tokens.id(open - 3) !== CATCH && (region.open < 0 || next !== CATCH)) {
          region.kind = 'function';
          region.open = open;
        }
        if (close + 1 < limit && CONTINUATIONS.has(next)) continue;
      }
      region.to = close + 1;
      return;
    }
    if (id === LESS && (angles > 0 || tokens.id(i - 1) === TEMPLATE)) angles++;
    else if (angles > 0) angles = Math.max(0, angles - (id === GREATER ? 1 : id === SHIFT ? 2 : 0));
    else if (id === NAMESPACE) isNamespace = true;
    else if (id === EQUALS) isData ||= tokens.id(i - 1) !== OPERATOR;
    else if (id === ENUM) isData ||= definesEnum(tokens, i, limit);
    else if (isClassKey(id) && !(head && head.open > i)) head = readClassHead(tokens, i, limit);
  }
}

/** `enum color {` and `enum : int {`, but not `enum color pick(void) {`. */
function definesEnum(tokens: TokenList, keyword: number, limit: number): boolean {
  for (let i = keyword + 1; i < Math.min(limit, keyword + 16); i++) {
    if (tokens.id(i) === BRACE) return tokens.id(i - 1) !== CLOSE_PAREN;
  }
  return false;
}

function isRequiresBody(tokens: TokenList, open: number): boolean {
  const before = tokens.id(open - 1) === CLOSE_PAREN ? tokens.partner(open - 1) - 1 : open - 1;
  return tokens.id(before) === REQUIRES && (before === open - 1 || tokens.id(before - 1) === REQUIRES);
}
