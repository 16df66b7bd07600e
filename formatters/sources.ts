import { Lines } from '../core/source/lines.js';
import type { FormatterContext } from './formatter.js';

export interface SourceLines {
  text: string;
  lines: Lines;
}

export type Sources = (filePath: string) => SourceLines | undefined;

/** Reads and splits each file once, however many findings name it. */
export function sourcesOf(context: FormatterContext): Sources {
  const sources = new Map<string, SourceLines | undefined>();
  return (filePath) => {
    if (!sources.has(filePath)) {
      const text = context.sourceOf(filePath);
      sources.set(filePath, text === undefined ? undefined : { text, lines: new Lines(text) });
    }
    return sources.get(filePath);
  };
}
