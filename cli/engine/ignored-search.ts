import path from 'node:path';
import type { Configs } from '../../core/config/resolved.js';
import { keyOf, mentionKeysIn, NAME_ROLES, ROLE_BITS } from '../../core/project/facts.js';
import type { Project } from '../../core/project/project.js';
import type { LintMessage } from '../../core/runner/results.js';
import { ignoredSources } from '../files/ignored-sources.js';
import { BINARY, readSource, stampOf, UnreadableFile } from '../files/read.js';
import { IgnoredIncludes, includesIn } from './ignored-includes.js';
import { forcedIncludesOf } from './reached.js';

/** `glance` looks no further than `GLANCE`. */
export type SearchDepth = 'glance' | 'whole';

const DECLARING_ROLES = ['macro', 'class', 'alias', 'declaration'] as const;
const GLANCE = { entries: 2000, files: 200, characters: 1 << 20 };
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
  keys?: Int32Array;
  includes: string[];
}

/** Finds the sources that git ignores and that hold one of the project's names. They are built like any other. */
export class IgnoredSearch {
  /** Why a source could not be searched, by path. */
  readonly problems = new Map<string, string>();
  private readonly searched = new Map<string, Searched>();
  /** The names that have been looked for since `refresh`, and how far. */
  private readonly sought = new Map<number, SearchDepth>();
  private byBaseName: Map<string, string[]> | undefined;

  constructor(
    private readonly project: Project,
    private readonly configs: Configs,
  ) {}

  /** Makes the next search look again for every name. Only files that have changed are read again. */
  refresh(): void {
    this.sought.clear();
    this.byBaseName = undefined;
  }

  /** The files, not yet in the index, that hold a name which it was asked about, and that can see its declaration. */
  find(ignored: readonly string[], asked: Iterable<number>, depth: SearchDepth) {
    const found = new Map<string, { text: string; stamp: string }>();
    const limits = depth === 'whole' ? WHOLE : GLANCE;
    const [first] = ignoredSources(ignored, limits.entries);
    if (first === undefined) return found;
    const wanted = this.newNames(asked, depth);
    if (wanted.size === 0) return found;
    const includes = this.includesOfAll(ignored, limits);
    const graph = new IgnoredIncludes(this.project, includes);
    const seers = new Map<number, (filePath: string) => boolean>();
    const sees = (filePath: string, key: number) => {
      const homes = wanted.get(key);
      if (homes && !seers.has(key)) seers.set(key, graph.seersOf(homes));
      return seers.get(key)?.(filePath);
    };
    // Most files see nothing of the project, and their words are never listed.
    for (const filePath of [...includes.keys()].filter(graph.seersOf([...wanted.values()].flat()))) {
      const searched = this.searched.get(filePath) as Searched;
      searched.keys ??= mentionKeysIn(this.read(filePath)?.text ?? '');
      const source = searched.keys.some((key) => sees(filePath, key)) && this.read(filePath);
      if (source && !this.isCopy(filePath, source.text)) found.set(filePath, source);
    }
    return found;
  }

  private includesOfAll(ignored: readonly string[], limits: typeof WHOLE): Map<string, string[]> {
    const includes = new Map<string, string[]>();
    let { characters } = limits;
    for (const filePath of ignoredSources(ignored, limits.entries)) {
      if (this.project.factsOf(filePath)) continue;
      if (includes.size >= limits.files || characters < 0) break;
      let searched = this.searched.get(filePath);
      if (!searched || searched.stamp !== stampOf(filePath)) {
        const source = this.read(filePath);
        if (!source) continue;
        searched = { stamp: source.stamp, length: source.text.length, includes: includesIn(source.text) };
        this.searched.set(filePath, searched);
      }
      characters -= searched.length;
      includes.set(filePath, forcedIncludesOf(this.configs, filePath).concat(searched.includes));
    }
    return includes;
  }

  /** By key, the files that declare each name. Rules also ask about keywords and compilers' macros, which have none. */
  private newNames(asked: Iterable<number>, depth: SearchDepth): Map<number, string[]> {
    const names = new Map<number, string[]>();
    for (const key of asked) {
      const id = key >>> ROLE_BITS;
      if (this.sought.get(id) === depth || this.sought.get(id) === 'whole') continue;
      const homes = DECLARING_ROLES.flatMap((role) => this.project.pathsWith(role, id));
      if (homes.length === 0) continue;
      this.sought.set(id, depth);
      names.set(keyOf(NAME_ROLES.mention, id), homes);
    }
    return names;
  }

  private read(filePath: string): { text: string; stamp: string } | undefined {
    try {
      return readSource(filePath);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      if (error.message !== BINARY && stampOf(filePath)) this.problems.set(filePath, error.message);
      return undefined;
    }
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
