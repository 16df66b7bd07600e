import { callArguments } from './arguments.js';
import { pastAttribute } from './attributes.js';
import { expressions } from './expressions.js';
import { initializers } from './lists.js';
import { qualifiedName, templateKeyword } from './names.js';
import { END, NAME, NUMBER } from './symbols.js';
import { FAILED, LIKELY, type TokenStream } from './token-stream.js';

export function postfixes(s: TokenStream, from: number): number {
  for (let at = from; at !== FAILED; ) {
    const symbol = s.at(at);
    if (symbol === '(') at = s.defer(at, callArguments);
    else if (symbol === '[' && pastAttribute(s, at) === FAILED) at = s.defer(at, initializers);
    else if (symbol === '.' || symbol === '->') at = member(s, at + 1);
    else if (symbol === '++' || symbol === '--') {
      if (s.at(at + 1) === NAME && s.startsLine(at)) return at;
      at++;
    } else if (symbol === '...' && /^([,;]|<end>)$/.test(s.at(at + 1))) at++;
    else if (symbol === '<<' && s.at(at + 1) === '<') at = kernelLaunch(s, at);
    else if (symbol === NAME && isSuffix(s, at)) at = s.replace(at, s.pastUse(at));
    else return at;
  }
  return FAILED;
}

/** A macro after an operand that adds nothing to it, or a unit or a member. */
function isSuffix(s: TokenStream, at: number): boolean {
  if (s.startsLine(at) || s.source.isParameter(at)) return false;
  const kind = s.kind(at);
  if (kind) return kind.role === 'decoration' || kind.startsWithOperator;
  return s.at(at - 1) === NUMBER && /^[A-Z_]+$/.test(s.text(at)) && !/^(\(|<name>|<number>)$/.test(s.at(at + 1));
}

function member(s: TokenStream, from: number): number {
  let at = s.at(from) === 'template' ? templateKeyword(s, from) : from;
  if (s.at(at + 1) === NAME && s.at(at + 2) === '<' && s.macroLikeness(at) >= LIKELY) at = s.replace(at, at + 1);
  const mark = s.journal.length;
  const end = qualifiedName(s, at, true);
  if (s.at(end - 2) !== '~' || end === at + 2) return end;
  s.journal.length = mark;
  return s.replace(at, end, '_');
}

/** `kernel<<<grid, block>>>(x)` becomes `kernel(grid, block)(x)`. */
function kernelLaunch(s: TokenStream, open: number): number {
  for (let at = open + 2; s.at(at) !== END && s.at(at) !== ';'; at = Math.max(at + 1, s.past(at))) {
    if (s.at(at) !== '>' || s.at(at + 1) !== '>' || s.at(at + 2) !== '>' || s.at(at + 3) !== '(') continue;
    s.replace(open, open + 2, '(');
    return s.covers(open + 2, at, expressions) ? s.replace(at, at + 3, ')') : FAILED;
  }
  return FAILED;
}
