// Finds from tokens where a name may be declared, so that only those declarations are parsed.
import { idOf, type TokenList, type TokenRange } from '../../preprocessor/tokens.js';
import { forEachDeclaredName } from '../../project/facts.js';
import type { SourceFile } from '../../project/source-file.js';
import { lastAtOrBefore } from '../../source/lines.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Region, regionAt } from '../../syntax/outline.js';
import { closingAngle } from './angles.js';
import { type Declaration, declarationsIn, isClassSpecifier, isSameDeclaration } from './declarations.js';

export interface Site {
  readonly file: SourceFile;
  readonly index: number;
  readonly region: Region;
}

const [NAMESPACE, INLINE, OPERATOR] = ['namespace', 'inline', 'operator'].map(idOf);
const [PAREN, SCOPE, LESS, EQUALS, COLON] = ['(', '::', '<', '=', ':'].map(idOf);
const BEFORE_INITIALIZERS = new Set([')', 'noexcept'].map(idOf));
/** A class of fewer tokens is parsed whole, which costs less than parsing a few of its members. */
const SMALL_CLASS = 120;

/** Where a file may declare a name outside functions. */
export function sitesOf(file: SourceFile, name: string): readonly Site[] {
  return file.project.memo(file.project.memo(siteFinder, file), name);
}

/** The sites that lie between two tokens. */
export function sitesWithin(file: SourceFile, name: string, { from, to }: TokenRange): readonly Site[] {
  const sites = sitesOf(file, name);
  const indexes = file.project.memo(indexesOfSites, sites);
  return sites.slice(lastAtOrBefore(indexes, from - 1) + 1, lastAtOrBefore(indexes, to - 1) + 1);
}

function indexesOfSites(sites: readonly Site[]): number[] {
  return sites.map(({ index }) => index);
}

function siteFinder(file: SourceFile): (name: string) => Site[] {
  const declared = (region: Region) => namesDeclaredBy(file, region);
  return (name) => {
    const { code } = file.tokens;
    const symbol = /^operator(\W.*)/.exec(name)?.[1]?.trim();
    return code.indexesOf(symbol ? 'operator' : name).flatMap((index) => {
      const region = regionAt(file.outline, index);
      if (region.kind === 'function' && index > region.open) return [];
      const isSite = symbol
        ? (code.isWord(index + 1) || code.text(index + 1)[0] === symbol[0]) && /function|other/.test(region.kind)
        : file.project.memo(declared, region).has(index);
      return isSite ? [{ file, index, region }] : [];
    });
  };
}

/** The index's guess at the names that a region declares, less those that plainly are not: each would cost a parse. */
function namesDeclaredBy({ tokens: { code }, project }: SourceFile, region: Region): Set<number> {
  const names = new Set<number>();
  forEachDeclaredName(code, { ...region, children: [] }, (index) => {
    const isType = /^[A-Za-z]\w*[a-z]|^[a-z]$/.test(code.text(index + 1)) && !project.mayBeMacro(code.id(index + 1));
    const isBase = region.head?.bases.includes(index);
    if (!(isType || isBase) || index === region.head?.name) names.add(index);
  });
  let end = region.to;
  for (let i = region.from; i < region.to && code.id(i) !== EQUALS; i = Math.max(i, code.partner(i)) + 1) {
    if (code.id(i) === LESS && code.id(i - 1) !== OPERATOR) {
      for (const close = closingAngle(code, i); i < close && close < region.to; i++) names.delete(i);
    } else if (region.kind === 'function' && code.id(i) === COLON && BEFORE_INITIALIZERS.has(code.id(i - 1))) end = i;
  }
  return new Set([...names].filter((index) => index < end));
}

/**
 * The namespaces around a region, from the outside in. Unnamed ones are left out, and inline ones unless asked for.
 * An optional one is opened under an `#if` that ends before it does.
 */
export function namespacesAround(file: SourceFile, region: Region, { inline = false, optional = true } = {}): string[] {
  const { code } = file.tokens;
  const isOptional = ({ open }: Region) =>
    (file.tokens.branchAt(code.start(open))?.to ?? code.length) <= code.partner(open);
  const path: string[] = [];
  for (let scope: Region | undefined = region; scope; scope = scope.parent) {
    if (scope.kind === 'namespace' && (optional || !isOptional(scope)))
      path.unshift(...namesInHead(code, scope, inline));
  }
  return path;
}

/** Each name, such as `a::b`, by which some build knows the namespace around a region. */
export function namespaceNamesOf({ file, region }: Pick<Site, 'file' | 'region'>): string[] {
  return [{}, { inline: true }, { optional: false }].map((kept) => namespacesAround(file, region, kept).join('::'));
}

function namesInHead(code: TokenList, { from, open }: Region, withInline: boolean): string[] {
  let keyword = open;
  while (keyword >= from && code.id(keyword) !== NAMESPACE) keyword--;
  if (keyword < from || (!withInline && code.id(keyword - 1) === INLINE)) return [];
  const names: string[] = [];
  for (let i = keyword + 1; i < open; i++) {
    if (code.partner(i) > i) i = code.partner(i);
    else if (!code.isWord(i) || code.id(i) === INLINE || code.id(i + 1) === PAREN) continue;
    else if (code.id(i - 1) === INLINE ? withInline : names.length === 0 || code.id(i - 1) === SCOPE) {
      names.push(code.text(i));
    }
  }
  return names;
}

/** What the parser finds declared at a site, once for each reading that its `#if` branches give. */
export function declarationsAt(site: Site): readonly Declaration[] {
  return site.file.project.memo(parseSite, site);
}

function parseSite({ file, index, region }: Site): Declaration[] {
  const start = file.tokens.code.start(index);
  const nodes =
    index === region.head?.name
      ? [classNodeOf(file, region)]
      : file.treesOf(region).map(({ root }) => memberAround(root.namedDescendantForIndex(start)));
  const all = nodes.flatMap((node) => (node ? declarationsIn(node) : []));
  const found = all.filter(
    ({ nameNode }) =>
      nameNode.start === start ||
      (nameNode.start === file.tokens.code.start(index - 1) && nameNode.type === 'destructor_name'),
  );
  return distinct(found);
}

/** Drops those that only repeat another, as the trees of several `#if` branches do. */
export function distinct<Each extends Declaration>(declarations: readonly Each[]): Each[] {
  const typeText = ({ node }: Declaration) => node.childForFieldName('type')?.text;
  const kept = new Map<number, Each[]>();
  return declarations.filter((each) => {
    const same = kept.get(each.nameNode.start) ?? [];
    if (same.some((other) => isSameDeclaration(other, each) && typeText(other) === typeText(each))) return false;
    kept.set(each.nameNode.start, [...same, each]);
    return true;
  });
}

function memberAround(node: SyntaxNode): SyntaxNode | undefined {
  let member = node;
  while (member.parent && !/^(translation_unit|(field_)?declaration_list)$/.test(member.parent.type)) {
    member = member.parent;
  }
  return member.parent ? member : undefined;
}

/** The specifier of a class in the outline. Of a large class only the head and its shortest member are parsed. */
function classNodeOf(file: SourceFile, region: Region): SyntaxNode | undefined {
  const { code } = file.tokens;
  const size = ({ from, to }: Region) => to - from;
  const members = size(region) < SMALL_CLASS ? [] : region.children.toSorted((a, b) => size(a) - size(b));
  const open = code.start(region.open);
  for (const part of members.length > 0 ? members.slice(0, 3) : [region]) {
    for (const { root } of file.treesOf(part)) {
      const specifier = root.namedDescendantForIndex(open).parent;
      if (specifier && isClassSpecifier(specifier)) return specifier;
    }
  }
  return undefined;
}
