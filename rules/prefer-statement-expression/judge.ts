import {
  blocker,
  declaresForCaller,
  gravest,
  type Invocation,
  invocationsOf,
  isListRow,
  isPrivateHelper,
  landingsOf,
  localsIn,
  type Obstacle,
  type TextEdit,
} from '../../core/api.js';
import { mayHoldMore, witnessOf } from './arguments.js';
import { assignmentObstacles } from './assignment.js';
import { type Assignment, assignmentOf, type EarlyExit, type Flaw, flawOf } from './find.js';
import { hoistingOf } from './hoisting.js';
import { type BolderFix, Planner } from './planner.js';
import { hasOwnBraces, type Plan, rewrite } from './rewrite.js';
import { scopeObstacles } from './scope.js';
import type { Dialect } from './temporary.js';
import { type Tested, testedBy } from './tested.js';
import { bodyObstacles, useObstacles } from './uses.js';

const TELLING_USES = 5;

export type Gain = Flaw | 'twice' | 'assigns' | 'discards' | 'style';

export interface Verdict {
  readonly gain: Gain;
  /** The parameter or local that the gain concerns. */
  readonly subject: string;
  /** A use that shows the harm. */
  readonly witness?: Invocation | undefined;
  /** What keeps `edits` from being safe. */
  readonly obstacle: Obstacle | undefined;
  edits(): TextEdit[];
  /** The form that yields, and the uses folded into declarations, when `edits` lacks them. */
  readonly bolder?: BolderFix | undefined;
}

export interface Setting {
  readonly reportsAll: boolean;
  dialect(): Dialect;
  /** A reason to doubt that every compiler of the project has statement expressions. */
  portability(): Obstacle | undefined;
}

export function judge(macro: EarlyExit, setting: Setting): Verdict | undefined {
  const { definition } = macro;
  const assignment = assignmentOf(macro);
  const tested = assignment ? undefined : testedBy(macro);
  const hoistings = (definition.parameters ?? []).flatMap((parameter) => hoistingOf(macro, parameter) ?? []);
  const flaw = flawOf(macro);
  // A sound do-while that assigns what it never held has no value of its own to yield.
  const holdsValue = assignment && localsIn(macro.block).length > 0;
  const mayGain = flaw || holdsValue || tested?.tells === 'truth' || hoistings.some(({ repeats }) => repeats);
  if (!(mayGain || setting.reportsAll) || hasOtherPurpose(macro, assignment)) return undefined;

  const { invocations } = invocationsOf(definition);
  const planner = new Planner(macro, hoistings, setting.dialect());
  const plain = planner.plain(invocations, assignment);
  const ofForm = gravest(obstaclesTo(macro, plain, invocations, setting));
  const general = gravest([ofForm, ...plain.temporaries.map(({ obstacle }) => obstacle)]);
  const yielding = tested && !general?.certain ? planner.yielding(plain, tested, invocations) : undefined;
  const discarded = tested && yielding && isWorthYielding(tested, invocations) ? tested : undefined;
  const found = gainOf(macro, plain, discarded, invocations);
  // A macro that does no harm has nothing to gain from a form that it can never take.
  const isIdle = found.gain === 'style' || (!flaw && !found.witness && !!ofForm?.certain);
  if (isIdle && !setting.reportsAll) return undefined;

  const chosen = yielding && (!yielding.obstacle || found.gain === 'discards') ? yielding : undefined;
  const plan = chosen?.plan ?? plain;
  const bolder = tested && !general?.certain ? planner.boldest(plain, tested, invocations, plan) : undefined;
  return { ...found, obstacle: gravest([general, chosen?.obstacle]), edits: () => [rewrite(macro, plan)], bolder };
}

/** The gain that matters most. */
function gainOf(
  macro: EarlyExit,
  { temporaries, assigns }: Plan,
  discarded: Tested | undefined,
  invocations: readonly Invocation[],
): Pick<Verdict, 'gain' | 'subject' | 'witness'> {
  for (const { hoisting } of temporaries) {
    const witness = witnessOf(hoisting, invocations);
    if (witness) return { gain: 'twice', subject: hoisting.parameter, witness };
  }
  if (assigns) return { gain: 'assigns', subject: assigns.parameter };
  const flaw = flawOf(macro);
  if (flaw) return { gain: flaw, subject: macro.shape.leaked[0]?.name.text ?? '' };
  if (temporaries[0]) return { gain: 'twice', subject: temporaries[0].hoisting.parameter };
  return { gain: discarded ? 'discards' : 'style', subject: discarded?.name ?? '' };
}

function hasOtherPurpose(macro: EarlyExit, assignment: Assignment | undefined): boolean {
  return isLeftOpen(macro) || isTableRow(macro) || (!assignment && declaresForCaller(macro.definition, macro.body));
}

/** A row of an X-macro, or of a table that the file undefines again, brings its own `;`. */
function isTableRow(macro: EarlyExit): boolean {
  const { shape, definition } = macro;
  if (shape.ending === 'open') return false;
  if (isListRow(definition)) return true;
  if (!isPrivateHelper(definition) || flawOf(macro) !== 'endsEarly') return false;
  const { landings } = landingsOf(definition);
  return landings.length > 0 && landings.every(({ after }) => after?.text !== ';');
}

/** `if (ok) {} else return Error()` is sound, and ends as it does so that a caller can add `<< message`. */
function isLeftOpen({ shape, definition }: EarlyExit): boolean {
  if (shape.ending !== 'open' || (shape.kind !== 'if-else' && shape.kind !== 'statement')) return false;
  const { landings } = landingsOf(definition);
  return landings.length === 0 || landings.some(({ after }) => after?.text !== ';');
}

/** A `bool` that passed the test is `true`. A macro shows that it tests no more by its local's type, or by many uses. */
function isWorthYielding({ tells, name, local }: Tested, invocations: readonly Invocation[]): boolean {
  if (tells !== 'truth') return false;
  if (local) return !/\bbool\b/.test(local.declaration.childForFieldName('type')?.text ?? '');
  return invocations.length < TELLING_USES || invocations.some((invocation) => mayHoldMore(invocation, name));
}

function* obstaclesTo(macro: EarlyExit, plan: Plan, invocations: readonly Invocation[], setting: Setting) {
  yield setting.portability();
  if (macro.shape.kind === 'do-while' && !hasOwnBraces(macro)) yield blocker('its braces come from other macros');
  yield* bodyObstacles(macro);
  yield* useObstacles(macro, plan);
  yield* scopeObstacles(macro, plan.assigns);
  if (plan.assigns) yield* assignmentObstacles(macro, plan.assigns, invocations);
}
