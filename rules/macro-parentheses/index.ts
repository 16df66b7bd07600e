import {
  blocker,
  bodiesOf,
  checkRewrite,
  Draft,
  defineRule,
  gravest,
  isForAssembler,
  isTooLong,
  type MacroDefinition,
  mayExposeBody,
  mayExposeParameter,
  type Obstacle,
  offer,
} from '../../core/api.js';
import { bodyFault, isOneExpression } from './body.js';
import { type Fault, nameOfOperator } from './fault.js';
import { bareObjectsOf, parameterFaults } from './parameters.js';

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
      const main = faults.find(({ witness }) => witness) ?? faults[0];
      if (!main) return;
      const { parameter = '', operator, witness } = main;
      const edit = parenthesised(definition, faults);
      const { obstacle, repairs } = checkRewrite(definition, edit, 'grouping');
      context.report({
        node: main.mark,
        messageId: parameter ? 'parameter' : 'body',
        data: {
          name: definition.name,
          parameter,
          operator: nameOfOperator(operator),
          verb: witness ? 'binds to' : 'can bind to',
        },
        help: `put parentheses around ${listed(faults.map((fault) => (fault.parameter ? `'${fault.parameter}'` : 'the whole expansion')))}`,
        related: faults.flatMap((fault) => fault.witness ?? []),
        repairs,
        ...offer(() => edit, gravest([obstacle, obstacleInVariants(definition, faults)])),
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

function obstacleInVariants(definition: MacroDefinition, faults: readonly Fault[]): Obstacle | undefined {
  const isSound = faults.every(({ parameter }) => parameter) || bodiesOf(definition).variants.every(isOneExpression);
  return isSound ? undefined : blocker('it is not one expression with every definition of the macros in it');
}

function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

function parenthesised(definition: MacroDefinition, faults: readonly Fault[]) {
  const draft = new Draft(definition);
  for (const span of [...faults.flatMap(({ spans }) => spans), ...bareObjectsOf(definition, faults)]) {
    // A `(` right after an object-like macro's name would start a parameter list.
    draft.insertBefore(span, span.start === definition.nameToken.end ? ' (' : '(').insertAfter(span, ')');
  }
  return draft.toEdit();
}
