import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { userFrameOf } from '../user-frame.js';
import { causeOf } from './place.js';

/** What went wrong in loading some scripts, and in which of them. */
export function describeLoadFailure(error: unknown, scripts: readonly string[]): string {
  const place = (error instanceof SyntaxError && firstSyntaxError(scripts, error.message)) || userFrameOf(error);
  return place ? `${causeOf(error)} (at ${place})` : causeOf(error);
}

/** Node keeps the place of a syntax error in an ES module to itself, but `--check` prints it, and runs no code. */
function firstSyntaxError(scripts: readonly string[], message: string): string | undefined {
  for (const script of scripts) {
    const input = fs.readFileSync(script, 'utf8');
    const isModule = script.endsWith('.mjs') || /^\s*(import|export)\b/m.test(input);
    const args = [`--input-type=${isModule ? 'module' : 'commonjs'}`, '--check'];
    const { stderr } = spawnSync(process.execPath, args, { input, encoding: 'utf8', windowsHide: true });
    const line = stderr?.includes(message) && /^\[stdin\]:(\d+)/m.exec(stderr)?.[1];
    if (line) return `${script}:${line}`;
  }
  return undefined;
}
