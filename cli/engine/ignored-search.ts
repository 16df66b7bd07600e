import path from 'node:path';
import type { Configs } from '../../core/config/resolved.js';
import { keyOf, mentionKeysIn, NAME_ROLES, ROLE_BITS } from '../../core/project/facts.js';
import type { Project } from '../../core/project/project.js';
import type { LintMessage } from '../../core/runner/results.js';
import { ignoredSources } from '../files/ignored-sources.js';
import { BINARY, readSource, stampOf, UnreadableFile } from '../files/read.js';

/** `glance` looks no further than `GLANCE`. */
export type SearchDepth = 'glance' | 'whole';

const GLANCE = { entries: 2000, files: 200, characters: 2 << 20 };
const WHOLE = { entries: Infinity, files: Infinity, characters: Infinity };

/**
 * How far to search before these findings stand, if a further use could undo one. A class is called "never constructed"
 * and a fix is handed out only after a whole search. A report that merely counts the fixes makes do with a glance.
 */
export function searchDepthFor(
  messages: readonly LintMessage[],
  configs: Configs,
  handsOutFixes: boolean,
): SearchDepth | undefined {
  const isDowncast = ({ ruleId }: LintMessage) =>
    configs.rules.get(ruleId ?? '')?.meta.docs?.tags?.includes('undefined-behavior');
  if (messages.some(isDowncast)) return 'whole';
  if (!messages.some(({ fix, unsafeFix }) => fix ?? unsafeFix)) return undefined;
  return handsOutFixes ? 'whole' : 'glance';
}

interface Searched {
  stamp: string;
  length: number;
  keys: Int32Array;
}

/** Finds the sources that git ignores and that hold one of the project's names. They are built like any other. */
export class IgnoredSearch {
  /** Why a source could not be searched, by path. */
  readonly problems = new Map<string, string>();
  private readonly searched = new Map<string, Searched>();
  /** The names that have been looked for since `refresh`, and how far. */
  private readonly sought = new Map<number, SearchDepth>();
  private byBaseName: Map<string, string[]> | undefined;

  constructor(private readonly project: Project) {}

  /** Makes the next search look again for every name. Only files that have changed are read again. */
  refresh(): void {
    this.sought.clear();
    this.byBaseName = undefined;
  }

  /** The files, not yet in the index, that hold a name which it was asked about. */
  find(ignored: readonly string[], asked: Iterable<number>, depth: SearchDepth) {
    const found = new Map<string, { text: string; stamp: string }>();
    const wanted = this.newNames(asked, depth);
    if (wanted.size === 0) return found;
    const limits = depth === 'whole' ? WHOLE : GLANCE;
    let { files, characters } = limits;
    for (const filePath of ignoredSources(ignored, limits.entries)) {
      if (this.project.factsOf(filePath)) continue;
      if (--files < 0 || characters < 0) break;
      try {
        const { keys, length } = this.wordsOf(filePath);
        characters -= length;
        const source = keys.some((key) => wanted.has(key)) && readSource(filePath);
        if (source && !this.isCopy(filePath, source.text)) found.set(filePath, source);
      } catch (error) {
        if (!(error instanceof UnreadableFile)) throw error;
        if (error.message !== BINARY && stampOf(filePath)) this.problems.set(filePath, error.message);
      }
    }
    return found;
  }

  /** Rules also ask where keywords and the compilers' macros stand, which would bring in any source at all. */
  private newNames(asked: Iterable<number>, depth: SearchDepth): Set<number> {
    const names = new Set<number>();
    for (const key of asked) {
      const id = key >>> ROLE_BITS;
      if (this.sought.get(id) === depth || this.sought.get(id) === 'whole') continue;
      if (!(['macro', 'class', 'alias', 'declaration'] as const).some((role) => this.project.has(role, id))) continue;
      this.sought.set(id, depth);
      names.add(keyOf(NAME_ROLES.mention, id));
    }
    return names;
  }

  private wordsOf(filePath: string): Searched {
    let known = this.searched.get(filePath);
    if (!known || known.stamp !== stampOf(filePath)) {
      const { text, stamp } = readSource(filePath);
      known = { stamp, length: text.length, keys: mentionKeysIn(text) };
      this.searched.set(filePath, known);
    }
    return known;
  }

  /** An installed or staged copy of one of the project's files has no use that the original lacks. */
  private isCopy(filePath: string, text: string): boolean {
    if (!this.byBaseName) {
      this.byBaseName = new Map();
      for (const own of this.project.allPaths) {
        const name = path.basename(own);
        this.byBaseName.set(name, [...(this.byBaseName.get(name) ?? []), own]);
      }
    }
    return this.byBaseName.get(path.basename(filePath))?.some((own) => this.project.file(own).text === text) ?? false;
  }
}
