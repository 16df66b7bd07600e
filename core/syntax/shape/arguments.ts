import { expression, holdsStatements, value } from './expressions.js';
import { list } from './lists.js';
import { needsParentheses } from './names.js';
import { parameter } from './parameters.js';
import { typeId } from './specifiers.js';
import { argumentStatements } from './statements.js';
import { BINARY_OPERATORS, END, isOpener, isPointerOperator, NAME } from './symbols.js';
import { FAILED, PLAIN, type Reader, type TokenStream } from './token-stream.js';

/** The brackets that a macro's arguments stand in for the parser, with what each kind of argument needs around it. */
interface Brackets {
  expression: readonly [string, string];
  type: readonly [string, string];
  statements: readonly [string, string];
  braces: string;
}

const IN_CALL: Brackets = { expression: ['', ''], type: ['_<', '>'], statements: ['{', '}'], braces: '' };
const IN_ANGLES: Brackets = { expression: ['(', ')'], type: ['', ''], statements: ['[]{', '}'], braces: '_' };
const IN_PARAMETERS: Brackets = { expression: ['_=', ''], type: ['', ''], statements: ['_=[]{', '}'], braces: '_=_' };

/** The arguments of what may be a function or a macro. */
export function callArguments(s: TokenStream, from: number): number {
  const mayBeMacro = s.inArguments || s.macroLikeness(from - 2) > PLAIN;
  if (!mayBeMacro && s.at(s.limit - 1) !== ',') {
    const end = s.attempt(from, () => list(s, from, (_, at) => value(s, at, true)));
    if (end !== FAILED || s.at(from - 2) !== NAME) return end;
  }
  return macroArguments(s, from, IN_CALL, mayBeMacro);
}

export function argumentsOfMacro(s: TokenStream, from: number): number {
  return macroArguments(s, from, IN_CALL, true);
}

export function argumentsAsParameters(s: TokenStream, from: number): number {
  return macroArguments(s, from, IN_PARAMETERS, true);
}

/** A use where no call can stand, as a type or a declared name: `NAME(a, b)` becomes `NAME<a, b>`. */
export function macroAsName(s: TokenStream, name: number, standIn?: string): number {
  const end = s.defer(name + 1, (_, from) => macroArguments(s, from, IN_ANGLES, true));
  if (end === FAILED) return FAILED;
  if (standIn) s.replace(name, name + 1, standIn);
  s.replace(name + 1, name + 2, '<');
  return s.replace(end - 1, end, '>');
}

function macroArguments(s: TokenStream, from: number, brackets: Brackets, isMacro: boolean): number {
  if (s.at(from) === END) return from;
  s.inArguments = isMacro;
  for (let at = from; ; ) {
    const end = argument(s, at, brackets);
    if (end === FAILED || s.at(end) === END) return end;
    at = end + 1;
  }
}

function argument(s: TokenStream, at: number, brackets: Brackets): number {
  const first = s.at(at);
  if (first === ',' || first === END) return s.inArguments ? s.after(at, '_') : FAILED;
  const read = (reader: Reader, [before, after]: readonly [string, string]) => {
    const end = s.attempt(at, () => {
      const stop = reader(s, at);
      return stop > at && (s.at(stop) === ',' || s.at(stop) === END) ? stop : FAILED;
    });
    if (end === FAILED || (before === '(' && !needsParentheses(s, at, end))) return end;
    if (before) s.before(at, before);
    return after ? s.after(end, after) : end;
  };
  let end = brackets === IN_PARAMETERS ? read(parameter, brackets.type) : FAILED;
  if (end === FAILED && first === '{' && !holdsStatements(s, at)) end = read(value, [brackets.braces, '']);
  if (end === FAILED && declares(s, at)) return unusualArgument(s, at, brackets);
  if (end === FAILED) end = read(expression, brackets.expression);
  if (end === FAILED) end = read(typeId, brackets.type);
  return end === FAILED ? unusualArgument(s, at, brackets) : end;
}

/** `list<T> all` and `auto [a, b]`, which could also be read as a comparison and as an array. */
function declares(s: TokenStream, from: number): boolean {
  let at = s.at(from) === 'const' ? from + 1 : from;
  if (s.at(at) === 'auto') return s.at(isPointerOperator(s.at(at + 1)) ? at + 2 : at + 1) === '[';
  while (s.at(at) === NAME || s.at(at) === '::') at++;
  if (s.at(at) !== '<' || (s.source.isSpaced(at) && s.source.isSpaced(at + 1))) return false;
  return s.inArguments && s.at(s.past(at)) === NAME;
}

function unusualArgument(s: TokenStream, at: number, brackets: Brackets): number {
  const end = pastArgument(s, at);
  const [before, after] = brackets.statements;
  for (const to of new Set([end, s.limit])) {
    if (!s.covers(at, to, argumentStatements)) continue;
    const isBlock = s.at(at) === '{' && s.past(at) === to;
    s.before(at, isBlock ? before.slice(0, -1) : before);
    return isBlock ? to : s.after(to, after);
  }
  if (!s.inArguments) return FAILED;
  // The rest of a chain, such as `<< x`.
  if ((BINARY_OPERATORS.has(s.at(at)) || s.at(at) === '.') && s.covers(at + 1, end, expression)) {
    s.before(at, `${brackets.expression[0]}_`);
    return s.after(end, brackets.expression[1]);
  }
  return s.replace(at, end, '_');
}

function pastArgument(s: TokenStream, from: number): number {
  let at = from;
  while (s.at(at) !== ',' && s.at(at) !== END) {
    at = isOpener(s.at(at)) || s.at(at) === '<' ? Math.max(at + 1, s.past(at)) : at + 1;
  }
  return at;
}

/** Words of a macro's own language are no loss to the tree. Statements and casts are. */
export function holdsCode(s: TokenStream, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    if ((s.symbols[at] === ';' && to > from + 1) || (s.symbols[at + 1] === '<' && s.source.text(at).endsWith('_cast')))
      return true;
  }
  return false;
}
