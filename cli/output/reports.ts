import path from 'node:path';
import type { LintResult } from '../../core/runner/results.js';
import { UsageError } from '../../core/usage-error.js';
import type { Formatter, FormatterContext } from '../../formatters/formatter.js';
import { builtInFormatters } from '../../formatters/index.js';
import { checkoutOf } from '../files/checkout.js';
import { statOf } from '../files/paths.js';
import { reasonOf } from '../files/system-error.js';
import type { Flags } from '../flags.js';
import type { Invocation } from '../invocation.js';
import { withFailuresOnce } from './failures.js';
import { formatRequestsOf } from './format-requests.js';
import { checkOutputFile, print, printToFile, type Stream } from './streams.js';

/** A hosting service knows files from the top of the checkout, even when the project is one of its submodules. */
const FOR_HOSTS = new Set(['sarif', 'github', 'gitlab']);

const FOR_PEOPLE = new Set(['pretty', 'stylish', 'compiler', 'html', 'github']);

export interface PlannedReport {
  name: string;
  formatter: Formatter;
  /** Absent for a report that goes to a standard stream. */
  file: string | undefined;
}

/**
 * Loads the formats asked for, ahead of the run so that a mistake costs no time and no file is fixed in vain.
 * `outputFile` takes the reports that name no file of their own.
 */
export async function planReports(
  { cwd, flags }: Invocation,
  outputFile: string | undefined,
): Promise<PlannedReport[]> {
  const reports: PlannedReport[] = [];
  for (const { name, file: typed } of formatRequestsOf(flags.format ?? ['pretty'], outputFile)) {
    const file = typed && path.resolve(cwd, typed);
    if (file) checkDestination(file, name, reports);
    reports.push({ name, formatter: await loadFormatter(name, cwd), file });
  }
  return reports;
}

export async function writeReports(
  reports: readonly PlannedReport[],
  results: readonly LintResult[],
  context: Omit<FormatterContext, 'color'>,
  { flags, stream }: { flags: Flags; stream: Stream },
): Promise<void> {
  for (const { name, formatter, file } of reports) {
    const root = FOR_HOSTS.has(name) ? checkoutOf(context.root) : context.root;
    let text: unknown;
    try {
      text = await formatter(FOR_PEOPLE.has(name) ? withFailuresOnce(results) : results, {
        ...context,
        root,
        color: !file && wantsColor(flags, stream),
      });
    } catch (error) {
      if (Object.hasOwn(builtInFormatters, name)) throw error;
      throw new UsageError(`the formatter '${name}' failed: ${reasonOf(error)}`);
    }
    if (typeof text !== 'string') throw new UsageError(`the formatter '${name}' must return a string`);
    const ended = text === '' || text.endsWith('\n') ? text : `${text}\n`;
    if (file) printToFile(file, ended);
    else await print(ended, stream);
  }
}

function checkDestination(file: string, name: string, earlier: readonly PlannedReport[]): void {
  const rival = earlier.find((report) => report.file === file);
  if (rival) {
    throw new UsageError(
      `'${rival.name}' and '${name}' would both write '${file}'; give each a file with -f NAME=FILE`,
    );
  }
  checkOutputFile(file);
}

async function loadFormatter(name: string, cwd: string): Promise<Formatter> {
  const builtIn = Object.hasOwn(builtInFormatters, name) && builtInFormatters[name];
  if (builtIn) return builtIn();

  const { defaultExport, importFrom } = await import('../../core/config/modules.js');
  const local = path.resolve(cwd, name);
  let formatter: unknown;
  try {
    formatter = defaultExport(await importFrom(cwd, statOf(local)?.isFile() ? local : name));
  } catch (error) {
    // A bare word that leads to no module is far more often a misspelt format than a missing package.
    const wasFound = error instanceof Error && error.cause !== undefined;
    if (wasFound || /[./\\]/.test(name)) throw new UsageError(`--format: ${reasonOf(error)}`);
    const { spellingAdvice } = await import('../../core/spelling.js');
    throw new UsageError(`unknown format '${name}'; ${spellingAdvice(name, Object.keys(builtInFormatters))}`);
  }
  if (typeof formatter === 'function') return formatter as Formatter;
  throw new UsageError(`the formatter '${name}' must have a function of (results, context) as its default export`);
}

function wantsColor(flags: Flags, stream: Stream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (flags.color) return true;
  if (flags['no-color'] || NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return process[stream].isTTY === true && TERM !== 'dumb';
}
