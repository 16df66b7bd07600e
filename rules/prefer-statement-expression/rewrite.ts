import {
  castToRvalue,
  consumerOf,
  Draft,
  freshName,
  invocationsOf,
  isScalar,
  languageOfMacro,
  runsOnce,
  type SyntaxNode,
  spell,
  type TextEdit,
  type Token,
  typeOf,
} from '../../core/api.js';
import type { AssignedValue } from './assignment.js';
import type { EarlyExit } from './find.js';
import type { Fold } from './fold.js';
import type { Result } from './result.js';
import { declarationOf, type Temporary } from './temporary.js';
import type { Wrapper } from './wrapper.js';

export interface Plan {
  readonly wrapper: Wrapper;
  readonly temporaries: readonly Temporary[];
  readonly yields?: Result | undefined;
  /** With one, the yielded value is the assignment's. */
  readonly assigns?: AssignedValue | undefined;
  readonly keepsSemicolon?: boolean;
  readonly folds?: readonly Fold[];
}

const COMMENT = /\/\*[\s\S]*?\*\//g;
const EDGES: Readonly<Record<Wrapper, readonly [head: string, open: string, close: string]>> = {
  expression: ['__extension__', '({', '})'],
  do: ['do', '{', '} while (0)'],
  if: ['if (1)', '{', '} else (void)0'],
};

/** The definition as a plan makes it. */
export function rewrite(macro: EarlyExit, plan: Plan): TextEdit {
  const { definition, shape, statements, block } = macro;
  const { wrapper, yields, assigns } = plan;
  const draft = new Draft(definition);
  const names = new Map<string, string>();
  const first: string[] = [];
  for (const temporary of inOrder(plan.temporaries)) {
    const { parameter, anchor } = temporary.hoisting;
    const name = freshName(definition, parameter === '__VA_ARGS__' ? 'value' : parameter, [...names.values()]);
    names.set(parameter, name);
    if (anchor === statements[0]) first.push(declarationOf(definition.file, temporary, name));
    else draft.addStatementBefore(anchor, declarationOf(definition.file, temporary, name));
    replaceOccurrences(macro, draft, temporary, name);
  }
  const yielded = yields && (names.get(yields.name) ?? yields.name);
  const last = yielded
    ? [`${yields.isMoved ? castToRvalue(yielded) : yielded};`]
    : yieldsByAccident(macro, plan) || seemsUnsequenced(macro, plan)
      ? ['(void)0;']
      : [];
  if (assigns) {
    const { statement, value, equals, isMoved } = assigns;
    const end = definition.body[definition.body.indexOf(equals) + 1]?.start ?? value.start;
    draft.replace(
      { start: statement.start, end },
      commentsIn(macro, statement.start, end)
        .map((comment) => `${comment} `)
        .join(''),
    );
    if (isMoved) draft.replace(value, castToRvalue(value.text));
  }
  const [keyword, open, close] = EDGES[wrapper];
  const head = assigns ? `${spell(assigns.left)} = ${keyword}` : keyword;
  if (block.parent) {
    const keepsEdges = shape.kind === 'statement-expression';
    addInside(macro, draft, first, last);
    if (!keepsEdges) replaceEdges(macro, draft, wrapper, head);
  } else {
    const final = definition.body.at(-1) as Token;
    const isInHelper = definition.innerUses.some(({ end }) => end === final.end);
    if (final.text !== ';' && (shape.ending === 'open' || isInHelper)) draft.insertAfter(final, ';');
    draft.wrap(`${head} ${open}`, plan.keepsSemicolon ? `${close};` : close, first, last);
  }
  return draft.toEdit();
}

function inOrder(temporaries: readonly Temporary[]): Temporary[] {
  const firstOf = ({ hoisting }: Temporary) => hoisting.occurrences[0] as SyntaxNode;
  return temporaries.toSorted((a, b) => (firstOf(a).precedes(firstOf(b)) ? -1 : 1));
}

function replaceOccurrences({ definition }: EarlyExit, draft: Draft, temporary: Temporary, name: string): void {
  const { text } = definition.file;
  const mayBeRvalue = temporary.arguments.some(
    ({ type, category }) => category !== 'lvalue' && isScalar(type) !== 'yes',
  );
  // A nested macro may repeat one occurrence.
  for (const leaf of new Map(temporary.hoisting.occurrences.map((node) => [node.start, node])).values()) {
    const forwards = temporary.form === 'reference' && mayBeRvalue && consumerOf(leaf).kind === 'result';
    const replacement = forwards ? castToRvalue(name) : name;
    const index = definition.body.findIndex(({ start }) => start === leaf.start);
    const [before, open, , close] = definition.body.slice(Math.max(0, index - 2));
    const isGrouped =
      index >= 2 && leaf.parent?.type === 'parenthesized_expression' && leaf.parent.field !== 'condition';
    const isCall = before?.kind === 'word' && !/^(return|co_return|else|delete|throw|not|and|or)$/.test(before.text);
    if (isGrouped && !isCall && open && close && /^\([ \t]*\w+[ \t]*\)$/.test(text.slice(open.start, close.end))) {
      const gap = before?.kind === 'word' && !open.spaced ? ' ' : '';
      draft.replace({ start: open.start, end: close.end }, gap + replacement);
    } else draft.replace(leaf, replacement);
  }
}

/** A last expression is copied out, which in C++ may not build or may draw a warning. */
function yieldsByAccident({ statements, body, shape, definition }: EarlyExit, { wrapper, assigns }: Plan): boolean {
  const last = statements.at(-1);
  const expression = last?.type === 'expression_statement' ? last.firstNamedChild : null;
  if (!expression || assigns || wrapper !== 'expression' || shape.kind === 'statement-expression') return false;
  if (languageOfMacro(definition) === 'c') return false;
  const { kind, isVolatile } = typeOf(expression).type;
  return !body.isOwn(expression) || !!isVolatile || !/^(void|scalar|pointer)$/.test(kind);
}

/** g++ warns of `({ if ((n = f()) < 0) return n; })` under -Wsequence-point, and GCC of a loop, unless a second statement follows. */
function seemsUnsequenced({ definition, statements, shape, block }: EarlyExit, plan: Plan): boolean {
  const isOneStatement =
    statements.length === 1 && plan.temporaries.every(({ hoisting }) => hoisting.anchor !== statements[0]);
  if (plan.wrapper !== 'expression' || shape.kind === 'statement-expression' || !isOneStatement) return false;
  if (block.descendantsOfType(['while_statement', 'for_statement', 'do_statement']).some((loop) => !runsOnce(loop)))
    return true;
  if (languageOfMacro(definition) === 'c') return false;
  const writes = ({ text }: Token) => /^(\+\+|--|(<<|>>|[-+*/%&|^])?=)$/.test(text);
  const tests = block.descendantsOfType('condition_clause');
  const tested = tests.flatMap(({ tokens }) => tokens);
  const passed = () =>
    invocationsOf(definition).invocations.flatMap((each) => tested.flatMap(({ text }) => each.tokensOf(text)));
  return (
    tests.some((test) => test.descendantsOfType(['assignment_expression', 'update_expression'])[0]) ||
    passed().some(writes)
  );
}

/** Turns the edges of `do { ... } while (0)` or `{ ... }` into a wrapper's, where they stand. */
function replaceEdges(macro: EarlyExit, draft: Draft, wrapper: Wrapper, head: string): void {
  const {
    definition: { body },
    block,
    shape,
  } = macro;
  const [open, close] = [block.firstChild, block.lastChild] as [SyntaxNode, SyntaxNode];
  const [start, end] = [(body[0] as Token).start, (body.at(-1) as Token).end];
  const comments = (from: number, to: number) =>
    commentsIn(macro, from, to)
      .map((comment) => ` ${comment}`)
      .join('');
  if (wrapper === 'do' && shape.kind === 'do-while') {
    const kept = (body.findLast(({ text }) => text !== ';') as Token).end;
    draft.replace({ start: kept, end }, comments(kept, end));
    return;
  }
  const [, opening, closing] = EDGES[wrapper];
  draft.replace({ start, end: open.end }, `${head}${comments(start, open.start)} ${opening}`);
  draft.replace({ start: close.start, end }, closing + comments(close.end, end));
}

/** Adds statements at the start and the end of the macro's own block. */
function addInside(
  { definition, block, statements }: EarlyExit,
  draft: Draft,
  first: readonly string[],
  last: readonly string[],
): void {
  const { text, lines } = definition.file;
  const [open, close] = [block.firstChild, block.lastChild] as [SyntaxNode, SyntaxNode];
  const leadOf = (offset: number) => text.slice(lines.start(lines.lineAt(offset)), offset);
  const startsLine = (offset: number) => !leadOf(offset).trim();
  const opening = definition.body.find((token) => token.start >= open.end) as Token;
  for (const statement of first) draft.addStatementBefore(opening, statement);
  const final = statements.at(-1) as SyntaxNode;
  const indent = /^[ \t]*/.exec(leadOf(final.start))?.[0] || '  ';
  for (const statement of last) {
    if (startsLine(close.start)) {
      const at = lines.start(lines.lineAt(close.start));
      draft.replace({ start: at, end: at }, `${indent}${statement}\n`);
    } else if (startsLine(final.start) || lines.lineAt(final.start) !== lines.lineAt(close.start)) {
      // On the line of an `if`'s body it would look like a part of that body, and GCC would say so.
      const previous = definition.body.findLast((token) => token.end <= close.start) as Token;
      const gap = text.slice(previous.end, close.start);
      draft.replace({ start: previous.end + gap.trimEnd().length, end: close.start }, `\n${indent}${statement} `);
    } else draft.insertBefore(close, `${statement} `);
  }
}

function commentsIn({ definition }: EarlyExit, from: number, to: number): string[] {
  return definition.file.text.slice(from, to).match(COMMENT) ?? [];
}
