import {
  blocker,
  bodiesOf,
  declaresForCaller,
  doubt,
  gravest,
  jumpsLeaving,
  type Landing,
  landingsOf,
  type MacroDefinition,
  type Obstacle,
  type Span,
  type Token,
  targetOf,
  whereIs,
} from '../../core/api.js';
import { isUnbracedBody, type Misshapen } from './find.js';

const isLoopJump = (word: string) => word === 'break' || word === 'continue';

/** Whether a use shows that the body is not meant as a statement, or is left open for the caller's `else`. */
export function showsOtherRole({ flaw, shape }: Misshapen, landing: Landing): boolean {
  const { lead, scope, directive, elseFollows, after, before } = landing;
  const followsType = !!before && (before.kind === 'word' || before.text === ')');
  const isValue = flaw === 'semicolon' && shape.kind === 'expression' && lead === 'operand' && !followsType;
  if (directive || (scope && scope !== 'block' && !isValue)) return true;
  if (flaw === 'block') return lead === 'operand' || (lead === 'unknown' && after?.text !== ';');
  if (lead === 'operand' && landing.node?.type === 'for_statement') return true;
  return !!elseFollows && (lead === 'statement' || (lead === 'else' && flaw === 'bareIf'));
}

/** How a use goes wrong today, if it does. */
export function misuseAt({ flaw }: Misshapen, landing: Landing): { node: Span; message: string } | undefined {
  const { lead, elseFollows, use } = landing;
  if (flaw === 'several' && isUnbracedBody(landing)) {
    return {
      node: use,
      message: `only the first statement belongs to this ${lead === 'loop' ? 'loop' : `'${lead}'`}`,
    };
  }
  if (flaw !== 'bareIf' || lead !== 'if' || !elseFollows) return undefined;
  return { node: use, message: "the 'else' after this use joins the macro's own 'if'" };
}

/** The uses that lean on the body's own `;` or `}`. */
export function lacksSemicolon({ after, lead }: Landing): boolean {
  return !!after && after?.text !== ';' && lead !== 'operand';
}

/** What a use needs that the mended body would no longer give, leaving aside a missing `;`. */
export function obstacleAtUses(
  definition: MacroDefinition,
  found: Misshapen,
  landings: readonly Landing[],
): Obstacle | undefined {
  const { flaw, shape } = found;
  const at = ({ use }: Landing) => whereIs(definition.file.project, use);
  return gravest(
    landings.map((landing) => {
      const { lead, after } = landing;
      const continues = !!after && after?.text !== ';' && (shape.ending === 'open' || lead === 'operand');
      if (continues && flaw === 'semicolon') return blocker(`the use at ${at(landing)} has no ';' right after it`);
      if (continues || (lead === 'operand' && flaw !== 'semicolon'))
        return blocker(`the use at ${at(landing)} is not a whole statement`);
      if (flaw !== 'semicolon' && landing.elseFollows && lead !== 'if' && flaw !== 'block')
        return blocker(`the 'else' after the use at ${at(landing)} may need the macro's own 'if'`);
      if (showsOtherRole(found, landing)) return blocker(`the use at ${at(landing)} is not a statement`);
      if (landing.isResult) return blocker(`the use at ${at(landing)} gives a statement expression its value`);
      return lead === 'unknown' && flaw !== 'semicolon'
        ? doubt(`what comes before the use at ${at(landing)} is not known`)
        : undefined;
    }),
  );
}

/** What `do ... while (0)` would catch or hide, or cut short in an argument. */
export function obstacleToWrapping(definition: MacroDefinition): Obstacle | undefined {
  const { project } = definition.file;
  const { variants, complete } = bodiesOf(definition);
  const { landings } = landingsOf(definition);
  const passed = landings.find(leavesLoop)?.use;
  return gravest([
    ...variants.map((body) => {
      const { kind, root } = body.syntax;
      if (kind !== 'statements' && kind !== 'expression')
        return blocker('it is not code with every definition of the macros in it');
      const jump = jumpsLeaving(root).find((each) => isLoopJump(each.kind));
      if (jump) return blocker(`'do ... while (0)' would catch its '${jump.kind}'`);
      if (declaresForCaller(definition, body)) return blocker('a wrapper would hide what it declares');
      const statements = root.descendantsOfType('expression_statement').map((node) => body.tokenOf(node));
      const run =
        definition.uses.length === 0 &&
        statements.find(
          (token) =>
            body.isParameter(token) && /^(;|)$/.test(body.tokens[body.tokens.indexOf(token as Token) + 1]?.text ?? ''),
        );
      if (run) return doubt(`no use is in sight to show that '${run.text}' is never a 'break' or a 'continue'`);
      const unseen = body.unknownMacros.find((token) => statements.includes(token));
      return unseen && doubt(`'${unseen.text}' may be a macro that jumps or declares`);
    }),
    passed && blocker(`'do ... while (0)' would catch the jump that ${whereIs(project, passed)} passes`),
    complete ? undefined : doubt('the macros in it have too many definitions to check them all'),
  ]);
}

function leavesLoop(landing: Landing): boolean {
  const { node, syntax, tokens } = landing;
  return tokens.some((token) => {
    if (!isLoopJump(token.text)) return false;
    const jump = node?.descendantsOfType(`${token.text}_statement`).find((each) => syntax.tokensOf(each)[0] === token);
    const target = jump && targetOf(jump);
    return !target || !tokens.includes(syntax.tokensOf(target)[0] as Token);
  });
}
