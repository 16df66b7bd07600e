// Compares what GCC and Clang write for `-S`, symbol by symbol.
import { digestOf } from '../../core/digest.js';
import { unquotedPath } from './preprocessed.js';

/** A function or a piece of data, with the directives that place it. */
interface Block {
  lines: string[];
  /** Whether other units rely on this one to define it. Each has its own copy of an inline function. */
  isExported: boolean;
}

const STRING = /"(?:\\.|[^"\\])*"/.source;
const WORD = new RegExp(`${STRING}|[\\w.\\x80-\\xff][\\w.$\\x80-\\xff]*`, 'g');
/** On ARM, `#` with no space after it starts an operand. */
const COMMENT = new RegExp(`(${STRING})|(?:^|\\s)(?:#+(?:\\s|$)|//|@\\s|;\\s+[@%=-]).*|^#.*`, 'g');
const IGNORED =
  /^\.(file|ident|loc|size|type|addrsig\w*|build_version|subsections_via_symbols|loh)\b|^\.cfi_(?!lsda|pers)/;
const SECTION = /^\.(text|data|bss|section)\b/;
const ALIGNMENT = /^\.(p2align|align|balign)\b/;
/** It may stand anywhere, and belongs to the symbol that it names first. */
const ABOUT_SYMBOL = /^\.(globl|weak\w*|hidden|protected|local|l?comm|set|private_extern|symver) ([^, ]+)/;
/** ELF's labels start with `.L`, and Mach-O's with `L` or `l`. */
const LABEL = /^(\.L|L(BB|tmp|func_|exception|ttbase|cst_|JTI|loh)|GCC_except_table|\d+$)/;
const CONSTANT = /^(\.LC\d|\.?[Ll]CPI|(\.L|[Ll]_)(\.?str|_|switch|const|\.?ref))/;
const NUMBERED = /\.\d+$/;
const CALLED_AT_START_OR_END = /init_array|fini_array|\.[cd]tors|mod_init_func/;
const UNNAMED = 'constant data';

/** The first symbol whose code or data differs. The order of symbols and the numbers of labels do not count. */
export function differingSymbol(before: string, after: string): string | undefined {
  const [old, fresh] = [blocksOf(before), blocksOf(after)];
  const isShared = (name: string) => old.has(name) && fresh.has(name) && !isUnnamed(name);
  const [oldDigest, freshDigest] = [digester(old, fresh), digester(fresh, old)];
  for (const name of new Set([...old.keys(), ...fresh.keys()])) {
    const differs = isShared(name)
      ? oldDigest(name) !== freshDigest(name)
      : (old.get(name) ?? fresh.get(name))?.isExported;
    if (differs) return name || UNNAMED;
  }
  // Where code reaches its data by an offset from an anchor, no name leads to it.
  const unnamed = (blocks: typeof old, digest: typeof oldDigest) =>
    [...new Set([...blocks.keys()].filter(isUnnamed).map(digest))].sort().join();
  return unnamed(old, oldDigest) === unnamed(fresh, freshDigest) ? undefined : UNNAMED;
}

/** The lines for which a compilation with `-g1` made code, by file. A path is relative to the folder that it ran in. */
export function linesWithCode(assembly: string): Map<string, Set<number>> {
  const byNumber = new Map<string, Set<number>>();
  const byPath = new Map<string, Set<number>>();
  const directives = new RegExp(`^\\s*\\.(?:file\\s+(\\d+) (${STRING})(?: (${STRING}))?|loc\\s+(\\d+) (\\d+))`, 'gm');
  for (const [, number, first, second, file = '', line] of assembly.matchAll(directives)) {
    if (!number) {
      byNumber.get(file)?.add(Number(line));
      continue;
    }
    const [folder, name] = [first, second].map((part) => part && unquotedPath(part.slice(1, -1)));
    const path = (name?.startsWith('/') ? name : name ? `${folder}/${name}` : folder) ?? '';
    byPath.set(path, byPath.get(path) ?? new Set());
    byNumber.set(number, byPath.get(path) as Set<number>);
  }
  return byPath;
}

/** The compiler numbers these as it goes, so the same name may mean something else in the other text. */
function isUnnamed(name: string): boolean {
  return CONSTANT.test(name) || NUMBERED.test(name);
}

function blocksOf(assembly: string): Map<string, Block> {
  const blocks = new Map<string, Block>();
  const blockOf = (name: string) =>
    blocks.get(name) ?? (blocks.set(name, { lines: [], isExported: false }).get(name) as Block);
  let current = blockOf('');
  let section = '';
  /** Labels and alignments, which belong to whatever follows them. */
  let pending: string[] = [];
  for (const raw of assembly.split('\n')) {
    const line = raw.replace(COMMENT, '$1').trim().replace(/\s+/, ' ');
    // GCC aligns a method more strictly than a function.
    if (!line || IGNORED.test(line) || (ALIGNMENT.test(line) && /\.text|__text/.test(section))) continue;
    const [, kind, subject] = ABOUT_SYMBOL.exec(line) ?? [];
    const label = /^(\S+):$/.exec(line)?.[1];
    if (SECTION.test(line)) {
      section = line;
      current.lines.push(...pending.filter((each) => !ALIGNMENT.test(each)));
      pending = [];
    } else if (subject && !subject.startsWith('.LANCHOR')) {
      blockOf(subject).lines.push(line);
      if (kind === 'globl' || (kind === 'weak' && !subject.startsWith('_Z'))) blockOf(subject).isExported = true;
      if (kind?.startsWith('weak_def')) blockOf(subject).isExported = false;
    } else if (label && (CONSTANT.test(label) || !LABEL.test(label)) && !/\.cold(\.\d+)?$/.test(label)) {
      current.lines.push(...pending.filter((each) => !ALIGNMENT.test(each)));
      current = blockOf(label);
      // Sections of constants and of inline functions are named after their contents.
      if (!CONSTANT.test(label))
        current.lines.push(section.replaceAll(label, ''), ...pending.filter((each) => ALIGNMENT.test(each)));
      pending = [];
    } else if (label || ALIGNMENT.test(line)) pending.push(line);
    else {
      const owner = CALLED_AT_START_OR_END.test(section) ? blockOf('the list of initialisers') : current;
      if (owner !== current) owner.isExported = true;
      owner.lines.push(...pending, line);
      pending = [];
    }
  }
  return blocks;
}

/**
 * Digests blocks. A symbol that the other text does not share stands for its own contents, so a method that has
 * become a static function with the same instructions is no difference.
 */
function digester(blocks: ReadonlyMap<string, Block>, others: ReadonlyMap<string, Block>): (name: string) => string {
  const otherStems = new Set([...others.keys()].map((name) => name.replace(NUMBERED, '')));
  const wordsIn = (lines: readonly string[]) =>
    lines.flatMap((line) => (line.endsWith(':') ? [] : (line.match(WORD) ?? [])));
  const isData = ({ lines }: Block) => lines.every((line) => line === '' || line.startsWith('.'));
  /** A table of `&&label` is a symbol of its own. */
  const inTables = new Set([...blocks.values()].filter(isData).flatMap(({ lines }) => wordsIn(lines)));
  const positions = new Map<string, number>();
  const bodies = new Map<string, string[]>();
  for (const [name, { lines }] of blocks) {
    const mentioned = new Set(wordsIn(lines));
    const isUsed = (label: string) => mentioned.has(label) || inTables.has(label) || /^\d/.test(label);
    const body = lines.filter((line) => !line.endsWith(':') || isUsed(line.slice(0, -1)));
    for (const [index, line] of body.entries()) if (/^\D.*:$/.test(line)) positions.set(line.slice(0, -1), index);
    bodies.set(name, body);
  }

  const known = new Map<string, string>();
  const digest = (name: string): string => {
    if (known.has(name)) return known.get(name) as string;
    // Stands in while blocks that refer to each other are being digested.
    known.set(name, 'recursion');
    const canonical = (word: string) => {
      if (word === name) return 'self';
      if (blocks.has(word)) return others.has(word) && !isUnnamed(word) ? word : digest(word);
      if (positions.has(word)) return `label${positions.get(word)}`;
      // The rest are labels of places between blocks, where a cold part or a table of handlers starts.
      return word.startsWith('.L') && !word.startsWith('.LANCHOR') ? word.replace(/\d+$/, '') : word;
    };
    const text = (bodies.get(name) as string[]).map((line) => line.replace(WORD, canonical));
    // Two static variables that start alike are still two, but one may have been renamed.
    const stem = name.replace(NUMBERED, '');
    const identity = !CONSTANT.test(name) && otherStems.has(stem) ? stem : '';
    known.set(name, digestOf([identity, ...text].join('\n')));
    return known.get(name) as string;
  };
  return digest;
}
