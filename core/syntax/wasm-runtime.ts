import { createRequire } from 'node:module';
import type Parser from 'web-tree-sitter';
import { type CompiledQuery, type ParserRuntime, QueryFault, type WrittenPredicate } from './runtime.js';

/** Our own copy: npm removes the grammar's whole package where its addon cannot be installed. */
const GRAMMAR = '#dist/bundle/tree-sitter-cpp.wasm';

/** The library applies the predicates that it knows and hands over only the others, so all get this prefix. */
const PREFIX = 'own-';

const FAULTS: Record<string, QueryFault['kind']> = {
  node: 'NodeType',
  field: 'Field',
  capture: 'Capture',
  pattern: 'Structure',
};

/** tree-sitter as WebAssembly, which runs wherever Node does. */
export async function wasmRuntime(): Promise<ParserRuntime> {
  const require = createRequire(import.meta.url);
  const library: typeof Parser = require('web-tree-sitter');
  // Starting it replaces the module's exports, which would break a second bundle that requires it.
  delete require.cache[require.resolve('web-tree-sitter')];
  await library.init();
  const language = await library.Language.load(require.resolve(GRAMMAR));
  const parser = new library();
  parser.setLanguage(language);
  const ids = Array.from({ length: language.nodeTypeCount }, (_, id) => id);
  const named = ids.filter((id) => language.nodeTypeIsNamed(id) && language.nodeTypeIsVisible(id));
  return {
    nodeTypes: new Set(['ERROR', ...named.flatMap((id) => language.nodeTypeForId(id) ?? [])]),
    parse: (text) => parser.parse(text),
    compile: (source) => compile(language, source),
  };
}

function compile(language: Parser.Language, source: string): CompiledQuery {
  try {
    const checked = language.query(source);
    const [unknown] = predicatesOf(checked).flat();
    checked.delete();
    if (unknown) throw new Error(`unknown query predicate '#${unknown.operator}'`);
  } catch (error) {
    const { message, index } = error as Error & { index?: number };
    throw index === undefined ? error : new QueryFault(FAULTS[message.split(' ')[1] ?? ''] ?? 'Syntax', index);
  }
  const query = language.query(
    source.replace(/"(?:\\.|[^"\\])*"|;.*|(\((?:\s|;.*\n)*[#.])(?=[\w-])/g, (text, opening?: string) =>
      opening ? opening + PREFIX : text,
    ),
  );
  return {
    predicates: predicatesOf(query).map((pattern) =>
      pattern.map(({ operator, operands }) => ({ operator: operator.slice(PREFIX.length), operands })),
    ),
    matches: (start) => query.matches(start as Parser.SyntaxNode),
  };
}

function predicatesOf(query: Parser.Query): WrittenPredicate[][] {
  const { predicates } = query as unknown as {
    predicates: { operator: string; operands: { name?: string; value?: string }[] }[][];
  };
  return predicates.map((pattern) =>
    pattern.map(({ operator, operands }) => ({
      operator,
      operands: operands.map(({ name, value }) => ({ isCapture: name !== undefined, text: name ?? value ?? '' })),
    })),
  );
}
