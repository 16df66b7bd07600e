/**
 * What a terminal obeys instead of showing: controls other than tab, line and paragraph separators, and the marks
 * that reorder text. Lone surrogates are here because no encoding can carry them.
 */
export const unprintable = /(?!\t)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** One line that is safe to show: each unprintable character, a line break too, is spelt as in `<U+001B>`. */
export function printable(text: string): string {
  return text.replace(unprintable, (character) => {
    const unit = character.charCodeAt(0);
    const hex = unit.toString(16).toUpperCase().padStart(4, '0');
    // Decoding keeps a byte that is not UTF-8 as U+DC00 plus its value.
    return unit >= 0xdc80 && unit <= 0xdcff ? `<${hex.slice(2)}>` : `<U+${hex}>`;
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
