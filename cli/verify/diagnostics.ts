import type { Finished } from './scratch.js';

/** What a compiler had to say. Each message is one line. */
export interface Diagnostics {
  /** The first, if it failed. */
  error: string | undefined;
  /** The first of each kind. A kind is a flag such as `-Wshadow`, or the wording where there is none. */
  warnings: ReadonlyMap<string, string>;
}

/** Source lines are quoted after a margin by GCC, and above a line of carets by older Clang. */
const MESSAGE = /^(\S.*?): (warning|error|fatal error|internal compiler error): (.*)$(?!\n[ ~]*\^)/gm;
const PLACE = /^(.*?)(:\d+(?::\d+)?)$/;

/** `nameOf` turns a path as the compiler spells it into one for the user. */
export function diagnosticsOf({ failure, stderr }: Finished, nameOf: (spelled: string) => string): Diagnostics {
  let error: string | undefined;
  const warnings = new Map<string, string>();
  for (const [, origin = '', level, text = ''] of stderr.matchAll(MESSAGE)) {
    const line = () => `${origin.replace(PLACE, (_, file, position) => nameOf(file) + position)}: ${level}: ${text}`;
    const kind = /\[(-W[^\],]+)[^\]]*\]$/.exec(text)?.[1] ?? text.replace(/'[^']*'|"[^"]*"|\d+/g, '');
    if (level !== 'warning') error ??= line();
    else if (!warnings.has(kind)) warnings.set(kind, line());
  }
  return { error: failure && (error ?? failure), warnings };
}

/** The first warning of a kind that was not there before. */
export function newWarning(before: Diagnostics, after: Diagnostics): string | undefined {
  return [...after.warnings].find(([kind]) => !before.warnings.has(kind))?.[1];
}
