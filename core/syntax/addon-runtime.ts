import { createRequire } from 'node:module';
import type Parser from 'tree-sitter';
import {
  type CompiledQuery,
  type ParsedTree,
  type ParserRuntime,
  QueryFault,
  type WrittenPredicate,
} from './runtime.js';

interface Grammar {
  language: unknown;
  nodeTypeInfo: { type: string; named: boolean; subtypes?: unknown }[];
}

interface AddonQuery extends Pick<CompiledQuery, 'matches'> {
  predicates: never[][];
  /** For each pattern its predicates, each a flat list of a kind and a value for every step. */
  _getPredicates(): (number | string)[][][];
}

const CAPTURE_STEP = 1;

/** tree-sitter as machine code. It throws where the prebuilt addons are missing or do not load. */
export function addonRuntime(): ParserRuntime {
  const require = createRequire(import.meta.url);
  const library: typeof Parser = require('tree-sitter');
  const grammar: Grammar = require('tree-sitter-cpp');
  // Without `nodeTypeInfo` the library does not generate a class for each node type, which we would not use.
  const language = { name: 'cpp', language: grammar.language };
  const parser = new library();
  parser.setLanguage(language);
  const concrete = grammar.nodeTypeInfo.filter(({ named, subtypes }) => named && !subtypes);
  return {
    nodeTypes: new Set(['ERROR', ...concrete.map(({ type }) => type)]),
    // tree-sitter 0.21 throws on a text longer than its buffer.
    parse: (text) => parser.parse(text, undefined, { bufferSize: text.length + 2 }) as unknown as ParsedTree,
    compile(source) {
      let query: AddonQuery;
      try {
        // The addon takes an error at offset 0 for success, and then crashes.
        query = new library.Query(language, ` ${source}`) as unknown as AddonQuery;
      } catch (error) {
        const [, kind, byte] = /TSQueryError(\w+) at position (\d+)/.exec((error as Error).message) ?? [];
        if (!byte) throw error;
        const offset = Buffer.from(source).toString('utf8', 0, Number(byte) - 1).length;
        throw new QueryFault(kind as QueryFault['kind'], offset);
      }
      const predicates = query._getPredicates().map((pattern) => pattern.map(writtenPredicate));
      query.predicates = predicates.map(() => []);
      return { predicates, matches: (start) => query.matches(start) };
    },
  };
}

function writtenPredicate(steps: readonly (number | string)[]): WrittenPredicate {
  const [operator, ...operands] = steps.flatMap((text, index) =>
    typeof text === 'string' ? { isCapture: steps[index - 1] === CAPTURE_STEP, text } : [],
  );
  return { operator: operator?.text ?? '', operands };
}
