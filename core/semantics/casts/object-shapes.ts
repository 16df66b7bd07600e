// Tells from tokens whether `objectBehind` could find an object. Most operands are pointers from elsewhere.
import { idOf, type TokenList, type TokenRange } from '../../preprocessor/tokens.js';
import { nonMemberId } from '../../project/facts.js';
import type { SourceFile } from '../../project/source-file.js';
import { sitesOf } from '../types/sites.js';
import { isTemplateParameter } from './class-sites.js';
import { afterName, BEFORE_EXPRESSION, endOfUnary, unwrapped } from './spelling.js';

/** Where names are looked up. */
export interface CastPlace {
  readonly file: SourceFile;
  readonly offset: number;
}

const DEEPEST = 8;
const MOST_FILES = 8;
const KEEPS_ADDRESS = /^(static_cast|const_cast|reinterpret_cast|move|forward|as_const)$/;
const NO_CLASS =
  /^(void|char|int|unsigned|long|short|float|double|bool|u?int\w*_t|size_t|size_type|type|goto|operator)$/;

export function mayShowObject(
  place: CastPlace,
  list: TokenList,
  range: TokenRange,
  isPointer: boolean,
  depth = 0,
): boolean {
  const { from, to } = unwrapped(list, range);
  if (depth > DEEPEST || to <= from) return false;
  const follow = (start: number, end: number, pointer: boolean) =>
    mayShowObject(place, list, { from: start, to: end }, pointer, depth + 1);
  const first = list.text(from);
  if (endOfUnary(list, from, to) !== to) return list.slice(from, to).some(({ text }) => text === '?');
  if (first === 'new' || list.text(from + 1) === 'new') return isPointer;
  if (first === '&' || first === '*') return (first === '&') === isPointer && follow(from + 1, to, !isPointer);
  if (first === '(' && /^[*&]$/.test(list.text(list.partner(from) - 1)))
    return follow(list.partner(from) + 1, to, isPointer);
  const last = list.text(to - 1);
  if (list.isWord(to - 1)) return mayDeclareObject(place, last, isPointer, /^(\.|->)$/.test(list.text(to - 2)), depth);
  if (last === '}') return !isPointer;
  const open = list.partner(to - 1);
  if (open <= from) return false;
  if (last === ']') return !isPointer && mayHoldValues(place, list, open - 1);
  let name = open - 1;
  while (name > from && !(list.isWord(name) && afterName(list, name) === open)) name--;
  const callee = list.text(name);
  if (KEEPS_ADDRESS.test(callee)) return follow(open + 1, to - 1, isPointer);
  const isMethod = name > from + 1 && /^(\.|->)$/.test(list.text(name - 1));
  if (isMethod && isPointer) return callee === 'get' && follow(from, name - 1, true);
  if (isMethod && /^(front|back|at|top|value)$/.test(callee) && mayHoldValues(place, list, name - 2)) return true;
  if (isPointer)
    return /^make_(unique|shared)$/.test(callee) || (callee === 'addressof' && follow(open + 1, to - 1, false));
  const { project } = place.file;
  if (project.has('macro', callee)) return false;
  return (
    project.has('class', callee) || list.text(name - 2) === 'std' || mayDeclareObject(place, callee, false, true, depth)
  );
}

/** Whether the expression that ends at an index may be an array or a container. One declared as a pointer is not. */
function mayHoldValues({ file, offset }: CastPlace, list: TokenList, last: number): boolean {
  if (!list.isWord(last)) return list.text(last) === ']';
  const { code } = file.tokens;
  const name = list.text(last);
  for (let i = code.indexAt(offset) - 1, { from } = file.regionAt(offset); i >= from; i--) {
    if (code.id(i) === list.id(last) && isDeclarator(code, i)) return code.text(i - 1) !== '*';
  }
  return declaringFiles(file, name).some((each) =>
    sitesOf(each, name).some(
      ({ index }) => each.tokens.code.text(index - 1) === '>' || each.tokens.code.text(index + 1) === '[',
    ),
  );
}

function mayDeclareObject(
  place: CastPlace,
  name: string,
  isPointer: boolean,
  isMember: boolean,
  depth: number,
): boolean {
  const { file, offset } = place;
  const definition = file.definitionAt(offset);
  if (name === 'this' || definition?.parameters?.includes(name)) return false;
  const list = definition ? file.tokens.directiveTokens : file.tokens.code;
  const region = file.regionAt(offset);
  const id = idOf(name);
  const start = definition?.bodyRange.from ?? region.from;
  const own: number[] = [];
  for (let i = list.indexAt(offset) - 1; i >= start; i--) if (list.id(i) === id && isDeclarator(list, i)) own.push(i);
  if (own.some((index) => mayBeObject({ file, offset: list.start(index) }, list, index, isPointer, depth))) return true;
  const isParameter =
    !definition &&
    region.kind === 'function' &&
    list
      .slice(region.from, region.open)
      .some(
        (token, at, all) => token.text === name && /^[,)=]$/.test(all[at + 1]?.text ?? '') && all[at - 1]?.text === ')',
      );
  if ((own.length > 0 || isParameter) && !isMember) return false;
  return declaringFiles(file, name).some((each) =>
    sitesOf(each, name).some(({ index, region: { parent } }) => {
      const { code } = each.tokens;
      const isBound = parent?.kind !== 'class' || !/^[*&]$/.test(code.text(index - 1));
      return (
        isBound &&
        isDeclarator(code, index) &&
        mayBeObject({ file: each, offset: code.start(index) }, code, index, isPointer, depth)
      );
    }),
  );
}

function declaringFiles(file: SourceFile, name: string): SourceFile[] {
  const { project } = file;
  const near = (paths: readonly string[]) => project.reachedAmong(file, paths);
  const all = project.pathsWith('declaration', name);
  const reached = all.includes(file.path) ? [file.path] : near(all);
  const paths = reached.length > MOST_FILES ? near(project.pathsWith('declaration', nonMemberId(idOf(name)))) : reached;
  return paths.length > MOST_FILES ? [] : paths.map((path) => project.file(path));
}

function isDeclarator(list: TokenList, index: number): boolean {
  const before = list.text(index - 1);
  if (!/^[=({;:,[)]$/.test(list.text(index + 1))) return false;
  if (list.isWord(index - 1)) return !BEFORE_EXPRESSION.test(before);
  if (before === ',') return isInDeclaratorList(list, index);
  return (
    before === '>' || (/^(\*|&|&&)$/.test(before) && (list.isWord(index - 2) || /^[>,]$/.test(list.text(index - 2))))
  );
}

/** After a comma that no bracket lies around, but for a block's. */
function isInDeclaratorList(list: TokenList, index: number): boolean {
  for (let i = index - 1; i > index - 100; i--) {
    const partner = list.partner(i);
    if (partner > index || list.text(i) === ';') return list.text(i) !== '(' && list.text(i) !== '[';
    if (partner >= 0) i = Math.min(i, partner);
  }
  return false;
}

function mayBeObject(place: CastPlace, list: TokenList, index: number, isPointer: boolean, depth: number): boolean {
  const type = list.text(index - (list.text(index - 1) === 'const' ? 2 : 1));
  const next = list.text(index + 1);
  const isIndirect = /^(\*|&|&&)$/.test(type);
  if (!isIndirect && (!isPointer || next === '['))
    return (
      !NO_CLASS.test(type) && !/^[A-Z]+_[A-Z_]+$/.test(type) && !isTemplateParameter(place.file, type, place.offset)
    );
  if (next === ':') return !isPointer;
  if (next === '(' || next === '{')
    return mayShowObject(place, list, { from: index + 2, to: list.partner(index + 1) }, isPointer, depth + 1);
  let end = index + 2;
  while (next === '=' && end < index + 100 && !/^[;,)]$/.test(list.text(end))) {
    end = list.isWord(end) ? afterName(list, end) : Math.max(end, list.partner(end)) + 1;
  }
  return mayShowObject(place, list, { from: index + 2, to: end }, isPointer, depth + 1);
}
