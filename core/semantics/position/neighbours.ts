import { type Branch, continuesConditional, opensConditional } from '../../preprocessor/directives.js';
import type { SourceFile } from '../../project/source-file.js';

const MAX_STEPS = 200;

/**
 * The code tokens that come right before (`step` -1) or after (1) a token in some build: `#if` branches can give it
 * several. An index outside the code stands for the file's edge. Absent when there are too many to follow.
 */
export function neighboursOf(file: SourceFile, index: number, step: 1 | -1): number[] | undefined {
  const { tokens } = file;
  const { directives, code } = tokens;
  const numberOf = (offset: number) => tokens.directiveBefore(offset);
  const nearest = numberOf(code.start(index)) + (step > 0 ? 1 : 0);
  const gap = step > 0 ? index + 1 : index;
  if (directives[nearest]?.at !== gap) return [index + step];
  const found = new Set<number>();
  /** Gaps to look across: the code index after the gap, and the directive to be crossed next. */
  const gaps = new Map([[nearest, gap]]);
  const cross = (from: number) => gaps.set(from + step, directives[from]?.at ?? 0);

  for (const [number, at] of gaps) {
    if (gaps.size > MAX_STEPS) return undefined;
    const directive = directives[number];
    if (directive?.at !== at) {
      found.add(step > 0 ? at : at - 1);
      continue;
    }
    const { name } = directive;
    const enters = step > 0 ? opensConditional(name) : name === 'endif';
    const branch = name === 'endif' ? directives[number - 1]?.branch : directive.branch;
    if (!branch || !(enters || continuesConditional(name))) {
      cross(number);
      continue;
    }
    const { branches } = branch.conditional;
    const last = branches.at(-1) as Branch;
    if (enters) for (const one of branches) if (!one.dead) cross(numberOf(step > 0 ? one.start : one.end));
    if (!enters || last.condition !== 'else') cross(numberOf(step > 0 ? last.end : (branches[0] as Branch).start));
  }
  return [...found];
}
