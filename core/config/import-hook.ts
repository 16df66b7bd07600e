// Node's hook for the imports of plugins and configs. It runs in a thread of its own, and imports nothing of ours.
import type { ResolveHook } from 'node:module';

/** In the bundle, where this file lies beside it. */
const OWN_ENTRY = new URL('./index.js', import.meta.url).href;

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  let resolved: Awaited<ReturnType<ResolveHook>>;
  try {
    resolved = await nextResolve(specifier, context);
  } catch (error) {
    // Node never looks among the globally installed packages.
    if (specifier === 'cxxlint') return { url: OWN_ENTRY, shortCircuit: true };
    throw error;
  }
  // A reloaded module's query goes on to its relative imports, so that Node reads those afresh too.
  const query = /\?cxxlint=\d+$/.exec(context.parentURL ?? '')?.[0];
  const inherits = query && specifier.startsWith('.') && !resolved.url.includes('?');
  return inherits ? { ...resolved, url: resolved.url + query } : resolved;
};
