import { declaration, keywordDeclaration } from './declarations.js';
import { declarator } from './declarators.js';
import { expression, expressions, value } from './expressions.js';
import { readSpecifiers } from './specifiers.js';
import { semicolon } from './statements.js';
import { END, NAME } from './symbols.js';
import { FAILED, PLAIN, type TokenStream } from './token-stream.js';

export function condition(s: TokenStream, open: number): number {
  if (s.at(open) !== '(') return macroCondition(s, open, '(', ')');
  return s.defer(open, (_, from) => {
    const at = Math.max(from, s.attempt(from, initStatement));
    return s.covers(at, s.limit, expressions) ? s.limit : conditionDeclaration(s, at, '=');
  });
}

/** A macro or a parameter that brings its own parentheses. */
export function macroCondition(s: TokenStream, at: number, before: string, after: string): number {
  const end = s.at(at) === NAME ? s.pastUse(at) : FAILED;
  if (end === FAILED || !s.covers(at, end, expression)) return FAILED;
  s.before(at, before);
  return s.after(end, after);
}

function initStatement(s: TokenStream, at: number): number {
  if (s.at(at) === ';') return at + 1;
  const endsWell = (end: number) => (s.at(end - 1) === ';' ? end : FAILED);
  if (s.at(at) === 'using') return endsWell(keywordDeclaration(s, at, 'block'));
  const end = s.attempt(at, () => endsWell(declaration(s, at, 'block')));
  return end === FAILED ? endsWell(semicolon(s, expressions(s, at))) : end;
}

function conditionDeclaration(s: TokenStream, at: number, separator: string): number {
  const specifiers = readSpecifiers(s, at, 'block');
  const declared = specifiers?.hasType ? declarator(s, specifiers.end, 'block') : undefined;
  if (!declared || declared.name < 0) return FAILED;
  const { end } = declared;
  return s.at(end) === separator ? value(s, end + 1) : s.at(end) === '{' ? value(s, end) : FAILED;
}

export function forHead(s: TokenStream, from: number): number {
  let at = Math.max(from, s.attempt(from, initStatement));
  if (s.covers(at, s.limit, () => conditionDeclaration(s, at, ':'))) return s.limit;
  if (at === from) return parameterInLoop(s, from);
  if (s.at(at) !== ';') {
    const start = at;
    at = s.attempt(start, () => {
      const end = expressions(s, start);
      return s.at(end) === ';' ? end : FAILED;
    });
    if (at === FAILED) at = declaredCondition(s, start);
  }
  if (s.at(at) !== ';') return FAILED;
  return s.at(at + 1) === END ? at + 1 : expressions(s, at + 1);
}

/** `for (declaration : range)`, where a parameter or a macro is the declaration. */
function parameterInLoop(s: TokenStream, at: number): number {
  if (s.macroLikeness(at) === PLAIN) return FAILED;
  if (s.at(at + 1) === ':') {
    s.before(at, '_ ');
    return value(s, at + 2);
  }
  return macroCondition(s, at, ';', ';');
}

/** The grammar takes no declaration as a loop's condition, so it reads as an assignment. */
function declaredCondition(s: TokenStream, from: number): number {
  const mark = s.journal.length;
  const specifiers = readSpecifiers(s, from, 'block');
  const name = specifiers && declarator(s, specifiers.end, 'block')?.name;
  s.journal.length = mark;
  return name === undefined || name < 0 ? FAILED : expression(s, s.replace(from, name));
}
