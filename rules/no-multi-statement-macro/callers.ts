import type { Token } from '../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import type { MacroUse } from '../../core/project/macro-use.js';
import type { Span } from '../../core/source/span.js';
import { Snippet } from '../../core/syntax/snippet.js';
import { argumentsOf } from '../analysis/macros/arguments.js';
import { bodiesOf } from '../analysis/macros/expansion.js';
import { jumpsLeaving } from '../analysis/macros/jumps.js';
import { blocker, doubt, gravest, type Obstacle, whereIs } from '../analysis/macros/obstacles.js';
import { isUnbracedBody, type Placement, textAt } from '../analysis/macros/placement.js';
import { declaresForCaller, doubtOnLifetimes } from './declarations.js';
import type { Misshapen } from './find.js';

const isLoopJump = (word: string) => word === 'break' || word === 'continue';

/** Whether a use shows that the body is not meant as a statement, or is left open for the caller's `else`. */
export function showsOtherRole({ flaw, shape }: Misshapen, placement: Placement): boolean {
  const { lead, scope, directive, elseFollows, after, before } = placement;
  const isValue = flaw === 'semicolon' && shape.kind === 'expression' && lead === 'operand';
  if (directive || (scope && scope !== 'block' && !isValue)) return true;
  if (flaw === 'block') return lead === 'operand' || (lead === 'unknown' && textAt(after) !== ';');
  if (lead === 'operand' && /^[(,]$/.test(textAt(before)) && before?.list.text(before.index - 1) === 'for') return true;
  return !!elseFollows && lead === 'statement';
}

/** How a use goes wrong today, if it does. */
export function misuseAt({ flaw }: Misshapen, placement: Placement): { node: Span; message: string } | undefined {
  const { lead, elseFollows, outer } = placement;
  if (flaw === 'several' && isUnbracedBody(placement)) {
    return {
      node: outer,
      message: `only the first statement belongs to this ${lead === 'loop' ? 'loop' : `'${lead}'`}`,
    };
  }
  if (flaw !== 'bareIf' || lead !== 'if' || !elseFollows) return undefined;
  return { node: outer, message: "the 'else' after this use joins the macro's own 'if'" };
}

/** The uses that lean on the body's own `;` or `}`. */
export function lacksSemicolon({ after, lead }: Placement): boolean {
  return !!after && textAt(after) !== ';' && lead !== 'operand';
}

/** What a use needs that the mended body would no longer give, leaving aside a missing `;`. */
export function obstacleAtUses(
  definition: MacroDefinition,
  { flaw, shape }: Misshapen,
  placements: readonly Placement[],
): Obstacle | undefined {
  const at = ({ outer }: Placement) => whereIs(definition.file.project, outer);
  return gravest(
    placements.map((placement) => {
      const { lead, after } = placement;
      const continues = !!after && textAt(after) !== ';' && (shape.ending === 'open' || lead === 'operand');
      if (continues && flaw === 'semicolon') return blocker(`the use at ${at(placement)} has no ';' right after it`);
      if (continues || (lead === 'operand' && flaw !== 'semicolon'))
        return blocker(`the use at ${at(placement)} is not a whole statement`);
      const isResult =
        after &&
        after.list.text(after.index + 1) === '}' &&
        after.list.text(after.list.partner(after.index + 1) - 1) === '(';
      if (isResult && textAt(after) === ';')
        return blocker(`the use at ${at(placement)} gives a statement expression its value`);
      return lead === 'unknown' && flaw !== 'semicolon'
        ? doubt(`what comes before the use at ${at(placement)} is not known`)
        : undefined;
    }),
  );
}

/** What `do ... while (0)` would catch, hide or cut short. */
export function obstacleToWrapping(definition: MacroDefinition): Obstacle | undefined {
  const { project } = definition.file;
  const { variants, complete } = bodiesOf(definition);
  const passed = jumpAsArgument(definition);
  return gravest([
    passed && blocker(`'do ... while (0)' would catch the jump that ${whereIs(project, passed)} passes`),
    ...variants.map((body) => {
      const { kind, root } = body.syntax;
      if (kind !== 'statements' && kind !== 'expression')
        return blocker('it is not code with every definition of the macros in it');
      const jump = jumpsLeaving(root).find((each) => isLoopJump(each.kind));
      if (jump) return blocker(`'do ... while (0)' would catch its '${jump.kind}'`);
      if (declaresForCaller(definition, body, true)) return blocker('a wrapper would hide what it declares');
      const statements = root.descendantsOfType('expression_statement').map((node) => body.tokenOf(node));
      const run =
        definition.uses.length === 0 &&
        statements.find(
          (token) =>
            body.isParameter(token) && /^(;|)$/.test(body.tokens[body.tokens.indexOf(token as Token) + 1]?.text ?? ''),
        );
      if (run) return doubt(`no use is in sight to show that '${run.text}' is never a 'break' or a 'continue'`);
      const unseen = body.unknownMacros.find((token) => statements.includes(token));
      return unseen
        ? doubt(`'${unseen.text}' may be a macro that jumps or declares`)
        : doubtOnLifetimes(definition, body);
    }),
    complete ? undefined : doubt('the macros in it have too many definitions to check them all'),
  ]);
}

function jumpAsArgument(definition: MacroDefinition): MacroUse | undefined {
  return definition.parameters
    ?.flatMap((_, position) => argumentsOf(definition, position).all)
    .find(({ use, tokens, written }) => {
      if (!(tokens ?? written).some(({ text }) => isLoopJump(text))) return false;
      const { kind, root } = new Snippet(use.file, tokens ?? written, { expanded: true });
      return kind === 'fragment' || jumpsLeaving(root).some((jump) => isLoopJump(jump.kind));
    })?.use;
}
