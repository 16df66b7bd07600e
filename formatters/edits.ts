import type { Edit, Fix } from '../core/runner/results.js';

export function editsByFile(fix: Fix): Map<string, Edit[]> {
  const files = new Map<string, Edit[]>();
  for (const edit of fix.edits) {
    const edits = files.get(edit.filePath);
    if (edits) edits.push(edit);
    else files.set(edit.filePath, [edit]);
  }
  return files;
}
