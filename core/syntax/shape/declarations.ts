import { argumentsOfMacro, callArguments } from './arguments.js';
import { skipAttributes } from './attributes.js';
import { constraint } from './compound-operands.js';
import { type Declarator, declarator, isBodyMacro } from './declarators.js';
import { expression, value } from './expressions.js';
import { handlers } from './handlers.js';
import { endsInMacro, initializers, list } from './lists.js';
import { qualifiedName } from './names.js';
import { templateParameters } from './parameters.js';
import { item, namespaceBody } from './scopes.js';
import { readSpecifiers, type Specifiers, typeId } from './specifiers.js';
import { block, semicolon } from './statements.js';
import { CLASS_KEYS, END, NAME, STRING, startsDeclaration } from './symbols.js';
import { FAILED, PLAIN, type TokenStream } from './token-stream.js';

export type DeclarationScope = 'file' | 'class' | 'block';

/** A declaration that starts with a keyword of its own. Gives `at` itself for any other. */
export function keywordDeclaration(s: TokenStream, at: number, scope: DeclarationScope): number {
  switch (s.at(at)) {
    case 'template':
      return template(s, at, scope);
    case 'namespace':
      return namespace(s, at);
    case 'inline':
      return s.at(at + 1) === 'namespace' ? namespace(s, at + 1) : at;
    case 'using':
      return using(s, at);
    case 'static_assert':
      return staticAssertion(s, at);
    case 'concept':
      return s.at(at + 2) === '=' ? semicolon(s, expression(s, at + 3)) : FAILED;
    case 'extern':
      if (s.at(at + 1) === 'template') return template(s, s.replace(at, at + 1), scope);
      if (s.at(at + 1) !== STRING) return at;
      return s.at(at + 2) === '{' ? s.defer(at + 2, namespaceBody) : item(s, at + 2, scope);
    case 'export':
      if (s.at(at + 1) !== '{') return item(s, s.replace(at, at + 1), scope);
      return s.defer(s.replace(at, at + 1, 'extern""'), namespaceBody);
    default:
      return at;
  }
}

function template(s: TokenStream, keyword: number, scope: DeclarationScope): number {
  // An explicit instantiation reads as the declaration that it names.
  if (s.at(keyword + 1) !== '<') return declaration(s, s.replace(keyword, keyword + 1), scope);
  let at = s.defer(keyword + 1, templateParameters);
  if (s.at(at) === 'requires') at = constraint(s, at + 1);
  if (at === FAILED) return FAILED;
  return s.attempt(at, () => item(s, at, scope, true));
}

function namespace(s: TokenStream, keyword: number): number {
  let at = skipAttributes(s, keyword + 1);
  if (s.at(at + 1) === '=') return semicolon(s, namespacePath(s, at + 2));
  while (
    s.macroLikeness(at) > PLAIN &&
    s.at(s.pastUse(at)) === NAME &&
    s.macroLikeness(s.pastUse(at)) < s.macroLikeness(at)
  )
    at = s.replace(at, s.pastUse(at));
  at = skipAttributes(s, namespacePath(s, at));
  while (s.at(at) === NAME) at = s.replace(at, s.pastUse(at));
  return s.at(at) === '{' ? s.defer(at, namespaceBody) : FAILED;
}

function namespacePath(s: TokenStream, from: number): number {
  for (let at = s.at(from) === '::' ? from + 1 : from; ; at++) {
    if (s.at(at) === 'inline') at++;
    if (s.at(at) !== NAME) return at;
    at = s.pastUse(at) > at + 1 ? s.replace(at, s.pastUse(at), '_') : at + 1;
    if (s.at(at) !== '::') return at;
  }
}

function using(s: TokenStream, keyword: number): number {
  let at = keyword + 1;
  if (s.at(at) === NAME && s.at(at + 1) !== '::' && s.at(at + 1) !== '<') {
    const mark = s.journal.length;
    let end = skipAttributes(s, s.pastUse(at) > at + 1 ? s.replace(at, s.pastUse(at), '_') : at + 1);
    while (s.at(end) === NAME) end = s.replace(end, s.pastUse(end));
    if (s.at(end) === '=') return semicolon(s, typeId(s, end + 1));
    s.journal.length = mark;
  }
  if (s.at(at) === 'namespace' || s.at(at) === 'enum') at++;
  for (;;) {
    if (s.at(at) === 'typename' || (s.macroLikeness(at) > PLAIN && s.at(at + 1) === NAME)) at = s.replace(at, at + 1);
    at = qualifiedName(s, at, true);
    if (s.at(at) === '(' && s.macroLikeness(at - 1) > PLAIN) at = s.replace(at - 1, s.past(at), '_');
    if (s.at(at) === '...') at = s.replace(at, at + 1);
    if (s.at(at) !== ',') return semicolon(s, at);
    at = s.replace(at, at + 1, ';using ');
  }
}

function staticAssertion(s: TokenStream, keyword: number): number {
  if (s.at(keyword + 1) !== '(') return FAILED;
  const read = (_: TokenStream, from: number) => {
    const comma = expression(s, from);
    if (s.at(comma) !== ',') return comma;
    const isLiteral = s.at(comma + 1) === STRING && s.at(comma + 2) === END;
    return isLiteral ? s.limit : s.replace(comma + 1, s.limit, '""');
  };
  return semicolon(s, s.defer(keyword + 1, read));
}

/** Variables, functions, classes and typedefs. */
export function declaration(s: TokenStream, from: number, scope: DeclarationScope): number {
  const specifiers = implicitInt(s, from) ?? readSpecifiers(s, from, scope);
  if (!specifiers) return FAILED;
  let at = specifiers.end;
  if (s.at(at) === ';' || s.at(at) === END) return withoutDeclarator(s, from, specifiers, scope);
  for (let isFirst = true; ; isFirst = false) {
    const declared = declarator(s, at, specifiers.isTypedef ? 'typedef' : scope);
    if (!declared || (declared.name < 0 && (scope !== 'class' || s.at(declared.end) !== ':'))) return FAILED;
    if (declared.name < 0) s.after(declared.end, ' _');
    if (isFirst && declared.parameters >= 0 && !specifiers.isTypedef) {
      const end = functionBody(s, declared, scope, specifiers.hasType);
      if (end !== declared.end) return end;
    }
    if (!specifiers.hasType && (scope === 'block' || declared.parameters < 0)) return FAILED;
    at = initializer(s, declared.end, scope);
    if (s.at(at) !== ',') break;
    at++;
  }
  // `register_all(a);` is a macro's use.
  if (!specifiers.hasType && scope === 'file' && s.at(from) === NAME && s.past(from + 1) === at) return FAILED;
  if (!specifiers.hasType && scope === 'file' && !isConversion(s, specifiers.end)) s.before(specifiers.end, ' _ ');
  return semicolon(s, at);
}

/** Old C leaves out `int`, as in `register i;` and `extern table[];`. */
function implicitInt(s: TokenStream, from: number): Specifiers | undefined {
  if (!s.source.isC || !/^(static|extern|register)$/.test(s.at(from))) return undefined;
  const name = from + 1;
  const isName = s.at(name) === NAME && s.macroLikeness(name) === PLAIN && /^[;,=[]$/.test(s.at(name + 1));
  if (s.at(name) !== '*' && !(isName && s.at(name + 2) !== '[')) return undefined;
  s.before(name, ' int ');
  return { end: name, hasType: true, isTypedef: false };
}

function isConversion(s: TokenStream, name: number): boolean {
  for (let at = name; s.at(at) !== '(' && s.at(at) !== END; at++) if (s.at(at) === 'operator') return true;
  return false;
}

function withoutDeclarator(
  s: TokenStream,
  from: number,
  { end, hasType, isTypedef }: Specifiers,
  scope: DeclarationScope,
): number {
  let key = from;
  while (key < end && !CLASS_KEYS.has(s.at(key)) && s.at(key) !== 'friend') key++;
  if (!hasType || key === end) return FAILED;
  // Outside a class the grammar takes a bare type, but not one with specifiers.
  if (isTypedef) s.after(end, ' _');
  else if (scope !== 'class' && s.at(key) !== 'friend') s.replace(from, key);
  return semicolon(s, end);
}

function initializer(s: TokenStream, from: number, scope: DeclarationScope): number {
  let at = from;
  if (scope === 'class' && s.at(at) === ':') {
    at = expression(s, at + 1);
    // The grammar takes no default value for a bit-field.
    for (let each = from; each < at; each = Math.max(each + 1, s.past(each))) {
      if (s.at(each) === '=') return s.replace(each, at);
    }
    return s.at(at) === '{' ? s.replace(at, s.past(at)) : skipAttributes(s, at);
  }
  if (s.at(at) === '{') return value(s, at);
  return s.at(at) === '=' ? value(s, at + 1) : at;
}

/** Gives the declarator's own end where no body follows. */
function functionBody(s: TokenStream, declared: Declarator, scope: DeclarationScope, hasType: boolean): number {
  const { end } = declared;
  const next = s.at(end + 1);
  switch (s.at(end)) {
    case '=':
      if (next !== 'delete' && next !== 'default')
        return s.text(end + 1) === '0' && !hasType ? semicolon(s, end + 2) : end;
      if (s.at(end + 2) === '(') return semicolon(s, s.replace(end + 2, s.past(end + 2)));
      if (!takesClause(s, declared.name, scope, hasType)) s.replace(end + 1, end + 2, '_');
      return semicolon(s, end + 2);
    case 'try':
      return handlers(s, body(s, end + 1), true);
    case '{':
    case ':':
      return scope === 'block' && !hasType ? FAILED : body(s, end);
    default:
      if (isBodyMacro(s, end)) {
        const last = s.defer(end + 1, argumentsOfMacro);
        s.before(end, '{');
        return s.at(last) === ';' ? s.after(last + 1, '}') : s.after(last, ';}');
      }
      return scope === 'file' ? oldStyleBody(s, declared) : end;
  }
}

/** The grammar takes `= delete` and `= default` on constructors and on plain members alone. */
function takesClause(s: TokenStream, name: number, scope: DeclarationScope, hasType: boolean): boolean {
  if (!hasType) return !isConversion(s, name);
  for (let at = name; at > name - 200 && !/^([;{}]|<end>)$/.test(s.at(at)); at--) {
    if (s.at(at) === 'friend' || s.at(at) === 'template') return false;
  }
  return scope === 'class';
}

function body(s: TokenStream, from: number): number {
  const open = s.at(from) === ':' ? list(s, from + 1, memberInitializer, '{') : from;
  return s.at(open) === '{' ? s.defer(open, block) : FAILED;
}

function memberInitializer(s: TokenStream, from: number): number {
  const isMacro = s.macroLikeness(from) > PLAIN;
  let at = qualifiedName(s, from);
  if (s.at(at) === '(' && s.at(s.past(at)) === '(') at = s.replace(from, s.past(at), '_');
  if (isMacro && at === from + 1 && s.at(at) !== '(' && !(s.at(at) === '{' && /^[{,]$/.test(s.at(s.past(at)))))
    return s.after(at, '()');
  if (s.at(at) === '(') at = s.defer(at, isMacro ? argumentsOfMacro : callArguments);
  else at = s.at(at) === '{' ? s.defer(at, initializers) : FAILED;
  return s.at(at) === '...' ? at + 1 : at;
}

/** The parameter declarations of a K&R definition become the first declarations of its body. */
function oldStyleBody(s: TokenStream, { end, parameters }: Declarator): number {
  if (s.at(end) !== NAME && !startsDeclaration(s.at(end))) return end;
  const close = s.past(parameters) - 1;
  for (let at = parameters + 1; at < close; at += 2) if (s.at(at) !== NAME || !/^[,)]$/.test(s.at(at + 1))) return end;
  return Math.max(
    end,
    s.attempt(end, () => {
      let at = end;
      for (let left = close - parameters; left > 0 && at !== FAILED && s.at(at) !== '{'; left -= 2)
        at = declaration(s, at, 'block');
      if (s.at(at) !== '{' || endsInMacro(s, at)) return FAILED;
      s.before(end, '{');
      s.replace(at, at + 1);
      return s.defer(at, block);
    }),
  );
}

/** A K&R definition with no result type, as in `main(argc) int argc; {`, whose head looks like a macro's use. */
export function untypedDefinition(s: TokenStream, from: number): number {
  const name = s.at(from) === 'static' ? from + 1 : from;
  const end = s.at(name) === NAME && s.at(name + 1) === '(' ? s.past(name + 1) : FAILED;
  if (end <= name + 3 || s.macroLikeness(name) > PLAIN) return FAILED;
  s.before(name, ' int ');
  const last = oldStyleBody(s, { end, name, parameters: name + 1 });
  return last > end ? last : FAILED;
}
