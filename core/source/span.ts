/** A stretch of a file's decoded text. Tokens, nodes, definitions and uses are all spans. */
export interface Span {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

export function spanning(first: Span, last: Span): Span {
  return { path: first.path, start: first.start, end: last.end };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.path === inner.path && outer.start <= inner.start && inner.end <= outer.end;
}
