import {
  defineRule,
  isStatementExpression,
  jumpsLeaving,
  mayLeaveHolding,
  operationOf,
  type Pair,
  pairsWith,
  type Report,
  type Span,
  WRITTEN_OUT,
} from '../../core/api.js';
import { type Leak, leakAt, leakPast } from './leak.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid a macro that leaves between a manual acquire and its release',
      details:
        'Code that frees, closes or unlocks by hand must do so on every way out. A `return` inside a macro is a way ' +
        'out that the reader does not see, and the release after it is skipped.',
      recommended: 'warn',
      tags: ['macros', 'control-flow', 'resources'],
      precision: 'high',
    },
    messages: { leak: "{{exit}} can leave by '{{jump}}' before '{{release}}', so {{what}}" },
    schema: [
      {
        type: 'object',
        properties: {
          pairs: { type: 'array', items: { type: 'array', items: { type: 'string' }, minItems: 2, maxItems: 2 } },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ pairs: [] }],
  },
  triggers: { ...WRITTEN_OUT, file: undefined, macroUse: (use, [{ pairs }]) => mayLeaveHolding(use, pairsFrom(pairs)) },
  create(context) {
    const configured = pairsFrom(context.options[0].pairs);
    const pairs = pairsWith(configured);
    if (!pairs.some((pair) => pair.every((word) => context.file.mayMention(word)))) return {};
    const firstGotos = new Map<string, number>();
    /** One release at a label cures every `goto` to it, so only the first is reported. */
    const isFirst = ({ held, jump }: Leak, { start }: Span) => {
      const key = `${held.node.start} ${jump.node.childForFieldName('label')?.text}`;
      if (!firstGotos.has(key)) firstGotos.set(key, start);
      return jump.kind !== 'goto' || firstGotos.get(key) === start;
    };
    return {
      MacroUse(use) {
        const leak = leakAt(use, configured, pairs);
        if (leak && isFirst(leak, use)) context.report(reportOf(leak, use, `'${use.name}'`, use.shownDefinitions[0]));
      },
      compound_statement(block) {
        if (!isStatementExpression(block) || jumpsLeaving(block).length === 0) return;
        const leak = leakPast(block, () => [block], configured, pairs);
        if (leak && isFirst(leak, block))
          context.report(reportOf(leak, block.firstChild ?? block, 'the statement expression'));
      },
    };
  },
});

function reportOf({ held, jump }: Leak, node: Span, exit: string, definition?: Span): Report<'leak'> {
  const subject = held.resource ? `'${held.resource}'` : 'it';
  return {
    node,
    messageId: 'leak',
    data: {
      exit,
      jump: jump.kind,
      release: operationOf(held.release) ?? '',
      what: held.isResult ? `${subject} leaks` : `${subject} is never released`,
    },
    help: 'let an object release it, release it first, or write the test and the exit in the open',
    related: [
      { node: held.node.firstChild ?? held.node, message: 'acquired here' },
      { node: held.release.firstChild ?? held.release, message: 'released here' },
      ...(definition ? [{ node: definition, message: 'the macro is defined here' }] : []),
    ],
  };
}

function pairsFrom(option: readonly (readonly string[])[]): Pair[] {
  const unqualified = (name = '') => name.split('::').at(-1) ?? name;
  return option.map(([acquire, release]) => [unqualified(acquire), unqualified(release)]);
}
