/** A mistake in the command line or a config. Its message gives the cause and the next step; the exit code is 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
