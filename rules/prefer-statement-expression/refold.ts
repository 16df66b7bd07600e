// Folds the uses of a macro that is a statement expression already, as a safe fix leaves it.
import {
  castToRvalue,
  doubt,
  invocationsOf,
  isScalar,
  isUncopyable,
  unparenthesized,
  yieldedBy,
} from '../../core/api.js';
import { argumentAt } from './arguments.js';
import type { EarlyExit } from './find.js';
import { FOLDED, type Fold, foldsOf } from './fold.js';
import { hoistingOf } from './hoisting.js';
import { type BolderFix, Planner } from './planner.js';
import type { Dialect } from './temporary.js';
import { type Tested, testedBy } from './tested.js';

export function refold(macro: EarlyExit, dialect: Dialect): BolderFix | undefined {
  const result = yieldedBy(macro.block);
  const tested = testedBy(result ? { ...macro, statements: macro.statements.slice(0, -1) } : macro);
  if (!tested || macro.shape.ending !== 'open') return undefined;
  const { invocations } = invocationsOf(macro.definition);
  const folds = foldsOf(macro, tested, invocations).flatMap((fold) => fold ?? []);
  if (folds.length === 0) return undefined;
  if (!result) {
    const hoisting = tested.local ? undefined : hoistingOf(macro, tested.name);
    const planner = new Planner(macro, hoisting ? [hoisting] : [], dialect);
    const plain = planner.plain(invocations, undefined);
    return planner.boldest(plain, tested, invocations, plain);
  }
  const yielded = unparenthesized(result).text.replace(/[\s\\]/g, '');
  const edits = folds.filter((fold) => comesOut(fold, tested, yielded, dialect)).map(({ edit }) => edit);
  return edits.length > 0 ? { obstacle: doubt(FOLDED, edits[0]), edits: () => edits } : undefined;
}

/** Whether the macro yields its local, in a way that the folded value allows. */
function comesOut(
  { invocation, parameter }: Fold,
  { name, local }: Tested,
  yielded: string,
  dialect: Dialect,
): boolean {
  const isMoved = yielded === `std::move(${name})` || yielded === castToRvalue(name);
  const argument = local && (isMoved || yielded === name) ? argumentAt(invocation, parameter) : undefined;
  if (!local || !argument) return false;
  const { type, category } = argument;
  if (dialect.language === 'c' || isScalar(type) === 'yes') return true;
  // `std::move` would empty an lvalue that a reference stands for.
  if (isMoved && category !== 'prvalue' && local.declaration.text.includes('&')) return false;
  return (isMoved && !/^const\b/.test(local.declaration.text)) || isUncopyable(type) === 'no';
}
