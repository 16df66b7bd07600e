/** Splits a command or a response file into words, by the quoting rules of Windows or of a POSIX shell. */
export function commandWords(text: string, windows: boolean): string[] {
  return windows ? windowsWords(text) : posixWords(text);
}

/** Backslashes are ordinary unless a double quote follows them, and a single quote always is. */
function windowsWords(text: string): string[] {
  const words = text.match(/(?:\\[\\"]|"(?:\\[\\"]|[^"])*"|\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(/(\\*)"/g, (_, { length }: string) => '\\'.repeat(length >> 1) + (length % 2 ? '"' : '')),
  );
}

function posixWords(text: string): string[] {
  const words = text.match(/(?:[^\s"'\\]+|\\.|"(?:\\.|[^"\\])*"|'[^']*')+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/gs,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
    ),
  );
}
