import type { ResolveHook } from 'node:module';

/** Hands a reloaded module's query on to its relative imports, so that Node reads those afresh too. */
export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const resolved = await nextResolve(specifier, context);
  const query = /\?cxxlint=\d+$/.exec(context.parentURL ?? '')?.[0];
  const inherits = query && specifier.startsWith('.') && !resolved.url.includes('?');
  return inherits ? { ...resolved, url: resolved.url + query } : resolved;
};
