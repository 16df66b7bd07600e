import { printable } from './terminal-text.js';

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const xmlDeclaration = '<?xml version="1.0" encoding="UTF-8"?>';

/**
 * Text for an element or a double-quoted attribute, in XML or HTML. XML cannot hold most control characters, even
 * as references, and it reads a raw tab or line break in an attribute as a space.
 */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\r\n]+/g, printable)
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>"\t\r\n]/g, (character) => entities[character] ?? `&#${character.charCodeAt(0)};`);
}

export function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escapeMarkup(String(value))}"`)
    .join(' ');
}
