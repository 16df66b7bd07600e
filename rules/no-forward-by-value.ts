import {
  callsKnown,
  type Declaration,
  defineRule,
  isDeducedByValue,
  leadsTo,
  operandsOfCall,
  type Project,
  resolve,
  type SyntaxNode,
  unparenthesized,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: "Forbid 'std::forward' of a parameter that is taken by value",
      details:
        'A parameter `T value` is a copy, and `T` is never deduced as a reference. `std::forward<T>(value)` then ' +
        "passes that copy on as an rvalue, so the callee cannot reach the caller's object. `T &&value` was meant.",
      tags: ['templates', 'correctness'],
      precision: 'high',
    },
    messages: { copied: "'{{name}}' is taken by value, so 'std::forward' passes on a copy of the caller's argument" },
    fixable: 'code',
  },
  triggers: {
    tokens: ['forward <'],
    macroUse: ({ file, name }) => file.project.memo(mayForward, name),
  },
  create({ semantics, report }) {
    const check = (call: SyntaxNode, expansion?: SyntaxNode) => {
      const parameter = forwardedBy(call);
      // A parameter that a macro declares is reported in its definition.
      if (!parameter || expansion?.contains(parameter.node) || !isDeducedByValue(parameter)) return;
      report({
        node: parameter.nameNode,
        messageId: 'copied',
        data: { name: parameter.name },
        help: "take it by '&&', or pass it on with 'std::move' if the copy is meant",
        fix: (fixer) => fixer.insertTextBefore(parameter.declarator ?? parameter.nameNode, '&&'),
        unsafe: "the function would work on the caller's object, and arrays and functions would no longer decay",
      });
    };
    return {
      call_expression: (call) => check(call),
      MacroUse(use) {
        for (const { root } of semantics.expansionsOf(use).expansions) {
          for (const call of root.descendantsOfType('call_expression')) check(call, root);
        }
      },
    };
  },
});

function mayForward(name: string, project: Project): boolean {
  return leadsTo(project, name, (word) => word === 'forward');
}

function forwardedBy(call: SyntaxNode): Declaration | undefined {
  const [operand] = callsKnown(call, 'forwards') ? operandsOfCall(call) : [];
  return operand && resolve(unparenthesized(operand)).declarations.find(({ kind }) => kind === 'parameter');
}
