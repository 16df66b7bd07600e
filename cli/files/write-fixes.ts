import { decode } from '../../core/source/encoding.js';
import type { FileChange } from '../engine/request.js';
import { uninterrupted } from './interrupts.js';
import { readBytes } from './read.js';
import { CHANGED, NotWritten, type Replacement, replaceFiles } from './replace.js';
import { reasonOf } from './system-error.js';

export interface Refusal {
  /** None of these was written. */
  group: readonly FileChange[];
  cause: NotWritten;
}

export interface WriteOutcome {
  refusals: Refusal[];
  /** Fixed files that had other names, which keep the old text. */
  unlinked: string[];
}

/** Writes each group whole or not at all. One that fails does not stop the others. */
export async function writeFixes(
  groups: readonly (readonly FileChange[])[],
  onInterrupt: (groupsDone: number) => void,
): Promise<WriteOutcome> {
  const outcome: WriteOutcome = { refusals: [], unlinked: [] };
  const write = (group: readonly FileChange[]) => {
    try {
      const replacements = group.map(replacementFor);
      replaceFiles(replacements);
      for (const { filePath, original } of replacements) {
        if ((original?.stats?.nlink ?? 1) > 1) outcome.unlinked.push(filePath);
      }
    } catch (error) {
      if (!(error instanceof NotWritten)) throw error;
      outcome.refusals.push({ group, cause: error });
    }
  };
  await uninterrupted(groups, write, onInterrupt);
  return outcome;
}

/** Encodes a change as the file on disk is encoded, provided that the file still holds the text that was fixed. */
export function replacementFor({ filePath, before, after }: FileChange): Replacement {
  let original: ReturnType<typeof readBytes>;
  try {
    original = readBytes(filePath);
  } catch (error) {
    throw new NotWritten(filePath, error instanceof Error && error.cause ? reasonOf(error.cause) : CHANGED);
  }
  const { text, encode } = decode(original.bytes);
  if (text !== before) throw new NotWritten(filePath, CHANGED);
  return { filePath, bytes: encode(after), original };
}
