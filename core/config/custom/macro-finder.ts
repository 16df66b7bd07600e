import picomatch from 'picomatch';
import type { TokenList } from '../../preprocessor/tokens.js';
import { useAt } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Finder } from './finder.js';

/** Reads tokens, since `MacroUse` events know nothing of a macro from outside the project, such as `assert`. */
export function macroFinder(globs: readonly string[]): Finder {
  const patterns = globs.map((glob) => {
    const isPaired = !/[[\]{}]/.test(glob.replace(/\[[^[\]]+\]/g, '').replace(/\{(?:[^{}]|\{[^{}]*\})*\}/g, ''));
    if (/^[\w$*?{},[\]!^-]+$/.test(glob) && glob[0] !== '!' && isPaired)
      return picomatch.makeRe(glob, { capture: true, posix: true });
    throw new Error(`'${glob}' cannot match a macro's name; write a name or a glob, such as 'OLD_*'`);
  });
  const matchOf = (name: string) => patterns.find((pattern) => pattern.test(name))?.exec(name);
  const groups = Math.min(...patterns.map(({ source }) => (new RegExp(`${source}|`).exec('')?.length ?? 1) - 1));
  return {
    names: ['name', 'report', ...Array.from({ length: groups }, (_, index) => String(index + 1))],
    mayMatch: (file) => globs.some((glob) => !/^\w+$/.test(glob) || file.mayMention(glob)),
    visitor(file, report) {
      for (const list of [file.tokens.code, file.tokens.directiveTokens]) {
        for (let index = 0; index < list.length; index++) {
          const match = list.isWord(index) && matchOf(list.text(index));
          const use = match && useAt(file, list, index);
          // One such macro built on another is their implementation, not a use to be replaced.
          if (!use || (use.enclosing && matchOf(use.enclosing.name))) continue;
          if ([index - 1, index + 1].some((beside) => list.text(beside) === '##')) continue;
          const { definitions, name } = use;
          const expands = definitions.some(({ parameters }) => !parameters || list.text(index + 1) === '(');
          if (definitions.length > 0 ? !expands : !looksLikeMacro(file, list, index)) continue;
          report({
            span: use.nameToken,
            bindings: new Map(),
            texts: { ...Object.fromEntries(match.entries()), name, report: name },
          });
        }
      }
      return {};
    },
  };
}

/** For a name with no definition in sight: all of a macro's usual marks but one will do. */
function looksLikeMacro({ project }: SourceFile, list: TokenList, index: number): boolean {
  if (['.', '->', '::'].includes(list.text(index - 1))) return false;
  const name = list.text(index);
  const marks = [name === name.toUpperCase(), list.text(index + 1) === '(', !project.has('declaration', name)];
  return marks.filter(Boolean).length >= 2;
}
