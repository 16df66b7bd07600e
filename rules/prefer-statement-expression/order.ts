// An argument that is read once, and early, must have the value that each reading would have found.
import { doubt, type Obstacle, type SyntaxNode, unparenthesized } from '../../core/api.js';
import { type Argument, isConstant, mayHaveEffect, readsOnlyLocals, wordsOf } from './arguments.js';
import type { EarlyExit } from './find.js';
import type { Hoisting } from './hoisting.js';

const CHANGES = /(^|[^a-z])(re)?set|[a-z]Set|[cC]lear|[wW]rap|[mM]ap|[sS]tore|[rR]ecord/;
const REPORTS = /print|puts|putc|log|trace|warn|error|debug|report|fail|^is|_is|\bok$|flush|c_str$/i;

export function* orderObstacles(
  macro: EarlyExit,
  hoisting: Hoisting,
  argument: Argument,
  isByReference: boolean,
): Generator<Obstacle> {
  const { invocation, node } = argument;
  const { parameter, anchor, occurrences, between } = hoisting;
  const [first = anchor] = occurrences;
  const last = occurrences.at(-1) ?? anchor;
  const words = wordsOf(invocation, parameter);
  const hasEffect = mayHaveEffect(invocation, parameter);
  const changed = () =>
    doubt(`'${node.text}' may change while the macro runs, and would be read only once`, invocation.use);
  const isAlias = isByReference && unparenthesized(node).type === 'identifier';
  if (isAlias || isConstant(argument)) return;

  for (const other of parametersBetween(macro, anchor.viewStart, last.viewStart)) {
    if (other.text === parameter) continue;
    const acts = mayHaveEffect(invocation, other.text);
    const shares = wordsOf(invocation, other.text).some((word) => words.includes(word));
    const isEarlier = other.viewStart < first.viewStart;
    if (isEarlier && hasEffect && (acts || shares)) {
      yield doubt(`'${node.text}' would run before the argument for '${other.text}'`, invocation.use);
    } else if (acts && (shares || !(hasEffect || readsOnlyLocals(argument)))) yield changed();
  }
  for (const effect of between) {
    const isCall = effect.type === 'call_expression';
    if (isCall && !words.includes('errno') && onlyReports(effect.firstChild?.text ?? '')) continue;
    const touched = (effect.childForFieldName('left') ?? effect)
      .descendantsOfType('identifier')
      .filter(({ text }) => text !== parameter)
      .flatMap((name) => (isParameter(macro, name) ? wordsOf(invocation, name.text) : [name.text]));
    // Running a call once is the point of the fix, so only a variable that it names counts against it.
    const isExposed = !hasEffect && !readsOnlyLocals(argument) && !(isCall && effect.closest('condition_clause'));
    if (isExposed || touched.some((word) => words.includes(word))) yield changed();
  }
}

function onlyReports(callee: string): boolean {
  return REPORTS.test(callee) && !CHANGES.test(callee);
}

function isParameter({ body }: EarlyExit, node: SyntaxNode): boolean {
  return body.isParameter(body.tokenOf(node));
}

function parametersBetween(macro: EarlyExit, from: number, to: number): SyntaxNode[] {
  return macro.block
    .descendantsOfType('identifier')
    .filter((node) => from <= node.viewStart && node.viewStart < to && isParameter(macro, node));
}
