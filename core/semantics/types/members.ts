import { expand } from '../../preprocessor/expand.js';
import { idOf, type Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { isKnownAs, KNOWN_NAMES } from '../known-names.js';
import { LIMITS } from '../limits.js';
import type { ClassInfo } from './classes.js';
import { type Declaration, declarationsIn, hasSpecifier, isClassSpecifier, signatureOf } from './declarations.js';
import { declarationsAt, distinct, sitesWithin } from './sites.js';

export type Access = 'public' | 'protected' | 'private';

export interface Member extends Declaration {
  readonly access: Access;
  /** The name of the macro that adds it. Its nodes then belong to an expansion, and cannot be edited. */
  readonly macro?: string;
}

export interface MemberList {
  /** In every `#if` branch, with those that macros add. */
  readonly all: readonly Member[];
  /** The `friend_declaration`s. */
  readonly friends: readonly SyntaxNode[];
  /** False when some of the body could not be parsed, comes from an `#include`, or uses a macro that the project does not define. */
  readonly isComplete: boolean;
}

/** A macro that stands where a member could. */
interface MemberMacro {
  name: Token;
  end: number;
  /** Absent when the project does not define it. */
  expansion: Token[] | undefined;
}

interface Layout {
  labels: { offset: number; access: Access }[];
  macros: MemberMacro[];
}

const [COLON, SEMICOLON, PAREN, BRACE] = [':', ';', '(', '{'].map(idOf);
const LABELS = new Map<number, Access>([
  ...(['public', 'protected', 'private'] as const).map((access): [number, Access] => [idOf(access), access]),
  ...[...KNOWN_NAMES.publicLabel].map((word): [number, Access] => [idOf(word), 'public']),
]);

/** Whether it says `virtual`, `override` or `final`. A method that silently overrides does not. */
export function isDeclaredVirtual(method: Declaration): boolean {
  const qualifiers = signatureOf(method.declarator)?.children ?? [];
  return hasSpecifier(method, 'virtual') || qualifiers.some(({ type }) => type === 'virtual_specifier');
}

export function isConstructor(member: Declaration, owner: ClassInfo): boolean {
  return member.kind === 'function' && member.name === owner.name;
}

/** A class's own members of one name. Only their declarations are parsed. */
export function membersNamed(owner: ClassInfo, name: string): readonly Member[] {
  return owner.project.memory.recall(owner, name, readMembersNamed, owner);
}

function readMembersNamed(name: string, owner: ClassInfo): Member[] {
  const { file, region, project } = owner;
  if (!region) return owner.members.all.filter((member) => member.name === name);
  const { labels, macros } = project.memo(readLayout, owner);
  const written = sitesWithin(file, name.replace(/^~/, ''), { from: region.open, to: region.to })
    // The members of an unnamed union are the class's own.
    .filter(
      ({ region: { parent } }) =>
        parent?.open === region.open || (parent?.head?.name === -1 && parent.open > region.open),
    )
    .flatMap(declarationsAt)
    .filter((each) => each.name === name && !macros.some((macro) => isCoveredBy(each.nameNode, macro)))
    .map((each) => ({ ...each, access: accessAt(owner, labels, each.nameNode.start) }));
  const generated = macros
    .filter(({ expansion }) => expansion?.some(({ text }) => text === name.replace(/^~/, '')))
    .flatMap((macro) => generatedBy(owner, macro).all)
    .filter((each) => each.name === name);
  return [...written, ...generated];
}

/** @internal */
export function readMembers(owner: ClassInfo): MemberList {
  const { labels, macros } = owner.project.memo(readLayout, owner);
  const bodies = bodiesOf(owner);
  const nodes = bodies.flatMap((body) => body.namedChildren);
  const written = distinct(nodes.flatMap(declarationsIn))
    .filter((each) => !macros.some((macro) => isCoveredBy(each.nameNode, macro)))
    .map((each) => ({ ...each, access: accessAt(owner, labels, each.nameNode.start) }));
  const generated = macros.map((macro) => generatedBy(owner, macro));
  const { file, body } = owner;
  const includesFile = file.tokens.directives.some(
    ({ name, start }) => name === 'include' && body.start < start && start < body.end,
  );
  const isReadable = (node: SyntaxNode) =>
    !node.isError && node.children.every((child) => !child.hasError || child.field === 'body');
  return {
    all: [...written, ...generated.flatMap(({ all }) => all)],
    friends: [...nodes.flatMap(friendsIn), ...generated.flatMap(({ friends }) => friends)],
    isComplete:
      bodies.length > 0 && !includesFile && nodes.every(isReadable) && generated.every(({ isComplete }) => isComplete),
  };
}

function friendsIn(node: SyntaxNode): SyntaxNode[] {
  if (node.type === 'template_declaration') return node.namedChildren.flatMap(friendsIn);
  return node.type === 'friend_declaration' ? [node] : [];
}

function bodiesOf({ file, node, region, body }: ClassInfo): SyntaxNode[] {
  if (!region) return node.childrenForFieldName('body');
  const nodes = file.treesOf(region).map(({ root }) => root.namedDescendantForIndex(body.start));
  return nodes.filter((each) => isClassSpecifier(each.parent));
}

function isCoveredBy(node: SyntaxNode, { name, end }: MemberMacro): boolean {
  return name.start <= node.start && node.start < end;
}

function accessAt(owner: ClassInfo, labels: Layout['labels'], offset: number): Access {
  const usual = owner.node.type === 'class_specifier' ? 'private' : 'public';
  return labels.findLast((label) => label.offset < offset)?.access ?? usual;
}

/** Finds the access labels and the member macros from tokens, since a view may hide both. */
function readLayout({ file, body }: ClassInfo): Layout {
  const list = file.tokens.directiveAt(body.start) ? file.tokens.directiveTokens : file.tokens.code;
  const open = list.indexAt(body.start);
  const layout: Layout = { labels: [], macros: [] };
  let startsMember = true;
  for (let i = open + 1, close = list.id(open) === BRACE ? list.partner(open) : open; i < close; i++) {
    const id = list.id(i);
    const access = LABELS.get(id);
    const last = list.id(i + 1) === PAREN ? Math.max(i, list.partner(i + 1)) : i;
    if (access && (list.id(i + 1) === COLON || (startsMember && list.id(i + 2) === COLON))) {
      layout.labels.push({ offset: list.start(i), access });
      i += list.id(i + 1) === COLON ? 1 : 2;
      startsMember = true;
    } else if (
      startsMember &&
      list.isWord(i) &&
      (file.project.mayBeMacro(id) || /^[A-Z][A-Z\d]*_[A-Z\d_]+$/.test(list.text(i)))
    ) {
      const macro = memberMacroAt(file, list.slice(i, last + 1), list.at(last + 1));
      startsMember = !!macro;
      if (!macro) continue;
      layout.macros.push(macro);
      const label = macro.expansion?.findLast(
        ({ text }, at, all) => LABELS.has(idOf(text)) && all[at + 1]?.text === ':',
      );
      if (label) layout.labels.push({ offset: macro.end - 1, access: LABELS.get(idOf(label.text)) as Access });
      i = last;
    } else {
      startsMember = id === SEMICOLON || id === BRACE;
      i = Math.max(i, list.partner(i));
    }
  }
  return layout;
}

/** Nothing for a macro that is only part of the member after it, such as its type or an attribute. */
function memberMacroAt(file: SourceFile, use: Token[], next: Token | undefined): MemberMacro | undefined {
  const name = use[0] as Token;
  const { end } = use.at(-1) as Token;
  const macros = file.macrosAt(name.start);
  const isClosed = next?.text === ';' || next?.text === '}';
  if (!macros(name.text)) {
    const endsLine = /[\r\n]/.test(file.text.slice(end, next?.start));
    return isClosed || (endsLine && next?.text !== '{' && next?.text !== ':')
      ? { name, end, expansion: undefined }
      : undefined;
  }
  const expansion = expand(use, macros, { budget: LIMITS.tokens });
  const isWhole = !expansion || isClosed || /^[;:}]$/.test(expansion.at(-1)?.text ?? ';');
  return isWhole ? { name, end, expansion } : undefined;
}

function generatedBy(owner: ClassInfo, macro: MemberMacro): MemberList {
  const { name, expansion } = macro;
  if (!expansion?.length)
    return { all: [], friends: [], isComplete: !!expansion || isKnownAs(name.text, 'statelessMember') };
  const body = owner.project.memo(parseMembers, macro);
  let access = accessAt(owner, owner.project.memo(readLayout, owner).labels, name.start);
  const all = (body?.namedChildren ?? []).flatMap((node) => {
    if (node.type === 'access_specifier') access = node.firstChild?.type as Access;
    return declarationsIn(node).map((each) => ({ ...each, access, macro: name.text }));
  });
  return { all, friends: body?.namedChildren.flatMap(friendsIn) ?? [], isComplete: !!body };
}

/** The expansion is put in a struct, or `int size;` would be read as a local. */
function parseMembers({ name, expansion = [] }: MemberMacro, project: Project): SyntaxNode | undefined {
  const around = (...texts: string[]) =>
    texts.map((text): Token => ({ ...name, text, spaced: true, kind: text === 'struct' ? 'word' : 'punctuator' }));
  const end = /^[;:}]$/.test(expansion.at(-1)?.text ?? '') ? [] : [';'];
  const tokens = [...around('struct', '{'), ...expansion, ...around(...end, '}', ';')];
  const { root } = new Snippet(project.file(name.path), tokens, { expanded: true });
  return root.descendantsOfType('field_declaration_list')[0];
}
