// Which uses of macros are worth expanding, for a cast that is wrong only because of what the use passes.
import { idOf, STRIDE, type TokenList, WORD_BIT } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import { subclassesBehind } from './class-sites.js';
import { castsIn } from './written.js';

/** What a macro's own replacement lists cast to. */
interface Casting {
  /** A type that an argument names. */
  toParameter: boolean;
  toSubclass: boolean;
  /** The macros that it calls, and whether it may hand each a subclass. */
  calls: Map<string, boolean>;
}

type Target = 'subclass' | 'argument' | undefined;

const PAREN = idOf('(');
const MOST_MACROS = 8;
const MOST_DEFINITIONS = 4;
const LONGEST_ARGUMENTS = 40;

export function mayNameSubclass(project: Project, id: number, isIndirect: boolean): boolean {
  return project.has('alias', id) || (isIndirect && (project.has('subclass', id) || project.mayBeMacro(id)));
}

/** The indexes of their names in a file's code. */
export function usesThatMayCast(file: SourceFile): number[] {
  const { project, tokens } = file;
  const targets = new Map<number, Target>();
  return macroCallsIn(project, tokens.code).filter((index) => {
    const id = tokens.code.id(index);
    if (!targets.has(id)) targets.set(id, project.memo(targetOf, tokens.code.text(index)));
    return targets.get(id) === 'subclass' || (targets.get(id) === 'argument' && passesSubclass(file, index));
  });
}

function macroCallsIn(project: Project, list: TokenList): number[] {
  const { data, length } = list;
  const calls: number[] = [];
  for (let i = 1; i < length; i++) {
    if (data[i * STRIDE + 2] !== PAREN || list.partner(i) <= i + 1) continue;
    const id = data[(i - 1) * STRIDE + 2] as number;
    if (id >= WORD_BIT && project.mayBeMacro(id)) calls.push(i - 1);
  }
  return calls;
}

function passesSubclass(file: SourceFile, index: number): boolean {
  const { project } = file;
  const { code } = file.tokens;
  const close = code.partner(index + 1);
  for (let i = index + 2; i < Math.min(close, index + LONGEST_ARGUMENTS); i++) {
    if (!code.isWord(i) || !mayNameSubclass(project, code.id(i), true)) continue;
    if ([false, true].some((needsPointer) => subclassesBehind(file, code.text(i), needsPointer).length > 0))
      return true;
  }
  return false;
}

/** Whether a macro, or one that it calls, casts to a subclass, or only to a type that an argument names. */
function targetOf(name: string, project: Project): Target {
  let found: 'argument' | undefined;
  const reached = new Map([[name, false]]);
  for (const [macro, isHandedSubclass] of reached) {
    const { toParameter, toSubclass, calls } = project.memo(castingOf, macro);
    if (toSubclass || (toParameter && isHandedSubclass)) return 'subclass';
    if (toParameter) found = 'argument';
    for (const [inner, hands] of calls) {
      if (reached.size < MOST_MACROS && !reached.has(inner)) reached.set(inner, hands || isHandedSubclass);
    }
  }
  return found;
}

function castingOf(name: string, project: Project): Casting {
  const casting: Casting = { toParameter: false, toSubclass: false, calls: new Map() };
  for (const { file, bodyRange, parameters } of project.definitionsOf(name).slice(0, MOST_DEFINITIONS)) {
    if (!parameters) continue;
    const list = file.tokens.directiveTokens;
    const isParameter = (index: number) => parameters.includes(list.text(index));
    for (const { name: target, operand, isIndirect } of castsIn(list, bodyRange, () => true)) {
      if (!list.slice(operand.from, operand.to).some(({ text }) => parameters.includes(text) || text === 'this')) {
        casting.toParameter ||= isParameter(target) && isIndirect;
      } else if (isParameter(target)) casting.toParameter = true;
      else casting.toSubclass ||= subclassesBehind(file, list.text(target), !isIndirect).length > 0;
    }
    for (let i = bodyRange.from; i < bodyRange.to; i++) {
      if (list.id(i + 1) !== PAREN || !list.isWord(i) || !project.mayBeMacro(list.id(i))) continue;
      let hands = casting.calls.get(list.text(i)) ?? false;
      for (let at = i + 2; at < Math.min(list.partner(i + 1), i + LONGEST_ARGUMENTS); at++) {
        hands ||=
          list.isWord(at) &&
          project.has('subclass', list.id(at)) &&
          !isParameter(at) &&
          !project.has('alias', list.id(at));
      }
      casting.calls.set(list.text(i), hands);
    }
  }
  return casting;
}
