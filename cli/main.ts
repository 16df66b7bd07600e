import { UsageError } from '../core/usage-error.js';
import { parseArguments } from './arguments.js';
import { tell } from './output/streams.js';

/** Runs the command line and gives its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    const { invocation, load } = await parseArguments(argv, workingFolder());
    const { command } = await load();
    return (await command(invocation)) ?? 0;
  } catch (error) {
    tell(describe(error));
    return 2;
  }
}

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    throw new UsageError('the working folder no longer exists; change to one that does');
  }
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return `internal error: ${String(error)}`;
  // One that crossed from a worker thread has lost its class.
  if (error instanceof UsageError || error.name === 'UsageError') return error.message;
  if (process.env.CXXLINT_DEBUG) return `internal error: ${error.stack}`;
  return `internal error: ${error.message}; run with CXXLINT_DEBUG=1 for the details to put in a bug report`;
}
