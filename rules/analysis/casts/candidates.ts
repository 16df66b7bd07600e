// The casts of a file that deserve a parse.
import { type ExpandedToken, expand } from '../../../core/preprocessor/expand.js';
import {
  idOf,
  STRIDE,
  type Token,
  type TokenList,
  type TokenRange,
  WORD_BIT,
} from '../../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../../core/project/macro-definition.js';
import type { SourceFile } from '../../../core/project/source-file.js';
import type { Span } from '../../../core/source/span.js';
import { mayExpandToDowncast, mayNameSubclass } from './casting-macros.js';
import { type ClassSite, isTemplateParameter, subclassesBehind } from './class-sites.js';
import { mayShowObject } from './object-shapes.js';
import { callsAround, isInCode, listOf, spanOf } from './spelling.js';
import { castsIn, type WrittenCast } from './written.js';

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

const PAREN = idOf('(');
const UNEVALUATED = /^(sizeof|decltype|alignof|noexcept|typeof|__typeof__|offsetof|requires)$/;
const LONGEST_EXPANSION = 2000;

export function candidatesIn(file: SourceFile): readonly Candidate[] {
  return file.path.endsWith('.c') ? [] : file.project.memo(findCandidates, file);
}

function findCandidates(file: SourceFile): Candidate[] {
  const { code, directiveTokens, directives } = file.tokens;
  const inMacros = directives.flatMap(({ name, from, to }) =>
    name === 'define' ? writtenIn(file, directiveTokens, { from: from + 3, to }) : [],
  );
  return [...writtenIn(file, code, { from: 0, to: code.length }), ...inMacros, ...expandedIn(file)];
}

function writtenIn(file: SourceFile, list: TokenList, range: TokenRange): Candidate[] {
  const wanted = (name: number, isIndirect: boolean) => mayNameSubclass(file.project, list.id(name), isIndirect);
  return castsIn(list, range, wanted).flatMap((cast) => {
    const offset = list.start(cast.from);
    const enclosing = file.definitionAt(offset);
    if (enclosing?.parameters?.includes(list.text(cast.name)) || (enclosing && cast.from < enclosing.bodyRange.from))
      return [];
    const classes = classesOf(file, cast, offset);
    if (classes.length === 0 || !survivesMacros(file, cast)) return [];
    const [target, operand] = [cast.target, cast.operand].map(({ from, to }) => list.slice(from, to)) as [
      Token[],
      Token[],
    ];

    return [
      {
        file,
        cast,
        target,
        operand,
        mark: spanOf(list, cast.className),
        classes,
        mayShowObject: mayShow(file, cast, offset),
        enclosing,
      },
    ];
  });
}

function classesOf(
  file: SourceFile,
  { list, from, name, isIndirect, target }: WrittenCast,
  offset: number,
): ClassSite[] {
  const text = list.text(name);
  if (list.text(target.from) === 'typename' || isTemplateParameter(file, text, offset)) return [];
  if (callsAround(list, from).some((call) => UNEVALUATED.test(list.text(call)))) return [];
  const macro = file.project.mayBeMacro(list.id(name)) ? file.macrosAt(offset)(text) : undefined;
  const named = macro?.body.findLast(({ kind }) => kind === 'word')?.text ?? text;
  return subclassesBehind(file, named, !isIndirect);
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

function expandedIn(file: SourceFile): Candidate[] {
  const { project } = file;
  const { code } = file.tokens;
  const { data } = code;
  const candidates: Candidate[] = [];
  for (let i = 1; i < code.length; i++) {
    const id = data[(i - 1) * STRIDE + 2] as number;
    if (data[i * STRIDE + 2] !== PAREN || id < WORD_BIT || !project.mayBeMacro(id) || !mayExpandToDowncast(file, i - 1))
      continue;
    const use = code.slice(i - 1, code.partner(i) + 1);
    const tokens = expand(use, file.macrosAt(code.start(i)), { budget: LONGEST_EXPANSION }) ?? [];
    candidates.push(...candidatesOfExpansion(file, tokens, use[0] as Token));
  }
  return candidates;
}

function candidatesOfExpansion(file: SourceFile, tokens: readonly ExpandedToken[], mark: Token): Candidate[] {
  const list = listOf(tokens);
  if (!list) return [];
  const wanted = (name: number, isIndirect: boolean) => mayNameSubclass(file.project, list.id(name), isIndirect);
  return castsIn(list, { from: 0, to: list.length }, wanted).flatMap((cast) => {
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
