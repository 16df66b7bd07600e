import { expand } from '../../preprocessor/expand.js';
import { idOf, type Token } from '../../preprocessor/tokens.js';
import { macroAt, type Place } from '../macros/nesting.js';
import type { Scope } from './excerpts.js';
import type { Lead } from './landing.js';

const ENDS_STATEMENT = new Set([';', '{', '}'].map(idOf));
const LOOK_BACK = 60;
const TOKEN_BUDGET = 1000;

/** The lead that a token gives to what follows it. A macro there is judged by how its expansion ends. */
export function leadAfter(place: Place, depth = 0): Lead {
  const { list, index } = place;
  if (index < 0 || ENDS_STATEMENT.has(list.id(index))) return 'statement';
  const open = list.text(index) === ')' ? list.partner(index) : -1;
  const use = macroAt({ ...place, index: open > 0 ? open - 1 : index });
  if (!use || use.lastIndex !== index) {
    if (list.text(index) === ':') return isLabelColon(place) ? 'statement' : 'operand';
    return leadOf(list.text(index), open > 0 ? list.text(open - 1) : '', list.isWord(index));
  }
  const [definition] = use.definitions;
  // A replacement list that ends a statement does so whatever its arguments are.
  if (/^[;{}]$/.test(definition?.body.at(-1)?.text ?? '')) return 'statement';
  const macros = place.file.macrosAt(use.enclosing ? undefined : use.start);
  const tokens = expand(list.slice(use.index, index + 1), macros, { budget: TOKEN_BUDGET });
  if (!tokens || depth > 4) return 'unknown';
  if (tokens.length === 0) return leadAfter({ ...place, index: use.index - 1 }, depth + 1);
  const last = tokens.at(-1) as Token;
  return last.text === ':' ? 'statement' : leadOf(last.text, wordBeforeGroup(tokens), last.kind === 'word');
}

function leadOf(last: string, beforeGroup: string, isWord: boolean): Lead {
  if (last === ';' || last === '{' || last === '}') return 'statement';
  if (last === 'else') return 'else';
  if (last === 'do' || /^(for|while|switch)$/.test(beforeGroup)) return 'loop';
  if (beforeGroup === 'if' || beforeGroup === 'constexpr') return 'if';
  if (/^(_Pragma|__pragma)$/.test(beforeGroup)) return 'unknown';
  const mayBeMacro = isWord ? /^[A-Z_][A-Z\d_]+$/.test(last) : /^\w+$/.test(beforeGroup) && beforeGroup !== 'return';
  return mayBeMacro ? 'unknown' : 'operand';
}

function wordBeforeGroup(tokens: readonly Token[]): string {
  if (tokens.at(-1)?.text !== ')') return '';
  for (let at = tokens.length - 1, depth = 0; at > 0; at--) {
    if (tokens[at]?.text === ')') depth++;
    else if (tokens[at]?.text === '(' && --depth === 0) return tokens[at - 1]?.text ?? '';
  }
  return '';
}

function isLabelColon({ list, index }: Place): boolean {
  if (list.isWord(index - 1) && /^([;{}:]|else|)$/.test(list.text(index - 2))) return true;
  for (let at = index - 1; at >= Math.max(0, index - LOOK_BACK); at--) {
    const text = list.text(at);
    if (/^(case|default|public|private|protected)$/.test(text)) return true;
    if (/^[?;{}(]$/.test(text)) return false;
    if (text === ')') at = Math.min(at, Math.max(list.partner(at), 0));
  }
  return false;
}

/** What the `{` at a place opens, as the tokens from `first` up to it tell. */
export function scopeOpenedBy(place: Place, first: number): Scope {
  const { list, index } = place;
  const previous = index > first ? list.text(index - 1) : ';';
  if (/^(else|do|try|[;}:]|\])$/.test(previous)) return 'block';
  if (previous === '(') return list.text(list.partner(index) - 1).match(/^[;}]$/) ? 'block' : 'list';
  if (/^(=|,|return)$/.test(previous)) return 'list';
  let hasParameters = false;
  for (let at = index - 1; at >= Math.max(first, index - LOOK_BACK); at--) {
    const text = list.text(at);
    if (/^[;{}]$/.test(text)) break;
    if (text === 'enum' && !hasParameters) return 'list';
    if (text === 'namespace' || (text === 'extern' && at === index - 2)) return 'declarations';
    if (/^(struct|class|union)$/.test(text) && previous !== ')' && !hasParameters) {
      return list.text(at - 1) === 'enum' ? 'list' : 'declarations';
    }
    if (text !== ')') continue;
    at = Math.min(at, Math.max(list.partner(at), 0));
    hasParameters ||= !/^(__attribute__|__declspec|alignas|decltype)$/.test(list.text(at - 1));
  }
  if (hasParameters || /^[A-Z_][A-Z\d_]+$/.test(previous)) return 'block';
  let outermost = index;
  while (outermost > first && list.text(outermost - 1) === '{') outermost--;
  return outermost < index ? scopeOpenedBy({ ...place, index: outermost }, first) : 'list';
}
