import type { SyntaxNode } from '../../syntax/node.js';
import { nameOf } from './names.js';

export type DeclarationKind =
  | 'variable'
  | 'parameter'
  | 'field'
  /** A name of a structured binding. */
  | 'binding'
  | 'enumerator'
  | 'function'
  | 'class'
  | 'enum'
  | 'alias'
  | 'namespace-alias'
  /** One that stands for a type or a template. One that stands for a value is a `parameter`. */
  | 'template-parameter'
  /** A using-declaration. Lookup follows it, so only lists of members hold one. */
  | 'using';

/** One declared name. Two of them are the same when `isSameDeclaration` says so, since each tree has its own. */
export interface Declaration {
  readonly kind: DeclarationKind;
  /** Without qualifiers. */
  readonly name: string;
  readonly nameNode: SyntaxNode;
  /** The declaration, definition or specifier. A class's node may lack members: ask `classOf`. */
  readonly node: SyntaxNode;
  /** The whole declarator, without its initialiser. */
  readonly declarator?: SyntaxNode;
  /** Whether its name is qualified, as in an out-of-line definition. */
  readonly isQualified?: boolean;
}

const CLASS_SPECIFIER = /^(class|struct|union)_specifier$/;
const WITH_DECLARATORS: Readonly<Record<string, DeclarationKind>> = {
  declaration: 'variable',

  function_definition: 'function',
  field_declaration: 'field',
  type_definition: 'alias',
  parameter_declaration: 'parameter',
  optional_parameter_declaration: 'parameter',
  variadic_parameter_declaration: 'parameter',
};
const WRAPPERS =
  /^(template_declaration|init_statement|attributed_statement|labeled_statement|case_statement|linkage_specification|(template_)?parameter_list|condition_clause|lambda_capture_specifier|snippet)$/;

export function isClassSpecifier(node: SyntaxNode | null | undefined): boolean {
  return !!node && CLASS_SPECIFIER.test(node.type);
}

export function isSameDeclaration({ nameNode: a }: Declaration, { nameNode: b }: Declaration): boolean {
  return a.start === b.start && a.path === b.path && a.text === b.text;
}

/** The names that a statement, a member or a parameter list adds to the scope around it. */
export function declarationsIn(node: SyntaxNode): Declaration[] {
  const { type } = node;
  const kind = WITH_DECLARATORS[type];
  if (kind) {
    const specifier = node.childForFieldName('type');
    const declarators = node.childrenForFieldName('declarator');
    const defines = specifier && (specifier.childForFieldName('body') || declarators.length === 0);
    const own = declarators.flatMap((declarator) => declaredBy(node, declarator, kind));
    return defines ? [...declarationsIn(specifier), ...own] : own;
  }
  if (WRAPPERS.test(type)) {
    return node.namedChildren.flatMap((child) => (child.field === 'parameters' ? [] : declarationsIn(child)));
  }
  if (isClassSpecifier(node))
    return [...named('class', node, node.childForFieldName('name')), ...anonymousMembers(node)];
  if (type === 'enum_specifier') {
    const isScoped = node.children.some((child) => child.type === 'class' || child.type === 'struct');
    return [...named('enum', node, node.childForFieldName('name')), ...(isScoped ? [] : enumeratorsOf(node))];
  }
  if (type === 'alias_declaration') return named('alias', node, node.childForFieldName('name'));
  if (type === 'namespace_alias_definition') return named('namespace-alias', node, node.childForFieldName('name'));
  if (type === 'lambda_capture_initializer') return named('variable', node, node.childForFieldName('left'));
  if (type === 'using_declaration') return isUsingDirective(node) ? [] : named('using', node, node.lastNamedChild);
  if (type === 'template_template_parameter_declaration') return declarationsIn(node.lastNamedChild as SyntaxNode);
  if (!type.endsWith('type_parameter_declaration')) return [];
  const name = node.namedChildren.find((child) => child.type === 'type_identifier' && child.field !== 'default_type');
  return named('template-parameter', node, name);
}

/** What a range-for declares for its body. */
export function loopVariablesOf(loop: SyntaxNode): Declaration[] {
  return loop.childrenForFieldName('declarator').flatMap((declarator) => declaredBy(loop, declarator, 'variable'));
}

/** What a declarator, or the name in one, declares. */
export function declarationNamedBy(node: SyntaxNode): Declaration | undefined {
  let owner = node.parent;
  while (owner && /_declarator$/.test(owner.type)) owner = owner.parent;
  const all = !owner ? [] : owner.type === 'for_range_loop' ? loopVariablesOf(owner) : declarationsIn(owner);
  return all.find(({ nameNode }) => nameNode === node || (/_declarator$/.test(node.type) && node.contains(nameNode)));
}

export function isUsingDirective(node: SyntaxNode): boolean {
  return node.type === 'using_declaration' && node.children.some((child) => child.type === 'namespace');
}

export function enumeratorsOf(specifier: SyntaxNode): Declaration[] {
  const enumerators = specifier.childForFieldName('body')?.namedChildren ?? [];
  return enumerators.flatMap((node) => named('enumerator', node, node.childForFieldName('name')));
}

/** A declarator's layers from the outside in, the last being the name if it has one. */
export function layersOf(declarator: SyntaxNode | null | undefined): SyntaxNode[] {
  const layers: SyntaxNode[] = [];
  for (let layer = declarator; layer; layer = innerOf(layer)) layers.push(layer);
  return layers;
}

/** The `function_declarator` that holds a function's own parameters and qualifiers. */
export function signatureOf(declarator: SyntaxNode | null | undefined): SyntaxNode | undefined {
  const layers = layersOf(declarator).filter(({ type }) => !/^(parenthesized|attributed)_/.test(type));
  const name = nameOf(layers.at(-1))?.parts.at(-1)?.node;
  if (name?.type === 'operator_cast') return name.descendantsOfType('abstract_function_declarator')[0];
  return layers.at(-2)?.type === 'function_declarator' ? layers.at(-2) : undefined;
}

/** The value after `=`, or the `argument_list` or `initializer_list`; for a range-for variable, nothing. */
export function initializerOf({ node, declarator }: Declaration): SyntaxNode | undefined {
  if (node.type === 'lambda_capture_initializer') return node.childForFieldName('right') ?? undefined;
  if (declarator?.parent?.type === 'init_declarator') return declarator.parent.childForFieldName('value') ?? undefined;
  const next = declarator?.nextNamedSibling;
  return next?.field === 'value' || next?.field === 'default_value' ? next : undefined;
}

/** Whether a keyword such as `static`, `constexpr`, `virtual` or `extern` stands among its specifiers. */
export function hasSpecifier({ node }: Pick<Declaration, 'node'>, keyword: string): boolean {
  return node.children.some(
    (child) => !child.field && (child.type === keyword || (child.childCount === 1 && child.text === keyword)),
  );
}

export function isBitField({ declarator }: Declaration): boolean {
  return declarator?.nextNamedSibling?.type === 'bitfield_clause';
}

/** Whether it is declared in a function or a lambda, or is a parameter of one. */
export function isLocal({ kind, node }: Declaration): boolean {
  if (kind === 'parameter') return node.parent?.type === 'parameter_list';
  const scope = node.closest(['compound_statement', 'lambda_expression', 'field_declaration_list', 'snippet']);
  return !!scope && scope.type !== 'field_declaration_list';
}

/** The `template_declaration` of a function, class, variable or alias template. */
export function templateOf({ node }: Pick<Declaration, 'node'>): SyntaxNode | undefined {
  const owner = node.field === 'type' ? node.parent?.parent : node.parent;
  return owner?.type === 'template_declaration' ? owner : undefined;
}

/** One entry for each template parameter; an unnamed one is absent. */
export function templateParametersOf(declaration: Pick<Declaration, 'node'>): (Declaration | undefined)[] {
  const list = templateOf(declaration)?.childForFieldName('parameters');
  return list?.namedChildren.map((parameter) => declarationsIn(parameter).at(-1)) ?? [];
}

function innerOf(layer: SyntaxNode): SyntaxNode | undefined {
  if (layer.type === 'qualified_identifier') return layer.descendantsOfType('pointer_type_declarator')[0];
  if (!layer.type.endsWith('_declarator') || layer.type === 'structured_binding_declarator') return undefined;
  if (!/reference|parenthesized|attributed|variadic/.test(layer.type)) {
    return layer.childForFieldName('declarator') ?? undefined;
  }
  return layer.namedChildren.find(({ type }) => !/^(attribute|ms_|type_qualifier)/.test(type));
}

function named(kind: DeclarationKind, node: SyntaxNode, name: SyntaxNode | null | undefined): Declaration[] {
  const parts = nameOf(name)?.parts;
  const last = parts?.at(-1);
  if (!parts || !last) return [];
  return [{ kind, name: last.name, nameNode: last.node, node, isQualified: kind !== 'using' && parts.length > 1 }];
}

function declaredBy(node: SyntaxNode, outer: SyntaxNode, plain: DeclarationKind): Declaration[] {
  const declarator = (outer.type === 'init_declarator' && outer.childForFieldName('declarator')) || outer;
  const name = layersOf(declarator).at(-1);
  if (name?.type === 'structured_binding_declarator') {
    return name.namedChildren.flatMap((each) => named('binding', node, each)).map((each) => ({ ...each, declarator }));
  }
  const signature = plain !== 'alias' && plain !== 'parameter' ? signatureOf(declarator) : undefined;
  let kind = signature && !constructsLocal(node, signature) ? 'function' : plain;
  if (kind === 'field' && hasSpecifier({ node }, 'static')) kind = 'variable';
  return named(kind, node, name).map((each) => ({ ...each, declarator }));
}

/** In a block, the grammar reads `Lock guard(mutex);` as a function with an unnamed parameter. */
function constructsLocal(node: SyntaxNode, signature: SyntaxNode): boolean {
  if (node.type !== 'declaration' || hasSpecifier({ node }, 'extern')) return false;
  if (!node.closest(['compound_statement', 'snippet']) || node.parent?.type === 'field_declaration_list') return false;
  const parameters = signature.childForFieldName('parameters')?.namedChildren ?? [];
  const isValue = (parameter: SyntaxNode) =>
    parameter.firstChild?.type !== 'primitive_type' &&
    !!nameOf(parameter.firstChild) &&
    !/^(identifier|.*(pointer|reference)_declarator)$/.test(parameter.childForFieldName('declarator')?.type ?? '');
  return parameters.length > 0 && parameters.every(isValue);
}

function anonymousMembers(specifier: SyntaxNode): Declaration[] {
  if (specifier.childForFieldName('name') || specifier.parent?.childForFieldName('declarator')) return [];
  return specifier.childForFieldName('body')?.namedChildren.flatMap(declarationsIn) ?? [];
}
