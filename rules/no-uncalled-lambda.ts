import {
  conversionOf,
  defineRule,
  isDiscardedStatement,
  isEvaluated,
  mayLeaveLambdaUncalled,
  type SyntaxNode,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: "Forbid a lambda that is discarded or converted to 'bool' instead of being called",
      details:
        'A lambda that is meant to be called at once still builds without its `()`. As a statement it does nothing. ' +
        'If it captures nothing it converts to a function pointer, and so to `true`.',
      recommended: 'warn',
      tags: ['lambdas', 'correctness'],
      precision: 'very-high',
    },
    messages: {
      discarded: 'this lambda is never called, so its body does not run',
      alwaysTrue: "this lambda is converted to 'bool' without being called, and is always true",
    },
  },
  triggers: { tokens: ['] {', '] ( )', '] ( void )', '] mutable', '] noexcept', '] ->'], when: mayLeaveLambdaUncalled },
  create: (context) => ({
    lambda_expression(lambda) {
      const messageId = faultOf(lambda);
      if (!messageId || isEvaluated(lambda) !== 'yes') return;
      const node = lambda.childForFieldName('captures') ?? lambda;
      context.report({ node, messageId, help: "add '()' after its body" });
    },
  }),
});

function faultOf(lambda: SyntaxNode): 'discarded' | 'alwaysTrue' | undefined {
  const parameters = lambda.childForFieldName('declarator')?.childForFieldName('parameters')?.namedChildren ?? [];
  const captures = lambda.childForFieldName('captures')?.namedChildren ?? [];
  if (parameters.some(({ text }) => text !== 'void') || lambda.childForFieldName('template_parameters'))
    return undefined;
  if (captures.length === 0 && conversionOf(lambda)?.name === 'bool') return 'alwaysTrue';
  // `[owner = std::move(owner)] {};` is written for what its capture does.
  return isDiscardedStatement(lambda) && lambda.childForFieldName('body')?.firstNamedChild ? 'discarded' : undefined;
}
