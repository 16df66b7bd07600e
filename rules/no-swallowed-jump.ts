import {
  bodiesOf,
  bracketsAround,
  defineRule,
  type Expansion,
  expansionsOf,
  faultInForce,
  faultInVariants,
  holdersOf,
  idOf,
  isEmptyStatement,
  isOversized,
  isPlumbing,
  LOOP_JUMPS,
  type MacroDefinition,
  type MacroUse,
  macroAt,
  reachOf,
  runsOnce,
  type SyntaxNode,
  Trait,
  targetOf,
  traitsAt,
  traitsOf,
} from '../core/api.js';

/** A `break` or `continue`, and the `do ... while (0)` that it belongs to. */
interface Caught {
  readonly kind: 'break' | 'continue';
  readonly jump: SyntaxNode;
  readonly wrapper: SyntaxNode;
}

const HELP =
  "replace 'do { ... } while (0)' with 'if (1) { ... } else (void)0' or a statement expression, which let it through";
const WRAPPING = new Set(['do', 'break', 'continue'].map(idOf));
const LOOK_BACK = 400;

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
  triggers: { file: (file) => file.mayHold('macro call', 'macro body'), macroUse: passesJump },
  create: (context) => ({
    MacroDefinition(definition) {
      if (!mayWrap(definition) || !(traitsOf(definition).flags & Trait.loopJump)) return;
      const found = faultInVariants(bodiesOf(definition), (body) => swallowedInBody(definition, body));
      if (!found) return;
      const callers = reachOf(definition).uses;
      const caller = callers.find((use) => mayBeInLoop(use, found.kind));
      if (!caller && callers.some(({ directive }) => !directive)) return;
      context.report({
        node: found.token,
        messageId: 'inBody',
        data: { name: definition.name, kind: found.kind },
        help: HELP,
        related: caller ? [{ node: caller, message: 'the code after this use still runs' }] : [],
      });
    },
    MacroUse(use) {
      if (!passesJump(use)) return;
      const found = faultInForce(use, (definition) =>
        faultInVariants(expansionsOf(use, definition), (body) => swallowedArgument(use, body)),
      );
      if (!found || !(use.enclosing || mayBeInLoop(use, found.fault.kind))) return;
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

/** Whether its own tokens hold a `do`, a jump, or a block that other macros may make the body of a `do`. */
function mayWrap({ file, bodyRange: { from, to } }: MacroDefinition): boolean {
  const list = file.tokens.directiveTokens;
  for (let index = from; index < to; index++)
    if (WRAPPING.has(list.id(index)) || (index === from + 1 && list.text(index) === '{')) return true;
  return false;
}

function passesJump(use: MacroUse): boolean {
  const { file, list, index, closeIndex } = use;
  if (closeIndex < 0 || isOversized(use) || isPlumbing(use) || !(traitsAt(use).flags & Trait.doLoop)) return false;
  for (let at = index + 2; at < closeIndex; at++) {
    if (LOOP_JUMPS.has(list.id(at))) return true;
    if (traitsAt({ file, list, index: at }).flags & Trait.loopJump) return true;
  }
  return false;
}

function caughtIn(body: Expansion): Caught[] {
  if (
    !body.tokens.some(({ text }) => text === 'do') ||
    !body.tokens.some(({ text }) => text === 'break' || text === 'continue')
  )
    return [];
  return body.syntax.root.descendantsOfType(['break_statement', 'continue_statement']).flatMap((jump) => {
    const wrapper = targetOf(jump);
    return wrapper && runsOnce(wrapper)
      ? [{ kind: jump.type === 'break_statement' ? 'break' : 'continue', jump, wrapper }]
      : [];
  });
}

function swallowedInBody(definition: MacroDefinition, body: Expansion) {
  const { file } = definition;
  const list = file.tokens.directiveTokens;
  const caught = caughtIn(body);
  const swallowed = caught.find(({ kind, jump, wrapper }) => {
    const [inner, outer] = [body.tokenOf(jump), body.tokenOf(wrapper)];
    if (!inner || !outer) return false;
    // A nested macro answers for its own jumps, and its use for those that are passed to it.
    const isPassed = holdersOf({ file, list, index: list.indexAt(inner.start) }).some(
      ({ use }) => use.start === outer.start,
    );
    if (outer.origin && (isPassed || inner.start === outer.start)) return false;
    if (kind === 'continue' || /(^|_)break(_|$)/i.test(definition.name)) return true;
    // A `break` that skips the rest of the body is the usual way to leave a macro early.
    return caught.every((other) => other.wrapper !== wrapper || other.kind !== 'break' || isLast(other));
  });
  const token = swallowed && body.tokenOf(swallowed.jump);
  return swallowed && token ? { kind: swallowed.kind, token } : undefined;
}

/** Whether nothing in the wrapper would run after the jump anyway. */
function isLast({ jump, wrapper }: Caught): boolean {
  for (let node = jump; node.parent && node !== wrapper; node = node.parent) {
    const next =
      node.parent.type === 'compound_statement'
        ? node.parent.namedChildren.filter((other) => other.viewStart > node.viewStart)
        : [];
    if (!next.every(isEmptyStatement)) return false;
  }
  return true;
}

function swallowedArgument(use: MacroUse, body: Expansion) {
  for (const { kind, jump, wrapper } of caughtIn(body)) {
    const token = body.tokenOf(jump);
    if (token && token.start > use.start && body.tokenOf(wrapper)?.start === use.start) return { kind, token };
  }
  return undefined;
}

/** Whether a loop, or for `break` a `switch`, may lie around a use. An unseen macro before a block may be one. */
function mayBeInLoop(use: MacroUse, kind: Caught['kind']): boolean {
  const { file, list, enclosing } = use;
  const first = enclosing?.bodyRange.from ?? 0;
  const around = bracketsAround(use);
  const outermost = enclosing ? -1 : file.regionAt(use.start).open;
  return [use.index, ...around.filter((open) => open > outermost)].some((start) => {
    // The statement's heads run back to the `;` or brace before it, and an `else` goes on to those of its `if`.
    for (let at = start - 1, skips = 0; at >= Math.max(first, start - LOOK_BACK); at--) {
      const text = list.text(at);
      if (/^(for|while)$/.test(text) || (text === 'switch' && kind === 'break')) return true;
      if (text === 'do')
        return !/^\(?(0|false)\)$/.test(list.text(list.partner(at + 1) + 3) + list.text(list.partner(at + 1) + 4));
      if (list.isWord(at) && /each|for|loop|while|repeat/i.test(text)) return true;
      if (
        macroAt({ file, list, index: at })
          ?.expand()
          ?.some((token) => /^(for|while)$/.test(token.text))
      )
        return true;
      if (text === 'else') skips++;
      else if (text === '{' || text === '(' || ((text === ';' || text === '}') && skips-- <= 0)) break;
      if (text === ')' || text === '}') at = Math.min(at, Math.max(list.partner(at), 0));
    }
    return false;
  });
}
