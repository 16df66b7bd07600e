import {
  actingArgumentsOf,
  certainEffectsOf,
  defineRule,
  type Effect,
  effectsOf,
  faultInForce,
  isUseEvaluated,
  mayRepeatEffect,
  repeatOf,
  type SyntaxNode,
  shortened,
  spanning,
  spell,
  type Token,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid an argument with a side effect where the macro evaluates it more than once',
      details:
        '`MAX(i++, limit)` looks like a call, but the macro evaluates its argument twice, so `i` is incremented ' +
        'twice. Compute the value first, and pass that.',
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
    macroUse: (use, [{ unknownCalls }]) => mayRepeatEffect(use, unknownCalls),
  },
  create: (context) => ({
    MacroUse(use) {
      for (const { position, tokens: argument, expression } of actingArgumentsOf(use)) {
        const found = faultInForce(use, (definition) => repeatOf(use, definition, position));
        if (!found) continue;
        const { times, again, sparesCalls } = found.fault;
        const effect = repeatedEffectOf(expression, sparesCalls, context.options[0].unknownCalls);
        if (!effect || isUseEvaluated(use, found.definition) === 'no') continue;
        const often = times === undefined ? 'on each turn of its loop' : times === 2 ? 'twice' : `${times} times`;
        const isInFunction = effect.isCertain && effect.cause !== effect.node;
        context.report({
          node: spanning(argument[0] as Token, argument.at(-1) as Token),
          messageId: effect.isCertain ? 'repeated' : 'unknown',
          data: { name: use.name, argument: shortened(spell(argument)), often },
          help: 'evaluate the argument once, into a variable, and pass that',
          related: [
            again
              ? { node: again, message: 'it is evaluated again here' }
              : { node: found.definition, message: `'${use.name}' is defined here` },
            ...(isInFunction ? [{ node: effect.cause, message: 'the function has a side effect here' }] : []),
          ],
        });
      }
    },
  }),
});

function repeatedEffectOf(argument: SyntaxNode, sparesCalls: boolean, unknownCalls: boolean): Effect | undefined {
  const isCall = ({ node }: Effect) => node.type === 'call_expression';
  const certain = certainEffectsOf(argument);
  const written = certain.find((effect) => !isCall(effect));
  if (written || sparesCalls) return written;
  // A call that only overwrites something, such as its own result buffer, leaves the same state the second time.
  const called = certain.find(({ kind }) => kind !== 'overwrite');
  return called ?? (unknownCalls ? effectsOf(argument).find((each) => isCall(each) && !each.isCertain) : undefined);
}
