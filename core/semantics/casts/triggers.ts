// Chooses from tokens and the index which casts are worth a parse. Nothing here decides a finding.
import { idOf, type TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { castStartsIn } from '../../syntax/cast-starts.js';
import type { Region } from '../../syntax/outline.js';
import { isCPath } from '../../syntax/view-tokens.js';
import { LIMITS } from '../limits.js';
import { closingAngle } from '../types/angles.js';
import { isPlainlySound } from './sound-casts.js';

/** The last name of a type, outside template arguments, and whether `*` or `&` follows it. */
interface Target {
  readonly name: number;
  readonly isIndirect: boolean;
}

/** What a macro casts to. */
interface Casting {
  toSubclass: boolean;
  /** The positions of the arguments that name a cast's type. */
  readonly toArguments: Set<number>;
}

const [PAREN, LESS, SCOPE, STAR, AND, AND_AND, COMMA] = ['(', '<', '::', '*', '&', '&&', ','].map(idOf);
const QUALIFIERS = new Set(['const', 'volatile', 'struct', 'class', 'typename', 'template'].map(idOf));

/**
 * The `triggers` of a rule that uses `onDowncast`. They leave out casts to a class that is plainly constructed, of an
 * object that is out of sight, unless the rule's options make it want those.
 */
export function downcastTriggers<Options>(wantsSound: (options: Options) => boolean = () => false) {
  return {
    file: (file: SourceFile) => !isCPath(file.path) && file.mayHold('cast', 'macro call', 'macro body'),
    onlyAtMatches: true,
    places: (list: TokenList, file: SourceFile, options: Options) =>
      file.project.memory.recall(list, wantsSound(options), (isAll) => castsIn(file, list, isAll), undefined, 'brief'),
    macroUse({ file, list, index, directive, closeIndex, name }: MacroUse): boolean {
      const casting = !directive && closeIndex > 0 && file.project.memoSmall(castingOf, name);
      return (
        !!casting &&
        (casting.toSubclass || typesPassedTo(casting, list, index).some((type) => mayNameSubclass(file, list, type)))
      );
    },
  };
}

function castsIn(file: SourceFile, list: TokenList, wantsSound: boolean): number[] {
  return castStartsIn(list, 0, list.length).filter((start) => {
    const target = targetAt(list, start);
    if (!target || !mayNameSubclass(file, list, target)) return false;
    return wantsSound || !isPlainlySound(file, list, start, target.name);
  });
}

function targetAt(list: TokenList, start: number): Target | undefined {
  const isNamed = list.id(start) !== PAREN;
  return typeBetween(list, start + (isNamed ? 2 : 1), isNamed ? closingAngle(list, start + 1) : list.partner(start));
}

function typeBetween(list: TokenList, from: number, to: number): Target | undefined {
  let name = -1;
  let marks = 0;
  for (let i = from; i < to; i++) {
    const id = list.id(i);
    if (id === STAR || id === AND || id === AND_AND) marks++;
    else if (id === LESS) i = Math.max(i, closingAngle(list, i));
    else if (id !== SCOPE && !list.isWord(i)) return undefined;
    else if (id !== SCOPE && !QUALIFIERS.has(id)) name = i;
  }
  return name < 0 || marks > 1 ? undefined : { name, isIndirect: marks === 1 };
}

function mayNameSubclass(file: SourceFile, list: TokenList, { name, isIndirect }: Target): boolean {
  const { project } = file;
  const id = list.id(name);
  const isSubclass = isIndirect && project.has('subclass', id);
  if (!isSubclass && !project.has('alias', id) && !project.mayBeMacro(id)) return false;
  if (isTemplateParameter(file, id, list.start(name))) return false;
  return (
    isSubclass || project.memoSmall(project.memoSmall(aliasFinder, file), `${isIndirect ? '*' : ' '}${list.text(name)}`)
  );
}

function aliasFinder(file: SourceFile): (key: string) => boolean {
  return (key) => mayAliasSubclass(file, key.slice(1), key.startsWith('*'));
}

function mayAliasSubclass(file: SourceFile, name: string, isIndirect: boolean): boolean {
  const { project } = file;
  const pending = new Map([[name, isIndirect]]);
  for (const [alias, hasMark] of pending) {
    for (const [text, addsMark] of meaningsOf(file, alias)) {
      if (hasMark && addsMark) continue;
      if (((hasMark || addsMark) && project.has('subclass', text)) || pending.size > LIMITS.depth) return true;
      if (!pending.has(text)) pending.set(text, hasMark || addsMark);
    }
  }
  return false;
}

/** What the aliases and macros of a name stand for: a name, and whether they make a pointer or a reference of it. */
function meaningsOf(file: SourceFile, name: string): [name: string, isIndirect: boolean][] {
  const { project } = file;
  const macros = project.has('macro', name) ? project.definitionsOf(name) : [];
  const inMacros = macros.flatMap(({ file: { tokens }, bodyRange: { from, to }, parameters }) => {
    const target = !parameters && typeBetween(tokens.directiveTokens, from, to);
    return target ? [[tokens.directiveTokens.text(target.name), target.isIndirect] as [string, boolean]] : [];
  });
  const paths = project.pathsWith('alias', name);
  // A name such as `pointer`, which many classes declare, is followed only in the file that declares it too.
  const near =
    paths.length <= LIMITS.choices
      ? paths
      : paths.includes(file.path)
        ? [file.path]
        : project.reachedAmong(file, paths);
  const files = near.length > LIMITS.choices ? [] : near.map((path) => project.file(path));
  return [...inMacros, ...files.flatMap((each) => project.memoSmall(aliasesIn, each).get(name) ?? [])];
}

function aliasesIn(file: SourceFile): Map<string, [string, boolean][]> {
  const { code } = file.tokens;
  const aliases = new Map<string, [string, boolean][]>();
  const add = (name: number, from: number, to: number) => {
    const target = typeBetween(code, from, to);
    if (!target || isTemplateParameter(file, code.id(target.name), code.start(name))) return;
    aliases.set(code.text(name), [
      ...(aliases.get(code.text(name)) ?? []),
      [code.text(target.name), target.isIndirect],
    ]);
  };
  const endOf = (start: number) => {
    let end = start;
    while (end < code.length && code.text(end) !== ';') end++;
    return end;
  };
  for (const index of code.indexesOf('using'))
    if (code.text(index + 2) === '=') add(index + 1, index + 3, endOf(index));
  for (const index of code.indexesOf('typedef')) add(endOf(index) - 1, index + 1, endOf(index) - 1);
  return aliases;
}

function isTemplateParameter(file: SourceFile, id: number, offset: number): boolean {
  const { code } = file.tokens;
  for (let region: Region | undefined = file.regionAt(offset); region?.parent; region = region.parent) {
    for (let i = region.from; i < region.open; i++) {
      if (code.id(i + 1) === id && /^(class|typename)$/.test(code.text(i)) && /^[<,]$/.test(code.text(i - 1)))
        return true;
    }
  }
  return false;
}

/** The arguments of a use that its macro casts to. The macro may add the `*` or the `&`. */
function typesPassedTo({ toArguments }: Casting, list: TokenList, macro: number): Target[] {
  const types: Target[] = [];
  const close = toArguments.size > 0 ? list.partner(macro + 1) : -1;
  for (let at = macro + 2, from = at, position = 0; at <= close; at = Math.max(at, list.partner(at)) + 1) {
    if (at < close && list.id(at) !== COMMA) continue;
    const type = toArguments.has(position++) ? typeBetween(list, from, at) : undefined;
    if (type) types.push(type, { ...type, isIndirect: true });
    from = at + 1;
  }
  return types;
}

/** With the macros that it calls. */
function castingOf(name: string, project: Project): Casting {
  const known = new Map<string, Casting>();
  const read = (macro: string): Casting => {
    const casting = known.get(macro) ?? { toSubclass: false, toArguments: new Set() };
    if (known.has(macro) || known.size > LIMITS.depth) return casting;
    known.set(macro, casting);
    for (const definition of project.definitionsOf(macro).slice(0, LIMITS.choices)) {
      const list = definition.file.tokens.directiveTokens;
      const { types, calls } = project.memo(castsAndCallsIn, definition);
      const passed = calls.flatMap((call) => {
        const inner = read(list.text(call));
        casting.toSubclass ||= inner.toSubclass;
        return typesPassedTo(inner, list, call);
      });
      for (const type of [...types, ...passed]) {
        const position = definition.parameters?.indexOf(list.text(type.name)) ?? -1;
        if (position >= 0) casting.toArguments.add(position);
        else casting.toSubclass ||= mayNameSubclass(definition.file, list, type);
      }
    }
    return casting;
  };
  return read(name);
}

function castsAndCallsIn({ file, bodyRange: { from, to }, parameters }: MacroDefinition, project: Project) {
  const list = file.tokens.directiveTokens;
  const isCall = (open: number) => open > from && list.isWord(open - 1) && list.text(open - 1) !== 'return';
  const starts = parameters ? castStartsIn(list, from, to) : [];
  const calls: number[] = [];
  for (let i = from; parameters && i < to; i++)
    if (list.id(i + 1) === PAREN && list.isWord(i) && project.mayBeMacro(list.id(i))) calls.push(i);
  return {
    calls,
    types: starts.flatMap((start) => (list.id(start) === PAREN && isCall(start) ? [] : (targetAt(list, start) ?? []))),
  };
}
