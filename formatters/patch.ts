import path from 'node:path';
import { formatPatch, structuredPatch } from 'diff';

/**
 * A unified diff for `git apply` or `patch -p1`, or '' for equal texts. Both tools match bytes, so the texts must
 * keep their byte-order mark, and the patch must be encoded as the file is.
 */
export function patchOf(relativePath: string, before: string, after: string): string {
  if (before === after) return '';
  const name = relativePath.replaceAll(path.sep, '/');
  const patch = structuredPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 3 });
  const text = formatPatch({ ...patch, isGit: true });
  // As git does, end a name that holds a space with a tab: `patch` would otherwise stop at the space.
  return name.includes(' ') ? text.replace(/\n(--- .*)\n(\+\+\+ .*)\n/, '\n$1\t\n$2\t\n') : text;
}
