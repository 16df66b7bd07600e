import { NAME, STRING } from './symbols.js';
import { PLAIN, type TokenStream } from './token-stream.js';

/** The end of a run of strings and macros with at least one string in it, else `at`. */
export function pastStrings(s: TokenStream, at: number): number {
  let hasString = false;
  let end = at;
  for (; ; end = s.at(end) === NAME ? s.pastUse(end) : end + 1) {
    if (s.at(end) === STRING) hasString = true;
    else if (s.at(end) !== NAME || (!hasString && end > at + 64)) break;
    else if (
      s.macroLikeness(end) === PLAIN &&
      s.at(s.pastUse(end)) !== STRING &&
      (s.at(end - 1) !== STRING || s.startsLine(end))
    )
      break;
  }
  return hasString ? end : at;
}

export function strings(s: TokenStream, from: number): number {
  const end = pastStrings(s, from);
  if (end <= from + 1) return end;
  const second = s.at(from) === NAME ? s.pastUse(from) : from + 1;
  if (s.at(second) !== STRING) s.after(second, ' ""');
  for (let at = from; at < end; at++) {
    if (s.at(at) !== NAME) continue;
    s.before(at, ' ');
    if (s.pastUse(at) > at + 1) at = s.replace(at, s.pastUse(at), '_') - 1;
    s.after(at + 1, ' ');
  }
  return end;
}
