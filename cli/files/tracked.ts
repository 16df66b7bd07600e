import path from 'node:path';
import { GitFailure, gitList } from './git.js';
import { statOf, withSeparator, withSlashes } from './paths.js';

/** What one repository tracks. Git is asked at the first question, which many runs never put. */
export class TrackedFiles {
  readonly #repository: string;
  readonly #gitFolder: string;
  readonly #notices: string[];
  #names: Set<string> | undefined;

  /** If git cannot tell, nothing counts as tracked, and `notices` gets the reason. */
  constructor(repository: string, gitFolder: string, notices: string[]) {
    this.#repository = repository;
    this.#gitFolder = gitFolder;
    this.#notices = notices;
  }

  get isListed(): boolean {
    return !!this.#names;
  }

  /** Whether it is a tracked file, a submodule, or a folder that holds one. */
  has(entry: string): boolean {
    this.#names ??= this.#list();
    const name = withSlashes(entry.slice(withSeparator(this.#repository).length));
    // On macOS git composes the accents that the file system may keep apart.
    return this.#names.has(name) || this.#names.has(name.normalize());
  }

  #list(): Set<string> {
    const names = new Set<string>();
    if (!statOf(path.join(this.#gitFolder, 'index'))) return names;
    try {
      for (const file of gitList(this.#repository, ['ls-files', '-z'])) {
        for (let name = file; name !== '.' && !names.has(name); name = path.posix.dirname(name)) names.add(name);
      }
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
      this.#notices.push(`${error.message}; so tracked files that .gitignore matches were not linted`);
    }
    return names;
  }
}
