import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import { LIMITS } from '../limits.js';
import { looksLikeMacro } from './expansion.js';
import { bracketsAround, holderAt, type Place, parameterAt } from './nesting.js';
import { treatmentOf } from './reach.js';

/**
 * A piece from which `##` may build a name, so that it has uses which no search for the name finds. The name must
 * split into pieces that can each be pasted.
 */
export function pastedPieceOf(project: Project, name: string): Token | 'unknown' | undefined {
  const splits = new Map<number, string[][]>();
  const splitsFrom = (from: number): string[][] => {
    const found = splits.get(from) ?? (from === name.length ? [[]] : []);
    for (let to = name.length; to > from && !splits.has(from); to--) {
      const piece = name.slice(from, to);
      if (piece === name || !(isNumber(piece) || project.has('mention', piece))) continue;
      found.push(...splitsFrom(to).flatMap((rest) => (rest.length < 4 ? [[piece, ...rest]] : [])));
    }
    splits.set(from, found);
    return found;
  };
  let answer: 'unknown' | undefined;
  for (const pieces of splitsFrom(0)) {
    // Every project mentions single letters, and a name that is spelt out of them is no sign of pasting.
    if (pieces.filter((piece) => /^[A-Za-z]$/.test(piece)).length > (pieces.length > 2 ? 1 : 2)) continue;
    const patterns = pieces.flatMap((piece, at) =>
      isNumber(piece) ? [] : [`${at > 0 ? '##' : ''}${piece}${at < pieces.length - 1 ? '##' : ''}`],
    );
    // Rare pieces first: a common one may cost hundreds of files.
    const rarity = (pattern: string) => project.pathsWith('mention', pattern.replaceAll('#', '')).length;
    if (!patterns.toSorted((a, b) => rarity(a) - rarity(b)).every((each) => project.memo(placeOfPiece, each))) continue;
    const shown = patterns.map((each) => project.memo(placeOfPiece, each)).find((place) => place !== 'unknown');
    if (shown) return shown;
    answer = 'unknown';
  }
  return answer;
}

function isNumber(piece: string): boolean {
  return /^\d+[a-zA-Z]?$/.test(piece);
}

/** Where a word may be pasted on the sides that `pattern` shows with `##`. */
function placeOfPiece(pattern: string, project: Project): Token | 'unknown' | undefined {
  const word = pattern.replaceAll('#', '');
  const sides = [...(pattern.startsWith('#') ? [-1] : []), ...(pattern.endsWith('#') ? [1] : [])];
  const paths = project.pathsWith('mention', word);
  for (const path of paths.slice(0, LIMITS.macros)) {
    const file = project.file(path);
    for (const list of [file.tokens.directiveTokens, file.tokens.code]) {
      const index = list.indexesOf(word).find((at) => mayBePiece({ file, list, index: at }, sides));
      if (index !== undefined) return list.at(index);
    }
  }
  return paths.length > LIMITS.macros ? 'unknown' : undefined;
}

function mayBePiece(place: Place, sides: readonly number[]): boolean {
  const { file, list, index } = place;
  const definition = list === file.tokens.code ? undefined : file.definitionAt(list.start(index));
  if (definition?.parameters?.includes(list.text(index))) return false;
  if (sides.some((side) => list.text(index + side) === '##')) return true;
  // A replacement list of one word may be passed to a macro that pastes.
  if (definition?.bodyRange.from === index && definition.bodyRange.to === index + 1) return true;
  if (!sides.every((side) => (side < 0 ? /^[(,]$/ : /^[),]$/).test(list.text(index + side)))) return false;
  const [open] = bracketsAround(place);
  if (open === undefined || list.text(open) !== '(' || !list.isWord(open - 1)) return false;
  const holder = holderAt(place, open);
  const callee = list.text(open - 1);
  if (!holder)
    return (
      !!definition?.parameters?.includes(callee) || (looksLikeMacro(callee) && !file.project.has('declaration', callee))
    );
  return holder.use.definitions.some((each) => treatmentOf(each, parameterAt(each, holder.position) ?? '').mayBePiece);
}
