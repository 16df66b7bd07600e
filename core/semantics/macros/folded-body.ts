import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { Macro } from '../../preprocessor/macro.js';
import type { Token } from '../../preprocessor/tokens.js';

/**
 * A replacement list that reads as code while its parameters stay in it: `#x` is one string, `a ## b` is one token,
 * and `__VA_OPT__` gives way to its contents. Parameters never expand.
 */
export function foldedBody({ body, parameters, variadic }: Macro): ExpandedToken[] {
  const isParameter = (token: Token) => token.kind === 'word' && !!parameters?.includes(token.text);
  const tokens = variadic ? withoutVaOpt(body) : body;
  const folded: ExpandedToken[] = [];
  let pastes = false;
  for (let at = 0; at < tokens.length; at++) {
    let token: ExpandedToken = tokens[at] as Token;
    const next = tokens[at + 1];
    if (token.text === '##' && folded.length > 0 && next) {
      pastes = folded.at(-1)?.text !== ',';
      continue;
    }
    if (token.text === '#' && next && isParameter(next)) {
      token = { ...token, kind: 'string', text: `"${next.text}"`, end: next.end, madeFrom: [next] };
      at++;
    } else if (isParameter(token)) token = { ...token, painted: true };
    folded.push(pastes ? pasted(folded.pop() as ExpandedToken, token) : token);
    pastes = false;
  }
  return folded;
}

function pasted(left: ExpandedToken, right: ExpandedToken): ExpandedToken {
  const joined = { ...left, end: right.end, madeFrom: [left, right], painted: !!(left.painted || right.painted) };
  if (right.kind === 'string' || right.kind === 'character') return { ...joined, kind: right.kind, text: right.text };
  if (!joined.painted) return { ...joined, text: left.text + right.text };
  if (right.text === '=') return { ...joined, kind: 'punctuator', text: '+=' };
  if (left.kind !== 'word') return joined;
  return right.kind === 'word' || /^\w+$/.test(right.text) ? { ...joined, text: left.text + right.text } : joined;
}

function withoutVaOpt(body: readonly Token[]): Token[] {
  let depth = 0;
  return body.filter((token, index) => {
    if (token.text === '__VA_OPT__') return false;
    if (token.text === '(' && (depth > 0 || body[index - 1]?.text === '__VA_OPT__')) return depth++ > 0;
    return token.text === ')' && depth > 0 ? --depth > 0 : true;
  });
}
