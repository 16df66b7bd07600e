import {
  bodiesOf,
  defineRule,
  type Expansion,
  expansionsOf,
  faultInForce,
  faultInVariants,
  isInLoop,
  type Landing,
  landingsAt,
  landingsOf,
  type MacroDefinition,
  mayPassLoopJump,
  mayWrapLoopJump,
  runsOnce,
  type SyntaxNode,
  skipsCode,
  targetOf,
} from '../core/api.js';

const HELP =
  "replace 'do { ... } while (0)' with 'if (1) { ... } else (void)0' or a statement expression, which let it through";

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: "Forbid a 'break' or 'continue' that a macro's own 'do ... while (0)' catches",
      details:
        "`do { ... } while (0)` is a loop, so a `break` or `continue` in it only ends the macro, and the caller's loop " +
        'carries on. That holds for a jump in the body and for one passed as an argument.',
      recommended: 'error',
      tags: ['macros', 'correctness'],
      precision: 'very-high',
    },
    messages: {
      inBody: "'{{kind}}' only leaves the 'do ... while (0)' of '{{name}}', and never reaches the caller's loop",
      inArgument: "'{{kind}}' only leaves the 'do ... while (0)' of '{{name}}', and never reaches the loop around it",
    },
  },
  triggers: {
    file: (file) => file.mayHold('macro call', 'macro body'),
    macroDefinition: mayWrapLoopJump,
    macroUse: mayPassLoopJump,
  },
  create: (context) => ({
    MacroDefinition(definition) {
      const found = faultInVariants(bodiesOf(definition), (body) => swallowedIn(body, definition));
      if (!found) return;
      const callers = landingsOf(definition)
        .landings.flatMap(({ alike }) => [...alike])
        .filter(({ use }) => !use.directive);
      const inLoops = callers.filter((landing) => landsInLoop(landing, found.kind));
      // A `break` cannot be meant for the caller's loop if some caller has none.
      if (inLoops.length < (found.kind === 'break' ? callers.length : Math.min(callers.length, 1))) return;
      const caller = inLoops[0]?.use;
      context.report({
        node: found.token,
        messageId: 'inBody',
        data: { name: definition.name, kind: found.kind },
        help: HELP,
        related: caller ? [{ node: caller, message: 'the code after this use still runs' }] : [],
      });
    },
    MacroUse(use) {
      const found = faultInForce(use, (definition) =>
        faultInVariants(expansionsOf(use, definition), (body) =>
          caughtIn(body).find(({ token, wrapperStart }) => wrapperStart === use.start && token.start > use.start),
        ),
      );
      if (!found) return;
      const { landings } = landingsAt(use, found.definition);
      if (!landings.some((landing) => landing.use.enclosing || landsInLoop(landing, found.fault.kind))) return;
      context.report({
        node: found.fault.token,
        messageId: 'inArgument',
        data: { name: use.name, kind: found.fault.kind },
        help: `in the macro, ${HELP}`,
        related: [{ node: found.definition, message: `'${use.name}' is defined here` }],
      });
    },
  }),
});

function landsInLoop({ node }: Landing, kind: 'break' | 'continue'): boolean {
  return !!node && isInLoop(node, kind) === 'yes';
}

/** Each `break` and `continue` that belongs to a `do ... while (0)`, with the tokens that stand for both in the source. */
function caughtIn(body: Expansion) {
  return body.syntax.root.descendantsOfType(['break_statement', 'continue_statement']).flatMap((jump) => {
    const wrapper = targetOf(jump);
    const token = body.tokenOf(jump);
    if (!wrapper || !token || !runsOnce(wrapper)) return [];
    const kind = jump.type === 'break_statement' ? ('break' as const) : ('continue' as const);
    return [{ kind, jump, token, wrapper, wrapperStart: body.tokenOf(wrapper)?.start }];
  });
}

function swallowedIn(body: Expansion, { innerUses }: MacroDefinition) {
  const caught = caughtIn(body);
  return caught.find(({ kind, jump, token, wrapper, wrapperStart }) => {
    // A nested macro answers for its own jumps, and its use for those that are passed to it.
    if (innerUses.some(({ start, end }) => start === wrapperStart && start <= token.start && token.start < end))
      return false;
    if (kind === 'continue') return true;
    // A `break` that skips the rest of the body is the usual way to leave a macro early.
    const breaks = caught.filter((other) => other.wrapper === wrapper && other.kind === 'break');
    return !breaks.some((other) => skipsCode(other.jump, wrapper)) && !isEmptyLastChoice(jump);
  });
}

/** In `if (a) f(); else if (b) g(); else break;` the `break` stands for "do nothing". */
function isEmptyLastChoice(jump: SyntaxNode): boolean {
  const arm = jump.parent?.type === 'compound_statement' && jump.parent.namedChildCount === 1 ? jump.parent : jump;
  return arm.parent?.type === 'else_clause' && arm.parent.parent?.parent?.type === 'else_clause';
}
