import type { TokenList, TokenRange } from '../preprocessor/tokens.js';
import { CHARACTER, NUMBER as NUMBER_KIND, SPLICED, STRIDE, STRING as STRING_KIND } from '../preprocessor/tokens.js';
import type { Region } from './outline.js';
import type { KindLookup, MacroKind } from './shape/macro-kind.js';
import { NUMBER, OTHER, respellingOf, STRING, symbolOf } from './shape/symbols.js';
import type { StreamSource } from './shape/token-stream.js';
import { prefixesIn } from './statement-prefixes.js';

const KIND_MASK = 7;

export interface ViewContext {
  readonly kinds: KindLookup;
  outline(): Region;
}

export function isCPath(path: string): boolean {
  return path.endsWith('.c');
}

/** The tokens of a file that one view takes. */
export class ViewTokens implements StreamSource {
  readonly symbols: string[] = [];
  /** Each one's index in the file's code. */
  readonly indexes: number[] = [];
  readonly isC: boolean;

  constructor(
    private readonly source: string,
    private readonly code: TokenList,
    runs: readonly TokenRange[],
    private readonly context: ViewContext,
  ) {
    this.isC = isCPath(code.path);
    const { symbols, indexes } = this;
    const { data } = code;
    for (const { from, to } of runs) {
      for (let index = from; index < to; index++) {
        const kind = (data[index * STRIDE + 3] as number) & KIND_MASK;
        const isNumber = kind === NUMBER_KIND || kind === CHARACTER;
        let symbol = isNumber ? NUMBER : kind === STRING_KIND ? STRING : symbolOf(data[index * STRIDE + 2] as number);
        if ((kind === STRING_KIND || kind === CHARACTER) && isUnterminated(source, code, index)) symbol = OTHER;
        if (symbol === '>>') {
          symbols.push('>', '>');
          indexes.push(index, index);
        } else {
          symbols.push(symbol);
          indexes.push(index);
        }
      }
    }
  }

  start(at: number): number {
    const index = this.indexes[at] as number;
    return this.indexes[at - 1] === index ? this.code.end(index) - 1 : this.code.start(index);
  }

  end(at: number): number {
    const index = this.indexes[at] as number;
    return this.indexes[at + 1] === index ? this.code.start(index) + 1 : this.code.end(index);
  }

  text(at: number): string {
    return this.indexes[at - 1] === this.indexes[at] ? '' : this.code.text(this.indexes[at] as number);
  }

  kind(at: number): MacroKind | undefined {
    return this.context.kinds(this.text(at), this.start(at));
  }

  isSpaced(at: number): boolean {
    return at > 0 && this.start(at) > this.end(at - 1);
  }

  indent(at: number): number {
    const start = this.start(at);
    const previous = at > 0 ? this.end(at - 1) : Math.max(0, start - 200);
    for (let offset = start - 1; offset >= previous; offset--) {
      const unit = this.source.charCodeAt(offset);
      if (unit === 10 || unit === 13) return columnsIn(this.source, offset + 1, start);
    }
    return at === 0 ? start - previous : -1;
  }

  isParameter(): boolean {
    return false;
  }

  isPrefix(at: number): boolean {
    return /^([a-z]+|[A-Z_]+)$/.test(this.text(at)) && prefixesIn(this.code, this.context.outline()).has(this.text(at));
  }

  /** The spelling that the grammar wants for a token, where the file has another. */
  respelling(at: number): string | undefined {
    const index = this.indexes[at] as number;
    const { code } = this;
    const known = respellingOf(code.id(index));
    if (known || !((code.data[index * STRIDE + 3] as number) & SPLICED)) return known;
    const text = code.text(index);
    if (text.length === code.end(index) - code.start(index)) return undefined;
    return code.kind(index) === 'string' ? '""' : text;
  }
}

function columnsIn(text: string, start: number, end: number): number {
  let columns = 0;
  for (let at = start; at < end; at++) columns += text.charCodeAt(at) === 9 ? 8 : 1;
  return columns;
}

function isUnterminated(source: string, code: TokenList, index: number): boolean {
  const next = source[code.end(index)];
  if (next !== undefined && next !== '\n' && next !== '\r') return false;
  return (
    !/^\w*(["']).*\1\w*$/s.test(code.text(index).replace(/\\["'\\]/g, '')) && !/^\w*R".*\)\S*"$/s.test(code.text(index))
  );
}
