// Folds the uses of a macro that is a statement expression already, as a safe fix leaves it.
import {
  callsKnown,
  declarationsIn,
  doubt,
  hasSpecifier,
  isReference,
  isScalar,
  isUncopyable,
  languageAt,
  type Obstacle,
  operandsOfCall,
  type SyntaxNode,
  type TextEdit,
  typeOf,
  unparenthesized,
  yieldedBy,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';
import { FOLDED, type Fold, foldsOf } from './fold.js';
import { Planner } from './planner.js';
import type { Dialect } from './temporary.js';
import { type Tested, testedBy } from './tested.js';

export function refold(
  macro: EarlyExit,
  dialect: Dialect,
): { edits: readonly TextEdit[]; obstacle: Obstacle | undefined } | undefined {
  const result = yieldedBy(macro.block);
  const tested = testedBy(result ? { ...macro, statements: macro.statements.slice(0, -1) } : macro);
  if (!tested || macro.shape.ending !== 'open' || !macro.block.parent) return undefined;
  if (!result) {
    const planner = new Planner(macro, { repeated: [], tested }, dialect);
    const plan = planner.bold(planner.careful());
    const folded = plan.yields && planner.check(plan);
    return folded?.obstacle?.certain ? undefined : folded;
  }
  const edits = foldsOf(macro, tested)
    .filter((fold) => comesOut(fold, tested, unparenthesized(result)))
    .map(({ edit }) => edit);
  return edits.length > 0 ? { obstacle: doubt(FOLDED, edits[0]), edits } : undefined;
}

/** Whether the macro yields its local, in a way that the folded value allows. */
function comesOut({ value, use }: Fold, { node, local }: Tested, result: SyntaxNode): boolean {
  const isMoved = callsKnown(result, 'passesOperandOn') && /^(std::move|static_cast<decltype)/.test(result.text);
  const [variable] = local ? declarationsIn(local.declaration) : [];
  if (!variable || (isMoved ? operandsOfCall(result)[0] : result)?.text !== node.text) return false;
  const { type, category } = typeOf(value);
  if (isScalar(type) === 'yes' || languageAt(use.file, use.start) === 'c') return true;
  // `std::move` would empty an lvalue that a reference stands for.
  if (isMoved && category !== 'prvalue' && isReference(variable)) return false;
  return (isMoved && !hasSpecifier(variable, 'const')) || isUncopyable(type) === 'no';
}
