import type { SourceFile } from '../project/source-file.js';

/** A declaration with `*`, `&` or `&&` placed as most of a file's are: `auto&& name`, or `auto &&name`. */
export function spellDeclaration(file: SourceFile, type: string, sign: string, name: string): string {
  return file.project.memo(bindsSignToName, file) ? `${type} ${sign}${name}` : `${type}${sign} ${name}`;
}

/** An operator has blanks on both sides or on neither, so a sign with one blank is a declarator's. References count first. */
function bindsSignToName({ tokens }: SourceFile): boolean {
  const votes = { '&': 0, '*': 0 };
  for (const list of [tokens.code, tokens.directiveTokens]) {
    for (let at = 1; at < list.length - 1; at++) {
      if (list.kind(at) !== 'punctuator' || !list.isWord(at + 1) || !/^(\*|&&?)$/.test(list.text(at))) continue;
      const previous = list.text(at - 1);
      if (!(list.isWord(at - 1) || previous === '>') || /^(return|sizeof|else|case|do|define)$/.test(previous))
        continue;
      votes[list.text(at) === '*' ? '*' : '&'] +=
        Number(list.end(at - 1) < list.start(at)) - Number(list.end(at) < list.start(at + 1));
    }
  }
  return (votes['&'] || votes['*']) > 0;
}
