// What any rewrite of a macro as an expression needs of its definition and of the places where it is used.

import {
  blocker,
  bodiesOf,
  doubt,
  invocationsOf,
  isConstantEvaluated,
  isInCoroutine,
  isPrivateHelper,
  isUnit,
  type Landing,
  landingsOf,
  leadsTo,
  type Obstacle,
  obstacleToRewriting,
  reachOf,
  targetOf,
} from '../../core/api.js';
import { type EarlyExit, earlyExitIn } from './find.js';
import type { Plan } from './rewrite.js';

const LOOP_JUMP = /^(break|continue)$/;
const CONSTANT = 'a use may be evaluated while compiling, where Clang cannot leave a statement expression';
const COROUTINE = 'GCC is reported to mishandle statement expressions in coroutines';

export function* bodyObstacles(macro: EarlyExit): Generator<Obstacle> {
  const { definition, body, shape, block, exits } = macro;
  const { root } = body.syntax;
  if (root.descendantsOfType('labeled_statement').length > 0) {
    yield blocker('it holds a label, and no jump may enter a statement expression');
  }
  if (body.tokens.some(({ text }) => /^(_Pragma|__pragma|(__)?fallthrough(__)?)$/.test(text))) {
    yield blocker('it holds a pragma or an attribute that applies to the code around it');
  }
  if (shape.kind === 'do-while') {
    const jumps = root.descendantsOfType(['break_statement', 'continue_statement']);
    if (block === root) yield blocker('its loop has no braces of its own');
    if (jumps.some((jump) => targetOf(jump) === shape.statements[0])) {
      yield blocker("a 'break' or 'continue' in it belongs to its own loop");
    }
  }
  if (exits.some(({ kind }) => kind === 'co_return')) yield doubt(COROUTINE);
  const { variants, complete } = bodiesOf(definition);
  const differs = variants.slice(1).some((variant) => earlyExitIn(definition, variant)?.shape.kind !== shape.kind);
  if (differs || !complete) yield doubt('the macros that it uses give it another shape in some builds');
}

export function* useObstacles(macro: EarlyExit, plan: Plan): Generator<Obstacle | undefined> {
  const { definition, shape } = macro;
  for (const landing of landingsOf(definition).landings) yield landingObstacle(macro, plan, landing);
  yield obstacleToRewriting(definition);
  for (const use of reachOf(definition).uses) {
    for (const node of use.file.nodesAt(use.nameToken)) {
      const isConstant = isConstantEvaluated(node);
      if (isConstant === 'yes') yield blocker(CONSTANT, use);
      if (use.directive) continue;
      if (isConstant === 'unknown') yield doubt(CONSTANT, use);
      if (isInCoroutine(node) !== 'no') yield doubt(COROUTINE, use);
    }
  }
  const { invocations, lost } = invocationsOf(definition);
  if (shape.kind === 'do-while') {
    const { project } = definition.file;
    const jumps = (word: string) => LOOP_JUMP.test(word) || leadsTo(project, word, (inner) => LOOP_JUMP.test(inner));
    for (const invocation of invocations) {
      const tokens = definition.parameters?.flatMap((parameter) => invocation.tokensOf(parameter)) ?? [];
      if (tokens.some(({ kind, text }) => kind === 'word' && jumps(text) && mayReachLoop(invocation.instance.root))) {
        yield blocker("an argument holds a 'break' or 'continue' that would leave another loop", invocation.use);
      }
    }
  }
  if (lost) yield doubt('not every use could be followed', lost);
  // Any caller must end an open macro with `;`, and braces around it ask nothing of the arguments.
  const isOnlyWrapped = shape.ending === 'open' && !shape.leaked[0] && !plan.assigns && !plan.temporaries[0];
  if (!isOnlyWrapped) yield unseenCallersOf(macro);
}

/** A header's macro that outlives the header is there for other projects, if this one does not use it. */
export function unseenCallersOf({ definition }: EarlyExit): Obstacle | undefined {
  const isForOthers = !isUnit(definition.path) && !isPrivateHelper(definition);
  return isForOthers && invocationsOf(definition).invocations.length === 0
    ? doubt('nothing in the project uses it, so its callers cannot be checked')
    : undefined;
}

/** Whether several statements end in a `;` that some caller relies on. */
export function needsOwnSemicolon({ definition, shape }: EarlyExit): boolean {
  if (shape.kind !== 'several' || shape.ending !== 'semicolon') return false;
  return landingsOf(definition).landings.some(({ after }) => after && after.text !== ';');
}

function mayReachLoop(root: EarlyExit['block']): boolean {
  const jumps = root.descendantsOfType(['break_statement', 'continue_statement']);
  return !root.firstChild || jumps.some((jump) => targetOf(jump) === root.firstChild);
}

function landingObstacle({ shape }: EarlyExit, { keepsSemicolon }: Plan, landing: Landing): Obstacle | undefined {
  const { use, directive, scope = 'block', lead, after, elseFollows } = landing;
  if (directive || scope !== 'block' || lead === 'operand')
    return blocker('a use is not a statement in a function', use);
  if (after && after.text !== ';' && (!keepsSemicolon || after.text === 'else')) {
    const reason =
      shape.ending === 'open' || after.text === 'else'
        ? 'a use goes on where the macro ends'
        : "a use has no ';' after it";
    return blocker(reason, use);
  }
  const needsElse = elseFollows && shape.ending === 'open' && shape.kind !== 'do-while' && shape.kind !== 'if-else';
  if (needsElse && lead !== 'if') return blocker("a use gives the macro's own 'if' an 'else'", use);
  return undefined;
}
