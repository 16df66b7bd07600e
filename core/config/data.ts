import fs from 'node:fs';
import { decode } from '../source/encoding.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function listOf<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value as T];
}

export function isFile(filePath: string): boolean {
  try {
    return fs.statSync(filePath, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // A name below a file, a symlink loop or a closed folder.
    return false;
  }
}

/** Windows PowerShell writes UTF-16 by default, and Notepad a byte-order mark or the system's code page. */
export function readDataFile(filePath: string): string {
  return decode(fs.readFileSync(filePath)).text;
}
