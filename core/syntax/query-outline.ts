// The structure of a query that tree-sitter has accepted, which the library does not give out.

export interface QueryItem {
  readonly kind: 'node' | 'group' | 'alternatives' | 'predicate' | 'string' | 'capture' | 'word';
  /** A node's type, a predicate's operator, or the item as written, without quotes or `@`. */
  readonly text: string;
  readonly start: number;
  readonly children: QueryItem[];
  readonly captures: string[];
  /** Under `?` or `*`. */
  isOptional: boolean;
}

const TOKEN = /;.*|"((?:\\.|[^"\\])*)"|\(\s*[#.][\w-]+[?!]|\(\s*[\w/]+|@[\w.-]+|[\w!-]+:?|\S/g;

/** The patterns of a query, and any predicate that stands between them. */
export function outlineOfQuery(source: string): QueryItem[] {
  const open = [itemOf('group', '', 0)];
  for (const { 0: token, 1: quoted, index } of source.matchAll(TOKEN)) {
    const parent = open.at(-1) as QueryItem;
    const last = parent.children.at(-1);
    const add = (kind: QueryItem['kind'], text: string) => parent.children.push(itemOf(kind, text, index));
    if (quoted !== undefined) add('string', quoted.replace(/\\(.)/g, '$1'));
    else if (/^[([]/.test(token)) {
      const text = token.slice(1).trim();
      add(token === '[' ? 'alternatives' : !text ? 'group' : /^[#.]/.test(text) ? 'predicate' : 'node', text);
      open.push(parent.children.at(-1) as QueryItem);
    } else if (/^[)\]]/.test(token)) open.pop();
    else if (token.startsWith('@') && parent.kind === 'predicate') add('capture', token.slice(1));
    else if (token.startsWith('@')) last?.captures.push(token.slice(1));
    else if (last && (token === '?' || token === '*')) last.isOptional = true;
    else if (/^[\w-]+$/.test(token)) add('word', token);
  }
  return open[0]?.children ?? [];
}

/** An item and all below it. */
export function itemsIn(item: QueryItem): QueryItem[] {
  return [item, ...item.children.flatMap(itemsIn)];
}

function itemOf(kind: QueryItem['kind'], text: string, start: number): QueryItem {
  return { kind, text, start, children: [], captures: [], isOptional: false };
}
