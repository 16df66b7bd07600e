import type { MacroDefinition } from '../core/project/macro-definition.js';
import { defineRule } from '../core/runner/rule.js';
import { bodiesOf } from './analysis/macros/expansion.js';
import { type Jump, jumpsLeaving } from './analysis/macros/jumps.js';
import { placementsOf } from './analysis/macros/placement.js';
import { mayJump } from './analysis/statement-expressions/exits.js';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Require a macro that leaves its caller to say so in its name',
      details:
        'A use of a macro reads as a call, and a call comes back. When the macro holds a `return`, `goto`, `break` or ' +
        '`continue`, only its name can warn the reader that the next line may not run.',
      tags: ['macros', 'control-flow', 'readability'],
      precision: 'high',
    },
    messages: { hidden: "'{{name}}' can leave its caller by '{{jump}}', and its name does not say so" },
    schema: [
      {
        type: 'object',
        properties: { names: { type: 'array', items: { type: 'string', format: 'regex' } } },
        additionalProperties: false,
      },
    ],
    defaultOptions: [
      {
        names: [
          'RETURN|GOTO|PROPAGATE|BAIL',
          '(^|_)(RET|TRY|JUMP|BREAK|CONTINUE|EXIT|LEAVE)\\d*(_|$)',
          '_OR_(FAIL|ERROR|RAISE|SKIP)(_|$)',
        ],
      },
    ],
  },
  create(context) {
    const patterns = context.options[0].names.map((source) => new RegExp(source, 'i'));
    const isTelling = (name: string) =>
      patterns.some((pattern) => pattern.test(name) || pattern.test(name.replace(/([a-z\d])([A-Z])/g, '$1_$2')));
    return {
      MacroDefinition(definition) {
        if (!mayJump(definition) || isTelling(definition.name)) return;
        const jump = hiddenJumpOf(definition, isTelling);
        if (!jump || isFunctionBody(definition)) return;
        context.report({
          node: definition,
          messageId: 'hidden',
          data: { name: definition.name, jump: jump.kind },
          help: `put '${jump.kind.toUpperCase()}' in its name, or let the caller write the jump`,
          related: [{ node: jump.node, message: 'it leaves here' }],
        });
      },
    };
  },
});

/** A nested macro's jump counts when that macro's name tells of it. Otherwise the finding is that macro's. */
function hiddenJumpOf(definition: MacroDefinition, isTelling: (name: string) => boolean): Jump | undefined {
  for (const body of bodiesOf(definition).variants) {
    const { kind, root } = body.syntax;
    if (kind !== 'statements' && kind !== 'expression') continue;
    const jump = jumpsLeaving(root).find(({ node }) => {
      // The `break` that ends a `case` of its own making hides nothing.
      if (node.type === 'break_statement' && node.closest('case_statement')) return false;
      const token = body.tokenOf(node);
      return !token?.origin || isTelling(definition.file.text.slice(token.start, token.end));
    });
    if (jump) return jump;
  }
  return undefined;
}

/** `int size() BODY` has no caller to surprise. */
function isFunctionBody(definition: MacroDefinition): boolean {
  const { placements } = placementsOf(definition);
  return placements.length > 0 && placements.every(({ scope }) => scope === 'declarations');
}
