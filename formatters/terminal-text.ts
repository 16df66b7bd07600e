/**
 * What a terminal obeys instead of showing: controls other than tab, line and paragraph separators, and the marks
 * that reorder text. Lone surrogates are here because no encoding can carry them.
 */
export const unprintable = /(?!\t)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** One line that is safe to show: each unprintable character, a line break too, is spelt as in `<U+001B>`. */
export function printable(text: string): string {
  return text.replace(unprintable, (character) => {
    const hex = character.charCodeAt(0).toString(16).toUpperCase();
    return `<U+${hex.padStart(4, '0')}>`;
  });
}

/** For a message that quotes several lines of code. On a line of its own, code could pass for a tool's output. */
export function printableSentence(text: string): string {
  const lines = text.split('\n').map((line) => line.trim());
  return printable(lines.join(' '));
}

/** As `printable`, for prose whose line breaks are meant. */
export function printableLines(text: string): string[] {
  return text.split(/\r?\n/).map(printable);
}
