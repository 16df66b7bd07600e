// `inside` and `notInside`.
import type { SourceFile } from '../../project/source-file.js';
import { nearestSpelling } from '../../spelling.js';
import { absenceOf } from '../../syntax/absent-types.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { parserRuntime } from '../../syntax/parser.js';
import { Pattern } from '../../syntax/pattern.js';
import { type Bindings, matchNode } from '../../syntax/pattern-match.js';
import type { Found } from './finder.js';

export interface Surroundings {
  /** The metavariables that every alternative binds. */
  names: readonly string[];
  /** For each node around a match that fits, from the inside out: the match's bindings with those that it adds. */
  around(found: Found, file: SourceFile): Bindings[];
}

/** Takes node types and patterns, of which any one may fit. */
export function surroundingsOf(alternatives: readonly string[]): Surroundings {
  const types = new Set(alternatives.filter((text) => /^\w+$/.test(text)).map(checkedType));
  const patterns = alternatives.filter((text) => !types.has(text)).map(checkedPattern);
  const names = types.size > 0 ? [] : [...(patterns[0]?.names ?? [])];
  return {
    names: names.filter((name) => patterns.every((pattern) => pattern.names.has(name))),
    around(found, file) {
      const { bindings, span } = found;
      const fits = ancestorsOf(found, file).flatMap((node) =>
        types.has(node.type) ? [bindings] : patterns.flatMap((each) => matchNode(each, node, bindings)?.bindings ?? []),
      );
      const macro = file.definitionAt(span.start);
      const isInBody = macro && span.start > macro.nameToken.start;
      return isInBody && types.has(macro.parameters ? 'preproc_function_def' : 'preproc_def')
        ? [...fits, bindings]
        : fits;
    },
  };
}

function ancestorsOf({ span, node }: Found, file: SourceFile): SyntaxNode[] {
  const ancestors: SyntaxNode[] = [];
  const starts = node ? [node.parent] : file.nodesAt(span).map((at) => (at.start < span.start ? at : outside(at)));
  for (const start of starts) for (let at = start; at; at = at.parent) ancestors.push(at);
  return ancestors;
}

/** A macro's name stands for its whole use, which does not lie inside its own call. */
function outside(name: SyntaxNode): SyntaxNode | null {
  return (name.field === 'function' ? name.parent : name)?.parent ?? null;
}

function checkedType(type: string): string {
  const { nodeTypes } = parserRuntime();
  if (absenceOf(type)) throw new Error(`no tree has a '${type}', so nothing lies inside one`);
  if (nodeTypes.has(type)) return type;
  const nearest = nearestSpelling(type, nodeTypes);
  throw new Error(`'${type}' is no node type; ${nearest ? `did you mean '${nearest}'?` : 'see --print-ast'}`);
}

function checkedPattern(source: string): Pattern {
  const pattern = new Pattern(source);
  if (pattern.kind !== 'directive') return pattern;
  throw new Error("a directive will not do here; for a macro's body, write 'preproc_function_def' or 'preproc_def'");
}
