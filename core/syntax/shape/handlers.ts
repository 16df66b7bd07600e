import { expressions } from './expressions.js';
import { parameters } from './parameters.js';
import { block } from './statements.js';
import { FAILED, PLAIN, type TokenStream } from './token-stream.js';

/** The `catch` clauses after a `try` block, of which macros may be the heads. */
export function handlers(s: TokenStream, from: number, required: boolean): number {
  let at = from;
  while (at !== FAILED) {
    if (s.macroLikeness(at) > PLAIN && s.at(s.pastUse(at)) === 'catch') at = s.replace(at, s.pastUse(at));
    let open: number;
    if (s.at(at) === 'catch' && s.at(at + 1) === '(') open = s.defer(at + 1, parameters);
    else if (s.macroLikeness(at) > PLAIN && s.at(s.pastUse(at)) === '{' && (at === from || s.role(at) === 'handler')) {
      open = s.pastUse(at);
      if (open > at + 1 && s.inside(at + 1, parameters) !== FAILED) s.replace(at, at + 1, 'catch');
      else s.replace(at, open, 'catch(...)');
    } else if (at > from) return at;
    else return required && s.macroLikeness(at) === PLAIN ? FAILED : s.after(at, 'catch(...){}');
    at = s.at(open) === '{' ? s.defer(open, block) : FAILED;
  }
  return FAILED;
}

/** Microsoft's `__try`, unless it is a library's macro for `try`. */
export function structuredHandler(s: TokenStream, keyword: number): number {
  const end = s.at(keyword + 1) === '{' ? s.defer(keyword + 1, block) : FAILED;
  if (s.at(end) === '__finally') return s.defer(end + 1, block);
  if (s.at(end) === '__except') return s.defer(s.defer(end + 1, expressions), block);
  s.replace(keyword, keyword + 1, 'try');
  return handlers(s, end, false);
}
