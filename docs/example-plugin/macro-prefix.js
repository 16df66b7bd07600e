import { defineRule } from 'cxxlint';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: { description: 'Require a prefix on macros that other files use' },
    messages: { missing: "'{{name}}' is shared, and may clash with another library's macro" },
    fixable: 'code',
    schema: [{ type: 'object', properties: { prefix: { type: 'string' } }, additionalProperties: false }],
    defaultOptions: [{ prefix: 'ACME_' }],
  },
  create: ({ options: [{ prefix }], project, report }) => ({
    MacroDefinition(definition) {
      const { name } = definition;
      if (name.startsWith(prefix)) return;
      const outsider = definition.uses.find((use) => use.path !== definition.path);
      if (!outsider) return;
      const finding = { node: definition, data: { name }, related: [{ node: outsider, message: 'it is used here' }] };
      if (project.mentionsOf(prefix + name).length > 0) {
        report({ ...finding, messageId: 'missing', fixWithheld: `'${prefix}${name}' is taken` });
        return;
      }
      report({
        ...finding,
        messageId: 'missing',
        fix: (fixer) => project.mentionsOf(name).map((token) => fixer.insertTextBefore(token, prefix)),
        unsafe: 'the build, or code outside the project, may use the old name',
      });
    },
  }),
});
