import { createRequire } from 'node:module';

export function digestOf(content: string | Uint8Array): string {
  // Loaded on demand: a run with no config and no cache should not pay for it.
  const crypto: typeof import('node:crypto') = createRequire(import.meta.url)('node:crypto');
  return crypto.createHash('sha256').update(content).digest('base64url');
}
