import type { Formatter } from './formatter.js';

/** Each format loads on demand, so that a run pays only for those it prints. */
export const builtInFormatters: Record<string, () => Promise<Formatter>> = {
  json: async () => (await import('./json.js')).json,
};
