import { idOf, WORD_BIT } from '../../preprocessor/tokens.js';

/*
 * A token's symbol is its spelling if it is a keyword or a punctuator, else one of these. Symbols are interned
 * strings, so comparing two costs as little as comparing ids.
 */
export const NAME = '<name>';
export const NUMBER = '<number>';
export const STRING = '<string>';
export const END = '<end>';
export const OTHER = '<other>';

export function setOf(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

export const QUALIFIERS = setOf('const volatile');
export const MODIFIERS = setOf(`const volatile static extern inline constexpr consteval constinit virtual explicit
  mutable register thread_local friend typedef`);
export const PRIMITIVES = setOf('void bool char int float double short long signed unsigned auto _BitInt');
export const CLASS_KEYS = setOf('class struct union enum');
export const ACCESS = setOf('public protected private');
export const STATEMENT_KEYWORDS = setOf(
  'if else for while do switch case default return break continue goto try catch co_return __try __leave',
);
export const BINARY_OPERATORS = setOf(`+ - * / % ^ & | < > << <= >= == != && || <=> = += -= *= /= %= ^= &= |= <<= >>=
  and or xor bitand bitor not_eq and_eq or_eq xor_eq .* ->*`);
export const PREFIX_OPERATORS = setOf('+ - * & ! ~ ++ -- not compl co_await __extension__');
export const CPP_ONLY = setOf(`class namespace template typename using new delete operator try catch throw public
  protected private virtual explicit friend mutable export concept requires and or xor not compl bitand bitor noexcept`);

/** Keywords of compilers and of C, by the symbol that they behave as. */
const SYNONYMS: Record<string, string> = {
  const: '__const __const__',
  volatile: '__volatile __volatile__',
  signed: '__signed __signed__',
  inline: '__inline __inline__ __forceinline',
  thread_local: '__thread _Thread_local',
  static_assert: '_Static_assert',
  decltype: 'typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ __decltype',
  alignof: '__alignof __alignof__ _Alignof',
  asm: '__asm __asm__ _asm',
  __attribute__: '__attribute __declspec alignas _Alignas _Pragma __pragma',
  __restrict: `__restrict__ _Nonnull _Nullable _Null_unspecified _Complex __complex__ _Imaginary _Noreturn __cdecl
    __stdcall __fastcall __thiscall __vectorcall __clrcall __unaligned __ptr32 __ptr64 __real__ __imag__`,
};
const OTHER_SYMBOLS = `( ) [ ] { } ; , ? : :: . -> ... >> # ## sizeof co_yield __except __finally _Generic _Atomic
  __label__`;

const SYMBOLS = new Map<number, string>();
/** Keywords that the grammar knows under another spelling, and names that it takes for keywords. */
const RESPELLED = new Map<number, string>();
for (const name of setOf('noreturn restrict __based __uptr __sptr _unaligned')) RESPELLED.set(idOf(name), '_');
for (const set of [MODIFIERS, PRIMITIVES, CLASS_KEYS, STATEMENT_KEYWORDS, BINARY_OPERATORS, PREFIX_OPERATORS, CPP_ONLY])
  for (const symbol of set) SYMBOLS.set(idOf(symbol), interned(symbol));
for (const symbol of setOf(OTHER_SYMBOLS)) SYMBOLS.set(idOf(symbol), interned(symbol));
for (const [symbol, synonyms] of Object.entries(SYNONYMS)) {
  SYMBOLS.set(idOf(symbol), symbol);
  for (const synonym of setOf(synonyms)) {
    SYMBOLS.set(idOf(synonym), symbol);
    if (symbol !== '__attribute__' && symbol !== '__restrict') RESPELLED.set(idOf(synonym), symbol);
  }
}

/** Property keys are interned, unlike the results of `split`. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

/** For a word or a punctuator. */
export function symbolOf(id: number): string {
  return SYMBOLS.get(id) ?? (id >= WORD_BIT ? NAME : OTHER);
}

export function respellingOf(id: number): string | undefined {
  return RESPELLED.get(id);
}

export function isKeyword(symbol: string): boolean {
  return symbol.charCodeAt(0) >= 95 && symbol.charCodeAt(0) <= 122;
}

export function isOpener(symbol: string): boolean {
  return symbol === '(' || symbol === '[' || symbol === '{';
}

export function isPointerOperator(symbol: string): boolean {
  return symbol === '*' || symbol === '&' || symbol === '&&';
}

/** Whether only a declaration can start with it. */
export function startsDeclaration(symbol: string): boolean {
  return MODIFIERS.has(symbol) || PRIMITIVES.has(symbol) || CLASS_KEYS.has(symbol) || symbol === 'typename';
}

/** Names that the grammar takes for keywords of types. */
export function isPrimitiveName(text: string): boolean {
  return (
    text.endsWith('_t') && /^(s?size|ptrdiff|u?intptr|charptr|nullptr|max_align|(u?int|char)(8|16|32|64))_t$/.test(text)
  );
}
