// For `triggers`: tokens show that most downcasts can draw no finding, which saves a parse of their functions.
import type { TokenList } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Region } from '../../syntax/outline.js';
import { isKnownAs } from '../known-names.js';
import { closingAngle } from '../types/angles.js';
import { sitesOf } from '../types/sites.js';

/** Whether a named cast takes a pointer from elsewhere to a class that has state and is made with `new`. */
export function isPlainlySound(file: SourceFile, list: TokenList, keyword: number, name: number): boolean {
  if (list !== file.tokens.code || !/^(static|reinterpret)_cast$/.test(list.text(keyword))) return false;
  const open = closingAngle(list, keyword + 1) + 1;
  return (
    list.text(open - 2) === '*' && comesFromElsewhere(file, open) && file.project.memo(isOrdinaryClass, list.text(name))
  );
}

/** A parameter, or what a function returns. */
function comesFromElsewhere(file: SourceFile, open: number): boolean {
  const { code } = file.tokens;
  const close = code.partner(open);
  if (!code.isWord(open + 1) || code.slice(open + 1, close).some(({ text }) => /^(new|\?|<)$/.test(text))) return false;
  if (code.text(close - 1) === ')') {
    const callee = code.partner(close - 1) - 1;
    const word = code.text(callee);
    return (
      word !== 'get' &&
      !file.project.mayBeMacro(code.id(callee)) &&
      !isKnownAs(`std::${word}`, 'passesOperandOn', 'takesAddress')
    );
  }
  const { from, open: body } = file.regionAt(code.start(open));
  return close === open + 2 && code.slice(from, body).some(({ text }) => text === code.text(open + 1));
}

function isOrdinaryClass(name: string, project: Project): boolean {
  const [home, ...others] = project.filesWith('subclass', name);
  if (!home || others.length > 0 || project.has('alias', name)) return false;
  const [site, ...more] = sitesOf(home, name).filter(({ index, region }) => region.head?.name === index);
  if (!site || more.length > 0 || !hasState(home.tokens.code, site.region)) return false;
  return project.pathsWith('mention', name).some((path) => {
    const file = project.file(path);
    return project.reaches(file, home) && file.tokens.code.indexesOf(name).some((index) => makesOne(file, index));
  });
}

function hasState(code: TokenList, { head, children }: Region): boolean {
  const isState = ({ kind, from, to, open }: Region) => {
    const words = code.slice(from, open < 0 ? to : open).map(({ text }) => text);
    if (words.includes('virtual') || words.includes('override')) return !words.includes('~');
    const isOther = words.some((word) =>
      /^(\(|using|typedef|friend|static|enum|struct|class|union|[A-Z]+_[A-Z_]+)$/.test(word),
    );
    return kind === 'other' && words.length > 2 && !isOther;
  };
  return (head?.bases.length ?? 0) > 1 || children.some(isState);
}

function makesOne({ tokens: { code } }: SourceFile, index: number): boolean {
  const [before, after] = [code.text(index - 1), code.text(index + 1)];
  if (before === '<') return after === '>' && isKnownAs(`std::${code.text(index - 2)}`, 'makesOwnedObject');
  return before === 'new'
    ? /^[({;]$/.test(after)
    : /^[;{}]$/.test(before) && code.isWord(index + 1) && code.text(index + 2) === ';';
}
