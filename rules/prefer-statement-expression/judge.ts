import {
  declaresForCaller,
  gravest,
  hasEffect,
  invocationsOf,
  isForOthers,
  isListOfRows,
  isListRow,
  isPrivateHelper,
  landingsOf,
  localsIn,
  type MacroDefinition,
  type MacroUse,
  type SyntaxNode,
} from '../../core/api.js';
import { type Assignment, assignmentOf, type EarlyExit, type Flaw, flawOf, onlyCallsAnother } from './find.js';
import { type Hoisting, hoistingOf } from './hoisting.js';
import { gains, Planner, type Rewrite } from './planner.js';
import { type Plan, rewrite } from './rewrite.js';
import type { Dialect } from './temporary.js';
import { testedBy, worthOf } from './tested.js';

export type Gain = Flaw | 'twice' | 'assigns' | 'discards' | 'style';

/** The fixes that a finding offers. */
interface Offer {
  readonly safe: Rewrite | undefined;
  /** The statement expression with all its parts, where `safe` is less. It has an obstacle unless MSVC is the only one. */
  readonly bold: Rewrite | undefined;
  /** Whether a statement expression would be safe if MSVC did not count. */
  readonly heldBackByMsvc: boolean;
}

export interface Verdict extends Offer {
  readonly gain: Gain;
  /** The parameter or local that the gain concerns. */
  readonly subject: string;
  /** A use whose argument a second evaluation may harm. */
  readonly witness: { readonly use: MacroUse; readonly argument: SyntaxNode } | undefined;
}

export interface Setting {
  readonly reportsAll: boolean;
  dialect(): Dialect;
  mayBeMsvc(): boolean;
}

export function judge(macro: EarlyExit, setting: Setting): Verdict | undefined {
  const { definition, shape } = macro;
  const flaw = flawOf(macro);
  const hasOwnShape = shape.kind !== 'statement-expression' && !onlyCallsAnother(definition);
  const reportsAll = setting.reportsAll && hasOwnShape;
  const assignment = hasOwnShape ? assignmentOf(macro) : undefined;
  const tested = hasOwnShape && !assignment ? testedBy(macro) : undefined;
  const repeating = (definition.parameters ?? [])
    .flatMap((each) => hoistingOf(macro, each) ?? [])
    .filter(({ repeats }) => repeats);
  // A sound do-while that assigns what it never held has no value of its own to yield.
  const holdsValue = !!assignment && localsIn(macro.block).length > 0;
  if (!(flaw || repeating[0] || holdsValue || tested || reportsAll) || hasOtherPurpose(macro, assignment))
    return undefined;

  const witnesses = repeating.map((hoisting) => witnessOf(definition, hoisting));
  const isUnseen = () => isForOthers(definition) && invocationsOf(definition).invocations.length === 0;
  const repeated = repeating.filter((_, index) => witnesses[index] || isUnseen());
  const worth = tested && worthOf(macro, tested);
  const isSound = !flaw && !repeated[0] && !reportsAll;
  if (isSound && (!(holdsValue || worth === 'pointer') || setting.mayBeMsvc())) return undefined;

  const goals = { repeated, assignment: flaw || holdsValue ? assignment : undefined, tested, yields: !!worth };
  const offer = offerFor(macro, new Planner(macro, goals, setting.dialect()), reportsAll, setting.mayBeMsvc());
  const { safe, bold } = offer;
  // A sound macro has no fault, so it is reported only where the gain can be had safely.
  const offered = (safe ?? bold)?.plan;
  if (!offered || (isSound && !safe)) return undefined;

  // A finding names the fault that its safe fix repairs. One that remains is reported after that.
  const twice = repeated.find(
    ({ parameter }) => !safe || offered.temporaries.some((each) => each.hoisting.parameter === parameter),
  );
  const witness = witnesses[repeating.indexOf(twice ?? (repeated[0] as Hoisting))];
  const found =
    twice && (witness || !flaw) ? { gain: 'twice' as const, subject: twice.parameter } : gainOf(macro, offered);
  return { ...offer, ...found, witness };
}

/** The safe fix is the careful statement expression. Failing that it is the portable repair, if that has more to offer than no-multi-statement-macro's. */
function offerFor(macro: EarlyExit, planner: Planner, reportsAll: boolean, mayBeMsvc: boolean): Offer {
  const check = (plan: Plan) => (reportsAll || gains(macro, plan) ? planner.check(plan) : undefined);
  const ifSafe = (checked: Rewrite | undefined) => (checked?.obstacle ? undefined : checked);
  const isExpression = macro.shape.kind === 'statement-expression';
  const needsPortable = mayBeMsvc && !isExpression;
  const carefulPlan = planner.careful();
  const careful = check(carefulPlan);
  const portable = () => {
    const plan = planner.portable();
    const isWanted = needsPortable ? gains(macro, plan) : plan.temporaries.length > 0 && !isExpression;
    const declares = () => !!carefulPlan.assigns && declaresForCaller(macro.definition, macro.body);
    return isWanted && !declares() ? planner.check(plan) : undefined;
  };
  const safe = (needsPortable ? undefined : ifSafe(careful)) ?? ifSafe(portable());
  const boldPlan = planner.bold(carefulPlan);
  const isCareful = !boldPlan.folds?.[0] && rewrite(macro, boldPlan).text === careful?.edits[0]?.text;
  const bold = isCareful ? careful : (check(boldPlan) ?? withheld(boldPlan, planner));
  return { safe, bold: bold === safe ? undefined : bold, heldBackByMsvc: needsPortable && !!ifSafe(careful) };
}

function gainOf(macro: EarlyExit, { assigns, yields }: Plan): Pick<Verdict, 'gain' | 'subject'> {
  if (assigns) return { gain: 'assigns', subject: assigns.parameter };
  const flaw = flawOf(macro);
  if (flaw) return { gain: flaw, subject: macro.shape.leaked[0]?.name.text ?? '' };
  return { gain: yields ? 'discards' : 'style', subject: yields?.name ?? '' };
}

/** For a macro whose one fault is an argument that no temporary can hold. */
function withheld(plan: Plan, { temporaries }: Planner): Rewrite {
  return { plan, edits: [], obstacle: gravest(temporaries.map(({ obstacle }) => obstacle)), repairs: [] };
}

function witnessOf(definition: MacroDefinition, { parameter }: Hoisting): Verdict['witness'] {
  for (const invocation of invocationsOf(definition).invocations) {
    const argument = invocation.expressionOf(parameter);
    if (argument && hasEffect(argument) !== 'no') return { use: invocation.use, argument };
  }
  return undefined;
}

function hasOtherPurpose(macro: EarlyExit, assignment: Assignment | undefined): boolean {
  return isLeftOpen(macro) || isRow(macro) || (!assignment && declaresForCaller(macro.definition, macro.body));
}

/** An X-macro's list or its row, or the row of a table that is written out and whose macro is undefined again. */
function isRow(macro: EarlyExit): boolean {
  const { definition } = macro;
  if (isListRow(definition) || isListOfRows(definition)) return true;
  if (!isPrivateHelper(definition) || macro.shape.ending === 'open') return false;
  const { landings } = landingsOf(definition);
  return landings.length > 0 && landings.every(({ after }) => after?.text !== ';');
}

/** `if (ok) {} else return Error()` is sound, and ends as it does so that a caller can add `<< message`. */
function isLeftOpen({ shape, definition }: EarlyExit): boolean {
  if (shape.ending !== 'open' || (shape.kind !== 'if-else' && shape.kind !== 'statement')) return false;
  const all = landingsOf(definition);
  return all.some(({ after }) => after?.text !== ';') || all.landings.length === 0;
}
