import { createRequire } from 'node:module';

const FILES_WORTH_IT = 50;
/** From here on a run is long enough for some inlining to pay. */
const FILES_OF_LONG_RUN = 3000;

/**
 * A run lasts seconds, and Node 20 has no quick optimising compiler: its slow one, inlining freely, would finish most
 * hot functions after they are needed. The setting is for the whole process, so only the command applies it; and it
 * costs Node its own modules' compiled code, so a small run goes without.
 */
export function tuneCompiler(fileCount: number): void {
  if (fileCount < FILES_WORTH_IT || Number.parseInt(process.versions.node, 10) > 20) return;
  const v8: typeof import('node:v8') = createRequire(import.meta.url)('node:v8');
  v8.setFlagsFromString(fileCount < FILES_OF_LONG_RUN ? '--no-turbo-inlining' : '--max-inlined-bytecode-size=40');
}
