import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { digestOf } from '../../core/digest.js';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import { factKey, fileKey, INCLUDES_KEY } from '../../core/project/dependencies.js';
import { NAME_ROLES, ROLE_MASK, scan } from '../../core/project/facts.js';
import { stampOf } from '../files/read.js';
import { reasonOf } from '../files/system-error.js';
import { packagedText, version } from '../package.js';
import type { LintedFile } from './jobs.js';
import { type PackedFiles, pack, type ScannedFile, unpack } from './scanned.js';

const FOLDER = '.cxxlint-cache';
const DIGEST_LENGTH = digestOf('').length;
/** File systems keep coarse times: a file this young may change again without changing its stamp. */
const SETTLING_MILLISECONDS = 2000;
const MARK_MASK = 0xffff;

interface Stored {
  /** Of the program. */
  build: string;
  /** Of all that bears on every result: configs, plugins and build files. */
  settings: string;
  files: PackedFiles;
  /** JSON: the path, messages, unparsed places, dependency count and notices of each result. */
  results: string;
  dependencies: Int32Array;
}

type Row = [
  path: string,
  messages: LintedFile['messages'],
  unparsed: LintedFile['unparsed'],
  dependencyCount: number,
  notices: string[],
];

/** Each file's facts and results from the last run. Anything unreadable or from another build counts as no cache. */
export class Cache {
  private readonly location: string;
  private readonly build = buildStamp();
  private readonly started = Date.now();
  private readonly earlier = new Map<string, ScannedFile>();
  private readonly results = new Map<string, LintedFile>();
  /** The last run's results that no longer hold. */
  private outdated: readonly LintedFile[] = [];
  private files: readonly ScannedFile[] = [];
  private changed = false;

  constructor(
    private readonly root: string,
    private readonly settings: string,
    name = 'index',
  ) {
    this.location = path.join(root, FOLDER, name);
    const stored = this.load();
    if (stored?.build !== this.build) return;
    for (const file of unpack(stored.files)) this.earlier.set(file.path, file);
    if (stored.settings !== settings) return;
    let at = 0;
    for (const [filePath, messages, unparsed, count, notices] of JSON.parse(stored.results) as Row[]) {
      this.results.set(filePath, {
        path: filePath,
        messages,
        unparsed,
        notices,
        dependencies: stored.dependencies.subarray(at, at + count),
      });
      at += count;
    }
  }

  /** A file's facts, if it has not been written to since. */
  scanned(filePath: string): ScannedFile | undefined {
    const file = this.earlier.get(filePath);
    return file?.stamp && file.stamp === stampOf(filePath) ? file : undefined;
  }

  /** Forgets each result that depended on something that differs in the project as it is now. */
  reconcile(files: readonly ScannedFile[]): void {
    this.files = files;
    const isAsStored = (file: ScannedFile) => {
      const stored = this.earlier.get(file.path);
      return stored?.digest === file.digest && stored.stamp === this.stampToStore(file);
    };
    this.changed = files.length !== this.earlier.size || !files.every(isAsStored);
    if (!this.changed || this.results.size === 0) return;
    this.outdated = [...this.results.values()].filter(dependenceOn(dirtyKeys(this.earlier, files)));
    for (const { path: filePath } of this.outdated) this.results.delete(filePath);
  }

  /** A second cache, for the project as it was when some files held other texts. It takes over all that held then. */
  rewound(texts: ReadonlyMap<string, string | undefined>): Cache {
    const files = this.files.filter((file) => !texts.has(file.path));
    for (const [at, text] of texts) {
      if (text === undefined) continue;
      files.push({ ...scan(new Tokenized(at, text)), path: at, stamp: '', digest: digestOf(text), problem: '' });
    }
    const cache = new Cache(this.root, this.settings, 'since');
    cache.reconcile(files);
    const takeOver = (results: Iterable<LintedFile>, state: ReadonlyMap<string, ScannedFile>) => {
      const isOutdated = dependenceOn(dirtyKeys(state, files));
      for (const result of results) if (!isOutdated(result)) cache.results.set(result.path, result);
    };
    takeOver(this.outdated, this.earlier);
    takeOver(this.results.values(), new Map(this.files.map((file) => [file.path, file])));
    return cache;
  }

  linted(filePath: string): LintedFile | undefined {
    return this.results.get(filePath);
  }

  /** Gives a notice if the cache cannot be written. */
  save(fresh: readonly LintedFile[]): string | undefined {
    const lasting = fresh.filter(({ dependencies, messages }) => dependencies && !messages.some(({ fatal }) => fatal));
    if (!this.changed && lasting.length === 0) return undefined;
    for (const result of lasting) this.results.set(result.path, result);
    const results = [...this.results.values()];
    const rows = results.map(
      (result): Row => [
        result.path,
        result.messages,
        result.unparsed,
        result.dependencies?.length ?? 0,
        result.notices ?? [],
      ],
    );
    const dependencies = new Int32Array(rows.reduce((sum, row) => sum + row[3], 0));
    let at = 0;
    for (const result of results) {
      dependencies.set(result.dependencies ?? [], at);
      at += result.dependencies?.length ?? 0;
    }
    const files = pack(this.files.map((file) => ({ ...file, stamp: this.stampToStore(file), tokens: undefined })));
    const { build, settings } = this;
    const body = v8.serialize({ build, settings, files, results: JSON.stringify(rows), dependencies } satisfies Stored);
    const folder = path.dirname(this.location);
    const draft = `${this.location}.${process.pid}`;
    try {
      if (fs.mkdirSync(folder, { recursive: true })) fs.writeFileSync(path.join(folder, '.gitignore'), '*\n');
      fs.writeFileSync(draft, Buffer.concat([Buffer.from(digestOf(body)), body]));
      fs.renameSync(draft, this.location);
      return undefined;
    } catch (error) {
      if (fs.existsSync(draft)) fs.rmSync(draft);
      return `cannot write the cache in ${folder}: ${reasonOf(error)}`;
    }
  }

  private stampToStore({ stamp }: ScannedFile): string {
    return Number(stamp.slice(stamp.indexOf(':') + 1)) > this.started - SETTLING_MILLISECONDS ? '' : stamp;
  }

  private load(): Stored | undefined {
    try {
      const bytes = fs.readFileSync(this.location);
      const body = bytes.subarray(DIGEST_LENGTH);
      return bytes.toString('latin1', 0, DIGEST_LENGTH) === digestOf(body) ? v8.deserialize(body) : undefined;
    } catch {
      return undefined;
    }
  }
}

/** The version and the code, since two installations from git may share a version. */
function buildStamp(): string {
  return `${version()} ${digestOf(packagedText('dist/bundle/bin.cjs'))}`;
}

/** Makes a test of whether a result depends on any of the keys. */
function dependenceOn(keys: ReadonlySet<number>): (result: LintedFile) => boolean {
  // There may be millions of dependencies, and this table rules most of them out quicker than the set.
  const marks = new Uint8Array(MARK_MASK + 1);
  for (const key of keys) marks[key & MARK_MASK] = 1;
  return ({ dependencies = [] }) => {
    for (let at = 0; at < dependencies.length; at++) {
      const key = dependencies[at] as number;
      if (marks[key & MARK_MASK] && keys.has(key)) return true;
    }
    return false;
  };
}

/** The keys, as `Trace` records them, whose answers may differ between two states of a project. */
function dirtyKeys(earlier: ReadonlyMap<string, ScannedFile>, files: readonly ScannedFile[]): Set<number> {
  const dirty = new Set<number>();
  const now = new Map(files.map((file) => [file.path, file]));
  for (const filePath of new Set([...earlier.keys(), ...now.keys()])) {
    const before = earlier.get(filePath);
    const after = now.get(filePath);
    if (before?.digest === after?.digest) continue;
    const file = fileKey(filePath);
    dirty.add(file);
    if (!before?.digest || !after?.digest || String(before.includes) !== String(after.includes))
      dirty.add(INCLUDES_KEY);
    const differing = new Set(before?.keys);
    for (const key of after?.keys ?? []) if (!differing.delete(key)) differing.add(key);
    for (const key of differing) dirty.add(key).add(factKey(file, key));
  }
  const macros = [...dirty].filter((key) => (key & ROLE_MASK) === NAME_ROLES.macro);
  const mentions = new Set(macros.map((key) => (key & ~ROLE_MASK) | NAME_ROLES.mention));
  for (const file of mentions.size > 0 ? files : []) {
    if (file.keys.some((key) => mentions.has(key))) dirty.add(fileKey(file.path));
  }
  return dirty;
}
