// Tests for triggers. They spare nearly every use an expansion and a parse of its statement.

import { idOf, idsOf } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { LIMITS } from '../limits.js';
import { operatorOf } from '../position/arithmetic.js';
import { startsDeclaration } from '../position/excerpts.js';
import { closingAngle } from '../types/angles.js';
import { typeOf } from '../types/expressions.js';
import { mayTakeApart } from './argument-filters.js';
import { bodiesOf } from './expansion.js';
import { mayExposeBody, mayExposeParameter } from './exposure-filters.js';
import { holdersOf, isOversized, macroAt, parameterAt } from './nesting.js';
import { isRedefinedEverywhere } from './reach.js';
import { shapeOf } from './shape.js';

const BINARY = '+ - * / % & | ^ << >> < > <= >= == != && || and or ?';
const IN_ARGUMENT = idsOf(`${BINARY} = += -= |= &=`);
const BEFORE_OPERAND = idsOf(`${BINARY} ) ! ~ not sizeof`);
const AFTER_OPERAND = idsOf(`${BINARY} = . -> [ ++ --`);
const BEFORE_BODY = idsOf(') else do');
const STATEMENTS = idsOf('; if }');
const [OPEN, CLOSE, COMMA, QUESTION, SHIFT, LESS] = ['(', ')', ',', '?', '<<', '<'].map(idOf);

/** What a macro leaves open. By its tokens this is a guess that errs towards too much, and by its trees it is exact. */
interface Openings {
  isOperation: boolean;
  isStatements: boolean;
  hasOperands: boolean;
  /** A parameter stands first or last, so that an argument meets what stands beside the use. */
  handsOn: boolean;
}

/** Whether an operator, an `if` or a loop may take only part of a use's expansion, or an operator part of an argument. */
export function mayComeApart(use: MacroUse): boolean {
  const { file, list, index, closeIndex } = use;
  const hints = file.project.memoSmall(hintsOfName, use.name);
  if (!(hints.isOperation || hints.isStatements || hints.hasOperands || hints.handsOn) || isOversized(use))
    return false;
  if (hints.hasOperands && closeIndex >= 0 && passesSplittable(use)) return true;
  const [before, after] = [list.id(index - 1), list.id(use.lastIndex + 1)];
  const followsMacro = !!macroAt({ file, list, index: index - 1 }) && use.enclosing?.bodyRange.from !== index;
  const holders = before === OPEN || before === COMMA || after === COMMA || after === CLOSE ? holdersOf(use) : [];
  const isArgument = holders.length > 0;
  const hasOperator = BEFORE_OPERAND.has(before) || AFTER_OPERAND.has(after);
  const isGoverned = BEFORE_BODY.has(before) || AFTER_OPERAND.has(after);
  if (hints.handsOn && ((hasOperator && passesAny(use, IN_ARGUMENT)) || (isGoverned && passesAny(use, STATEMENTS))))
    return true;
  const followsItself = before === CLOSE && list.id(list.partner(index - 1) - 1) === list.id(index);
  const isRow = followsItself && !isArgument && !AFTER_OPERAND.has(after);
  if (!(followsMacro || isArgument || (hints.isOperation && hasOperator) || (hints.isStatements && isGoverned)))
    return false;
  if (startsDeclaration(use) || followsLabelOrMacro(use) || isOnlyNamed(use)) return false;
  return use.definitions.some((definition) => {
    const { isOperation, isStatements, endsInCall, joinsItself } = file.project.memoSmall(openingsOf, definition);
    if (isRow && !joinsItself) return false;
    // `LOG(INFO) << message` goes on with a stream.
    if (endsInCall && after === SHIFT && !isStatements) return false;
    if (!isOperation && !isStatements) return false;
    if (followsMacro || (isOperation && hasOperator) || (isStatements && isGoverned)) return true;
    return holders.some(mayTakeApart);
  });
}

/** Whether a use starts a declaration after `private:`, or after a macro such as `Q_OBJECT` that brings whole ones. */
function followsLabelOrMacro({ file, list, index }: MacroUse): boolean {
  if (list.text(index - 1) === ':') return /^(public|protected|private)$/.test(list.text(index - 2));
  const role = list.isWord(index - 1) && file.macroKinds()(list.text(index - 1), list.start(index))?.role;
  return (role === 'complete' || role === 'decoration') && startsDeclaration({ file, list, index: index - 1 });
}

/** Whether a function-like macro's name stands with no arguments, as where it is handed to an X-macro. */
export function isOnlyNamed(use: MacroUse): boolean {
  return use.closeIndex < 0 && use.definitions.every(({ parameters }) => parameters);
}

function passesAny({ list, index, closeIndex }: MacroUse, ids: ReadonlySet<number>): boolean {
  for (let at = index + 2; at < closeIndex; at = Math.max(at, list.partner(at)) + 1)
    if (ids.has(list.id(at))) return true;
  return false;
}

function passesSplittable(use: MacroUse): boolean {
  const { file, list, index, closeIndex } = use;
  let hasString = false;
  for (
    let at = index + 2, position = 0;
    at < closeIndex;
    at = list.id(at) === OPEN ? Math.max(at, list.partner(at)) + 1 : at + 1
  ) {
    const id = list.id(at);
    hasString = id !== COMMA && (hasString || list.kind(at) === 'string');
    if (id === COMMA) position++;
    if (!IN_ARGUMENT.has(id) || (id === SHIFT && (hasString || list.kind(at + 1) === 'string'))) continue;
    const [previous, next] = [list.id(at - 1), list.id(at + 1)];
    const close = id === LESS ? closingAngle(list, at) : -1;
    if (close > at && !list.isWord(close + 1) && list.kind(close + 1) === 'punctuator' && list.id(close + 1) !== OPEN) {
      for (; at < close; at++) if (list.id(at) === COMMA) position++;
      continue;
    }
    // A `*` or `&` at the end is part of a type.
    if (next === COMMA || next === CLOSE) continue;
    const isPrefix = previous === OPEN || previous === COMMA;
    const splitBy = (definition: MacroDefinition) => {
      const { operands, updated } = file.project.memoSmall(openingsOf, definition);
      const parameter = parameterAt(definition, position) ?? '';
      if (isPrefix) return updated.has(parameter);
      const operand = operands.get(parameter);
      return operand === 'any' || (!!operand && (id === QUESTION || (operand === 'streamed' && id === SHIFT)));
    };
    if (use.definitions.some(splitBy)) return true;
  }
  return false;
}

function hintsOfName(name: string, project: Project): Openings {
  const hints = { isOperation: false, isStatements: false, hasOperands: false, handsOn: false };
  const names = new Set([name]);
  for (const each of names) {
    if (project.pathsWith('macro', each).length > LIMITS.depth) continue;
    for (const definition of project.definitionsOf(each)) {
      const { from, to } = definition.bodyRange;
      const list = definition.file.tokens.directiveTokens;
      const isParameter = (at: number) => at >= from && at < to && !!definition.parameters?.includes(list.text(at));
      const isSpelt = list.text(to - 2).startsWith('#') || list.text(from + 1) === '##';
      hints.handsOn ||= !isSpelt && (isParameter(from) || isParameter(to - 1));
      hints.isOperation ||= mayExposeBody(definition);
      hints.hasOperands ||= mayExposeParameter(definition, true);
      for (let at = from, outermost = from; at < to; at++) {
        if (at >= outermost) {
          hints.isStatements ||= STATEMENTS.has(list.id(at)) && at + 1 < to && list.text(at + 1) !== 'while';
          hints.isStatements ||= list.text(at) === ';';
          outermost = Math.max(at + 1, list.partner(at));
        }
        if (names.size < LIMITS.depth && list.isWord(at) && project.mayBeMacro(list.id(at))) names.add(list.text(at));
      }
    }
  }
  return hints;
}

/**
 * `operands` tells what can split an argument: any operator, or only a `?:`, or for one that is streamed a `<<` too.
 * A prefix operator goes wrong only in a parameter that is `updated` by `++` or `--`. A macro `joinsItself` if one row
 * of a table may go on in the next: it starts with an operator, or it ends as the head of an `if` or a loop.
 */
function openingsOf(definition: MacroDefinition) {
  const operands = new Map<string, 'any' | 'streamed' | 'conditional'>();
  const flags = { isOperation: false, isStatements: false, endsInCall: false, joinsItself: false };
  const openings = { ...flags, operands, updated: new Set<string>() };
  for (const variant of isRedefinedEverywhere(definition) ? [] : bodiesOf(definition).variants) {
    const body = variant.completed;
    const { root, kind } = body.syntax;
    const shape = shapeOf(body.syntax);
    openings.isOperation ||=
      kind === 'expression' && /^(binary|conditional|assignment|pointer)_/.test(root.firstChild?.type ?? '');
    openings.isStatements ||=
      shape.kind === 'several' || shape.kind === 'bare-if' || (shape.ending === 'semicolon' && body === variant);
    const [first] = variant.tokens;
    const isClosed = /^[;}]$/.test(variant.tokens.at(-1)?.text ?? '');
    const startsOpen = first?.kind === 'punctuator' || variant.isParameter(first);
    openings.joinsItself ||= !isClosed && (body !== variant || startsOpen || kind !== 'expression');
    let last: SyntaxNode | null = root.lastNamedChild;
    while (last && /^(binary|conditional|assignment)_/.test(last.type)) last = last.lastNamedChild;
    openings.endsInCall ||= last?.type === 'call_expression';
    for (const node of root.descendantsOfType('identifier')) {
      const { parent, text } = node;
      if (!parent || !body.isParameter(body.tokenOf(node))) continue;
      if (parent.type === 'update_expression') openings.updated.add(text);
      if (operands.get(text) === 'any') continue;
      if (operatorOf(parent) === '<<' && node.field === 'right' && mayBeStream(parent)) operands.set(text, 'streamed');
      else if (isDecomposed(node, parent)) operands.set(text, operands.get(text) ?? 'conditional');
      else if (/^(binary|unary|pointer|update|sizeof)_/.test(parent.type) || node.field === 'condition')
        operands.set(text, 'any');
      else if (operatorOf(parent) && !operands.has(text)) operands.set(text, 'conditional');
    }
  }
  return openings;
}

/** A test framework takes its argument apart on purpose, as in `Decomposer() <= a == b`. */
function isDecomposed(operand: SyntaxNode, operation: SyntaxNode): boolean {
  const left = operation.firstNamedChild;
  const isCompared = operand.field === 'right' && /^[<>]=?$/.test(operatorOf(operation));
  return isCompared && left?.type === 'call_expression' && typeOf(left).type.kind === 'class';
}

function mayBeStream(chain: SyntaxNode): boolean {
  const first = chain.firstNamedChild;
  return (
    !!first &&
    (operatorOf(first) === '<<' ? mayBeStream(first) : /^(call_expression|qualified_identifier)$/.test(first.type))
  );
}
