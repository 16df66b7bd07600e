import {
  Draft,
  defineRule,
  gravest,
  isForAssembler,
  isTooLong,
  type MacroDefinition,
  mayExposeBody,
  mayExposeParameter,
  obstacleToRewriting,
  offer,
} from '../../core/api.js';
import { bodyFault } from './body.js';
import { type Fault, nameOfOperator } from './fault.js';
import { parameterFaults } from './parameters.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Require parentheses where precedence can split a macro argument or expansion',
      details:
        'A macro substitutes text, so `#define TWICE(x) x * 2` turns `TWICE(a + 1)` into `a + 1 * 2`. Parentheses ' +
        'around each value parameter and around the whole expression keep them in one piece. Parameters that stand ' +
        'for types, names, lists or stream chains are left alone.',
      recommended: 'warn',
      tags: ['macros', 'correctness'],
      precision: 'high',
      clangTidy: ['bugprone-macro-parentheses'],
    },
    messages: {
      parameter:
        "'{{name}}' leaves '{{parameter}}' without parentheses, so {{operator}} {{verb}} only part of an argument",
      body: "'{{name}}' has no parentheses around its expansion, so an operator beside a use {{verb}} only part of it",
    },
    fixable: 'code',
  },
  triggers: {
    file: (file) => file.mayHold('macro body'),
    macroDefinition: (definition) => mayExposeParameter(definition) || mayExposeBody(definition),
  },
  create: (context) => ({
    MacroDefinition(definition) {
      const faults = faultsOf(definition);
      if (faults.length === 0) return;
      // What can be mended safely goes first; the rest is reported once that is done.
      const sound = faults.filter(({ obstacle }) => !obstacle);
      const doubtful = faults.filter(({ obstacle }) => !obstacle?.certain);
      const chosen = [sound, doubtful, faults].find((group) => group.length > 0) ?? [];
      const main = chosen.find(({ witness }) => witness) ?? chosen[0];
      if (!main) return;
      const { parameter = '', operator, witness } = main;
      context.report({
        node: main.mark,
        messageId: parameter ? 'parameter' : 'body',
        data: {
          name: definition.name,
          parameter,
          operator: nameOfOperator(operator),
          verb: witness ? 'binds to' : 'can bind to',
        },
        help: `put parentheses around ${listed(chosen.map((fault) => (fault.parameter ? `'${fault.parameter}'` : 'the whole expansion')))}`,
        related: chosen.flatMap((fault) => fault.witness ?? []),
        ...offer(() => parenthesised(definition, chosen), gravest(obstaclesTo(definition, chosen))),
      });
    },
  }),
});

function faultsOf(definition: MacroDefinition): Fault[] {
  if (isTooLong(definition) || isForAssembler(definition)) return [];
  const faults = parameterFaults(definition);
  const whole = bodyFault(definition);
  return whole ? [...faults, whole] : faults;
}

function* obstaclesTo(definition: MacroDefinition, faults: readonly Fault[]) {
  for (const { obstacle } of faults) yield obstacle;
  yield obstacleToRewriting(definition);
}

function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

function parenthesised(definition: MacroDefinition, faults: readonly Fault[]) {
  const draft = new Draft(definition);
  for (const span of faults.flatMap(({ spans }) => spans)) {
    // A `(` right after an object-like macro's name would start a parameter list.
    draft.insertBefore(span, span.start === definition.nameToken.end ? ' (' : '(').insertAfter(span, ')');
  }
  return draft.toEdit();
}
