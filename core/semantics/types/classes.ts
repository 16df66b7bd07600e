import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Region } from '../../syntax/outline.js';
import { Budget } from '../answer.js';
import { type Declaration, declarationsIn, templateParametersOf } from './declarations.js';
import { typeOfSpecifier } from './declared-types.js';
import { type Access, type Member, type MemberList, membersNamed, readMembers } from './members.js';
import { fileOf, nameOf } from './names.js';
import { namespacesAround } from './sites.js';
import { bindingsOf, isSameType, substitute, type Type } from './type.js';

export interface Base {
  /** Its name as written. */
  readonly node: SyntaxNode;
  readonly type: Type;
  readonly access: Access;
  readonly isVirtual: boolean;
}

/** One definition of a class, a struct or a union. Compare two with `is`. */
export class ClassInfo {
  /** Absent for a class with no name. */
  readonly declaration: Declaration | undefined;
  /** Its own name, or that of the typedef which defines it. */
  readonly name: string;
  /** Its braces and all between them. */
  readonly body: Span;
  /** @internal Absent for a local class and one in a macro. */
  readonly region: Region | undefined;

  /** @internal */
  constructor(
    /** The specifier. It may lack members, since a tree holds only those that were asked about. */
    readonly node: SyntaxNode,
  ) {
    const { path, start, end } = node.childForFieldName('body') ?? node;
    this.body = { path, start, end };
    this.declaration = declarationsIn(node).find((each) => each.node === node);
    const typedef = node.parent?.type === 'type_definition' ? node.parent.childForFieldName('declarator') : null;
    this.name = this.declaration?.name ?? typedef?.text ?? '';
    const region = this.file.regionAt(start);
    this.region = region.kind === 'class' && this.file.tokens.code.start(region.open) === start ? region : undefined;
  }

  get file(): SourceFile {
    return fileOf(this.node);
  }

  get project(): Project {
    return this.file.project;
  }

  get namespaces(): string[] {
    return namespacesAround(this.file, this.file.regionAt(this.node.start));
  }

  get isUnion(): boolean {
    return this.node.type === 'union_specifier';
  }

  /** Whether it is a full or a partial specialisation of a template. */
  get isSpecialization(): boolean {
    return !!nameOf(this.node.childForFieldName('name'))?.parts.at(-1)?.arguments;
  }

  /** The class as its own members see it: a template's arguments are its parameters. */
  get type(): Type {
    const parameters = templateParametersOf(this).map((each): Type => ({ kind: 'dependent', name: each?.name ?? '' }));
    return { kind: 'class', name: this.name, definition: this, arguments: parameters };
  }

  /** All its own members. This parses the whole class: for one name, ask `findMember`. */
  get members(): MemberList {
    return this.project.memo(readMembers, this);
  }

  is(other: ClassInfo | undefined): boolean {
    return other?.body.start === this.body.start && other.body.path === this.body.path && other.name === this.name;
  }
}

/** The class that a specifier with a body defines. */
export function classAt(specifier: SyntaxNode): ClassInfo {
  const { project } = fileOf(specifier);
  const info = project.memo(makeClass, specifier);
  if (!info.region) return info;
  // Each member's tree has its own copy of the head; they share what is remembered of the class.
  const first = project.memo(firstSeen, info.region);
  first.heads[headText(specifier)] ??= info;
  return first.heads[headText(specifier)] as ClassInfo;
}

function makeClass(specifier: SyntaxNode): ClassInfo {
  return new ClassInfo(specifier);
}

function firstSeen(_: Region): { heads: Record<string, ClassInfo> } {
  return { heads: Object.create(null) };
}

/** Tells apart the heads that `#if` branches give one body. */
function headText({ children }: SyntaxNode): string {
  return children.map((child) => (child.field === 'body' ? '' : child.namedChildren.map(({ start }) => start))).join();
}

/** The direct bases of a class type, with its template arguments put in. */
export function basesOf(type: Type, budget = new Budget(), wanted = (_: SyntaxNode) => true): Base[] {
  const { definition } = type;
  const clause = definition?.node.children.find((child) => child.type === 'base_class_clause');
  if (!definition || !clause) return [];
  const bases: Base[] = [];
  const usual = definition.node.type === 'class_specifier' ? 'private' : 'public';
  let access: Access = usual;
  let isVirtual = false;
  for (const node of clause.children) {
    if (node.type === ',') [access, isVirtual] = [usual, false];
    else if (node.type === 'access_specifier') access = node.firstChild?.type as Access;
    else if (node.type === 'virtual') isVirtual = true;
    else if (node.isNamed && node.type !== 'attribute_declaration' && wanted(node)) {
      bases.push({ node, access, isVirtual, type: substitute(typeOfBase(node, budget), bindingsOf(type)) });
    }
  }
  return bases;
}

/** Looking up one base may ask for others, and in bad code for itself. Those are left to the budget. */
let isResolvingBase = false;

/** Every lookup in a method asks for its class's bases, so each is resolved once. */
function typeOfBase(name: SyntaxNode, budget: Budget): Type {
  if (isResolvingBase || !budget.spend()) return typeOfSpecifier(name, budget);
  isResolvingBase = true;
  try {
    return fileOf(name).project.memo(resolveBase, name);
  } finally {
    isResolvingBase = false;
  }
}

function resolveBase(name: SyntaxNode): Type {
  return typeOfSpecifier(name);
}

/** A class type and all its ancestors, each before its own bases. One with no `definition` may have more. */
export function lineageOf(type: Type, budget = new Budget()): Type[] {
  const lineage = [type];
  for (const each of lineage) {
    if (!budget.spend()) return [...lineage, { kind: 'unknown' }];
    for (const base of basesOf(each, budget)) {
      const isRepeated = (known: Type) =>
        !!known.definition?.is(base.type.definition) && isSameType(known, base.type) !== 'no';
      if (!lineage.some(isRepeated)) lineage.push(base.type);
    }
  }
  return lineage;
}

export interface FoundMembers {
  /** Those of the nearest class that has the name. Using-declarations are not followed. */
  readonly members: readonly Member[];
  /** That class, with its template arguments. */
  readonly owner?: Type;
  /** False when a base that the project does not hold might have the name. */
  readonly isComplete: boolean;
}

/** The members of a name in a class or, failing that, in its bases. */
export function findMember(start: ClassInfo | Type, name: string, budget = new Budget()): FoundMembers {
  const pending = [start instanceof ClassInfo ? start.type : start];
  let isComplete = true;
  for (const [index, owner] of pending.entries()) {
    const { definition } = owner;
    if (!budget.spend()) return { members: [], isComplete: false };
    if (!definition) isComplete = false;
    if (!definition || pending.slice(0, index).some((seen) => definition.is(seen.definition))) continue;
    const members = membersNamed(definition, name);
    if (members.length > 0) return { members, owner, isComplete };
    pending.push(...basesOf(owner, budget).map(({ type }) => type));
  }
  return { members: [], isComplete };
}

/** @internal As `findMember`, for a name with no qualifier, which is not looked for in a template's dependent bases. */
export function findUnqualified(owner: ClassInfo, name: string, budget: Budget): FoundMembers {
  const members = membersNamed(owner, name);
  if (members.length > 0) return { members, isComplete: true };
  const parameters = templateParametersOf(owner).map((each) => each?.name);
  const isFixed = (base: SyntaxNode) => !base.text.match(/\w+/g)?.some((word) => parameters.includes(word));
  let isComplete = true;
  for (const { type } of basesOf(owner.type, budget, isFixed)) {
    const found = findMember(type, name, budget);
    isComplete &&= found.isComplete;
    if (found.members.length > 0) return { ...found, isComplete };
  }
  return { members, isComplete };
}
