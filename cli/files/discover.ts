import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { UsageError } from '../../core/usage-error.js';
import type { Target } from '../engine/request.js';
import { GitIgnore } from './git-ignore.js';
import { kindOf } from './kinds.js';
import { realPath } from './paths.js';
import { isCommonGround, projectsOf, type SelectedProject } from './projects.js';
import { covers, type Selection, selectAll } from './selection.js';
import { type Walked, type WalkedFile, walk } from './walk.js';

export interface DiscoverOptions {
  cwd: string;
  /** False lints what git ignores too. */
  ignore?: boolean;
}

/** How far to look around a file that belongs to no project: in folder entries, and in files kept. */
const NEIGHBOURHOOD = { entries: 10_000, files: 1000 };

/** Turns paths and globs into the files to lint, grouped by project. */
export async function discover(args: readonly string[], options: DiscoverOptions): Promise<Target[]> {
  const selections = await selectAll(args, options.cwd);
  const claimed = new Set<string>();
  return projectsOf(selections.filter(({ negated }) => !negated)).map((project) => {
    const files = new ProjectFiles(project, options);
    const linted: string[] = [];
    for (const selection of project.selections) {
      const removals = selections.slice(selections.indexOf(selection)).filter(({ negated }) => negated);
      for (const filePath of files.selectedBy(selection)) {
        if (claimed.has(filePath) || removals.some((removal) => covers(removal, filePath))) continue;
        claimed.add(filePath);
        linted.push(filePath);
      }
    }
    return files.target(linted);
  });
}

/** The project around one file, which need not exist. Nothing is linted if git ignores the file. */
export async function targetAround(filePath: string, options: { ignore?: boolean } = {}): Promise<Target> {
  const file = realPath(path.resolve(filePath));
  const selection = { argument: filePath, folder: path.dirname(file), file };
  const [project] = projectsOf([selection]) as [SelectedProject];
  const files = new ProjectFiles(project, { ...options, cwd: selection.folder });
  return files.target(files.selectedBy(selection));
}

class ProjectFiles {
  readonly #project: SelectedProject;
  readonly #boundary: string;
  readonly #gitIgnore: GitIgnore;
  readonly #ignoring: boolean;
  readonly #walks = new Map<string, Walked>();

  constructor(project: SelectedProject, { cwd, ignore = true }: DiscoverOptions) {
    const here = realPath(cwd);
    this.#project = project;
    // In an unpacked archive nothing marks the top, and the working folder is the best sign of it.
    this.#boundary = !project.mark && isWithin(here, project.root) && !isCommonGround(here) ? here : project.root;
    this.#gitIgnore = new GitIgnore(this.#boundary);
    this.#ignoring = ignore;
  }

  selectedBy({ argument, folder, file, glob }: Selection): string[] {
    if (file) return !this.#ignoring || this.#gitIgnore.around(file, false) ? [file] : [];
    const matches = ({ route }: WalkedFile) =>
      (glob?.spellsExtension || kindOf(route) === 'source') && (!glob || glob.matches(route));
    const search = (ignoring: boolean) => this.#walk(folder, ignoring, glob?.spellsExtension);
    const { files, unreadable } = search(this.#ignoring);
    const found = files.filter(matches);
    if (glob && found.length === 0 && !search(false).files.some(matches)) {
      throw new UsageError(`no C or C++ file matches '${argument}'; check the pattern, or name a folder`);
    }
    // A link must not lead a fix out of the project.
    const inside = found.map(({ filePath }) => filePath).filter((filePath) => isWithin(this.#boundary, filePath));
    // Reading a folder that cannot be listed fails in turn, which reports the gap.
    return glob ? inside : inside.concat(unreadable);
  }

  target(linted: string[]): Target {
    const indexed = new Set(linted);
    const buildFiles = new Set<string>();
    const extensionless = new Set<string>();
    const walks = linted.length > 0 ? this.#everything() : [];
    for (const { filePath, route } of walks.flatMap(({ files }) => files)) {
      const kind = kindOf(path.posix.basename(route));
      (kind === 'build' ? buildFiles : kind ? indexed : extensionless).add(filePath);
    }
    return {
      root: this.#project.root,
      linted: linted.sort(),
      indexed: [...indexed].sort(),
      buildFiles: [...buildFiles].sort(),
      extensionless: [...extensionless].sort(),
      gitIgnored: [...new Set(walks.flatMap(({ ignored }) => ignored))].sort(),
      notices: [...new Set(this.#gitIgnore.notices)],
    };
  }

  #everything(): Walked[] {
    const { root, mark, selections } = this.#project;
    if (mark && !isCommonGround(root)) return [this.#walk(root, true)];
    const whole = new Set(selections.filter(({ file }) => !file).map(({ folder }) => folder));
    return [...new Set(selections.map(({ folder }) => folder))].map((folder) =>
      whole.has(folder) ? this.#walk(folder, true) : this.#neighbours(folder),
    );
  }

  #neighbours(folder: string): Walked {
    const budget = isCommonGround(folder) ? 1 : NEIGHBOURHOOD.entries;
    const found = walk(folder, { boundary: folder, gitIgnore: this.#gitIgnore, wants: isKnown, budget });
    return { ...found, files: found.files.slice(0, NEIGHBOURHOOD.files) };
  }

  #walk(folder: string, ignoring: boolean, anyName = false) {
    const key = `${ignoring} ${anyName} ${folder}`;
    const gitIgnore = ignoring ? this.#gitIgnore : undefined;
    const found =
      this.#walks.get(key) ??
      walk(folder, { boundary: this.#boundary, gitIgnore, wants: anyName ? () => true : isKnown });
    this.#walks.set(key, found);
    return found;
  }
}

function isKnown(name: string): boolean {
  return kindOf(name) !== undefined || !name.includes('.');
}
