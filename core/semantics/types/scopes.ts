import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Declaration, declarationsIn, isUsingDirective, loopVariablesOf, signatureOf } from './declarations.js';
import { bodyOfMacroHead, declaredByMacros } from './macro-locals.js';
import { fileOf, nameOf } from './names.js';

/** An ancestor, and the child that leads to the node that was asked about. */
export interface Step {
  readonly node: SyntaxNode;
  readonly child: SyntaxNode | undefined;
  /** Where that child starts in the ancestor's view. */
  readonly position: number;
  /** The same in the file. */
  readonly offset: number;
}

const BLOCKS = new Set(
  'compound_statement case_statement snippet condition_clause template_parameter_list parameter_list declaration'.split(
    ' ',
  ),
);

/**
 * The ancestors of a node. Those of an expansion or a macro's argument go on into the code around the use; those of a
 * replacement list end with it. The earlier links of an `else if` chain are left out, unless they declare something.
 */
export function* stepsOutFrom(start: SyntaxNode): Generator<Step> {
  let child = firstLinkOf(start);
  for (let node = child.parent; node; child = firstLinkOf(node), node = child.parent)
    yield { node, child, position: child.viewStart, offset: child.start };
  const site = child.type === 'snippet' ? siteAround(child) : undefined;
  if (!site) return;
  yield site;
  yield* stepsOutFrom(site.node);
}

const firstLinks = new WeakMap<SyntaxNode, SyntaxNode>();

function firstLinkOf(node: SyntaxNode): SyntaxNode {
  const previous = node.parent?.type === 'else_clause' ? node.parent.parent : null;
  if (!previous) return node;
  let first = firstLinks.get(node);
  first ??= partsInScope(previous, undefined).flatMap(declarationsIn).length > 0 ? node : firstLinkOf(previous);
  firstLinks.set(node, first);
  return first;
}

/** The step from an expansion or an argument into the code around it. It is forgotten with the expansion. */
function siteAround(root: SyntaxNode): Step | undefined {
  return fileOf(root).project.memo(siteOf, root);
}

function siteOf(root: SyntaxNode): Step | undefined {
  const file = fileOf(root);
  if (file.tokens.directiveAt(root.start) && isReplacementList(file, root)) return undefined;
  const [node] = file.nodesAt({ path: file.path, start: root.start, end: root.start + 1 });
  const next = node?.children.find((each) => each.end > root.start);
  return node && { node, child: undefined, position: next?.viewStart ?? node.viewEnd, offset: root.start };
}

function isReplacementList(file: SourceFile, root: SyntaxNode): boolean {
  return (file.definitionAt(root.start)?.syntax.root ?? root) === root;
}

/** What one ancestor declares under a name for the child below it. Classes and namespaces are not looked into. */
export function declaredAt({ node, child, position, offset }: Step, name: string): Declaration[] {
  const { project } = fileOf(node);
  if (!BLOCKS.has(node.type)) {
    const variables = node.type === 'for_range_loop' && child?.field === 'body' ? loopVariablesOf(node) : [];
    const own = variables.filter((each) => each.name === name);
    for (const part of partsInScope(node, child)) {
      for (const each of project.memo(declarationsIn, part)) if (each.name === name) own.push(each);
    }
    const isBody =
      (child?.field === 'body' || child?.field === 'consequence') && /^(for|if|switch)_statement$/.test(node.type);
    return own.length === 0 && isBody ? declaredByHead(node, name) : own;
  }
  const own =
    project
      .memo(blockTable, node)
      .get(name)
      ?.filter(({ nameNode }) => nameNode.viewStart <= position) ?? [];
  return own.length === 0 && /^(compound|case)_statement$/.test(node.type) ? declaredByMacros(node, name, offset) : own;
}

function blockTable(block: SyntaxNode): Map<string, Declaration[]> {
  const table = new Map<string, Declaration[]>();
  const isLocal = block.type !== 'declaration' || block.closest('compound_statement');
  const parts = block.type === 'declaration' ? [block] : block.namedChildren;
  for (const each of isLocal ? parts.flatMap(declarationsIn) : []) {
    table.set(each.name, [...(table.get(each.name) ?? []), each]);
  }
  return table;
}

/** What the expansion of `FOR_EACH(item, list)` or a similar head declares for the body after it. */
function declaredByHead(statement: SyntaxNode, name: string): Declaration[] {
  const body = bodyOfMacroHead(statement, name);
  for (const step of body ? stepsOutFrom(body) : []) {
    const found = declaredAt(step, name);
    if (found.length > 0 || step.node.type === 'snippet') return found;
  }
  return [];
}

function partsInScope(node: SyntaxNode, child: SyntaxNode | undefined): SyntaxNode[] {
  const fields = (...names: string[]) =>
    node.children.filter((each) => each !== child && names.includes(each.field ?? ''));
  switch (node.type) {
    case 'function_definition':
      return signatureOf(node.childForFieldName('declarator'))?.childrenForFieldName('parameters') ?? [];
    case 'lambda_expression': {
      if (child?.field === 'captures') return [];
      const parameters = node.childForFieldName('declarator')?.childrenForFieldName('parameters') ?? [];
      return [...parameters, ...fields('captures', 'template_parameters')];
    }
    case 'for_range_loop':
    case 'for_statement':
      return fields('initializer');
    case 'if_statement':
    case 'while_statement':
    case 'switch_statement':
      return fields('condition');
    case 'catch_clause':
    case 'template_declaration':
    case 'function_declarator':
    case 'requires_expression':
      return fields('parameters');
    default:
      return [];
  }
}

/** The namespaces that a block opens before the child below it. */
export function directivesAt({ node, position }: Step): string[][] {
  if (node.type !== 'compound_statement') return [];
  return fileOf(node)
    .project.memo(blockDirectives, node)
    .filter((directive) => directive.viewStart < position)
    .map((directive) => nameOf(directive.lastNamedChild)?.parts.map(({ name }) => name) ?? []);
}

function blockDirectives(block: SyntaxNode): SyntaxNode[] {
  return block.children.filter(isUsingDirective);
}
