import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Region } from '../../syntax/outline.js';
import { Budget } from '../answer.js';
import { LIMITS } from '../limits.js';
import { ClassInfo, classAt, findMember, findUnqualified } from './classes.js';
import { type Declaration, enumeratorsOf, isClassSpecifier, layersOf, templateParametersOf } from './declarations.js';
import { typeNamedBy, typeOfSpecifier } from './declared-types.js';
import { fileOf, type NamePart, nameOf, type QualifiedName } from './names.js';
import {
  directivesBefore,
  findInNamespaces,
  includedDirectives,
  type NamespacePath,
  outwardFrom,
} from './namespaces.js';
import { declaredAt, directivesAt, stepsOutFrom } from './scopes.js';
import { namespacesAround } from './sites.js';
import { isStandardName } from './standard-library.js';

export interface Resolution {
  /** Overloads, redeclarations, and the declarations of every `#if` branch. None means unknown. */
  readonly declarations: readonly Declaration[];
  /** For a name that the project does not declare, its likely full spelling, such as `std::vector`. */
  readonly foreignName?: string;
  /** Whether a base that the project does not hold may have a member of that name, which would hide these. */
  readonly mayBeHidden?: boolean;
}

/** What stands before a `::`. A namespace is given as the paths that it may have, the likeliest first. */
type Container = ClassInfo | { enumerators: Declaration[] } | { paths: NamespacePath[]; spelling: string[] };

const NOTHING: Resolution = { declarations: [] };
const namesScope = ({ kind }: Declaration) =>
  /^(class|enum|alias|namespace-alias|template-parameter|using)$/.test(kind);

/** What an identifier, a qualified name or a template name refers to. For `a.b`, ask `membersNamedBy`. */
export function resolve(node: SyntaxNode, budget?: Budget): Resolution {
  if (!budget) return fileOf(node).project.memo(resolveAlone, node);
  const name = nameOf(node);
  return name ? resolveName(name, node, budget) : NOTHING;
}

function resolveAlone(node: SyntaxNode): Resolution {
  return resolve(node, new Budget());
}

/** What an unqualified name would refer to if it stood where a node does. */
export function lookup(name: string, from: SyntaxNode, budget = new Budget()): Resolution {
  return followUsing(
    lookupUnqualified(name, from, budget, () => true),
    budget,
  );
}

/** As `resolve`, for a name that must be a type, so that variables and constructors do not hide it. */
export function resolveType(node: SyntaxNode, budget = new Budget()): Resolution {
  const name = nameOf(node);
  return name ? resolveName(name, node, budget, namesScope) : NOTHING;
}

/** The class whose member a node lies in, also for a method that is defined out of line. */
export function enclosingClassOf(from: SyntaxNode, budget = new Budget()): ClassInfo | undefined {
  for (const { node, child } of stepsOutFrom(from)) {
    const container = containerAt(node, child, from, budget);
    if (container instanceof ClassInfo) return container;
  }
  return undefined;
}

/** The class that a method, a field or a nested type is a member of. */
export function ownerOf(declaration: Declaration, budget = new Budget()): ClassInfo | undefined {
  const { node, declarator, isQualified } = declaration;
  if (isQualified) {
    const container = qualifierOf(layersOf(declarator).at(-1) ?? node.childForFieldName('name'), node, budget);
    return container instanceof ClassInfo ? container : undefined;
  }
  const scope = node.closest(['field_declaration_list', 'compound_statement', 'parameter_list', 'friend_declaration']);
  if (scope?.type !== 'field_declaration_list' || !scope.parent) return undefined;
  return enclosingClassOf(node, budget);
}

function resolveName(
  { isGlobal, parts }: QualifiedName,
  from: SyntaxNode,
  budget: Budget,
  wanted: (declaration: Declaration) => boolean = () => true,
): Resolution {
  const last = parts.at(-1);
  if (!last || !budget.spend()) return NOTHING;
  if (parts.length === 1 && !isGlobal) return followUsing(lookupUnqualified(last.name, from, budget, wanted), budget);
  const container = containerOf({ isGlobal, parts: parts.slice(0, -1) }, from, budget);
  if (!container) return NOTHING;
  const declarations = findIn(container, last.name, from, budget)?.filter(wanted);
  if (!declarations) return NOTHING;
  if (declarations.length > 0 || !('paths' in container)) return followUsing({ declarations }, budget);
  return { declarations, foreignName: [...container.spelling, last.name].join('::') };
}

function findIn(
  container: Container,
  name: string,
  from: SyntaxNode,
  budget: Budget,
): readonly Declaration[] | undefined {
  if (container instanceof ClassInfo) return findMember(container, name, budget).members;
  if ('enumerators' in container) return container.enumerators.filter((each) => each.name === name);
  return container.spelling[0] === 'std' ? [] : findInNamespaces(fileOf(from), name, container.paths);
}

function containerOf({ isGlobal, parts }: QualifiedName, from: SyntaxNode, budget: Budget): Container | undefined {
  let container: Container | undefined = isGlobal ? { paths: [[]], spelling: [] } : undefined;
  for (const part of parts) {
    if (!budget.spend()) return undefined;
    if (part.node.type === 'decltype') container = typeOfSpecifier(part.node, budget).definition;
    else if (!container && part.name === 'std') container = { paths: [['std']], spelling: ['std'] };
    else container = enter(container, part, from, budget);
    if (!container) return undefined;
  }
  return container;
}

function enter(outer: Container | undefined, part: NamePart, from: SyntaxNode, budget: Budget): Container | undefined {
  const members = outer && findIn(outer, part.name, from, budget)?.filter(namesScope);
  if (outer && !members) return undefined;
  const direct = members ? { declarations: members } : lookupUnqualified(part.name, from, budget, namesScope);
  const found = followUsing(direct, budget);
  const [first] = found.declarations;
  if (first?.kind === 'namespace-alias') {
    const target = nameOf(first.node.lastNamedChild);
    const isCircular = target?.parts[0]?.name === first.name && !target.isGlobal;
    return target && !isCircular ? containerOf(target, first.node, budget) : undefined;
  }
  if (first) {
    const type = typeNamedBy(found, first.kind === 'class' ? { ...part, arguments: undefined } : part, budget);
    return type.kind === 'enum' && type.declaration
      ? { enumerators: enumeratorsOf(type.declaration.node) }
      : type.definition;
  }
  if (outer && !('paths' in outer)) return undefined;
  const paths = outer?.paths ?? openNamespaces(from, budget);
  const spelling = outer ? [...outer.spelling, part.name] : (found.foreignName ?? part.name).split('::');
  return { paths: paths.map((path) => [...path, part.name]), spelling };
}

function qualifierOf(nameNode: SyntaxNode | null | undefined, from: SyntaxNode, budget: Budget): Container | undefined {
  const name = nameOf(nameNode);
  if (!name || name.parts.length < 2) return undefined;
  return containerOf({ isGlobal: name.isGlobal, parts: name.parts.slice(0, -1) }, from, budget);
}

/** The scope that a class body, or a definition with a qualified name, puts its child in. */
function containerAt(
  node: SyntaxNode,
  child: SyntaxNode | undefined,
  from: SyntaxNode,
  budget: Budget,
): Container | undefined {
  if (isClassSpecifier(node)) {
    // An unnamed union, and the struct that holds a macro's members, are part of the class around them.
    const isNamed = node.childForFieldName('name') ?? node.parent?.childForFieldName('declarator');
    return isNamed && child?.field === 'body' ? classAt(node) : undefined;
  }
  if (node.type !== 'function_definition' || child?.field === 'type') return undefined;
  const name = layersOf(node.childForFieldName('declarator')).at(-1);
  if (name?.type !== 'qualified_identifier' || isWithin(from, name)) return undefined;
  if (isResolvingQualifier || !budget.spend()) return qualifierOf(name, node, budget);
  isResolvingQualifier = true;
  try {
    return fileOf(node).project.memory.recall(containerAt, name, () => qualifierOf(name, node, new Budget()));
  } finally {
    isResolvingQualifier = false;
  }
}

/** Every lookup in a method asks for its class, which is found once. What that asks in turn is left to the budget. */
let isResolvingQualifier = false;

function lookupUnqualified(
  name: string,
  from: SyntaxNode,
  budget: Budget,
  wanted: (declaration: Declaration) => boolean,
): Resolution {
  const file = fileOf(from);
  if (!budget.spend() || file.definitionAt(from.start)?.parameters?.includes(name)) return NOTHING;
  let mayBeHidden = false;
  const namespaces: NamespacePath[] = [];
  for (const step of stepsOutFrom(from)) {
    if (budget.isSpent) return NOTHING;
    const locals = declaredAt(step, name).filter((each) => wanted(each) && !isOwnTarget(each, from));
    if (locals.length > 0) return { declarations: locals, mayBeHidden };
    // No member may take the name of a template's parameter, so the class and its bases need no look.
    if (templateParametersOf(step).some((each) => each?.name === name)) continue;
    const container = containerAt(step.node, step.child, from, budget);
    if (container && 'paths' in container) namespaces.push(...container.paths);
    if (!(container instanceof ClassInfo)) continue;
    for (let owner: ClassInfo | undefined = container; owner && budget.spend(); ) {
      if (owner.name === name && owner.declaration) return { declarations: [owner.declaration], mayBeHidden };
      const { members, isComplete } = findUnqualified(owner, name, budget);
      const declarations = members.filter((each) => wanted(each) && !isOwnTarget(each, from));
      if (declarations.length > 0) return { declarations, mayBeHidden };
      mayBeHidden ||= !isComplete;
      // The classes and namespaces around an out-of-line method's class are not among its ancestors.
      const isOutOfLine: boolean | undefined =
        step.node.type === 'function_definition' || owner.declaration?.isQualified;
      if (isOutOfLine) namespaces.push(...outwardFrom(owner.namespaces).slice(0, -1));
      owner = isOutOfLine && owner.declaration ? ownerOf(owner.declaration, budget) : undefined;
    }
  }
  if (budget.isSpent) return NOTHING;
  namespaces.push(...openNamespaces(from, budget));
  const found = findInNamespaces(file, name, namespaces, wanted === namesScope)?.filter(
    (each) => wanted(each) && !isOwnTarget(each, from),
  );
  const declarations = found?.length === 0 ? throughIncludedDirectives(name, from)?.filter(wanted) : found;
  if (!declarations) return NOTHING;
  if (declarations.length > 0) return { declarations, mayBeHidden };
  const isStandard = namespaces.some((path) => path.join() === 'std') && isStandardName(name);
  return { declarations, mayBeHidden, foreignName: isStandard ? `std::${name}` : name };
}

function isWithin(inner: SyntaxNode, outer: SyntaxNode): boolean {
  return outer.owner === inner.owner && outer.viewStart <= inner.viewStart && inner.viewEnd <= outer.viewEnd;
}

/** In `typedef T T;` and `using T = T;` the second name is not the one being declared. */
function isOwnTarget({ kind, node }: Declaration, from: SyntaxNode): boolean {
  return (
    kind === 'alias' && isWithin(from, node) && !from.closest('field_declaration_list')?.closest('type_definition')
  );
}

function throughIncludedDirectives(name: string, from: SyntaxNode): Declaration[] | undefined {
  const file = fileOf(from);
  if (!file.project.has('declaration', name)) return [];
  const paths = includedDirectives(file).flatMap(({ home, target }) =>
    outwardFrom(home).map((path) => [...path, ...target]),
  );
  return paths.length > 0 ? findInNamespaces(file, name, paths) : [];
}

/** The namespaces around a node from the inside out, then those that using-directives open. */
function openNamespaces(from: SyntaxNode, budget: Budget): NamespacePath[] {
  const file = fileOf(from);
  const region = file.regionAt(from.start);
  const around = file.project.memory.recall(
    pathsAround,
    region.kind === 'namespace' ? region : (region.parent ?? region),
    pathsAround,
    file,
  );
  const offset = file.tokens.directiveAt(from.start) ? Number.POSITIVE_INFINITY : from.start;
  const isOpen = (other: NamespacePath) => around.some((path) => path.join() === other.join());
  const targets = [
    ...[...stepsOutFrom(from)].flatMap(directivesAt),
    ...directivesBefore(file, offset).flatMap((each) => (isOpen(each.home) ? [each.target] : [])),
  ];
  const opened = targets.flatMap((target) => around.map((path) => [...path, ...target]));
  const nested =
    targets.length > LIMITS.choices ? [] : targets.flatMap((outer) => targets.map((inner) => [...outer, ...inner]));
  return budget.isSpent ? [] : [...around, ...opened, ...nested];
}

function pathsAround(region: Region, file: SourceFile): NamespacePath[] {
  const [home, plainHome] = [namespacesAround(file, region), namespacesAround(file, region, { optional: false })];
  return [...(home.length > plainHome.length ? outwardFrom(home).slice(0, -1) : []), ...outwardFrom(plainHome)];
}

/** Replaces each using-declaration by what it names. If one names something unseen, so does the whole. */
export function followUsing(resolution: Resolution, budget: Budget): Resolution {
  if (resolution.declarations.every(({ kind }) => kind !== 'using')) return resolution;
  const declarations: Declaration[] = [];
  for (const each of resolution.declarations) {
    const target = each.kind === 'using' && each.node.lastNamedChild;
    const named = target ? resolve(target, budget) : { declarations: [each] };
    if (named.declarations.length === 0) return named;
    declarations.push(...named.declarations);
  }
  return { ...resolution, declarations };
}
