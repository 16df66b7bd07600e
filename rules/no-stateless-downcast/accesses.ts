// Rewrites `object.member`, at a cast, at the uses of a local that holds one, and in the body of a method.
import {
  afterName,
  BEFORE_EXPRESSION,
  type SourceFile,
  spanOf,
  type TokenList,
  type TokenRange,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';
import type { Mention, Route } from './routes.js';

/** From the start of the object to the end of the member's name. */
export interface Access extends TokenRange, Mention {
  readonly list: TokenList;
  /** The member as written, with any `template` keyword, qualifier and template arguments. */
  readonly member: TokenRange;
}

/** The real object, as text in each of the forms that a rewrite needs. */
export interface ObjectText {
  /** With the `.` or `->` after it. */
  readonly selecting: string;
  /** As a function's argument. */
  readonly argument: string;
}

/** The member access on the expression in a range, through any parentheses and a `*`. */
export function accessOn(file: SourceFile, list: TokenList, range: TokenRange): Access | undefined {
  let { from, to } = range;
  for (;;) {
    const open = list.text(from - 1) === '*' ? from - 2 : from - 1;
    if (list.text(open) !== '(' || list.partner(open) !== to || !isGrouping(file, list, open)) break;
    [from, to] = [open, to + 1];
  }
  return /^(\.|->)$/.test(list.text(to)) ? accessAt(list, from, to + 1) : undefined;
}

/** The access whose member starts at an index. */
export function accessAt(list: TokenList, from: number, start: number): Access {
  let name = list.text(start) === 'template' ? start + 1 : start;
  const first = name;
  while (list.text(afterName(list, name)) === '::') name = afterName(list, name) + 1;
  if (!list.isWord(name) || list.text(name) === 'operator' || list.text(name + 1) === '##') {
    throw new Withheld('the member is not named by a plain word');
  }
  const to = list.text(afterName(list, name)) === '(' ? afterName(list, name) : name + 1;
  const given = list.text(to) === '(' ? list.slice(to + 1, list.partner(to)) : undefined;
  const argumentCount = given && (given.length === 0 ? 0 : countArguments(list, to));
  return {
    list,
    from,
    to,
    member: { from: start, to },
    name: list.text(name),
    argumentCount,
    isQualified: name > first,
    mayBeBound: mayBeBound(list, from, to),
  };
}

function mayBeBound(list: TokenList, from: number, to: number): boolean {
  const before = list.text(from - 1);
  if (before === '&' || (before === '=' && list.text(from - 3).startsWith('&'))) return true;
  return /^[(,{]$/.test(before) && /^[),}]$/.test(list.text(to)) && !/^(if|while|switch)$/.test(list.text(from - 2));
}

function countArguments(list: TokenList, open: number): number {
  let count = 1;
  for (let i = open + 1; i < list.partner(open); i = Math.max(i, list.partner(i)) + 1) {
    const after = list.isWord(i) ? afterName(list, i) : i + 1;
    if (/^(\(|\{|::)$/.test(list.text(after)) && after > i + 1) i = after - 1;
    else if (list.text(i) === ',') count++;
  }
  return count;
}

/** Whether a `(` only groups an expression, rather than holding arguments or a condition. */
export function isGrouping(file: SourceFile, list: TokenList, open: number): boolean {
  const before = list.text(open - 1);
  if (list.isWord(open - 1)) return BEFORE_EXPRESSION.test(before) || list.text(open - 2) === 'define';
  if (!/^[)\]>]$/.test(before) || open === file.definitionAt(list.start(open))?.bodyRange.from) return true;
  const nodes = file.nodesAt(spanOf(list, { from: open, to: list.partner(open) + 1 }));
  return nodes.length > 0 && nodes.every(({ type }) => type === 'parenthesized_expression');
}

/** `subclass` is its name as it can be written at the access; `isInside` says that the access lies within it. */
export function rewriteAccess(
  plan: Plan,
  access: Access,
  route: Route,
  object: ObjectText,
  subclass: string,
  isInside = false,
): void {
  const { list, name, to } = access;
  const member = plan.textOf(list, access.member);
  const qualified = isInside ? member.replace(/^template\s+/, '') : `${subclass}::${member}`;
  if (route.kind === 'pointer' && givesDeclaredType(plan, access)) {
    throw new Withheld(`'decltype' would make a reference of '${name}' if a pointer to member reached it`);
  }
  if (route.kind === 'public') plan.replace(list, access, `${object.selecting}${member}`);
  else if (route.kind === 'static') plan.replace(list, access, qualified);
  else if (route.kind !== 'method') plan.replace(list, access, `(${object.selecting}*&${subclass}::${name})`);
  else {
    const startsLine = /[\r\n]/.test(plan.project.file(list.path).text.slice(list.end(to), list.start(to + 1)));
    const separator = access.argumentCount === 0 ? '' : startsLine || list.at(to + 1)?.spaced ? ',' : ', ';
    const callee = plan.protect(list, access.from, qualified);
    plan.replace(list, { from: access.from, to: to + 1 }, `${callee}(${object.argument}${separator}`);
  }
}

function givesDeclaredType({ project }: Plan, { list, from, to }: Access): boolean {
  if (list.text(from - 2) === 'decltype' && list.text(to) === ')') return true;
  if (!/^(return|=)$/.test(list.text(from - 1)) || list.text(to) !== ';') return false;
  const file = project.file(list.path);
  const start = file.definitionAt(list.start(from))?.bodyRange.from ?? file.regionAt(list.start(from)).from;
  return list.slice(start, from).some(({ text }, at, all) => text === 'decltype' && all[at + 2]?.text === 'auto');
}
