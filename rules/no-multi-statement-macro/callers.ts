import {
  type Argument,
  argumentsOf,
  blocker,
  bodiesOf,
  declaresForCaller,
  doubt,
  gravest,
  isUnbracedBody,
  jumpsLeaving,
  type MacroDefinition,
  type Obstacle,
  type Placement,
  Snippet,
  type Span,
  spell,
  type Token,
  textAt,
  whereIs,
} from '../../core/api.js';
import type { Misshapen } from './find.js';

const MAX_PARAMETERS = 64;
const isLoopJump = (word: string) => word === 'break' || word === 'continue';

/** Whether a use shows that the body is not meant as a statement, or is left open for the caller's `else`. */
export function showsOtherRole({ flaw, shape }: Misshapen, placement: Placement): boolean {
  const { lead, scope, directive, elseFollows, after, before } = placement;
  const followsType = !!before && (before.list.isWord(before.index) || textAt(before) === ')');
  const isValue = flaw === 'semicolon' && shape.kind === 'expression' && lead === 'operand' && !followsType;
  if (directive || (scope && scope !== 'block' && !isValue)) return true;
  if (flaw === 'block') return lead === 'operand' || (lead === 'unknown' && textAt(after) !== ';');
  if (lead === 'operand' && /^[(,]$/.test(textAt(before)) && before?.list.text(before.index - 1) === 'for') return true;
  return !!elseFollows && (lead === 'statement' || (lead === 'else' && flaw === 'bareIf'));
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
  found: Misshapen,
  placements: readonly Placement[],
): Obstacle | undefined {
  const { flaw, shape } = found;
  const at = ({ outer }: Placement) => whereIs(definition.file.project, outer);
  return gravest(
    placements.map((placement) => {
      const { lead, after } = placement;
      const continues = !!after && textAt(after) !== ';' && (shape.ending === 'open' || lead === 'operand');
      if (continues && flaw === 'semicolon') return blocker(`the use at ${at(placement)} has no ';' right after it`);
      if (continues || (lead === 'operand' && flaw !== 'semicolon'))
        return blocker(`the use at ${at(placement)} is not a whole statement`);
      if (flaw !== 'semicolon' && placement.elseFollows && lead !== 'if' && flaw !== 'block')
        return blocker(`the 'else' after the use at ${at(placement)} may need the macro's own 'if'`);
      if (showsOtherRole(found, placement)) return blocker(`the use at ${at(placement)} is not a statement`);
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

/** What `do ... while (0)` would catch or hide, or cut short in an argument. */
export function obstacleToWrapping(definition: MacroDefinition): Obstacle | undefined {
  const { project } = definition.file;
  const { variants, complete } = bodiesOf(definition);
  const allArguments = argumentsReaching(definition);
  const passed = allArguments.find(leavesLoop)?.use;
  const literal = allArguments.find(lendsCompoundLiteral)?.use;
  return gravest([
    passed && blocker(`'do ... while (0)' would catch the jump that ${whereIs(project, passed)} passes`),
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
    literal && doubt(`a wrapper would end the life of the compound literal at ${whereIs(project, literal)} sooner`),
    complete ? undefined : doubt('the macros in it have too many definitions to check them all'),
  ]);
}

/** The arguments of a macro, and those that other macros make a part of them. */
function argumentsReaching(definition: MacroDefinition): Argument[] {
  const parameters = (definition.parameters ?? []).map((_, position) => ({ macro: definition, position }));
  const reaching: Argument[] = [];
  for (const { macro, position } of parameters) {
    for (const argument of argumentsOf(macro, position).all) {
      reaching.push(argument);
      const { within, written } = argument;
      within?.parameters?.forEach((name, at) => {
        const isNew = !parameters.some((other) => other.macro === within && other.position === at);
        if (isNew && parameters.length < MAX_PARAMETERS && written.some(({ text }) => text === name))
          parameters.push({ macro: within, position: at });
      });
    }
  }
  return reaching;
}

function leavesLoop({ use, tokens, written }: Argument): boolean {
  if (!(tokens ?? written).some(({ text }) => isLoopJump(text))) return false;
  const { kind, root } = new Snippet(use.file, tokens ?? written, { expanded: true });
  return kind === 'fragment' || jumpsLeaving(root).some((jump) => isLoopJump(jump.kind));
}

/** `&(T){...}` and `(T[]){...}` live as long as the block around them. */
function lendsCompoundLiteral({ tokens = [] }: Argument): boolean {
  return tokens.some(({ text }) => text === '{') && /(& ?\([^()]*|\]) ?\) ?\{/.test(spell(tokens));
}
