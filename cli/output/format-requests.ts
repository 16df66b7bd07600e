import { UsageError } from '../../core/usage-error.js';

export interface FormatRequest {
  name: string;
  /** As typed. Absent for a standard stream. */
  file: string | undefined;
}

/** Reads each `-f NAME` or `-f NAME=FILE`. `outputFile` takes those that name no file of their own. */
export function formatRequestsOf(formats: readonly string[], outputFile: string | undefined): FormatRequest[] {
  return [...new Set(formats)].map((format) => {
    const [, name = '', ownFile] = /^([^=]*)(?:=(.*))?$/s.exec(format) ?? [];
    if (!name || ownFile === '') throw new UsageError(`'-f ${format}' is incomplete; write -f NAME or -f NAME=FILE`);
    const file = ownFile ?? outputFile;
    return { name, file: file === '-' ? undefined : file };
  });
}
