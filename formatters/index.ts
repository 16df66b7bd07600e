import type { Formatter } from './formatter.js';

/** Each format loads on demand, so that a run pays only for those it prints. */
export const builtInFormatters: Record<string, () => Promise<Formatter>> = {
  pretty: async () => (await import('./pretty/index.js')).pretty,
  stylish: async () => (await import('./stylish.js')).stylish,
  compiler: async () => (await import('./compiler.js')).compiler,
  json: async () => (await import('./json.js')).json,
  sarif: async () => (await import('./sarif/index.js')).sarif,
  github: async () => (await import('./github.js')).github,
  gitlab: async () => (await import('./gitlab.js')).gitlab,
  junit: async () => (await import('./junit.js')).junit,
  checkstyle: async () => (await import('./checkstyle.js')).checkstyle,
  html: async () => (await import('./html/index.js')).html,
};
