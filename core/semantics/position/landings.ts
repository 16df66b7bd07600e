import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { LIMITS } from '../limits.js';
import { definitionsAt, type Expansion, type Subject, variantsOf } from '../macros/expansion.js';
import { foldedBody } from '../macros/folded-body.js';
import { reachOf } from '../macros/reach.js';
import { type Excerpt, excerptsAround } from './excerpts.js';
import { formOf, formOfDirective } from './forms.js';
import { type ExpandedStatement, Landing } from './landing.js';
import { Landings, type SearchEnd } from './landing-list.js';

/** A use, with its excerpt if it stands in code. */
interface Setting {
  readonly use: MacroUse;
  readonly excerpt?: Excerpt;
}

/**
 * Where a definition's expansions land, through any macros between: in code, in directives, and in macros that
 * nothing uses. `spellingOf` and `pastedPieceOf` tell of uses that are not code.
 */
export function landingsOf(definition: MacroDefinition): Landings {
  return definition.file.project.memoBriefly(followAllUses, definition);
}

/** One landing for each use in code, and not only for each form. It is for questions of type, and costs a parse a use. */
export function landingsInCode(definition: MacroDefinition): readonly Landing[] {
  return definition.file.project.memoBriefly(expandEveryUse, definition);
}

function expandEveryUse(definition: MacroDefinition): Landing[] {
  return landingsOf(definition).landings.flatMap((first) => (first.use.directive ? [] : [...first.alike]));
}

/** Where a definition's expansions land at one use: of the macro itself, or of one that leads to it. */
export function landingsAt(use: MacroUse, definition: MacroDefinition): Pick<Landings, 'landings' | 'lost'> {
  const { enclosing, file } = use;
  // All uses in one replacement list land in the same expansion, and a table of rows has hundreds.
  const { landings, lost } =
    enclosing && use.name === definition.name
      ? file.project.memory.recall(
          enclosing,
          definition,
          () => follow(definition, use.definitions, [use]),
          undefined,
          'brief',
        )
      : follow(definition, use.definitions, [use]);
  return {
    landings: landings.filter(({ call: { name } }) => use.start <= name.start && name.end <= use.end),
    lost: lost && use,
  };
}

function followAllUses(definition: MacroDefinition): Landings {
  const { uses, macros, complete } = reachOf(definition);
  if (!complete || uses.length > LIMITS.uses)
    return follow(definition, [definition], definition.uses.slice(0, LIMITS.macros), uses.at(-1));
  const outermost = new Set(uses.filter(({ enclosing }) => !enclosing || enclosing.uses.length === 0));
  return follow(definition, macros, [...outermost]);
}

/** The first use of a form, which is expanded for all. */
interface Form {
  readonly takes: (other: Setting) => boolean;
  readonly others: Setting[];
}

/** `leftOut` is a use that is known not to be among those to follow. */
function follow(
  definition: MacroDefinition,
  leading: readonly MacroDefinition[],
  uses: readonly MacroUse[],
  leftOut?: MacroUse,
): Landings {
  const failures: MacroUse[] = [];
  const forms = new Map<unknown, Form[]>();
  const meter = { steps: 0 };
  const expand = (setting: Setting) => expanded(setting, definition, leading, meter);
  const landingsOfOthers = new Map<Setting, Landing[]>();
  function* othersAt(alike: readonly Setting[], position: number): Generator<Landing> {
    all.finish();
    for (const other of alike) {
      const own = landingsOfOthers.get(other) ?? expand(other).statements.flatMap(landingsIn(definition));
      landingsOfOthers.set(other, own);
      yield* own.slice(position, position + 1);
    }
  }
  function* search(): Generator<Landing, SearchEnd> {
    let size = 0;
    for (const [key, setting] of settingsOf(uses, definition, failures)) {
      const known = forms.get(key) ?? [];
      if (known.find(({ takes }) => takes(setting))?.others.push(setting)) continue;
      if (size > LIMITS.expanded || meter.steps > LIMITS.workOfUses)
        return { lost: leftOut ?? setting.use, gaveUp: true };
      const { statements, complete } = expand(setting);
      for (const { expansion } of statements) size += expansion.tokens.length;
      const takes = complete ? expandsAlike(setting, statements, definition, leading) : () => true;
      const alike: Setting[] = [];
      if (takes) forms.set(key, [...known, { takes, others: alike }]);
      if (!complete || statements.some((each) => isHandedToUnknown(each, leading))) failures.push(setting.use);
      for (const [position, { statement, call, range }] of statements.flatMap(landingsIn(definition)).entries())
        yield new Landing(definition, statement, call, range, () => othersAt(alike, position));
    }
    return { lost: leftOut ?? failures[0], gaveUp: false };
  }
  const all = new Landings(definition.file.project, search());
  return all;
}

/** Each use with a key for its form, until too many have failed. Several in one statement count once, since its expansion holds them all. */
function* settingsOf(
  uses: readonly MacroUse[],
  definition: MacroDefinition,
  failures: MacroUse[],
): Generator<[form: unknown, setting: Setting]> {
  const seen = new Set<unknown>();
  for (const use of uses) {
    if (failures.length >= LIMITS.choices) return;
    if (use.directive) {
      const place = use.enclosing ?? use.file.tokens.directiveAt(use.start);
      if (!seen.has(place)) yield [use.enclosing ?? formOfDirective(use), { use }];
      seen.add(place);
      continue;
    }
    const excerpts = excerptsAround(use, definition);
    if (!excerpts) failures.push(use);
    for (const excerpt of excerpts ?? []) {
      const place = `${use.file.number} ${excerpt.parts.join()} ${excerpt.next}`;
      if (!seen.has(place)) yield [uses.length > 1 ? formOf(use, excerpt) : place, { use, excerpt }];
      seen.add(place);
    }
  }
}

/** Uses of one form expand alike if they see the same definitions, and `##` joins none of their own names. */
function expandsAlike(
  { use: first }: Setting,
  statements: readonly ExpandedStatement[],
  assumed: MacroDefinition,
  leading: readonly MacroDefinition[],
): ((other: Setting) => boolean) | undefined {
  const isWritten = (token: ExpandedToken): boolean => token.madeFrom?.some(isWritten) ?? !token.origin;
  const pastes = ({ tokens }: Expansion) =>
    tokens.some((token) => token.kind === 'word' && token.madeFrom && isWritten(token));
  const names = new Set(statements.flatMap(({ expansion }) => expansion.nested.map(({ name }) => name)));
  if (statements.some(({ expansion }) => pastes(expansion))) return undefined;
  const visibleAt = ({ file, start }: MacroUse) =>
    [...names].flatMap((name) => definitionsAt({ file, offset: start, assumed, leading }, name));
  let visible: MacroDefinition[] | undefined;
  const known = new Map<unknown, boolean>();
  return ({ use }) => {
    const key = `${use.file.number} ${use.file.tokens.directiveBefore(use.start)}`;
    if (!known.has(key)) {
      const own = visibleAt(use);
      visible ??= visibleAt(first);
      known.set(key, own.length === visible.length && own.every((each, index) => each === visible?.[index]));
    }
    return !!known.get(key);
  };
}

function expanded(
  { use, excerpt }: Setting,
  assumed: MacroDefinition,
  leading: readonly MacroDefinition[],
  meter: { steps: number },
): { statements: ExpandedStatement[]; complete: boolean } {
  const { file, list, enclosing: owner } = use;
  const made = (text: string): Token => {
    const kind = /^\d/.test(text) ? 'number' : /^\w/.test(text) ? 'word' : 'punctuator';
    return { kind, text, spaced: true, path: use.path, start: use.start, end: use.start };
  };
  const written = excerpt?.parts.map((part) => (typeof part === 'string' ? made(part) : (list.at(part) as Token)));
  const tokens = written ?? (owner ? foldedBody(owner) : conditionAround(use));
  const subject: Subject = { file, tokens, owner, offset: owner ? undefined : use.start, assumed, leading };
  const { variants, complete } = variantsOf(subject, undefined, meter);
  const next = excerpt && (list.at(excerpt.next) ?? made(''));
  const texts = variants.length > 1 ? variants.map((each) => textNearUse(each, assumed)) : [''];
  const kept = variants.filter((_, index) => texts.indexOf(texts[index] as string) === index);
  return { statements: kept.map((expansion) => ({ use, expansion, scope: excerpt?.scope, next })), complete };
}

/** An expansion's text without the parentheses that hold no statement and none of a definition's own tokens or arguments. */
function textNearUse({ tokens }: Expansion, definition: MacroDefinition): string {
  const texts: string[] = [];
  const opens: number[] = [];
  let lastKept = -1;
  for (const { text, sources, origin } of tokens) {
    const isOwn =
      origin?.macro === definition || sources?.some(({ replaced }) => definition.parameters?.includes(replaced.text));
    if (isOwn || text === '{' || text === ';') lastKept = texts.length;
    const open = text === ')' ? (opens.pop() ?? -1) : -1;
    if (open > lastKept) texts.length = open;
    if (text === '(') opens.push(texts.length);
    texts.push(text);
  }
  return texts.join(' ');
}

/** The tokens of a directive after its name. The operand of `defined` does not expand. */
function conditionAround({ file, list, start }: MacroUse): ExpandedToken[] {
  const { from = 0, to = 0 } = file.tokens.directiveAt(start) ?? {};
  return list.slice(from + 2, to).flatMap((token, index, all) => {
    if (token.text === 'defined' && all[index + 1]?.text !== '(') return [];
    const isTested = all[index - (all[index - 1]?.text === '(' ? 2 : 1)]?.text === 'defined';
    return [isTested ? { ...token, painted: true } : token];
  });
}

/** @internal */
export function landingsIn(definition: MacroDefinition): (statement: ExpandedStatement) => Landing[] {
  return (statement) => {
    const { calls, tokens } = statement.expansion;
    const ranges = new Map(calls.map((call) => [call, [] as { from: number; to: number }[]]));
    for (const [at, { sources = [] }] of tokens.entries()) {
      for (const { call } of sources) {
        const last = ranges.get(call)?.at(-1);
        if (last?.to === at) last.to++;
        else ranges.get(call)?.push({ from: at, to: at + 1 });
      }
    }
    return [...ranges].flatMap(([call, own]) => own.map((range) => new Landing(definition, statement, call, range)));
  };
}

/** Whether a macro's name is left as an argument of something that may call it: a macro not in sight, or a parameter. */
function isHandedToUnknown({ expansion }: ExpandedStatement, leading: readonly MacroDefinition[]): boolean {
  const { tokens } = expansion;
  const isLeft = ({ text, painted }: ExpandedToken, index: number) =>
    !painted && /^[,)]$/.test(tokens[index + 1]?.text ?? '') && leading.some(({ name }) => name === text);
  return tokens.some(isLeft) && (expansion.unknownMacros.length > 0 || expansion.callsParameter);
}
