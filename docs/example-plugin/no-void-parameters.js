import { defineRule } from 'cxxlint';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: { description: "Forbid '(void)' as a parameter list in C++" },
    messages: { found: "'(void)' is a habit from C, which C++ does not need" },
    fixable: 'code',
  },
  triggers: { tokens: ['( void )'] },
  create(context) {
    if (context.filename.endsWith('.c')) return {};
    return {
      parameter_list(list) {
        const [only, second] = list.namedChildren;
        if (only?.text !== 'void' || second) return;
        context.report({
          node: only,
          messageId: 'found',
          help: "write '()'",
          fix: (fixer) => fixer.remove(only),
          unsafe: context.filename.endsWith('.h')
            ? "C may include this header, where '()' means any arguments"
            : undefined,
        });
      },
    };
  },
});
