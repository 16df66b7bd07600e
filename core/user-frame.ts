import { fileURLToPath } from 'node:url';

/** Compiled or bundled, all of cxxlint's code lies in `dist`. */
const OWN_FOLDER = fileURLToPath(import.meta.url).replace(/(?<=[\\/]dist[\\/])(?!.*[\\/]dist[\\/]).*/, '');

/** A frame of a stack, or the heading that Node puts above a syntax error's. */
const FRAME = /^(?:\s+at (?:.*? \(|async )?)?((?:file:\/\/|\/|[A-Za-z]:\\).*?):(\d+)(?::\d+\)?)?$/gm;

/** The innermost `file:line` of an error that lies in a plugin or a config, or in a package that those import. */
export function userFrameOf(error: unknown): string | undefined {
  const frames = Array.from(String((error as Error | undefined)?.stack).matchAll(FRAME), ([, name = '', line]) => {
    return `${name.startsWith('file:') ? fileURLToPath(name) : name}:${line}`;
  });
  return frames.find((frame) => !frame.startsWith(OWN_FOLDER));
}
