import {
  defineRule,
  enteredLabelOf,
  isStatementExpression,
  mayBeBuiltByGnu,
  mayPlaceStatementExpression,
  mayUseStatementExpression,
  type Span,
  WRITTEN_OUT,
} from '../../core/api.js';
import { danglingLiteralOf, danglingLocalOf } from './dangling.js';
import { type Fault, faultAt, writtenFaultOf } from './faults.js';

const OWN_IT = 'yield the object itself, or let the caller own it';
const HELP: Record<Fault['messageId'], string> = {
  misplaced: 'use a plain expression, a function or a lambda here',
  ambiguousJump: "move it into the loop's body",
  skipsDestructor: 'store its value in a variable first',
  leaksAllocation: 'store its value in a variable first',
  danglingView: 'keep the value in a variable of its own type',
};

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description:
        'Forbid a statement expression that dangles, stands outside a function, or jumps where compilers disagree',
      details:
        'The locals of `({ ... })` die at its end, so a pointer into one dangles. Compilers refuse it outside a ' +
        "function. A `break` in a loop's condition leaves different loops on GCC and Clang, and a jump out of a " +
        'braced initialiser skips the destructors of the members that are already built.',
      recommended: 'error',
      tags: ['statement-expressions', 'correctness'],
      precision: 'very-high',
    },
    messages: {
      dangling: "the result points into '{{local}}', which dies at the end of the statement expression",
      danglingLiteral: 'the result points to a compound literal, which dies at the end of the statement expression',
      danglingView: "'{{view}}' views the value of {{what}}, which dies at the end of this declaration",
      entered: 'a jump from outside enters the statement expression at this label, which GCC forbids',
      misplaced: '{{what}} stands {{place}}, where compilers refuse it',
      ambiguousJump: "the '{{jump}}' in {{what}} belongs to this loop on Clang, and to the one around it on GCC",
      skipsDestructor:
        "on GCC 12 and Clang 14, the '{{jump}}' in {{what}} skips the destructor of the '{{type}}' that is already built",
      leaksAllocation: "the '{{jump}}' in {{what}} leaks the memory that 'new' has allocated",
    },
  },
  triggers: {
    ...WRITTEN_OUT,
    file: (file) => WRITTEN_OUT.file(file) || mayUseStatementExpression(file),
    macroUse: mayPlaceStatementExpression,
  },
  create(context) {
    const reported = new Map<number, number>();
    const report = (
      node: Span,
      { messageId, data, initializer = node.start }: Fault,
      what: string,
      definition?: Span,
    ) => {
      if ((reported.get(initializer) ?? node.start) !== node.start) return;
      reported.set(initializer, node.start);
      context.report({
        node,
        messageId,
        data: { ...data, what },
        help: HELP[messageId],
        related: definition ? [{ node: definition, message: 'the macro is defined here' }] : [],
      });
    };
    return {
      compound_statement(block) {
        if (!isStatementExpression(block) || !mayBeBuiltByGnu({ file: context.file, start: block.start })) return;
        const literal = danglingLiteralOf(block);
        if (literal) context.report({ node: literal, messageId: 'danglingLiteral', help: OWN_IT });
        const dangling = danglingLocalOf(block);
        if (dangling) {
          const { local, result } = dangling;
          context.report({
            node: result,
            messageId: 'dangling',
            data: { local: local.name },
            help: OWN_IT,
            related: [{ node: local.nameNode, message: `'${local.name}' is declared here` }],
          });
        }
        const label = enteredLabelOf(block)?.firstChild;
        if (label) context.report({ node: label, messageId: 'entered', help: 'move the label out of it' });
        const fault = writtenFaultOf(block);
        if (fault) report(block.firstChild ?? block, fault, 'the statement expression');
      },
      MacroUse(use) {
        if (use.enclosing || !mayBeBuiltByGnu(use)) return;
        const fault = faultAt(use);
        if (fault) report(use, fault, `the statement expression of '${use.name}'`, use.shownDefinitions[0]);
      },
    };
  },
});
