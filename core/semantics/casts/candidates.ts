// The casts of a file that deserve a parse.
import { type ExpandedToken, expand } from '../../preprocessor/expand.js';
import type { Token, TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import { castStartsIn } from '../../syntax/cast-starts.js';
import { mayNameSubclass, usesThatMayCast } from './casting-macros.js';
import { type ClassSite, isTemplateParameter, subclassesBehind } from './class-sites.js';
import { mayShowObject } from './object-shapes.js';
import { callsAround, isInCode, listOf, spanOf } from './spelling.js';
import { castAt, castsIn, type WrittenCast } from './written.js';

export interface Candidate {
  readonly file: SourceFile;
  readonly cast: WrittenCast;
  readonly target: readonly Token[];
  readonly operand: readonly Token[];
  /** What a finding marks: the target, or the name of the macro whose expansion holds the cast. */
  readonly mark: Span;
  /** The classes that the target may name. */
  readonly classes: readonly ClassSite[];
  /** Whether the operand may be shown to be an object. If not, only what is known of the class can convict the cast. */
  readonly mayShowObject: boolean;
  /** The macro in whose replacement list it stands. */
  readonly enclosing?: MacroDefinition | undefined;
  /** For a cast that a macro's use in this file expands to: its first token in that macro. */
  readonly origin?: Token | undefined;
}

const UNEVALUATED = /^(sizeof|decltype|alignof|noexcept|typeof|__typeof__|offsetof|requires)$/;
const LONGEST_EXPANSION = 2000;

export const MAY_CAST = { file: (file: SourceFile) => file.mayHold('cast', 'macro call', 'macro body') };

export function candidatesIn(file: SourceFile): readonly Candidate[] {
  return file.path.endsWith('.c') ? [] : file.project.memo(findCandidates, file);
}

function findCandidates(file: SourceFile): Candidate[] {
  const { code, directiveTokens } = file.tokens;
  const written = [code, directiveTokens].flatMap((list) =>
    castStartsIn(list, 0, list.length).flatMap((start) => writtenAt(file, list, start) ?? []),
  );
  return [...written, ...usesThatMayCast(file).flatMap((index) => expandedAt(file, index))];
}

function writtenAt(file: SourceFile, list: TokenList, start: number): Candidate | undefined {
  const offset = list.start(start);
  const directive = list === file.tokens.code ? undefined : file.tokens.directiveAt(offset);
  if (directive && directive.name !== 'define') return undefined;
  const cast = castAt(list, start, directive?.to ?? list.length, subclassTest(file, list));
  if (!cast) return undefined;
  const enclosing = directive && file.definitionAt(offset);
  if (enclosing && (start < enclosing.bodyRange.from || enclosing.parameters?.includes(list.text(cast.name))))
    return undefined;
  const classes = classesOf(file, cast, offset);
  if (classes.length === 0 || !survivesMacros(file, cast)) return undefined;
  const target = list.slice(cast.target.from, cast.target.to);
  const operand = list.slice(cast.operand.from, cast.operand.to);
  const mark = spanOf(list, cast.className);
  return { file, cast, target, operand, mark, classes, mayShowObject: mayShow(file, cast, offset), enclosing };
}

function subclassTest({ project }: SourceFile, list: TokenList) {
  return (name: number, isIndirect: boolean) => mayNameSubclass(project, list.id(name), isIndirect);
}

function classesOf(
  file: SourceFile,
  { list, from, name, isIndirect, target, operand }: WrittenCast,
  offset: number,
): ClassSite[] {
  const text = list.text(name);
  const isLiteral = operand.to === operand.from + 1 && !list.isWord(operand.from);
  if (list.text(target.from) === 'typename' || isLiteral) return [];
  if (callsAround(list, from).some((call) => UNEVALUATED.test(list.text(call)))) return [];
  const macro = file.project.mayBeMacro(list.id(name)) ? file.macrosAt(offset)(text) : undefined;
  const named = macro?.body.findLast(({ kind }) => kind === 'word')?.text ?? text;
  const classes = subclassesBehind(file, named, !isIndirect);
  return classes.length === 0 || isTemplateParameter(file, text, offset) ? [] : classes;
}

/** A macro may drop its argument, only stringify it, or only ask for its size. */
function survivesMacros(file: SourceFile, { list, from }: WrittenCast): boolean {
  const use = callsAround(list, from).findLast((call) => file.project.mayBeMacro(list.id(call)));
  if (use === undefined || !isInCode(file, list, from) || file.project.definitionsOf(list.text(use)).length > 1)
    return true;
  const tokens = expand(list.slice(use, list.partner(use + 1) + 1), file.macrosAt(list.start(use)), {
    budget: LONGEST_EXPANSION,
  });
  const expansion = tokens && listOf(tokens);
  if (!tokens || !expansion) return true;
  const isEvaluated = (index: number) =>
    !callsAround(expansion, index).some((call) => UNEVALUATED.test(expansion.text(call)));
  return tokens.some((token, index) => !token.origin && token.start === list.start(from) && isEvaluated(index));
}

function mayShow(file: SourceFile, { list, operand, target, isIndirect }: WrittenCast, offset: number): boolean {
  const isPointer =
    list.slice(target.to - 2, target.to).some(({ text }) => text === '*') && list.text(target.to - 1) !== '&';
  return (isIndirect ? [isPointer] : [true, false]).some((each) =>
    mayShowObject({ file, offset }, list, operand, each),
  );
}

function expandedAt(file: SourceFile, index: number): Candidate[] {
  const { code } = file.tokens;
  const use = code.slice(index, code.partner(index + 1) + 1);
  const mark = use[0] as Token;
  const tokens = expand(use, file.macrosAt(mark.start), { budget: LONGEST_EXPANSION });
  const list = tokens && listOf(tokens);
  if (!tokens || !list) return [];
  return castsIn(list, { from: 0, to: list.length }, subclassTest(file, list)).flatMap((cast) => {
    const first = tokens[cast.from] as ExpandedToken;
    const classes = first.origin && first.start === mark.start ? classesOf(file, cast, mark.start) : [];
    if (classes.length === 0) return [];
    const [target, operand] = [cast.target, cast.operand].map(({ from, to }) => tokens.slice(from, to)) as [
      Token[],
      ExpandedToken[],
    ];
    // A word of the macro's own may be its local, and a condition before the cast may be a check of the object's tag.
    const isOwn = operand.some(
      ({ origin, kind }, index) => origin && kind === 'word' && !/^(\.|->)$/.test(operand[index - 1]?.text ?? ''),
    );
    const isGuarded = tokens.slice(0, cast.from).some(({ text, origin }) => origin && /^(if|switch|\?|&&)$/.test(text));
    const mayShowOne = !isOwn && !isGuarded && mayShow(file, cast, mark.start);
    return [{ file, cast, target, operand, mark, classes, mayShowObject: mayShowOne, origin: first.origin?.token }];
  });
}
