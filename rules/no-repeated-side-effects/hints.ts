// Tests on tokens alone, which spare nearly every use an expansion and a parse.
import {
  EFFECTS,
  idOf,
  type MacroUse,
  macroAt,
  type Project,
  type SourceFile,
  sitesOf,
  type TokenList,
  Trait,
  traitsAt,
} from '../../core/api.js';

export const MUTATING_METHOD = /^((push|pop|emplace)(_back|_front)?|append|erase|insert|fetch_(add|sub))$/;
export const INPUT_OUTPUT = /^(?:std ?:: ?)?(f?printf|f?puts|putchar|f?putc|getchar|f?getc|fgets|fread|fwrite|rand)$/;

const [PAREN, LESS, GREATER, EQUALS, SQUARE] = ['(', '<', '>', '=', '['].map(idOf);
const MAX_FILES = 6;
const MAX_FUNCTIONS = 12;

/** Whether tokens of a use hold an increment, an assignment or a call, themselves or through a macro. */
export function hintOfEffect({ file, list }: MacroUse, from: number, to: number): 'operator' | 'call' | undefined {
  let hint: 'call' | undefined;
  for (let index = from; index < to; index++) {
    if (EFFECTS.has(list.id(index))) return 'operator';
    if (!list.isWord(index)) continue;
    const { flags } = traitsAt({ file, list, index });
    // The bare name of a function-like macro is only handed on.
    if (flags && !(flags & Trait.objectLike) && !isCalled(list, index)) continue;
    if (flags & Trait.effect) return 'operator';
    const isFunction =
      isCalled(list, index) && (!file.project.mayBeMacro(list.id(index)) || /[a-z]/.test(list.text(index)));
    if (isFunction || flags & Trait.call) hint = 'call';
  }
  return hint;
}

/** Whether tokens of a use name a function that may be seen to have an effect. */
export function mayCallEffect({ file, list }: MacroUse, from: number, to: number): boolean {
  const callsEffect = file.project.memo(effectTable, file);
  for (let index = from; index < to; index++) {
    if (!list.isWord(index)) continue;
    const inner = macroAt({ file, list, index });
    const words = inner ? (inner.definitions[0]?.body ?? []).filter((_, at, body) => body[at + 1]?.text === '(') : [];
    if (
      words.some(({ text }) => callsEffect(text)) ||
      (!inner && isCalled(list, index) && callsEffect(list.text(index)))
    )
      return true;
  }
  return false;
}

function isCalled(list: TokenList, index: number): boolean {
  return (
    list.id(index + 1) === PAREN ||
    (list.id(index + 1) === LESS && list.id(index + 3) === GREATER && list.id(index + 4) === PAREN)
  );
}

function effectTable(file: SourceFile, project: Project): (name: string) => boolean {
  const compute = (name: string) => {
    const names = new Set([name]);
    for (const each of names) {
      const paths = project.pathsWith('declaration', each);
      // Of a common name, only a definition in the same file is worth the search.
      const near = paths.length > MAX_FILES ? paths.filter((path) => path === file.path) : paths;
      for (const path of near) {
        const { mutates, calls } = project.memo(project.memo(summaryTable, project.file(path)), each);
        if (mutates) return true;
        for (const call of calls) if (names.size < MAX_FUNCTIONS) names.add(call);
      }
    }
    return project.memo(lambdaNames, file).has(idOf(name));
  };
  return (name) => project.memo(compute, name);
}

/** What the bodies of a file's functions of one name hold. */
function summaryTable(file: SourceFile): (name: string) => { mutates: boolean; calls: string[] } {
  return (name) => {
    const { code } = file.tokens;
    const calls: string[] = [];
    for (const { region } of sitesOf(file, name)) {
      for (let index = region.open; region.kind === 'function' && index < region.to; index++) {
        const id = code.id(index);
        const initialises =
          id === EQUALS &&
          code.isWord(index - 1) &&
          code.isWord(index - 2) &&
          code.text(index - 2) !== 'return' &&
          code.text(index - 2) !== 'else';
        if (EFFECTS.has(id) && !initialises) return { mutates: true, calls };
        if (code.isWord(index) && isCalled(code, index)) calls.push(code.text(index));
      }
    }
    return { mutates: calls.some((call) => MUTATING_METHOD.test(call) || INPUT_OUTPUT.test(call)), calls };
  };
}

function lambdaNames({ tokens: { code } }: SourceFile): Set<number> {
  const names = new Set<number>();
  for (let index = 2; index < code.length; index++) {
    if (code.id(index) === SQUARE && code.id(index - 1) === EQUALS) names.add(code.id(index - 2));
  }
  return names;
}
