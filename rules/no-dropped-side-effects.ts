import {
  ASSERTED_EFFECT,
  actingArgumentsOf,
  certainEffectsOf,
  type Drop,
  defineRule,
  dropByAssertion,
  dropOf,
  type Effect,
  isAutomatic,
  isEvaluated,
  isLocal,
  isMissedWithout,
  isUnderBranch,
  mayDropAt,
  mayDropEffect,
  operandsOfCall,
  type Span,
  type SyntaxNode,
  shortened,
  spell,
  type Token,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'problem',
    wrongToday: true,
    docs: {
      description: 'Forbid a side effect in an argument that some builds do not evaluate',
      details:
        'With `NDEBUG`, `assert(queue.pop())` does not pop. The same holds for any macro that drops its argument ' +
        'in one `#if` branch. Run the side effect in a statement of its own, and pass the result.',
      recommended: 'warn',
      tags: ['macros', 'correctness'],
      precision: 'high',
      clangTidy: ['bugprone-assert-side-effect'],
    },
    messages: { dropped: "'{{name}}' does not evaluate '{{argument}}' in {{builds}}, so its side effect is lost" },
  },
  triggers: { ...ASSERTED_EFFECT, macroUse: mayDropEffect },
  create(context) {
    const check = (node: Span, name: string, argument: readonly Token[], effects: readonly Effect[], drop: Drop) => {
      const effect = effects.find((each) => isMissedWithout(each, drop));
      if (!effect) return;
      const dropping = drop.assertion ? undefined : drop.dropping;
      context.report({
        node,
        messageId: 'dropped',
        data: {
          name,
          argument: shortened(spell(argument)),
          builds: drop.assertion ? 'a release build' : 'some builds',
        },
        help: 'run it in a statement of its own, and pass the result',
        related: [
          ...(dropping ? [{ node: dropping, message: 'this definition drops it' }] : []),
          ...(effect.cause.path === effect.node.path && effect.cause.start === effect.node.start
            ? []
            : [{ node: effect.cause, message: 'the function has a side effect here' }]),
        ],
      });
    };
    return {
      MacroUse(use) {
        // Few macros drop an argument, and that is known without parsing it.
        const mayDrop = (position: number) => use.definitions.some((each) => mayDropAt(each, position));
        for (const { position, tokens, expression } of actingArgumentsOf(use, mayDrop)) {
          const drop = dropOf(use, position);
          if (!drop) continue;
          const isInMessage = position > 0 && use.definitions.some(({ variadic }) => variadic);
          const effects = lastingEffectsOf(expression).filter((each) => !isInMessage || !isOccasional(each));
          if (effects.length > 0 && isEvaluated(expression) === 'yes') check(use, use.name, tokens, effects, drop);
        }
      },
      call_expression(call) {
        const drop = dropByAssertion(call);
        if (!drop?.assertion || !call.firstChild || isEvaluated(call) !== 'yes') return;
        for (const operand of operandsOfCall(call))
          check(call.firstChild, drop.assertion, operand.tokens, lastingEffectsOf(operand), drop);
      },
    };
  },
});

function lastingEffectsOf(argument: SyntaxNode): Effect[] {
  return certainEffectsOf(argument).filter(
    (each) => !onlyReports(each, argument) && !fillsOwnBuffer(each) && !fillsScratch(each),
  );
}

/** A function that gives a message its value is not called for what it changes now and then, as when it tidies up. */
function isOccasional({ node, cause }: Effect): boolean {
  return cause !== node && isUnderBranch(cause);
}

/** A checking function may print what it finds, and so may `assert(ok || !puts("why"))`. */
function onlyReports({ kind, node, cause }: Effect, argument: SyntaxNode): boolean {
  return kind === 'output' && (cause !== node || isUnderBranch(node, argument));
}

/** A function's `static` buffer only holds its result, which the same builds drop. */
function fillsOwnBuffer({ kind, node, cause, target }: Effect): boolean {
  const variable = kind === 'overwrite' && cause !== node ? target?.variable : undefined;
  return !!variable && isLocal(variable) && !isAutomatic(variable);
}

/** In `is_valid(strcpy(buffer, text))` the copy is made for the call around it. */
function fillsScratch({ kind, node, cause }: Effect): boolean {
  const isLibraryCall = node.type === 'call_expression' && node.firstChild?.type === 'identifier' && cause === node;
  const isPassedOn = node.parent?.type === 'argument_list' && !dropByAssertion(node.parent.parent ?? node);
  return kind === 'overwrite' && isLibraryCall && isPassedOn;
}
