import { idOf } from '../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import { defineRule } from '../../core/runner/rule.js';
import { Draft } from '../analysis/macros/draft.js';
import { isTooLong } from '../analysis/macros/expansion.js';
import { gravest, isForAssembler, obstacleToRewriting, offer } from '../analysis/macros/obstacles.js';
import { readOperators } from '../analysis/macros/precedence.js';
import { bodyFault } from './body.js';
import { type Fault, nameOfOperator } from './fault.js';
import { parameterFaults } from './parameters.js';

const QUIET = new Set('( ) , ; :: ## # { } ] ...'.split(' ').map(idOf));
const WORDY = new Set('and or not sizeof'.split(' ').map(idOf));
const [OPEN, CLOSE, SEMICOLON, CLOSE_BRACE, PASTE] = ['(', ')', ';', '}', '##'].map(idOf);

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
  create: (context) => ({
    MacroDefinition(definition) {
      if (isTooLong(definition) || !hasOperator(definition) || isForAssembler(definition)) return;
      const reading = readOperators(definition.body);
      const faults = [...parameterFaults(definition, reading), bodyFault(definition, reading) ?? []].flat();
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
        ...offer(
          () => parenthesised(definition, chosen),
          gravest([
            ...chosen.map(({ obstacle }) => obstacle),
            obstacleToRewriting(definition, { dependsOnPlace: chosen.some((fault) => !fault.parameter) }),
          ]),
        ),
      });
    },
  }),
});

/** Whether an operator stands beside a parameter or outside all brackets. Most macros have none, and need no tokens made. */
function hasOperator({ file, bodyRange: { from, to }, parameters }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  if (to - from < 2 || (!parameters && list.partner(from) === to - 1)) return false;
  const parameterIds = parameters?.map(idOf) ?? [];
  const isValue = list.id(to - 1) !== SEMICOLON && list.id(to - 1) !== CLOSE_BRACE;
  for (let index = from, outerEnd = from; index < to; index++) {
    const id = list.id(index);
    const isOutermost = index >= outerEnd;
    if (isOutermost) outerEnd = Math.max(index, list.partner(index) + 1);
    const isBeside =
      parameterIds.includes(list.id(index - 1)) ||
      parameterIds.includes(list.id(index + 1)) ||
      parameterIds.includes(id);
    if (!isBeside && !(isOutermost && isValue)) continue;
    const followsCast = index > from && list.id(index - 1) === CLOSE && list.isWord(index);
    if (list.isWord(index) ? WORDY.has(id) || followsCast : id !== 0 && !QUIET.has(id)) return true;
    if (id === OPEN && index > from && parameterIds.includes(list.id(index - 1)) && list.id(index - 2) !== PASTE)
      return true;
  }
  return false;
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
