/** `source` is linted, `user` may hold uses of macros, and `build` tells of compilers and standards. */
export type FileKind = 'source' | 'user' | 'build';

export const BASELINE_NAME = 'cxxlint-suppressions.json';

const SOURCE = 'c|cc|cpp|cxx|c\\+\\+|h|hh|hpp|hxx|h\\+\\+|inl|ipp|tpp|tcc|cu|cuh|ixx|cppm';
const FRAGMENT = 'inc|def|tbl|txx|icc|pch';
const OTHER_LANGUAGE = 'm|mm|l|lex|lpp|y|yy|ypp|ino|hip|cl|metal|xs';

const IS_SOURCE = new RegExp(`\\.(?:${SOURCE})$`, 'i');
const IS_USER = new RegExp(`\\.(?:${FRAGMENT}|${OTHER_LANGUAGE}|(?:${SOURCE}|${FRAGMENT})\\.(?:in|cmake))$`, 'i');
const IS_BUILD =
  /^(?:CMakeLists\.txt|CMake(?:User)?Presets\.json|meson\.build|(?:GNUm|M|m)akefile(?:\.(?:am|in))?|configure\.ac|BUILD(?:\.bazel)?|\.bazelrc)$|\.(?:cmake|mk|pro|pri|bzl|sln|slnx|vcxproj|vcproj|props)$/;

export function kindOf(name: string): FileKind | undefined {
  if (IS_SOURCE.test(name)) return 'source';
  // Only the capital marks assembly that goes through the preprocessor.
  if (IS_USER.test(name) || name.endsWith('.S')) return 'user';
  return IS_BUILD.test(name) ? 'build' : undefined;
}
