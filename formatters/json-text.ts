import { unprintable } from './terminal-text.js';

/** A JSON document that is also safe on a terminal: `JSON.stringify` leaves DEL, C1 controls and bidi marks raw. */
export function jsonText(value: unknown, indent = 0): string {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // A raw line feed can only be one of the layout's.
  const text = JSON.stringify(value, null, indent).replace(unprintable, (each) =>
    each === '\n' ? each : escaped(each),
  );
  return `${text}\n`;
}

/** Strict JSON readers refuse half of a surrogate pair, even as an escape. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, '\ufffd');
}
