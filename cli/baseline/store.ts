import path from 'node:path';
import { decode } from '../../core/source/encoding.js';
import { UsageError } from '../../core/usage-error.js';
import { uninterrupted } from '../files/interrupts.js';
import { BASELINE_NAME } from '../files/kinds.js';
import { realPath, statOf, withSlashes } from '../files/paths.js';
import { readBytes } from '../files/read.js';
import { NotWritten, replaceFiles } from '../files/replace.js';
import { reasonOf } from '../files/system-error.js';
import type { Entry } from './entries.js';

const VERSION = 1;
const FIELDS = ['file', 'rule', 'code', 'context'] as const;

/** One project's `cxxlint-suppressions.json`, which need not exist. */
export class Baseline {
  readonly filePath: string;
  readonly entries: readonly Entry[] = [];
  readonly #original: ReturnType<typeof readBytes> | undefined;

  constructor(readonly root: string) {
    this.filePath = path.join(root, BASELINE_NAME);
    if (!statOf(this.filePath)) return;
    try {
      this.#original = readBytes(this.filePath, Number.POSITIVE_INFINITY);
    } catch (error) {
      const cause = error instanceof Error && error.cause;
      throw new UsageError(`cannot read '${this.filePath}': ${cause ? reasonOf(cause) : 'it is not a regular file'}`);
    }
    this.entries = parse(decode(this.#original.bytes).text, this.filePath);
  }

  get exists(): boolean {
    return this.#original !== undefined;
  }

  /** How entries name a file. */
  nameOf(filePath: string): string {
    return withSlashes(path.relative(this.root, filePath));
  }

  async save(entries: readonly Entry[]): Promise<void> {
    const text = serialise(entries);
    if (this.exists && text === serialise(this.entries)) return;
    const replacement = { filePath: realPath(this.filePath), bytes: Buffer.from(text), original: this.#original };
    try {
      await uninterrupted([[replacement]], replaceFiles);
    } catch (error) {
      if (!(error instanceof NotWritten)) throw error;
      throw new UsageError(`cannot write '${this.filePath}': ${error.message}`);
    }
  }
}

/** Sorted, with one entry a line, so that diffs are small and branches merge. Fields that people add stay. */
function serialise(entries: readonly Entry[]): string {
  const lines = entries
    .map(({ file, rule, code, context, ...notes }) => Object.entries({ file, rule, code, context, ...notes }))
    .map((fields) => fields.map((field) => field.map((part) => JSON.stringify(part)).join(': ')).join(', '))
    .sort()
    .map((fields) => `    { ${fields} }`);
  const list = lines.length > 0 ? `[\n${lines.join(',\n')}\n  ]` : '[]';
  return `{\n  "version": ${VERSION},\n  "suppressions": ${list}\n}\n`;
}

function parse(text: string, filePath: string): Entry[] {
  const damaged = (fault: string) =>
    new UsageError(`'${filePath}' ${fault}; restore it from version control, or delete it and run --suppress-all`);
  let stored: { version?: unknown; suppressions?: unknown } | null;
  try {
    // Deleting the last entry by hand leaves a comma behind.
    stored = JSON.parse(text.replace(/,(\s*\]\s*\}\s*)$/, '$1'));
  } catch (error) {
    const fault = reasonOf(error).replace(/\s+/g, ' ');
    throw damaged(/^<{7}/m.test(text) ? 'holds an unresolved merge conflict' : `is not JSON (${fault})`);
  }
  const { version, suppressions } = stored ?? {};
  if (typeof version === 'number' && version > VERSION) {
    throw new UsageError(
      `'${filePath}' has version ${version}, and this cxxlint reads up to ${VERSION}; upgrade cxxlint`,
    );
  }
  if (version !== VERSION) throw damaged("has no valid 'version'");
  if (!Array.isArray(suppressions)) throw damaged("has no 'suppressions' list");
  for (const [index, entry] of suppressions.entries()) {
    const lacking = FIELDS.find((field) => typeof entry?.[field] !== 'string');
    if (lacking) throw damaged(`has no '${lacking}' in entry ${index + 1}`);
  }
  return suppressions;
}
