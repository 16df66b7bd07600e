import {
  bodiesOf,
  defineRule,
  evaluationsOf,
  type Fit,
  faultInForce,
  faultInVariants,
  fitsIn,
  hasEffect,
  isForAssembler,
  isOnlyNamed,
  type Landing,
  landingsAt,
  lastNameOf,
  type MacroDefinition,
  type MacroUse,
  mayComeApart,
  mayRepeatEffect,
  misuseAt,
  type Report,
  type Split,
  type SyntaxNode,
  shortened,
  spellGroupings,
} from '../core/api.js';

type MessageId = 'expansion' | 'argument' | 'partlyGoverned' | 'takesElse' | 'cut' | 'callsAgain';
type Fault = Pick<Report<MessageId>, 'messageId' | 'data' | 'help'>;

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid a use of a macro that goes wrong once it is expanded',
      details:
        'A macro substitutes text, so an operator, an `if` or an `else` beside a use can take only part of it. This ' +
        'rule reports the uses that go wrong today, and shows what they really compute. The remedy lies in the ' +
        'definition, which `macro-parentheses` and `no-multi-statement-macro` can fix.',
      recommended: 'warn',
      tags: ['macros', 'correctness'],
      precision: 'very-high',
    },
    wrongToday: true,
    messages: {
      expansion: "an operator takes only part of '{{name}}', so this computes '{{today}}', not '{{meant}}'",
      argument: "'{{name}}' takes an argument apart, so this computes '{{today}}', not '{{meant}}'",
      partlyGoverned: "only the first statement of '{{name}}' belongs to this {{head}}, so '{{rest}}' {{harm}}",
      takesElse: "the 'else' after this use joins the 'if {{condition}}' in '{{name}}', not the 'if' before it",
      cut: "the ';' in '{{name}}' ends the statement, so '{{rest}}' is computed and thrown away",
      callsAgain: "'{{name}}' calls '{{call}}' again when it fails, and may then get another result",
    },
  },
  triggers: {
    macroUse: (use) =>
      mayComeApart(use) ||
      (mayRepeatEffect(use, true) && use.arguments?.length === 1 && use.definitions.some(repeatsOnFailure)),
  },
  create: (context) => ({
    MacroUse(use) {
      if (isOnlyNamed(use)) return;
      const found = faultInForce(use, (definition) => faultAt(use, definition));
      if (!found || isForAssembler(use)) return;
      const { definition, fault } = found;
      context.report({
        ...fault,
        node: use,
        data: { ...fault.data, name: use.name },
        related: [{ node: definition, message: `'${use.name}' is defined here` }],
      });
    },
  }),
});

function faultAt(use: MacroUse, definition: MacroDefinition): Fault | undefined {
  const landings = landingsAt(use, definition).landings.filter((landing) => landing.use.start === use.start);
  for (const landing of landings) {
    const fault = misuseIn(landing) ?? splitIn(landing) ?? repeatedCallIn(landing);
    if (fault) return fault;
  }
  return undefined;
}

function splitIn(landing: Landing): Fault | undefined {
  const { body, parameters, name } = landing.definition;
  // An operator that a macro brings into an argument is reported at the use of that macro.
  const isWrong = (fit: Fit): fit is Split =>
    fit.kind === 'split' && fit.effect === 'wrong' && !landing.isBroughtIn(fit.sign);
  const ofExpansion = fitsIn(landing).find(isWrong);
  const ofArgument = () =>
    body.flatMap((token) => (parameters?.includes(token.text) ? fitsIn(landing, token) : [])).find(isWrong);
  const split = ofExpansion ?? ofArgument();
  if (!split) return undefined;
  const [today, meant] = spellGroupings(split);
  const help = ofExpansion
    ? `put the expansion of '${name}' in parentheses`
    : 'put the parameter in parentheses where it is an operand';
  return { messageId: ofExpansion ? 'expansion' : 'argument', data: { today, meant }, help };
}

function misuseIn(landing: Landing): Fault | undefined {
  const { kind, node } = misuseAt(landing) ?? {};
  if (!node || landing.isBroughtIn(node)) return undefined;
  if (kind === 'cut') return { messageId: 'cut', data: { rest: brief(node) }, help: "drop the last ';' of the macro" };
  const help = "wrap the macro's body in 'do { ... } while (0)', or put braces around this use";
  if (kind === 'takes else') {
    return {
      messageId: 'takesElse',
      data: { condition: brief(node.childForFieldName('condition') ?? node) },
      help,
    };
  }
  const { lead } = landing;
  const [head, harm] = lead === 'loop' ? ['loop', 'runs once, after it'] : [`'${lead}'`, 'always runs'];
  return { messageId: 'partlyGoverned', data: { head, harm, rest: brief(node) }, help };
}

/** A statement that exists to make one call and test its status. `no-repeated-side-effects` has the calls with a known effect. */
function repeatedCallIn(landing: Landing): Fault | undefined {
  const { definition, use } = landing;
  if (use.arguments?.length !== 1 || !repeatsOnFailure(definition) || !landing.isDiscarded) return undefined;
  const [fit] = definition.body.flatMap((token) =>
    token.text === definition.parameters?.[0] ? fitsIn(landing, token) : [],
  );
  const call = fit?.kind === 'whole' && fit.node.type === 'call_expression' ? fit.node : undefined;
  const callee = call?.firstChild?.type === 'field_expression' ? call.firstChild.lastChild : call?.firstChild;
  if (
    !call ||
    /^(get|is|has|can)(?![a-z])|^(Get|Is|Has|Can)[A-Z]|^(ok|status)$/.test(lastNameOf(callee) ?? '') ||
    hasEffect(call) !== 'unknown'
  )
    return undefined;
  return {
    messageId: 'callsAgain',
    data: { call: brief(call) },
    help: 'keep the result in a local of the macro, and use that',
  };
}

function repeatsOnFailure(definition: MacroDefinition): boolean {
  return definition.file.project.memo(testsAndRepeats, definition);
}

/** Whether an `if` tests the first parameter, and a branch of that `if` evaluates it again. */
function testsAndRepeats(definition: MacroDefinition): boolean {
  return !!faultInVariants(bodiesOf(definition), (body) => {
    const [first, second] = evaluationsOf(body, definition.parameters?.[0] ?? '')?.longest ?? [];
    const test = first?.closest('if_statement');
    const condition = test?.childForFieldName('condition');
    if (!first || !second || !test || !condition) return undefined;
    // `if (x == A) ... else if (x == B)` chooses among values, and reports no failure.
    const isTested = second.closest('condition_clause') !== null;
    return (condition.contains(first) && test.contains(second) && !isTested) || undefined;
  });
}

function brief({ text }: SyntaxNode): string {
  return shortened(text.replace(/ ?;$/, ''));
}
