import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Sarif from 'sarif';
import type { Region } from '../../core/runner/results.js';
import { wellFormed } from '../json-text.js';
import { pathWithin } from '../paths.js';

export const rootId = '%SRCROOT%';

export function fileUri(filePath: string): string {
  // A URL may hold these, but a URI may not.
  return pathToFileURL(filePath).href.replace(/[[\]^|]/g, (character) => encodeURIComponent(character));
}

/** Relative to the repository's root, which is how GitHub finds the file; absolute for one outside it. */
export function artifactOf(root: string, filePath: string, paths = path): Sarif.ArtifactLocation {
  const relative = pathWithin(root, filePath, paths);
  if (!relative) return { uri: fileUri(filePath) };
  const segments = wellFormed(relative).split(paths.sep);
  return { uri: segments.map((segment) => encodeURIComponent(segment)).join('/'), uriBaseId: rootId };
}

/** Forced into the valid range, because one bad region makes GitHub reject the whole file. */
export function sarifRegionOf(region: Region): Sarif.Region {
  const startLine = Math.max(1, region.line);
  const startColumn = Math.max(1, region.column);
  const endLine = Math.max(startLine, region.endLine);
  const endColumn = Math.max(endLine === startLine ? startColumn : 1, region.endColumn);
  return { startLine, startColumn, endLine, endColumn };
}
