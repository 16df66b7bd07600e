/** Stands alone so that the bundled command, which is a script and cannot import, can replace it. */
export function nativeImport(url: string): Promise<Record<string, unknown>> {
  return import(url);
}
