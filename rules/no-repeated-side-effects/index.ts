import {
  bracketsAround,
  defineRule,
  EFFECTS,
  expressionOf,
  faultInForce,
  holdersOf,
  isOversized,
  isPlumbing,
  isTooDeep,
  isUnevaluatedOperator,
  type MacroDefinition,
  type MacroUse,
  parameterAt,
  spanning,
  spell,
  splitArguments,
  startsDeclaration,
  type Token,
  Trait,
  traitsAt,
  treatmentOf,
} from '../../core/api.js';
import { type Effect, effectOfCalls, effectOfOperators } from './effects.js';
import { hintOfEffect, mayCallEffect } from './hints.js';
import { mayRepeatAt, type Repeat, repeatOf } from './repeats.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid an argument with a side effect where the macro evaluates it more than once',
      details:
        '`MAX(i++, limit)` reads as a call, but the macro repeats its argument, and so the increment. Evaluations are ' +
        'counted along each path through the macro and those that it uses. Compute the value first, and pass that.',
      recommended: 'error',
      tags: ['macros', 'correctness'],
      precision: 'very-high',
      clangTidy: ['bugprone-macro-repeated-side-effects'],
    },
    messages: {
      repeated: "'{{name}}' evaluates '{{argument}}' {{often}}, which repeats its side effect",
      unknown: "'{{name}}' evaluates '{{argument}}' {{often}}, and the call may have a side effect",
    },
    schema: [{ type: 'object', properties: { unknownCalls: { type: 'boolean' } }, additionalProperties: false }],
    defaultOptions: [{ unknownCalls: false }],
  },
  triggers: {
    file: (file) => file.mayHold('macro call', 'macro body'),
    macroUse: isSuspect,
  },
  create: (context) => ({
    MacroUse(use) {
      const { list, index, closeIndex } = use;
      if (!isSuspect(use) || startsDeclaration(use)) return;
      let from = index + 2;
      splitArguments(list.slice(from, closeIndex)).forEach((argument, position) => {
        const found = repeatedEffect(use, { argument, position, from }, context.options[0].unknownCalls);
        from += argument.length + 1;
        if (!found) return;
        const { effect, times, again } = found;
        const text = spell(argument);
        const often = times === undefined ? 'on each turn of its loop' : times === 2 ? 'twice' : `${times} times`;
        const cause = effect.cause && { node: effect.cause, message: 'the function has a side effect here' };
        context.report({
          node: spanning(argument[0] as Token, argument.at(-1) as Token),
          messageId: effect.kind === 'unknown' ? 'unknown' : 'repeated',
          data: { name: use.name, argument: text.length > 40 ? `${text.slice(0, 37)}...` : text, often },
          help: 'evaluate the argument once, into a variable, and pass that',
          related: [
            {
              node: again ?? found.definition,
              message: again ? 'it is evaluated again here' : `'${use.name}' is defined here`,
            },
            ...(cause ? [cause] : []),
          ],
        });
      });
    },
  }),
});

/** The questions run from cheap to dear: tokens, the parsed argument, the parsed macro, the functions called. */
function repeatedEffect(
  use: MacroUse,
  { argument, position, from }: { argument: readonly Token[]; position: number; from: number },
  unknownCalls: boolean,
): (Repeat & { effect: Effect; definition: MacroDefinition }) | undefined {
  const to = from + argument.length;
  const hint = hintOfEffect(use, from, to);
  if (!hint || isTooDeep(bracketsAround(use)) || !use.definitions.some((one) => mayRepeatAt(one, position)))
    return undefined;
  const parse = () => expressionOf(use.file.project, argument);
  const parsed = hint === 'operator' ? parse() : undefined;
  if (hint === 'operator' && !parsed) return undefined;
  const direct = parsed && effectOfOperators(parsed);
  if (!direct && !unknownCalls && !mayCallEffect(use, from, to)) return undefined;
  const found = faultInForce(use, (definition) => repeatOf(use, definition, position));
  if (!found || (found.fault.sparesCalls && !direct) || !isEvaluated(use)) return undefined;
  const expression = parsed ?? parse();
  const effect = direct ?? (expression && effectOfCalls(expression));
  if (!effect || (effect.kind === 'unknown' && !unknownCalls)) return undefined;
  return { ...found.fault, effect, definition: found.definition };
}

function isSuspect(use: MacroUse): boolean {
  const { list, index, closeIndex } = use;
  if (closeIndex < 0 || isOversized(use) || (use.directive && !use.enclosing)) return false;
  let hasEffect = false;
  for (let at = index + 2; at < closeIndex && !hasEffect; at++) hasEffect = EFFECTS.has(list.id(at));
  if (!hasEffect && isPlumbing(use)) return false;
  return !!(traitsAt(use).flags & Trait.repeat) && (hasEffect || !!hintOfEffect(use, index + 2, closeIndex));
}

/** False inside `sizeof` and its kind, and in an argument that another macro only stringifies or drops. */
function isEvaluated(use: MacroUse): boolean {
  const { list, index } = use;
  const words = [index, ...bracketsAround(use)].map((at) => list.text(at - 1));
  if (words.some((word) => word === 'sizeof' || isUnevaluatedOperator(word))) return false;
  return holdersOf(use).every((holder) =>
    holder.use.definitions.some((callee) => treatmentOf(callee, parameterAt(callee, holder.position) ?? '').kept),
  );
}
