import { argumentsOfMacro, holdsCode, macroAsName } from './arguments.js';
import { pastAttribute } from './attributes.js';
import { classBody, classDefinition } from './classes.js';
import { type DeclarationScope, declaration, keywordDeclaration, untypedDefinition } from './declarations.js';
import { holdsStatements, value } from './expressions.js';
import { bases, enumerators, initializers } from './lists.js';
import { block, semicolon, statement } from './statements.js';
import {
  ACCESS,
  END,
  isOpener,
  MODIFIERS,
  NAME,
  QUALIFIERS,
  STATEMENT_KEYWORDS,
  STRING,
  setOf,
  startsDeclaration,
} from './symbols.js';
import type { ItemScope } from './token-edits.js';
import { FAILED, LIKELY, PLAIN, type Reader, type TokenStream } from './token-stream.js';

/** No specifier or declarator can go on with one of these. */
const STARTS_ANEW = new Set([
  END,
  ...setOf('} namespace template using static_assert public protected private export'),
]);

/** Reads items up to the limit. What cannot be read is noted as a doubt, and left to the parser as it is. */
export function sequence(s: TokenStream, from: number, read: Reader, scope: ItemScope): number {
  let at = from;
  for (;;) {
    if (s.at(at) === END) return s.note('item', at, at, scope);
    const end = s.attempt(at, read);
    at = s.note('item', at, end > at ? end : s.note('doubt', at, recover(s, at)), scope);
  }
}

function recover(s: TokenStream, from: number): number {
  for (let at = from; ; ) {
    const symbol = s.at(at);
    if (symbol === END) return at;
    if (symbol === '{' && s.past(at) !== FAILED) {
      const end = s.defer(at, hasAccessLabel(s, at) || s.at(s.past(at)) === ';' ? members : block);
      return s.at(end) === ';' ? end + 1 : end;
    }
    if (symbol === ';' || symbol === '{' || symbol === '}') return at + 1;
    at = isOpener(symbol) ? Math.max(at + 1, s.past(at)) : at + 1;
  }
}

/** A file may also be the inside of a table, to be included between braces. */
export function translationUnit(s: TokenStream, from: number): number {
  const isTable = s.length > 1 && !s.symbols.includes(';') && /^(<number>|<string>|\{)$/.test(s.at(from));
  if (!isTable || !s.covers(from, s.limit, initializers)) return namespaceBody(s, from);
  s.before(from, '_ _={');
  return s.after(s.limit, '};');
}

export function namespaceBody(s: TokenStream, from: number): number {
  s.className = '';
  s.inArguments = false;
  return sequence(s, from, (_, at) => item(s, at, 'file'), 'file');
}

export function members(s: TokenStream, from: number): number {
  s.inArguments = false;
  return sequence(s, from, (_, at) => item(s, at, 'class'), 'class');
}

/** One declaration, or a macro that stands for any number. */
export function item(s: TokenStream, at: number, scope: DeclarationScope, isTemplated = false): number {
  const symbol = s.at(at);
  if (symbol === ';') return at + 1;
  const label = scope === 'class' ? accessLabel(s, at) : at;
  if (label > at) return label;
  if (symbol === '{' && scope === 'file' && s.text(at) !== '{') return openedByMacro(s, at);
  const attribute = pastAttribute(s, at);
  if (
    attribute !== FAILED &&
    (STARTS_ANEW.has(s.at(attribute)) || /^(;|\{|extern|__restrict)$/.test(s.at(attribute)))
  ) {
    s.replace(at, attribute);
    return s.at(attribute) === END ? attribute : s.attempt(attribute, () => item(s, attribute, scope, isTemplated));
  }
  const known = keywordDeclaration(s, at, scope);
  if (known !== at) return known;
  const oldStyle = s.source.isC && scope === 'file' ? s.attempt(at, untypedDefinition) : FAILED;
  if (oldStyle !== FAILED) return oldStyle;
  if (symbol === NAME && scope === 'file' && isModuleLine(s, at)) return moduleLine(s, at);
  if (symbol === NAME && standsForClassKey(s, at)) {
    const end = s.attempt(s.replace(at, s.pastUse(at), 'struct '), (_, head) =>
      semicolon(s, classDefinition(s, head, false)),
    );
    if (end !== FAILED) return end;
    s.journal.pop();
  }
  const asMacro = (_: TokenStream, from: number) => macroItem(s, from, scope, isTemplated);
  if (symbol === NAME && standsAlone(s, at, isTemplated)) {
    const end = s.attempt(at, asMacro);
    if (end !== FAILED) return end;
  }
  let end = s.attempt(at, () => declaration(s, at, scope));
  if (end === FAILED && scope === 'file' && !isTemplated && s.macroLikeness(at) === PLAIN)
    end = s.attempt(at, statement);
  if (end === FAILED && (s.macroLikeness(at) > PLAIN || MODIFIERS.has(symbol) || s.startsLine(s.pastUse(at))))
    end = s.attempt(at, asMacro);
  return end === FAILED && scope === 'file' && !isTemplated ? statement(s, at) : end;
}

/** `public:`, `public slots:` or `signals:`. */
function accessLabel(s: TokenStream, at: number): number {
  if (ACCESS.has(s.at(at))) {
    if (s.at(at + 1) === ':') return at + 2;
    return s.at(at + 1) === NAME && s.at(at + 2) === ':' ? s.replace(at + 1, at + 2) + 1 : at;
  }
  if (s.at(at) !== NAME || s.at(at + 1) !== ':') return at;
  const isWidth = /^[;,]$/.test(s.at(at + 3)) && s.at(at + 2) !== '}' && !s.startsLine(at + 2);
  return isWidth ? at : s.replace(at, at + 1, 'public') + 1;
}

/** `ALIGNED_STRUCT(8) Name FINAL { members };` */
function standsForClassKey(s: TokenStream, at: number): boolean {
  const name = s.pastUse(at);
  if (s.at(name) !== NAME || s.at(name + 1) === '(' || (s.macroLikeness(at) === PLAIN && name > at + 1)) return false;
  const next = s.at(name + 1) === NAME ? name + 2 : name + 1;
  if (s.at(next) === ':') return ACCESS.has(s.at(next + 1));
  return s.at(next) === '{' && s.at(s.past(next)) === ';' && holdsStatements(s, next);
}

function isModuleLine(s: TokenStream, at: number): boolean {
  const text = s.text(at);
  if ((text !== 'module' && text !== 'import') || s.source.isC) return false;
  return /^(<name>|<string>|[;:<])$/.test(s.at(at + 1)) && !/^[(=,[]$/.test(s.at(at + 2));
}

function moduleLine(s: TokenStream, from: number): number {
  let at = from;
  while (s.at(at) !== ';' && s.at(at) !== END) at++;
  return semicolon(s, s.replace(from, at));
}

/** Whether a name is a macro for whole declarations, rather than the start of one. */
function standsAlone(s: TokenStream, at: number, isTemplated: boolean): boolean {
  const end = s.pastUse(at);
  const next = s.at(end);
  const role = s.role(at);
  const isCall = end > at + 1;
  if (isCall && s.text(at) === s.className) return false;
  if (STARTS_ANEW.has(next) || (next === 'extern' && s.at(end + 1) === STRING)) return true;
  if (next === 'inline' && s.at(end + 1) === 'namespace') return true;
  if (next === '{')
    return !isCall || role === 'class' || role === 'namespace' || hasAccessLabel(s, end) || holdsEnumerators(s, end);
  if (next === ':') return isCall && (role === 'class' || ACCESS.has(s.at(end + 1)));
  if (next === ';') return s.macroLikeness(at) > PLAIN || !isCall;
  if (role === 'decoration' && holdsCode(s, at, end)) return true;
  if (role === 'complete' || (isCall && role !== 'decoration' && startsRunOfUses(s, end))) return true;
  if (role === 'type' || isTemplated || !s.startsLine(end) || s.macroLikeness(at) === PLAIN) return false;
  if (next === NAME && s.at(end + 1) === ':') return true;
  if (role === 'decoration') return isCall && s.macroLikeness(end) >= LIKELY;
  return s.macroLikeness(end) >= LIKELY || (startsDeclaration(next) && (isCall || !QUALIFIERS.has(next)));
}

/** No declaration has this many calls in a row. */
function startsRunOfUses(s: TokenStream, from: number): boolean {
  let at = from;
  for (let count = 0; count < 4; count++) {
    if (s.at(at) !== NAME || s.at(at + 1) !== '(') return false;
    at = s.past(at + 1);
  }
  return true;
}

function macroItem(s: TokenStream, from: number, scope: DeclarationScope, isTemplated: boolean): number {
  let at = from;
  while (MODIFIERS.has(s.at(at))) at++;
  if (s.at(at) !== NAME) return FAILED;
  const end = s.pastUse(at);
  const next = s.at(end);
  if (next === '{' || next === ':') return at === from ? macroHead(s, at, end, scope) : FAILED;
  if (isTemplated && next !== ';' && next !== END && !s.startsLine(end)) return FAILED;
  if (isTemplated && next === 'template') return item(s, s.replace(at, end), scope, true);
  if (
    end === at + 1 &&
    at === from &&
    next !== ';' &&
    !isTemplated &&
    s.role(at) !== 'complete' &&
    !s.source.isParameter(at)
  )
    return s.replace(at, end);
  const isCall = scope !== 'class' && !isTemplated && at === from && next !== '=';
  if (end > at + 1) {
    if (isCall) s.defer(at + 1, argumentsOfMacro);
    else macroAsName(s, at);
  }
  if (at > from || next === '=') s.after(end, ' _');
  if (next === '=') return semicolon(s, value(s, end + 1));
  if (next === ';') return end + 1;
  return next === END || next === NAME || /^[a-z_~}[]|^::$/.test(next) ? s.after(end, ';') : FAILED;
}

/** A macro for the head of a class, a namespace or a function. */
function macroHead(s: TokenStream, at: number, end: number, scope: DeclarationScope): number {
  const role = s.role(at);
  const open = s.at(end) === ':' ? bases(s, end + 1) : end;
  if (s.at(open) !== '{') return FAILED;
  if (open === end && holdsEnumerators(s, open)) {
    s.replace(at, end, 'enum');
    const close = s.defer(open, enumerators);
    return s.at(close) === ';' ? close + 1 : s.after(close, ';');
  }
  const holdsMembers = s.at(s.past(open)) === ';' && (role === 'type' || hasAccessLabel(s, open));
  if (open > end || role === 'class' || holdsMembers || (role !== 'namespace' && hasAccessLabel(s, open))) {
    if (end > at + 1) macroAsName(s, at);
    s.before(at, 'struct ');
    const name = end > at + 1 ? s.text(at + 2) : '';
    return semicolon(s, classBody(s, open, name));
  }
  if (scope === 'file' && (role === 'namespace' || !holdsOwnStatements(s, open))) {
    s.replace(at, end, 'namespace');
    return s.defer(open, namespaceBody);
  }
  s.after(end, '()');
  return s.defer(open, block);
}

/** A macro that stands for a `{` has opened a function or a namespace. */
function openedByMacro(s: TokenStream, open: number): number {
  const isFunction = holdsOwnStatements(s, open);
  s.before(open, isFunction ? ' _()' : ' namespace');
  return s.defer(open, isFunction ? block : namespaceBody);
}

function hasAccessLabel(s: TokenStream, open: number): boolean {
  return someInside(s, open, (at) => ACCESS.has(s.at(at)) && s.at(at + 1) === ':');
}

function holdsEnumerators(s: TokenStream, open: number): boolean {
  return s.at(open + 1) === NAME && /^[,=]$/.test(s.at(open + 2)) && !holdsStatements(s, open);
}

function holdsOwnStatements(s: TokenStream, open: number): boolean {
  const isCall = (at: number) => /^[;{]$/.test(s.at(at - 1)) && s.at(at) === NAME && /^([(=.]|->)$/.test(s.at(at + 1));
  return holdsStatements(s, open) && someInside(s, open, (at) => STATEMENT_KEYWORDS.has(s.at(at)) || isCall(at));
}

function someInside(s: TokenStream, open: number, test: (at: number) => boolean): boolean {
  const close = s.past(open) - 1;
  for (let at = open + 1; at < close; at = Math.max(at + 1, s.past(at))) if (test(at)) return true;
  return false;
}
