import {
  bodyOf,
  defineRule,
  functionAround,
  type Jump,
  jumpsLeaving,
  type Landing,
  landingsOf,
  type MacroDefinition,
  mayComplete,
  mayJump,
  type SyntaxNode,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Require a macro that can return or jump to say so in its name',
      details:
        'A use of a macro looks like a call, so a reader expects the next line to run. When the macro holds a ' +
        '`return`, `goto`, `break` or `continue`, only its name can warn that the next line may not run.',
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
          '(^|_)(RET|TRY[AVX]?|JUMP|BREAK|CONTINUE|EXIT|LEAVE)\\d*(_|$)',
          '_OR_(FAIL|ERROR|RAISE|SKIP)(_|$)',
        ],
      },
    ],
  },
  triggers: { file: (file) => file.mayHold('macro body'), macroDefinition: (definition) => mayJump(definition) },
  create(context) {
    const patterns = context.options[0].names.map((source) => new RegExp(source, 'i'));
    const isTelling = (name: string) =>
      patterns.some((pattern) => pattern.test(name) || pattern.test(name.replace(/([a-z\d])([A-Z])/g, '$1_$2')));
    return {
      MacroDefinition(definition) {
        if (isTelling(definition.name)) return;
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
  const body = bodyOf(definition);
  if (!body || !/^(statements|expression)$/.test(body.syntax.kind)) return undefined;
  return jumpsLeaving(body.syntax.root).find(({ node }) => {
    // A macro that makes a `case` is a row of a table, not a step in a function.
    const label = node.closest('case_statement');
    if (label && !label.closest('switch_statement')) return false;
    const token = body.tokenOf(node);
    return !token?.origin || isTelling(definition.file.text.slice(token.start, token.end));
  });
}

/** Nothing is skipped where a macro is a function's body, or the end of one. */
function isFunctionBody(definition: MacroDefinition): boolean {
  const { landings } = landingsOf(definition);
  if (landings.length > 0 && landings.every(({ scope }) => scope === 'declarations')) return true;
  const body = bodyOf(definition);
  if (landings.length === 0 || !body || mayComplete(body.syntax.root)) return false;
  return landings.every(({ alike }) => [...alike].every(endsFunction));
}

function endsFunction({ lead, use }: Landing): boolean {
  return (
    lead === 'statement' &&
    use.file.nodesAt(use).every((node) => functionAround(node)?.lastChild?.lastNamedChild === statementAround(node))
  );
}

function statementAround(node: SyntaxNode): SyntaxNode {
  return !node.parent || node.parent.type === 'compound_statement' ? node : statementAround(node.parent);
}
