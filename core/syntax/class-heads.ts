import { idOf, type TokenList } from '../preprocessor/tokens.js';

/** The head of a class definition, read from tokens. All numbers are token indexes. */
export interface ClassHead {
  /** The `class`, `struct` or `union`. */
  readonly keyword: number;
  /** -1 for a class with no name. */
  readonly name: number;
  /** The last name of each base, outside template arguments. */
  readonly bases: readonly number[];
  /** The `{`. */
  readonly open: number;
}

const [CLASS, STRUCT, UNION, ENUM] = ['class', 'struct', 'union', 'enum'].map(idOf);
const [LESS, GREATER, SHIFT, SCOPE, COLON, COMMA] = ['<', '>', '>>', '::', ':', ','].map(idOf);
const [PAREN, CLOSE_PAREN, SQUARE, BRACE, CLOSE_BRACE, SEMICOLON] = [...'()[{};'].map(idOf);
const NOT_NAMES = new Set(['final', 'sealed', 'abstract', '__final'].map(idOf));
/** Bounds the search, so that a long run of keywords costs linear time. */
const LONGEST_HEAD = 4000;

export function isClassKey(id: number): boolean {
  return id === CLASS || id === STRUCT || id === UNION;
}

/** Reads the head that starts at a class key, or gives nothing where no definition starts. */
export function readClassHead(tokens: TokenList, keyword: number, limit = tokens.length): ClassHead | undefined {
  if (tokens.id(keyword - 1) === ENUM) return undefined;
  const end = Math.min(limit, keyword + LONGEST_HEAD);
  let name = -1;
  let bases: number[] | undefined;
  let base = -1;
  let angles = 0;
  for (let i = keyword + 1; i < end; i++) {
    const id = tokens.id(i);
    if (id === PAREN || id === SQUARE || (id === BRACE && angles > 0 && tokens.partner(i) <= i + 2)) {
      if (tokens.partner(i) < 0) return undefined;
      i = tokens.partner(i);
    } else if (id === BRACE) {
      // `struct point origin() {` is a function.
      if (!bases && name >= 0 && tokens.id(i - 1) === CLOSE_PAREN) return undefined;
      return { keyword, name, bases: base < 0 ? (bases ?? []) : [...(bases ?? []), base], open: i };
    } else if (id === SEMICOLON || id === CLOSE_BRACE || id === CLOSE_PAREN) return undefined;
    else if (id === LESS) angles++;
    else if (angles > 0) angles = Math.max(0, angles - (id === GREATER ? 1 : id === SHIFT ? 2 : 0));
    else if (bases) {
      if (tokens.isWord(i)) base = i;
      else if (id === COMMA && base >= 0) {
        bases.push(base);
        base = -1;
      }
    } else if (id === COLON) bases = [];
    else if (isClassKey(id)) return undefined;
    else if (tokens.isWord(i)) name = betterName(tokens, name, i);
    else if (id !== SCOPE) return undefined;
  }
  return undefined;
}

/** In `class API Name FINAL`, the macros are the words in capitals. */
function betterName(tokens: TokenList, name: number, candidate: number): number {
  if (tokens.id(candidate + 1) === PAREN || (name >= 0 && NOT_NAMES.has(tokens.id(candidate)))) return name;
  if (name < 0 || tokens.id(candidate - 1) === SCOPE) return candidate;
  const isMacroLike = (index: number) => /^[A-Z\d_]*_[A-Z\d_]*$|^FINAL$/.test(tokens.text(index));
  return isMacroLike(candidate) && (!isMacroLike(name) || /FINAL|SEALED/.test(tokens.text(candidate)))
    ? name
    : candidate;
}
