// Rewrites `object.member`, at a cast, at the uses of a local that holds one, and in the body of a method.
import { givesDeclaredType, type MemberAccess } from '../../core/api.js';
import { checkMacrosAround } from './in-macros.js';
import { type Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';

/** The real object, as text in each of the forms that a rewrite needs. */
export interface ObjectText {
  /** With the `.` or `->` after it. */
  readonly selecting: string;
  /** As a function's argument. */
  readonly argument: string;
}

/** `subclass` is its name as it can be written at the access; `isInside` says that the access lies within it. */
export function rewriteAccess(
  plan: Plan,
  access: MemberAccess,
  route: Route,
  object: ObjectText,
  subclass: string,
  isInside = false,
): void {
  const { node, name, arguments: given } = access;
  checkMacrosAround(plan, node);
  const member = plan.textOf(access.member);
  const qualified = isInside ? member.replace(/^template\s+/, '') : `${subclass}::${member}`;
  if (route.kind === 'public') plan.replace(node, `${object.selecting}${member}`);
  else if (route.kind === 'static') plan.replace(node, qualified);
  else if (route.kind === 'method' && given) {
    const isSpaced = /\s/.test(plan.textOf(given)[1] ?? '');
    const separator = given.namedChildCount === 0 ? '' : isSpaced ? ',' : ', ';
    const head = { path: node.path, start: node.start, end: given.start + 1 };
    plan.replace(head, `${plan.protect(node, qualified)}(${object.argument}${separator}`);
  } else {
    if (givesDeclaredType(node))
      throw new Withheld(`'decltype' would make a reference of '${name}' if a pointer to member reached it`);
    const address = `&${subclass}::${name}`;
    const pointer =
      route.kind === 'pointer' && route.pointerType ? `static_cast<${route.pointerType}>(${address})` : address;
    const text = `${object.selecting}*${pointer}`;
    plan.replace(node, node.parent?.type === 'parenthesized_expression' ? text : `(${text})`);
  }
}
