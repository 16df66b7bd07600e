/**
 * How far one question is followed. Real code stays inside these bounds; preprocessor libraries and generated files may
 * not. A question that passes one answers "unknown", never "no".
 */
export const LIMITS = {
  /** Tokens in one expansion, argument or condition. */
  tokens: 4000,
  /** Macros that lead to a definition, or that it leads to. */
  macros: 100,
  /** Choices among the definitions, or the `#if` branches, that one piece of code depends on. */
  choices: 8,
  /** Levels of nesting: macros in macros, members of members. */
  depth: 24,
  /** Calls in calls, where the code of each function is read. */
  calls: 4,
  /** The same for an effect that is called certain. What lies deeper is mostly undone, or is a cache. */
  certainCalls: 2,
  /** Steps of one lookup, since aliases, bases and `auto` may lead in a circle. */
  steps: 400,
  /** Files that are opened for one name. */
  files: 2000,
  /** Declarations of one name that are read, each of which costs a parse. */
  declarations: 64,
  /** Tokens in the expanded statements of one macro's uses, counting each form of use once. */
  expanded: 50_000,
  /** Tokens that the expander handles for one piece of code, under all choices of definitions. */
  work: 24_000,
  /** The same for all uses of one macro. */
  workOfUses: 400_000,
  /** Uses of one macro. */
  uses: 50_000,
} as const;
