import {
  castToRvalue,
  consumerOf,
  Draft,
  freshName,
  isScalar,
  type SyntaxNode,
  spell,
  type TextEdit,
  type Token,
  typeOf,
} from '../../core/api.js';
import type { Assignment, EarlyExit } from './find.js';
import type { Result } from './result.js';
import { declarationOf, type Temporary } from './temporary.js';

export interface Plan {
  readonly temporaries: readonly Temporary[];
  /** The parameter or local that is yielded. */
  readonly yields?: { readonly name: string; readonly result: Result } | undefined;
  /** With one, the yielded value is the assignment's. `moves` is for a value that is just a local of class type. */
  readonly assigns?: (Assignment & { readonly moves: boolean }) | undefined;
  readonly keepsSemicolon: boolean;
  readonly isC: boolean;
}

const COMMENT = /\/\*[\s\S]*?\*\//g;

/** The definition as `__extension__ ({ ... })`. */
export function rewrite(macro: EarlyExit, plan: Plan): TextEdit {
  const { definition, shape, statements } = macro;
  const { temporaries, yields, assigns } = plan;
  const draft = new Draft(definition);
  const names = new Map<string, string>();
  const first: string[] = [];
  for (const temporary of temporaries) {
    const { parameter, anchor } = temporary.hoisting;
    const name = freshName(definition, parameter === '__VA_ARGS__' ? 'value' : parameter, [...names.values()]);
    names.set(parameter, name);
    if (anchor === statements[0]) first.push(declarationOf(temporary, name));
    else draft.addStatementBefore(anchor, declarationOf(temporary, name));
    replaceOccurrences(macro, draft, temporary, name);
  }
  const last = yields
    ? [`${yields.result.spell(names.get(yields.name) ?? yields.name)};`]
    : yieldsByAccident(macro, plan)
      ? ['(void)0;']
      : [];
  if (assigns) {
    const { statement, value, moves } = assigns;
    const equals = definition.body.findIndex(({ start, text }) => start >= statement.start && text === '=');
    const end = definition.body[equals + 1]?.start ?? value.start;
    draft.replace(
      { start: statement.start, end },
      commentsIn(macro, statement.start, end)
        .map((comment) => `${comment} `)
        .join(''),
    );
    if (moves) draft.replace(value, castToRvalue(value.text));
  }
  const head = assigns ? `${spell(assigns.left)} = __extension__` : '__extension__';
  if (shape.block && hasOwnBraces(macro)) rebrace(macro, draft, head, first, last);
  else {
    if (shape.ending === 'open') draft.insertAfter(definition.body.at(-1) as Token, ';');
    draft.wrap(`${head} ({`, plan.keepsSemicolon ? '});' : '})', first, last);
  }
  return draft.toEdit();
}

/** Whether the outer braces are written in the macro itself, and not by `BEGIN` and `END` macros. */
export function hasOwnBraces({ body, block, definition }: EarlyExit): boolean {
  const braces = [block.firstChild, block.lastChild];
  const isInside = (brace: SyntaxNode) =>
    definition.innerUses.some(({ start, end }) => start <= brace.start && brace.start < end);
  return braces.every((brace) => !!brace && body.isOwn(brace) && !isInside(brace));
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

/** In C++ a last expression is copied out, which may not build or may draw a warning. */
function yieldsByAccident({ statements, body }: EarlyExit, { assigns, isC }: Plan): boolean {
  const last = statements.at(-1);
  const expression = last?.type === 'expression_statement' ? last.firstNamedChild : null;
  if (!expression || assigns || isC) return false;
  const { type } = typeOf(expression);
  return !body.isOwn(expression) || !/^(void|scalar|pointer)$/.test(type.kind);
}

/** Turns `do { ... } while (0)` or `{ ... }` into `({ ... })` where it stands. */
function rebrace(
  macro: EarlyExit,
  draft: Draft,
  head: string,
  first: readonly string[],
  last: readonly string[],
): void {
  const { definition, block, statements } = macro;
  const { text, lines } = definition.file;
  const [open, close] = [block.firstChild, block.lastChild] as [SyntaxNode, SyntaxNode];
  const [start, end] = [(definition.body[0] as Token).start, (definition.body.at(-1) as Token).end];
  const leadOf = (offset: number) => text.slice(lines.start(lines.lineAt(offset)), offset);
  const startsLine = (offset: number) => !leadOf(offset).trim();
  const comments = (from: number, to: number) =>
    commentsIn(macro, from, to)
      .map((comment) => ` ${comment}`)
      .join('');

  draft.replace({ start, end: open.end }, `${head}${comments(start, open.start)} ({`);
  const opening = definition.body.find((token) => token.start >= open.end) as Token;
  for (const statement of first) draft.addStatementBefore(opening, statement);
  const final = statements.at(-1) as SyntaxNode;
  const indent = /^[ \t]*/.exec(leadOf(final.start))?.[0] ?? '';
  for (const statement of last) {
    if (startsLine(close.start)) {
      const at = lines.start(lines.lineAt(close.start));
      draft.replace({ start: at, end: at }, `${indent || '  '}${statement}\n`);
    } else if (startsLine(final.start) || lines.lineAt(final.start) !== lines.lineAt(close.start)) {
      // On the line of an `if`'s body it would look like a part of that body, and GCC would say so.
      const previous = definition.body.findLast((token) => token.end <= close.start) as Token;
      const gap = text.slice(previous.end, close.start);
      draft.replace(
        { start: previous.end + gap.trimEnd().length, end: close.start },
        `\n${indent || '  '}${statement} `,
      );
    } else draft.insertBefore(close, `${statement} `);
  }
  draft.replace({ start: close.start, end }, `})${comments(close.end, end)}`);
}

function commentsIn({ definition }: EarlyExit, from: number, to: number): string[] {
  return definition.file.text.slice(from, to).match(COMMENT) ?? [];
}
