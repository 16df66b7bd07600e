import fs from 'node:fs';
import path from 'node:path';
import { stampFrom, stampOf } from './read.js';
import { reasonOf } from './system-error.js';

export interface Replacement {
  /** With symbolic links resolved, which is how the links survive. */
  filePath: string;
  bytes: Uint8Array;
  /** The file as it was read. Absent for a new one. */
  original?: { bytes: Uint8Array; stats?: fs.Stats };
}

/** Says which file of a group stood in the way, and why. */
export class NotWritten extends Error {
  override readonly name = 'NotWritten';

  constructor(
    readonly filePath: string,
    reason: string,
  ) {
    super(reason);
  }
}

export const CHANGED = 'it changed while cxxlint was running';

let temporaries = 0;

/**
 * Replaces all of the files or none. Whatever takes time or space is done beside them first, and only renames
 * touch them. It never yields, so a signal that has a handler waits until the group is whole.
 */
export function replaceFiles(group: readonly Replacement[]): void {
  const scratch = new Set<string>();
  const beside = (filePath: string) => {
    const name = path.join(path.dirname(filePath), `.cxxlint-${process.pid}-${Date.now()}-${temporaries++}.tmp`);
    scratch.add(name);
    return name;
  };

  try {
    const staged = group.map((replacement, position) =>
      blaming(replacement.filePath, () => {
        const { filePath, bytes, original } = replacement;
        if (original?.stats) checkWritable(filePath, original.stats);
        const fresh = writeNew(beside(filePath), bytes, original?.stats);
        // No rename can fail after the last one, so that one is never undone.
        const backup =
          original && position < group.length - 1 ? backUp(filePath, original, beside(filePath)) : undefined;
        return { filePath, fresh, backup };
      }),
    );
    for (const { filePath, original } of group) {
      if (stampOf(filePath) !== (original?.stats && stampFrom(original.stats))) throw new NotWritten(filePath, CHANGED);
    }
    for (const [position, { filePath, fresh }] of staged.entries()) {
      try {
        fs.renameSync(fresh, filePath);
        scratch.delete(fresh);
      } catch (error) {
        const troubles = staged.slice(0, position).flatMap((done) => restore(done.filePath, done.backup, scratch));
        throw new NotWritten(filePath, [reasonOf(error), ...troubles].join('; '));
      }
    }
  } finally {
    for (const name of scratch) removeIfPossible(name);
  }
}

function blaming<Result>(filePath: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new NotWritten(filePath, reasonOf(error));
  }
}

/** A rename needs only the folder's permission, and root needs none, so the file's own is checked here. */
function checkWritable(filePath: string, { mode }: fs.Stats): void {
  if ((mode & 0o222) === 0) throw new Error('it is read-only');
  fs.accessSync(filePath, fs.constants.W_OK);
  try {
    fs.accessSync(path.dirname(filePath), fs.constants.W_OK);
  } catch {
    throw new Error('its folder is not writable, so it cannot be replaced atomically');
  }
}

function writeNew(name: string, bytes: Uint8Array, like: fs.Stats | undefined): string {
  const descriptor = fs.openSync(name, 'wx', like ? 0o600 : 0o666);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (like) {
      copyOwner(descriptor, like);
      fs.fchmodSync(descriptor, like.mode & 0o7777);
    }
    // Some file systems report a full disk only now, and a crash must not leave the new name on empty blocks.
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  return name;
}

function copyOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  for (const owner of [uid, -1]) {
    try {
      fs.fchownSync(descriptor, owner, gid);
      return;
    } catch {
      // Only root may give a file away, and only a member may give it to a group.
    }
  }
}

function backUp(filePath: string, original: NonNullable<Replacement['original']>, name: string): string {
  try {
    fs.linkSync(filePath, name);
    return name;
  } catch {
    // Not every file system has hard links.
    return writeNew(name, original.bytes, original.stats);
  }
}

/** Undoes one replacement. Gives what the user must be told if even that fails. */
function restore(filePath: string, backup: string | undefined, scratch: Set<string>): string[] {
  try {
    if (backup) {
      scratch.delete(backup);
      fs.renameSync(backup, filePath);
    } else fs.unlinkSync(filePath);
    return [];
  } catch (error) {
    return [
      `'${filePath}' could not be put back (${reasonOf(error)})${backup ? `, so restore it from '${backup}'` : ''}`,
    ];
  }
}

function removeIfPossible(name: string): void {
  try {
    fs.unlinkSync(name);
  } catch {
    // It may never have been made, and the failure that led here is the one to report.
  }
}
