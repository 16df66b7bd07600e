// For `triggers`: tokens show that most downcasts can draw no finding, which saves a parse of their functions.

import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Region } from '../../syntax/outline.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { closingAngle } from '../types/angles.js';
import { fileOf, lastNameOf } from '../types/names.js';
import { type Site, sitesOf } from '../types/sites.js';
import type { Cast } from './cast.js';
import { isPlainlyConstructed } from './made-classes.js';
import { objectBehind } from './objects.js';

const [PAREN, STAR, AND, THIS] = ['(', '*', '&', 'this'].map(idOf);

/** Whether a cast takes a `void *` parameter, or takes an object from elsewhere to a class that is constructed. */
export function isPlainlySound(file: SourceFile, list: TokenList, start: number, name: number): boolean {
  if (list !== file.tokens.code || list.text(start) === 'extend_cast') return false;
  const isNamed = list.id(start) !== PAREN;
  const typeEnd = isNamed ? closingAngle(list, start + 1) : list.partner(start);
  const mark = list.id(typeEnd - (list.text(typeEnd - 1) === 'const' ? 2 : 1));
  const [from, to] = isNamed
    ? [typeEnd + 2, list.partner(typeEnd + 1)]
    : [typeEnd + 1, endOfOperand(list, typeEnd + 1)];
  if (mark !== STAR && mark !== AND) return false;
  const declared = to === from + 1 ? declaringPlaces(file, from) : [];
  const isRawMemory = (at: number) => list.id(at - 1) === STAR && list.text(at - 2) === 'void' && isParameter(list, at);
  if (declared.length > 0 && declared.every(isRawMemory)) return true;
  return comesFromElsewhere(file, from, to, mark === STAR) && isPlainlyConstructed(file, list.text(name));
}

/** The same for a cast that has been parsed, whose operand can be followed. It saves looking the class up. */
export function isShownSound({ node, style, type, typeName, operand }: Cast): boolean {
  const file = fileOf(node);
  const mark = type.childForFieldName('declarator')?.text ?? '';
  const name = lastNameOf(typeName);
  if (!file.project.takesShortcuts || style === 'extend_cast' || !name || !/^[*&]$/.test(mark)) return false;
  return isPlainlyConstructed(file, name) && !objectBehind(operand, mark === '*');
}

/** The end of a C-style cast's operand. */
function endOfOperand(list: TokenList, from: number): number {
  let at = from + Number(list.id(from) === STAR || list.id(from) === AND);
  while (list.isWord(at) || /^(\.|->|::|\(|\[|<)$/.test(list.text(at))) at = Math.max(at, list.partner(at)) + 1;
  return at;
}

/** False where `objects.ts` may be able to follow an operand back to its object. */
function comesFromElsewhere(file: SourceFile, from: number, to: number, isPointer: boolean): boolean {
  const { code } = file.tokens;
  if (code.id(from) === (isPointer ? AND : STAR)) {
    // What a call returns may be an `optional`, which holds its object.
    return code.text(to - 1) !== ')' && comesFromElsewhere(file, from + 1, to, !isPointer);
  }
  if (!code.isWord(from) || to <= from || code.slice(from, to).some(({ text }) => /^(new|\?|<)$/.test(text)))
    return false;
  const last = code.text(to - 1) === ')' ? code.partner(to - 1) - 1 : to - 1;
  if (!code.isWord(last) || file.project.mayBeMacro(code.id(last))) return false;
  if (last < to - 1) {
    if (code.text(last) === 'get') return isPointer && comesFromElsewhere(file, from, last - 1, true);
    if (isKnownAs(`std::${code.text(last)}`, 'passesOperandOn', 'takesAddress')) return false;
    return isPointer || returnsReference(file, code.text(last));
  }
  const region = file.regionAt(code.start(from));
  if (code.id(last) === THIS) return region.kind === 'function' && !maySetUpObject(code, region);
  const declared = last === from ? declaringPlaces(file, from) : [];
  if (declared.length === 0) return isPointer && isPointerField(file, code.text(last));
  return declared.every((at) => {
    const before = code.text(at - (code.text(at - 1) === 'const' ? 2 : 1));
    if (isPointer && isParameter(code, at) && code.id(from - 1) !== STAR) return true;
    if (!(isPointer ? before === '*' || before === 'auto' : /^&&?$/.test(before))) return false;
    if (isParameter(code, at) || code.text(at + 1) === ';') return true;
    let end = at + 2;
    while (end < from && code.text(end) !== ';') end = Math.max(end, code.partner(end)) + 1;
    const isCall = code.text(end - 1) === ')';
    // What a call gives to `auto` may be an `optional` too.
    if (before === 'auto' && isCall && code.id(from - 1) === STAR) return false;
    return code.text(at + 1) === '=' && end < from && comesFromElsewhere(file, at + 2, end, isPointer);
  });
}

/** Where a name may be declared before a place in its function. */
function declaringPlaces(file: SourceFile, place: number): number[] {
  const { code } = file.tokens;
  const places: number[] = [];
  for (let at = file.regionAt(code.start(place)).from; at < place; at++) {
    if (code.id(at) !== code.id(place) || !/^[=;:({[,)]$/.test(code.text(at + 1))) continue;
    const isMarked = /^(\*|&&?)$/.test(code.text(at - 1));
    const type = code.text(at - (isMarked ? 2 : 1));
    if (/^(\w|>$|>>$|\*$)/.test(type) && type !== 'return') places.push(at);
  }
  return places;
}

function isParameter(code: TokenList, name: number): boolean {
  return /^[,)]$/.test(code.text(name + 1));
}

function sitesSeenFrom(file: SourceFile, name: string): Site[] {
  const { project } = file;
  const paths = project.reachedAmong(file, project.pathsWith('declaration', name));
  return paths.length > LIMITS.choices ? [] : paths.flatMap((path) => sitesOf(project.file(path), name));
}

/** Whether every function of a name that a file sees returns a reference, and no standard container has that name too. */
function returnsReference(file: SourceFile, name: string): boolean {
  const sites = /^(at|front|back|top|value)$/.test(name) ? [] : sitesSeenFrom(file, name);
  const isMarked = ({ file: { tokens }, index }: Site) =>
    tokens.code.id(index - (tokens.code.text(index - 1) === '::' ? 3 : 1)) === AND;
  return sites.length > 0 && sites.every(isMarked);
}

/** Whether every declaration of a name that a file sees is a field that is no array and holds no object itself. */
function isPointerField(file: SourceFile, name: string): boolean {
  const sites = sitesSeenFrom(file, name);
  const isField = ({ file: { tokens }, index, region }: Site) =>
    region.parent?.kind === 'class' &&
    tokens.code.text(index + 1) !== '[' &&
    /^[*>]$|^const$/.test(tokens.code.text(index - 1)) &&
    !tokens.code
      .slice(region.from, index)
      .some(({ text }) => text === 'static' || isKnownAs(`std::${text}`, 'holdsValues'));
  const variables = sites.filter(({ file: { tokens }, index }) => tokens.code.text(index + 1) !== '(');
  return variables.length > 0 && variables.every(isField);
}

/** Whether a function may be a constructor or a destructor. */
function maySetUpObject(code: TokenList, { from, open, parent }: Region): boolean {
  for (let at = from; at < open; at++) {
    if (code.text(at) === '~') return true;
    const isOwn = (name: number) => code.id(name) === code.id(at);
    const isQualifier = (name: number): boolean => name >= from && (isOwn(name) || isQualifier(name - 1));
    if (code.id(at + 1) === PAREN && (isOwn(parent?.head?.name ?? -1) || isQualifier(at - 1))) return true;
  }
  return false;
}
