import type { TokenList } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import { openingAround } from './spelling.js';

const MOST_FILES = 300;
const MOST_PIECES = 3;
const DEEPEST_MACRO = 4;

/** Whether `##` may build a name: it splits into pieces that each stand beside a `##` or go into a macro that pastes. */
export function mayBePasted(project: Project, name: string): boolean {
  const isKnown = (piece: string) => /^\d/.test(piece) || project.has('mention', piece);
  // Rare pieces first: a common one may cost hundreds of files.
  const rarity = (piece: string) => project.pathsWith('mention', piece).length;
  return splitsOf(name, MOST_PIECES, isKnown)
    .filter((pieces) => pieces.length > 1)
    .some((pieces) => pieces.toSorted((a, b) => rarity(a) - rarity(b)).every((piece) => project.memo(isPasted, piece)));
}

function splitsOf(text: string, most: number, isKnown: (piece: string) => boolean): string[][] {
  const splits = isKnown(text) ? [[text]] : [];
  for (let at = 1; most > 1 && at < text.length; at++) {
    const first = text.slice(0, at);
    if (isKnown(first)) splits.push(...splitsOf(text.slice(at), most - 1, isKnown).map((rest) => [first, ...rest]));
  }
  return splits;
}

function isPasted(piece: string, project: Project): boolean {
  const paths = project.pathsWith('mention', piece);
  if (/^\d/.test(piece) || paths.length > MOST_FILES) return true;
  return paths.some((path) => {
    const file = project.file(path);
    return [file.tokens.directiveTokens, file.tokens.code].some((list) =>
      list.indexesOf(piece).some((index) => {
        const parameters = file.definitionAt(list.start(index))?.parameters ?? [];
        if (parameters.includes(piece)) return false;
        if (list.text(index - 1) === '##' || list.text(index + 1) === '##') return true;
        if (list.text(index - 2) === 'define' && list.text(index - 3) === '#') return true;
        const callee = calleeOfArgument(list, index);
        return !!callee && (parameters.includes(callee) || pastes(project, callee, DEEPEST_MACRO));
      }),
    );
  });
}

function calleeOfArgument(list: TokenList, index: number): string | undefined {
  if (!/^[(,]$/.test(list.text(index - 1)) || !/^[),]$/.test(list.text(index + 1))) return undefined;
  const open = openingAround(list, index);
  return list.isWord(open - 1) ? list.text(open - 1) : undefined;
}

function pastes(project: Project, macro: string, depth: number): boolean {
  if (!project.has('macro', macro)) return false;
  if (depth === 0) return true;
  const words = new Set(project.definitionsOf(macro).flatMap(({ body }) => body.map(({ text }) => text)));
  return (
    words.has('##') || [...words].some((word) => /^\w/.test(word) && word !== macro && pastes(project, word, depth - 1))
  );
}
