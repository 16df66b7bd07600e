import { UsageError } from '../usage-error.js';

/** Where a setting was written: a file or a flag, and the keys that lead to it. */
export class Place {
  constructor(
    readonly source: string,
    private readonly keys: readonly (string | number)[] = [],
  ) {}

  at(...keys: (string | number)[]): Place {
    return new Place(this.source, [...this.keys, ...keys]);
  }

  error(problem: string): UsageError {
    const keys = this.keys.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key));
    return new UsageError([this.source, keys.join(''), problem].filter(Boolean).join(': '));
  }
}

/** What was thrown, without the stack or the excerpt that loaders append. */
export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n', 1).join('');
}
