import { UsageError } from '../core/usage-error.js';
import { parseArguments } from './arguments.js';
import { loadCommand } from './commands/index.js';
import { tell } from './output/streams.js';

/** Runs the command line and gives its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  process.once('beforeExit', reportStall);
  try {
    const invocation = await parseArguments(argv, workingFolder());
    const command = await loadCommand(invocation.flags);
    return (await command(invocation)) ?? 0;
  } catch (error) {
    tell(describe(error));
    return 2;
  } finally {
    process.off('beforeExit', reportStall);
  }
}

/** With nothing left to wait for, Node would end with exit code 0, and the run would pass for a clean one. */
function reportStall(): void {
  tell('the run did not finish: a config, a plugin or a formatter waits for a promise that never settles');
  process.exitCode = 2;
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
