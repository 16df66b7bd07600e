// The one answer to "is this file vendored or generated?".
import path from 'node:path';
import { isWithin } from '../../core/config/lookup.js';
import { isGeneratedFolder, isVendoredFolder, saysGenerated } from '../../core/project/origin-signs.js';
import type { Origin } from '../../core/runner/results.js';
import type { Target } from '../engine/request.js';
import { submodulesOf } from './checkout.js';
import { GitAttributes } from './git-attributes.js';
import { statOf, upwards } from './paths.js';
import { textOrEmpty } from './read.js';
import { selectAll } from './selection.js';

type OriginOf = (filePath: string) => Origin | undefined;

/** To name a file or a folder is to claim it, so only the signs below a named place count. */
export async function originsIn(targets: readonly Target[], args: readonly string[], cwd: string): Promise<OriginOf> {
  const projects = targets.map(({ root }) => new ProjectOrigins(root)).sort((a, b) => b.root.length - a.root.length);
  const selections = (await selectAll(args, cwd)).filter(({ negated }) => !negated);
  const claimed = new Set(selections.map(({ file, folder }) => file ?? folder));
  const known = new Map<string, Origin | undefined>();
  return (filePath) => {
    if (!known.has(filePath) && !claimed.has(filePath)) {
      const project = projects.find(({ root }) => isWithin(root, filePath));
      const start = upwards(filePath).find((place) => claimed.has(place));
      known.set(filePath, project?.originOf(filePath, start ?? project.root));
    }
    return known.get(filePath);
  };
}

/** A name that only a pattern for a whole folder matches. */
const ANY_FILE = '\uffff';

class ProjectOrigins {
  readonly #attributes: GitAttributes;
  /** An archive has the files of its submodules, but no `.git` in them. */
  readonly #submodules: Set<string>;
  readonly #repositories = new Map<string, boolean>();

  constructor(readonly root: string) {
    this.#attributes = new GitAttributes(root);
    this.#submodules = submodulesOf(root);
  }

  originOf(filePath: string, start: string): Origin | undefined {
    const folders = upwards(path.dirname(filePath))
      .filter((folder) => folder.length > this.root.length)
      .reverse();
    const isBelowStart = (place: string) => place.length > start.length;
    for (const kind of ['vendored', 'generated'] as const) {
      const attributeOf = (file: string) => this.#attributes.valueOf(file, `linguist-${kind}`);
      const declared = attributeOf(filePath);
      if (declared === false) continue;
      const places = folders.filter((folder) => this.#marks(folder, kind));
      if (declared) places.push(folders.find((folder) => attributeOf(path.join(folder, ANY_FILE))) ?? filePath);
      if (kind === 'generated' && places.length === 0 && saysGenerated(textOrEmpty(filePath))) places.push(filePath);
      const place = places.find(isBelowStart);
      if (place) return { kind, place };
    }
    return undefined;
  }

  #marks(folder: string, kind: Origin['kind']): boolean {
    if (kind === 'generated') return isGeneratedFolder(path.basename(folder));
    if (isVendoredFolder(path.basename(folder)) || this.#submodules.has(folder)) return true;
    if (!this.#repositories.has(folder)) this.#repositories.set(folder, !!statOf(path.join(folder, '.git')));
    return this.#repositories.get(folder) === true;
  }
}
