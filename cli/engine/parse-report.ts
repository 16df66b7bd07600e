import path from 'node:path';
import type { RunRequest } from './request.js';
import { Workspace } from './workspace.js';

export interface ParseReport {
  files: number;
  filesWithErrors: number;
  lines: number;
  linesInErrors: number;
  /** A file that cannot be read at all has one entry, with a `message`. */
  errors: { file: string; line: number; endLine: number; message?: string }[];
}

/** Parses every linted file whole, in all its views. */
export async function parseReport(request: RunRequest): Promise<ParseReport> {
  const report: ParseReport = { files: 0, filesWithErrors: 0, lines: 0, linesInErrors: 0, errors: [] };
  for (const target of request.targets) {
    const workspace = await Workspace.open(target, request);
    const readable = workspace.linted.filter((filePath) => !workspace.problems.has(filePath));
    const parsed = await workspace.map('parse', readable).finally(() => workspace.close());
    const byPath = new Map(parsed.map((result) => [result.path, result]));
    for (const filePath of workspace.linted) {
      const unread = { line: 1, endLine: 1, message: workspace.problems.get(filePath) };
      const { lines = 0, linesInErrors = 0, errors = [unread] } = byPath.get(filePath) ?? {};
      report.files++;
      report.filesWithErrors += Number(errors.length > 0);
      report.lines += lines;
      report.linesInErrors += linesInErrors;
      for (const error of errors) report.errors.push({ file: path.relative(request.config.cwd, filePath), ...error });
    }
  }
  return report;
}
