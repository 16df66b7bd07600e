// Reads the output of `-E`, which is held as Latin-1 so that any bytes survive.
import { diffArrays } from 'diff';
import { digestOf } from '../../core/digest.js';
import { applyEdits } from '../../core/fixer/edits.js';
import { Tokenized } from '../../core/preprocessor/tokenize.js';
import type { Token } from '../../core/preprocessor/tokens.js';

export interface Inclusion {
  /** As the compiler opened it. */
  spelled: string;
  includer?: Inclusion | undefined;
}

/** The source, and then each file that it entered. */
export function inclusionsIn(text: string, source: string): Inclusion[] {
  let current: Inclusion = { spelled: source };
  const all = [current];
  for (const [, name = '', flag] of text.matchAll(/^# \d+ "((?:\\.|[^"\\\n])*)" ([12])\b/gm)) {
    if (flag === '2') current = current.includer ?? current;
    else {
      current = { spelled: unquotedPath(name), includer: current };
      if (!name.startsWith('<')) all.push(current);
    }
  }
  return all;
}

/** A file name from between the quotes of a line marker or an assembler directive. */
export function unquotedPath(quoted: string): string {
  const bytes = quoted.replace(/\\([0-7]{3})|\\(.)/g, (_, octal, plain) =>
    octal ? String.fromCharCode(Number.parseInt(octal, 8)) : plain,
  );
  return Buffer.from(bytes, 'latin1').toString();
}

/** The same for two texts that differ only in where their lines came from. */
export function digestOfLines(text: string): string {
  return digestOf(text.replace(/^(# \d+ ".*| *)\n/gm, ''));
}

/**
 * Makes two texts agree in the string literals that `#` made, such as the text of an assertion. `isWritten` says
 * whether a literal stands in some source file: a change to one of those is a change to the program.
 */
export function withSameStringifiedText(
  before: string,
  after: string,
  isWritten: (literal: string) => boolean,
): [before: string, after: string] {
  const parts = diffArrays(literalsIn(before), literalsIn(after), { comparator: (a, b) => a.text === b.text });
  const [oldTexts, newTexts] = [new Map<Token, string>(), new Map<Token, string>()];
  const bare = ({ text }: Token) => text.replace(/[() ]/g, '');
  parts.forEach(({ added, removed, value }, index) => {
    const partner = removed
      ? parts[index + 1]?.added && parts[index + 1]
      : parts[index - 1]?.removed && parts[index - 1];
    const others = partner && partner.value.length === value.length ? partner.value : undefined;
    if (!added && !removed) return;
    value.forEach((literal, position) => {
      const other = others?.[position];
      if (!other && !isWritten(literal.text)) (added ? newTexts : oldTexts).set(literal, '""');
      if (!other || !added) return;
      // A short one, such as "x", may be written elsewhere by chance.
      const written = [literal, other].filter(({ text }) => isWritten(text)).length;
      if (written === 0 || (written === 1 && bare(literal) === bare(other))) newTexts.set(literal, other.text);
    });
  });
  return [replaced(before, oldTexts), replaced(after, newTexts)];
}

function literalsIn(text: string): Token[] {
  const { code } = new Tokenized('', text);
  const literals: Token[] = [];
  for (let index = 0; index < code.length; index++) {
    if (code.kind(index) === 'string') literals.push(code.at(index) as Token);
  }
  // A prefix such as L may have been pasted on.
  return literals.map((token) => {
    const prefix = /^(L|u8|u|U)"/.exec(token.text)?.[1]?.length ?? 0;
    return { ...token, start: token.start + prefix, text: token.text.slice(prefix) };
  });
}

function replaced(text: string, replacements: ReadonlyMap<Token, string>): string {
  const edits = [...replacements].map(([{ start, end }, literal]) => ({ range: [start, end] as const, text: literal }));
  return applyEdits(text, edits);
}
