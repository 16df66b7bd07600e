import {
  bodiesOf,
  bodyOf,
  type ExpandedToken,
  type Expansion,
  expandedArgument,
  faultInVariants,
  type Local,
  localNamed,
  localsIn,
  lookup,
  MacroDefinition,
  type MacroUse,
  referencesTo,
  Snippet,
  type SyntaxNode,
  type Token,
} from '../../core/api.js';

/** A local of a macro that is in scope where a parameter stands. */
export interface Trap {
  /** The macro whose own tokens name the local, and that name. */
  readonly owner: MacroDefinition;
  readonly declared: Token;
  /** The parameter initialises that very local, so no caller can mean to name it. */
  readonly initialisesItself: boolean;
}

/** The local called `name` that an argument for `parameter` would see. */
export function trapOf(definition: MacroDefinition, parameter: string, name: string): Trap | undefined {
  return faultInVariants(bodiesOf(definition), (body) => {
    const { tokens } = body;
    const last = tokens.findLastIndex((token) => token.text === parameter && body.isParameter(token));
    const mayDeclare = (token: Token, index: number) =>
      index < last &&
      token.text === name &&
      !body.isParameter(token) &&
      /^([\w*&>),[}]+)$/.test(tokens[index - 1]?.text ?? '');
    if (!tokens.some(mayDeclare)) return undefined;
    return definition.file.project.memo(trapsIn, body.completed).get(`${parameter} ${name}`)?.(definition);
  });
}

function trapsIn(body: Expansion): Map<string, (definition: MacroDefinition) => Trap> {
  const { root } = body.syntax;
  const traps = new Map<string, (definition: MacroDefinition) => Trap>();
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
      if (traps.has(key) && !initialisesItself) continue;
      traps.set(key, (definition) => ({
        owner: macro instanceof MacroDefinition ? macro : definition,
        declared,
        initialisesItself,
      }));
    }
  }
  return traps;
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

/** The words of an argument that name something outside it. One from a macro has that macro's span. */
export function freeNamesIn(
  use: MacroUse,
  written: readonly Token[],
  isWanted: (name: string) => boolean,
): ExpandedToken[] {
  const tokens = expandedArgument(use.file.project, written, use.enclosing) ?? [];
  const candidates = tokens.filter((token, index) => {
    if (
      token.kind !== 'word' ||
      !isWanted(token.text) ||
      (!token.origin && use.enclosing?.parameters?.includes(token.text))
    )
      return false;
    return (
      !/^(\.|->|::|goto|struct|union|enum)$/.test(tokens[index - 1]?.text ?? '') && tokens[index + 1]?.text !== '::'
    );
  });
  if (
    candidates.length === 0 ||
    !tokens.some(({ text }) => text === '{' || text === ';' || text === '=' || text === 'for')
  )
    return candidates;
  const snippet = new Snippet(use.file, tokens, { expanded: true });
  const locals = localsIn(snippet.root);
  const free = snippet.root
    .descendantsOfType(['identifier', 'type_identifier'])
    .filter((node) => !localNamed(locals, node));
  return candidates.filter((token) => free.some((node) => snippet.tokensOf(node)[0] === token));
}

/** Whether an argument takes only the address, the size or the type of a name, as an initialiser may of its own variable. */
export function isUnread(argument: readonly Token[], name: string): boolean {
  const index = argument.findIndex(({ text }) => text === name);
  const before = argument.slice(0, Math.max(index, 0)).findLast(({ text }) => text !== '(' && text !== '*');
  return /^(&|sizeof|decltype|_*typeof_*)$/.test(before?.text ?? '');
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
