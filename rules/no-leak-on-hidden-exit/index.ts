import {
  defineRule,
  expressionsAt,
  functionAround,
  isStatementExpression,
  mayLeaveHolding,
  operationOf,
  type Pair,
  type Report,
  type SyntaxNode,
  WRITTEN_OUT,
} from '../../core/api.js';
import { isTestAssertion } from './exits.js';
import { type Leak, leaksIn } from './leak.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid a macro that can return or jump past the release of a resource',
      details:
        'Code that frees, closes or unlocks by hand must do so on every way out. A `return` inside a macro is a way ' +
        'out that the reader does not see, and the release after it is skipped.',
      recommended: 'warn',
      tags: ['macros', 'control-flow', 'resources'],
      precision: 'high',
    },
    messages: {
      leak: "{{exit}} can leave by '{{jump}}' before '{{release}}', so {{what}}",
      notHandedOver: "{{exit}} can leave by '{{jump}}' before '{{resource}}' is handed over, so it leaks",
    },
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
    const leaksOf = (body: SyntaxNode) => leaksIn(body, configured);
    /** One owner for a resource cures every exit, so only the first is reported. */
    const reportAt = (site: SyntaxNode) => {
      const body = functionAround(site)?.childForFieldName('body');
      const leaks = body ? context.project.memo(leaksOf, body) : [];
      const isFirst = (leak: Leak) => leaks.find(({ held }) => held.site === leak.held.site) === leak;
      const [first, ...others] = leaks.filter((leak) => leak.exit.site.start === site.start && isFirst(leak));
      return first && reportOf(first, others, leaks);
    };
    return {
      MacroUse(use) {
        if (isTestAssertion(use)) return;
        const [site, ...inOtherBranches] = expressionsAt(use);
        const report = site && reportAt(site);
        if (report && inOtherBranches.every(reportAt)) context.report(report);
      },
      compound_statement(block) {
        const report = isStatementExpression(block) && reportAt(block);
        if (report) context.report(report);
      },
    };
  },
});

/** `others` are further resources for which this exit is the first. */
function reportOf(first: Leak, others: readonly Leak[], all: readonly Leak[]): Report<'leak' | 'notHandedOver'> {
  const { exit, held, jump } = first;
  const headOf = (node: SyntaxNode) => node.firstChild ?? node;
  const subject = ({ held: { resource } }: Leak) => (resource ? `'${resource}'` : 'it');
  const later = all.filter(
    (leak) => leak.exit !== exit && [first, ...others].some((own) => own.held.site === leak.held.site),
  );
  return {
    node: exit.use ?? headOf(exit.site),
    messageId: held.release ? 'leak' : 'notHandedOver',
    data: {
      exit: exit.use ? `'${exit.use.name}'` : 'the statement expression',
      jump: jump.kind,
      release: held.end.type.endsWith('_expression') ? (operationOf(held.end) ?? '') : held.end.text,
      resource: held.resource,
      what: `${subject(first)} ${held.isResult ? 'leaks' : 'is never released'}`,
    },
    help: 'let an object release it, release it first, or write the test and the exit in the open',
    related: [
      { node: headOf(held.site), message: 'acquired here' },
      { node: headOf(held.end), message: held.release ? 'released here' : 'handed over here' },
      ...(exit.use?.shownDefinitions.slice(0, 1) ?? []).map((node) => ({ node, message: 'the macro is defined here' })),
      ...others.map((leak) => ({ node: headOf(leak.held.site), message: `${subject(leak)} is lost at the same exit` })),
      ...[...new Set(later.map((leak) => leak.exit))].map(({ use, site }) => ({
        node: use ?? headOf(site),
        message: 'it can also leave here',
      })),
    ],
  };
}

function pairsFrom(option: readonly (readonly string[])[]): Pair[] {
  const unqualified = (name = '') => name.split('::').at(-1) ?? name;
  return option.map(([acquire, release]) => [unqualified(acquire), unqualified(release)]);
}
