import path from 'node:path';
import picomatch from 'picomatch';
import { isWithin } from '../../core/config/lookup.js';
import { upwards, withSlashes } from './paths.js';
import { textOrEmpty } from './read.js';

interface Line {
  /** Takes a path from the folder of the attributes file. */
  matches(route: string): boolean;
  settings: string[];
}

/** The `.gitattributes` files of a project. They are read without git, as an unpacked archive has them too. */
export class GitAttributes {
  readonly #lines = new Map<string, Line[]>();

  constructor(private readonly root: string) {}

  /** Whether a file has an attribute on or off. Undefined when no line says. */
  valueOf(filePath: string, name: string): boolean | undefined {
    for (const folder of upwards(path.dirname(filePath)).filter((above) => isWithin(this.root, above))) {
      for (const { matches, settings } of this.#linesIn(folder)) {
        const setting = settings.findLast((each) => each.replace(/^[-!]|=.*/g, '') === name);
        if (!setting || !matches(withSlashes(path.relative(folder, filePath)))) continue;
        return setting.startsWith('!') ? undefined : !/^-|=false$/.test(setting);
      }
    }
    return undefined;
  }

  /** The last first, since it decides. */
  #linesIn(folder: string): Line[] {
    const lines = this.#lines.get(folder) ?? linesOf(textOrEmpty(path.join(folder, '.gitattributes'))).reverse();
    this.#lines.set(folder, lines);
    return lines;
  }
}

function linesOf(text: string): Line[] {
  return Array.from(
    text.matchAll(/^[ \t]*(?:"(.+?)"|([^\s#!]\S*))[ \t]+(.+)/gm),
    ([, quoted, bare = '', rest = '']) => {
      let isMatch: ((route: string) => boolean) | undefined;
      const matches = (route: string) => {
        isMatch ??= matcherOf(quoted ?? bare);
        return isMatch(route);
      };
      return { matches, settings: rest.trim().split(/\s+/) };
    },
  );
}

/** Unlike in `.gitignore`, a pattern that matches a folder says nothing of the files in it. */
function matcherOf(pattern: string): (route: string) => boolean {
  const anchored = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
  const glob = anchored.replace(/(?<!\\)[()|+]/g, '\\$&');
  if (glob === '') return () => false;
  return picomatch(glob, { dot: true, posix: true, nobrace: true, noextglob: true, nonegate: true });
}
