import type { ExpandedToken } from '../../preprocessor/expand.js';
import { idOf, type Token } from '../../preprocessor/tokens.js';
import { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { isEvaluated } from '../position/evaluated.js';
import { parenthesized } from '../position/statement-expressions.js';
import { lookup } from '../types/lookup.js';
import { expandedArgument } from './arguments.js';
import { bodiesOf, bodyOf, type Expansion } from './expansion.js';
import { faultInVariants } from './in-force.js';
import { type Local, localNamed, localsIn, referencesTo } from './locals.js';
import { isOversized, macroAt, parameterAt } from './nesting.js';
import { MEMBER, mayFollowDeclaration, traitsAt } from './traits.js';

/** A local of a macro that is in scope where a parameter stands. */
export interface CapturingLocal {
  /** The macro whose own tokens name the local, and that name. */
  readonly owner: MacroDefinition;
  readonly declared: Token;
  /** The parameter initialises that very local, so no caller can mean to name it. */
  readonly initialisesItself: boolean;
}

/** The local called `name` that an argument for `parameter` would see. */
export function capturingLocalOf(
  definition: MacroDefinition,
  parameter: string,
  name: string,
): CapturingLocal | undefined {
  return faultInVariants(bodiesOf(definition), (body) => {
    const { tokens } = body;
    const last = tokens.findLastIndex((token) => token.text === parameter && body.isParameter(token));
    const mayDeclare = (token: Token, index: number) =>
      index < last &&
      token.text === name &&
      !body.isParameter(token) &&
      /^([\w*&>),[}]+)$/.test(tokens[index - 1]?.text ?? '');
    if (!tokens.some(mayDeclare)) return undefined;
    return definition.file.project.memo(capturingLocalsIn, body.completed).get(`${parameter} ${name}`)?.(definition);
  });
}

function capturingLocalsIn(body: Expansion): Map<string, (definition: MacroDefinition) => CapturingLocal> {
  const { root } = body.syntax;
  const found = new Map<string, (definition: MacroDefinition) => CapturingLocal>();
  const places = root
    .descendantsOfType(['identifier', 'type_identifier'])
    .filter((node) => body.isParameter(body.tokenOf(node)) && !isQualified(node));
  for (const local of localsIn(root)) {
    const token = body.tokenOf(local.name);
    if (!token || token.madeFrom || body.isParameter(token)) continue;
    for (const place of places.filter((node) => isInScope(local, node))) {
      const key = `${place.text} ${token.text}`;
      const initialisesItself = isInInitializerOf(local, place);
      if (!initialisesItself && isOffered(local, body)) continue;
      const { macro, token: declared = token } = token.origin ?? {};
      if (found.has(key) && !initialisesItself) continue;
      found.set(key, (definition) => ({
        owner: macro instanceof MacroDefinition ? macro : definition,
        declared,
        initialisesItself,
      }));
    }
  }
  return found;
}

/** A local that the macro never reads is there for the argument, unless it is an object that guards a scope. */
function isOffered(local: Local, body: Expansion): boolean {
  const { root } = body.syntax;
  if (local.scope === root || body.unknownMacros.length > 0 || referencesTo(local, root).length > 0) return false;
  const { declaration, name } = local;
  const type = declaration.childForFieldName('type')?.type ?? '';
  const isIndirect = /^(pointer|reference|structured_binding)_declarator$/.test(name.parent?.type ?? '');
  return declaration.type !== 'declaration' || isIndirect || /^(primitive_type|sized_type_specifier)$/.test(type);
}

/** A lambda there runs later, and may well mean to call itself. */
function isInInitializerOf({ name, declaration }: Local, place: SyntaxNode): boolean {
  const declarator = name.closest('init_declarator');
  if (declarator?.parent !== declaration || place.viewEnd > declarator.viewEnd) return false;
  return (place.closest('lambda_expression')?.viewStart ?? -1) < name.viewStart;
}

function isInScope({ from, scope }: Local, node: SyntaxNode): boolean {
  return from <= node.viewStart && node.viewStart < scope.viewEnd && node.field !== 'declarator';
}

function isQualified({ parent, field }: SyntaxNode): boolean {
  return parent?.type === 'qualified_identifier' && field === 'name';
}

/** A name in an argument that means something outside the argument. */
export interface FreeName {
  /** One from a macro has that macro's span. */
  readonly token: ExpandedToken;
  /** False where only its address, its size or its type is taken, as an initialiser may of its own variable. */
  isRead(): boolean;
}

/** The free names of an argument. Of one that does not parse, the written words that select no member. */
export function freeNamesIn(use: MacroUse, written: readonly Token[]): FreeName[] {
  const tokens = expandedArgument(use.file.project, written, use.enclosing) ?? [];
  const isCallers = ({ origin, text }: ExpandedToken) => !!origin || !use.enclosing?.parameters?.includes(text);
  const syntax = new Snippet(use.file, tokens, { expanded: true });
  if (syntax.kind === 'fragment') {
    // A word that a macro supplies may be that macro's own local.
    const isFree = (token: ExpandedToken, at: number) =>
      token.kind === 'word' && !token.origin && !/^(\.|->|::)$/.test(tokens[at - 1]?.text ?? '');
    return tokens
      .filter(isFree)
      .filter(isCallers)
      .map((token) => ({ token, isRead: () => true }));
  }
  const locals = localsIn(syntax.root);
  return syntax.root.descendantsOfType(['identifier', 'type_identifier']).flatMap((node) => {
    const [token] = syntax.tokensOf(node);
    const isTag = /_specifier$/.test(node.parent?.type ?? '');
    if (!token || !isCallers(token) || isQualified(node) || isTag || localNamed(locals, node)) return [];
    const isAddressed = node.closest('pointer_expression')?.firstChild?.type === '&';
    return [{ token, isRead: () => !isAddressed && isEvaluated(node) !== 'no' }];
  });
}

/** Whether an argument is an expression whose value every definition uses, rather than code that a macro runs. */
export function isOneValue(use: MacroUse, argument: readonly Token[]): boolean {
  const start = argument[0]?.start ?? -1;
  const position = use.arguments?.findIndex(([first]) => first?.start === start) ?? -1;
  const { kind, root } = new Snippet(use.file, expandedArgument(use.file.project, argument, use.enclosing) ?? [], {
    expanded: true,
  });
  const isRunBy = (definition: MacroDefinition, body: Expansion) =>
    body.completed.syntax.root.descendantsOfType('identifier').some((node) => {
      const isArgument = node.text === parameterAt(definition, position) && body.isParameter(body.tokenOf(node));
      return isArgument && /^(expression_statement|snippet)$/.test(parenthesized(node).parent?.type ?? '');
    });
  const isRun = use.definitions.some((definition) =>
    bodiesOf(definition).variants.some((body) => isRunBy(definition, body)),
  );
  return kind === 'expression' && root.descendantsOfType('compound_statement').length === 0 && !isRun;
}

/** For triggers: whether the arguments may hold a word that the macro may declare, themselves or through a macro. */
export function mayCapture(use: MacroUse): boolean {
  const { file, list, index, closeIndex, enclosing } = use;
  if (closeIndex <= index + 2 || isOversized(use) || (enclosing && !mayFollowDeclaration(use))) return false;
  const { project } = file;
  const { declared } = traitsAt(use);
  for (let at = index + 2; declared.length > 0 && at < closeIndex; at++) {
    if (!list.isWord(at) || MEMBER.has(list.id(at - 1)) || enclosing?.parameters?.includes(list.text(at))) continue;
    const place = { file, list, index: at };
    const isFree = (id: number) =>
      macroAt(place)?.definitions.some((each) => project.memoSmall(freeWordsOf, each)?.has(id) ?? true);
    const words = traitsAt(place).mentioned.filter((id) => declared.includes(id) && isFree(id));
    if (declared.includes(list.id(at))) words.push(list.id(at));
    if (!enclosing && words.length > 0) return true;
    for (let earlier = enclosing?.bodyRange.from ?? index; words.length > 0 && earlier < index; earlier++) {
      if (words.includes(list.id(earlier))) return true;
    }
  }
  return false;
}

/** The ids of the names that a macro takes from its caller. Absent where its trees do not tell. */
function freeWordsOf(definition: MacroDefinition): Set<number> | undefined {
  const { variants, complete } = bodiesOf(definition);
  if (!complete || variants.some(({ syntax }) => syntax.kind === 'fragment')) return undefined;
  const names = variants.flatMap(({ syntax: { root } }) => {
    const locals = localsIn(root);
    return root.descendantsOfType(['identifier', 'type_identifier']).filter((node) => !localNamed(locals, node));
  });
  return new Set(names.map(({ text }) => idOf(text)));
}

/** Whether a name means something where a use stands, before the macro declares its own. */
export function isDeclaredAt(use: MacroUse, name: string): boolean {
  const { enclosing, file, start } = use;
  const body = enclosing && bodyOf(enclosing);
  if (!body) return file.nodesAt(use.nameToken).some((node) => lookup(name, node).declarations.length > 0);
  const here = body.syntax.root.descendantsOfType('identifier').find((node) => node.start >= start && body.isOwn(node));
  const isCallers = (local: Local) => local.name.text === name && body.isOwn(local.name) && local.name.start < start;
  return !!here && localsIn(body.syntax.root).some((local) => isCallers(local) && here.viewStart < local.scope.viewEnd);
}
