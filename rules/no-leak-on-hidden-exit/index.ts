import {
  defineRule,
  holdersOf,
  isStatementExpression,
  jumpsLeaving,
  type MacroUse,
  nameMayJump,
  type Report,
  type Span,
  WRITTEN_OUT,
} from '../../core/api.js';
import { type Leak, leakAt, leakPast } from './leak.js';
import { OPERAND_PAIRS, operationOf, type Pair, RESULT_PAIRS } from './pairs.js';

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
  triggers: { ...WRITTEN_OUT, file: undefined, macroUse: mayBeExit },
  create(context) {
    const configured = context.options[0].pairs.map(
      ([acquire = '', release = '']): Pair => [unqualified(acquire), unqualified(release)],
    );
    const pairs = [...RESULT_PAIRS, ...OPERAND_PAIRS, ...configured];
    if (!pairs.some((pair) => pair.every((word) => context.file.mayMention(word)))) return {};
    /** For each function, by its first token, the stretch from its first acquire to its last release. */
    const stretches = new Map<number, readonly [number, number]>();
    const firstGotos = new Map<string, number>();
    /** One release at a label cures every `goto` to it, so only the first is reported. */
    const isFirst = ({ held, jump }: Leak, { start }: Span) => {
      const key = `${held.node.start} ${jump.node.childForFieldName('label')?.text}`;
      if (!firstGotos.has(key)) firstGotos.set(key, start);
      return jump.kind !== 'goto' || firstGotos.get(key) === start;
    };
    return {
      MacroUse(use) {
        if (!mayBeExit(use)) return;
        const { from, to } = context.file.regionAt(use.start);
        const stretch = stretches.get(from) ?? stretchOf(use, from, to, pairs);
        stretches.set(from, stretch);
        if (
          use.index < stretch[0] ||
          use.index > stretch[1] ||
          holdersOf(use).some((holder) => mayBeExit(holder.use) && !isInBlock(use, holder.from))
        )
          return;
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

function unqualified(name: string): string {
  return name.split('::').at(-1) ?? name;
}

function mayBeExit(use: MacroUse): boolean {
  const { list, index, file } = use;
  if (use.directive) return false;
  // A statement ends in `;` or stands first, which spares the many uses in declarations a look at their macros.
  const next = list.text(Math.max(index, use.closeIndex) + 1);
  const mayBeCode = /^[;,).]$|^(<<|->)$/.test(next) || /^[;{}=]$/.test(list.text(index - 1));
  return mayBeCode && nameMayJump(file.project, use.name);
}

/** Whether a use is a statement of its own inside another macro's argument, as in a lambda. */
function isInBlock({ list, index }: MacroUse, argumentStart: number): boolean {
  return index > argumentStart && /^[;{}]$/.test(list.text(index - 1));
}

function stretchOf({ list }: MacroUse, from: number, to: number, pairs: readonly Pair[]): readonly [number, number] {
  const first = new Map<string, number>();
  const last = new Map<string, number>();
  for (let index = from; index < to; index++) {
    if (!list.isWord(index)) continue;
    const word = list.text(index);
    if (!first.has(word)) first.set(word, index);
    last.set(word, index);
  }
  const present = pairs.filter(([acquire, release]) => first.has(acquire) && last.has(release));
  return [
    Math.min(...present.map(([acquire]) => first.get(acquire) ?? to)),
    Math.max(...present.map(([, release]) => last.get(release) ?? from)),
  ];
}
