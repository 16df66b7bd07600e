import type { Tokenized } from '../preprocessor/tokenize.js';
import { Lines } from '../source/lines.js';
import { partitionPoint } from '../source/search.js';
import type { Source, SyntaxNode } from './node.js';
import { parserRuntime } from './parser.js';
import { type Capture, type Match, type Predicate, predicateOf } from './query-predicates.js';
import { type CompiledQuery, type ParsedNode, type ParsedTree, QueryFault } from './runtime.js';
import { Snippet } from './snippet.js';
import { Tree } from './tree.js';

const FAULTS: Record<string, (word: string) => string> = {
  NodeType: (word) => `the grammar has no node type '${word}'`,
  Field: (word) => `the grammar has no field '${word}'`,
  Capture: (word) => `there is no capture '@${word}'`,
  Structure: () => 'the grammar never puts this node here',
};

/** A tree-sitter query whose captures and predicates see the user's text, not the view's. */
export class Query {
  readonly captureNames: ReadonlySet<string>;
  private readonly query: CompiledQuery;
  private readonly predicates: Predicate[][];
  private readonly wanted: { comments: boolean; directives: boolean };

  /** Throws an error that says what is wrong with the source, and where. */
  constructor(source: string) {
    try {
      this.query = parserRuntime().compile(source);
    } catch (error) {
      throw new Error(explain(error as Error, source));
    }
    // The library's own predicates read the view, and all of its `#any-of?` share one list of words.
    this.predicates = this.query.predicates.map((pattern) => pattern.map(predicateOf));
    const bare = source.replace(/"(?:\\.|[^"\\])*"|;.*/g, '');
    this.captureNames = new Set(bare.match(/(?<=@)[\w.-]+/g));
    this.wanted = { comments: /\(\s*comment\b/.test(bare), directives: /\(\s*(preproc_|system_lib_)/.test(bare) };
  }

  /** The matches under the root of a file's tree or of a snippet. */
  matchesIn(root: SyntaxNode): Match[] {
    const { owner } = root;
    const text = owner instanceof Tree || owner instanceof Snippet ? owner.viewText : '';
    if (root.children.length === 0) return [];
    const comments = owner instanceof Tree ? owner.comments : [];
    // To tree-sitter a comment is a child like any other, which would defeat anchors and fill wildcards.
    const top = reparsed(this.wanted.comments ? text : without(comments, text)).rootNode;
    // The frame that a snippet was parsed in is not the user's code, so no pattern may reach it.
    const starts = owner instanceof Snippet ? root.children.map((child) => nativeTwin(top, child)) : [top];
    const captureOf = (node: ParsedNode) => {
      if (node.type === 'translation_unit') return root;
      const twin = node.type === 'comment' ? nodeAt(comments, node.startIndex) : copiedTwin(root, node);
      return twin && isWritten(twin, text) ? twin : undefined;
    };
    return starts.flatMap((start) => this.run(start, captureOf));
  }

  /** The matches in directives, parsed without the code: views leave out conditionals and some others. */
  matchesInDirectives({ path, text, tokens }: Source & { readonly tokens: Tokenized }): Match[] {
    if (!this.wanted.directives) return [];
    const captureOf = ({ startIndex: start, endIndex, type }: ParsedNode) => {
      const own = text.slice(start, endIndex).trimEnd();
      return type === 'translation_unit' ? undefined : { path, start, end: start + own.length, text: own };
    };
    return this.run(reparsed(directivesView(text, tokens)).rootNode, captureOf);
  }

  private run(start: ParsedNode, captureOf: (node: ParsedNode) => Capture | undefined): Match[] {
    return this.query.matches(start).flatMap(({ pattern, captures }) => {
      const match = new Map<string, Capture[]>();
      for (const { name, node } of captures) {
        const capture = captureOf(node);
        if (!capture) return [];
        const same = match.get(name);
        if (same) same.push(capture);
        else match.set(name, [capture]);
      }
      return this.predicates[pattern]?.every((holds) => holds(match)) ? [match] : [];
    });
  }
}

let last: { text: string; tree: ParsedTree } | undefined;

/** Trees keep no native nodes, which queries need. All queries ask for one tree in turn, so one is kept. */
function reparsed(text: string): ParsedTree {
  if (last?.text !== text) {
    const tree = parserRuntime().parse(text);
    last?.tree.delete?.();
    last = { text, tree };
  }
  return last.tree;
}

function nativeTwin(top: ParsedNode, { viewStart, viewEnd, type }: SyntaxNode): ParsedNode {
  const smallest = top.descendantForIndex(viewStart, viewEnd);
  let node: ParsedNode | null = smallest;
  while (node?.startIndex === viewStart && node.type !== type) node = node.parent;
  return node?.type === type ? node : smallest;
}

/** A view supplies tokens, and puts keywords and `%` in place of macros and `.*`. A fix must not take those for real. */
function isWritten(node: SyntaxNode, viewText: string): boolean {
  const isStandIn = ({ isNamed, viewStart, viewEnd, text }: SyntaxNode) => {
    const seen = viewText.slice(viewStart, viewEnd);
    return !isNamed && /^(\w+|%)$/.test(seen) && seen !== text;
  };
  return node.start < node.end && !isStandIn(node) && !node.children.some(isStandIn);
}

function copiedTwin(root: SyntaxNode, { startIndex, endIndex, type }: ParsedNode): SyntaxNode | undefined {
  let node: SyntaxNode | undefined = root;
  while (node && (node.viewStart !== startIndex || node.viewEnd !== endIndex)) node = nodeAt(node.children, startIndex);
  while (node && node.type !== type && node.children.length === 1) node = node.children[0];
  return node;
}

function nodeAt(children: readonly SyntaxNode[], offset: number): SyntaxNode | undefined {
  return children[partitionPoint(children.length, (index) => (children[index] as SyntaxNode).viewEnd <= offset)];
}

function without(nodes: readonly SyntaxNode[], viewText: string): string {
  let kept = '';
  for (const { viewStart, viewEnd } of nodes)
    kept += viewText.slice(kept.length, viewStart) + ' '.repeat(viewEnd - viewStart);
  return kept + viewText.slice(kept.length);
}

/** Each directive is one line of tokens, since a comment in a `#define` derails the grammar. */
function directivesView(text: string, { directives, directiveTokens: tokens }: Tokenized): string {
  let view = '';
  for (const { from, to } of directives) {
    for (let index = from; index < to; index++) {
      const gap = (index === from ? '\n' : ' ').repeat(tokens.start(index) - view.length);
      view += gap + text.slice(tokens.start(index), tokens.end(index));
    }
  }
  return `${view}\n`;
}

function explain(error: Error, source: string): string {
  const { message } = error;
  if (!(error instanceof QueryFault))
    return message.charAt(0).toLowerCase() + message.slice(1).replaceAll('`', "'").replace(/\.$/, '');
  const { kind, offset } = error;
  const word = /^[^\s()"]*?(?=:?([\s()"]|$))/.exec(source.slice(offset))?.[0] ?? '';
  const lines = new Lines(source);
  const where = `${lines.count > 1 ? `line ${lines.lineAt(offset)}, ` : ''}column ${lines.columnAt(offset)}`;
  return `${FAULTS[kind]?.(word) ?? 'invalid syntax'} (at ${where})`;
}
