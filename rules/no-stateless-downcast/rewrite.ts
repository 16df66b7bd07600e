// The fix that leaves no cast to the subclass.

import {
  callsAround,
  type Declaration,
  type Downcast,
  enclosingClassOf,
  isConstMethod,
  isLocal,
  lookup,
  type Token,
  type Treatment,
  templateOf,
  treatmentOf,
} from '../../core/api.js';
import { type Access, accessOn, rewriteAccess } from './accesses.js';
import { accessesOf, declaresConst, localHolding, retypeLocal } from './locals.js';
import { convertMethods } from './methods.js';
import { operandFor, subclassName } from './operand.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointerWithin, isStatic, type Route, routeOf } from './routes.js';

export function removeCast(plan: Plan, downcast: Downcast): void {
  const { file, cast } = downcast.candidate;
  const access = accessOn(file, cast.list, cast);
  const local = access ? undefined : localHolding(downcast);
  if (!access && !local) throw new Withheld('the result of the cast escapes, so its uses cannot be followed');
  const accesses = local ? accessesOf(local, downcast) : [access as Access];
  const isConst = downcast.target.isConst || (!!local && declaresConst(local));
  const routes = accesses.map((each) =>
    checkedRoute(plan, { ...downcast, target: { ...downcast.target, isConst } }, each),
  );
  const subclass = subclassName(plan, downcast);
  if (routes.every(({ kind }) => kind === 'public')) checkStaysUsed(downcast);
  if (local) rewriteThroughLocal(plan, downcast, local, accesses, routes, subclass);
  else rewriteAtCast(plan, downcast, access as Access, routes[0] as Route, subclass);
  convertMethods(plan, routes);
}

function checkedRoute(plan: Plan, downcast: Downcast, access: Access): Route {
  const { target, wrongObject, candidate, source, relation, definition, operandNode } = downcast;
  if (candidate.enclosing?.parameters?.includes(access.name))
    throw new Withheld('the member is an argument of the macro');
  if (plan.project.has('macro', access.name)) plan.doubts(`'${access.name}' may be a macro`);
  const around = enclosingClassOf(operandNode);
  const isOutside =
    !candidate.enclosing &&
    !definition.is(around) &&
    !around?.node.closest(['field_declaration_list', 'compound_statement']);
  const isBelow = relation === 'ancestor' && wrongObject;
  const route = routeOf(plan, target, { ...access, isOutside }, isBelow ? source : undefined);
  if (route.kind === 'static')
    throw new Withheld(`'${access.name}' is static: name it through the class, with no object`);
  if (route.kind === 'pointer' && definition.is(around)) checkPointerWithin(definition, access.name);
  const hasArguments = access.member.to - access.member.from > 1 && !access.isQualified;
  if (hasArguments && route.kind === 'method' && !route.methods.some(templateOf))
    throw new Withheld('the member is not named by a plain word');
  return route;
}

/** A local alias that nothing names draws a warning. */
function checkStaysUsed({ candidate: { cast }, operandNode }: Downcast): void {
  const name = cast.list.text(cast.name);
  if (lookup(name, operandNode).declarations.some((each) => each.kind === 'alias' && isLocal(each))) {
    throw new Withheld(`the alias '${name}' would be left unused`);
  }
}

function rewriteAtCast(plan: Plan, downcast: Downcast, access: Access, route: Route, subclass: string): void {
  const { isPointer, operand, target } = downcast;
  const changesCategory = !isPointer && (target.reference === 'rvalue') === (operand.category === 'lvalue');
  if (route.kind === 'method') {
    const takesConst = route.methods.every((each) => isStatic(each) || isConstMethod(each));
    if (!isPointer && !takesConst && operand.category && operand.category !== 'lvalue') {
      throw new Withheld(`the operand is a temporary, which '${access.name}' could not take by reference`);
    }
    checkOrder(plan, downcast, access);
  } else if (
    changesCategory &&
    operand.category &&
    (access.argumentCount === undefined || target.reference === 'rvalue')
  ) {
    throw new Withheld('the cast also changes whether the member is moved from');
  }
  rewriteAccess(plan, access, route, operandFor(plan, downcast, [route]), subclass);
}

/** An object is evaluated before a method's arguments, but a first argument need not be. */
function checkOrder(plan: Plan, { candidate, operandNode, isPointer }: Downcast, { list, to, name }: Access): void {
  const given = list.slice(to + 1, list.partner(to));
  const hasEffect = (tokens: readonly { text: string; kind: string }[]) =>
    tokens.some(
      ({ text }, index) => /^(\+\+|--|[-+*/|&^]?=)$/.test(text) || (text === '(' && tokens[index - 1]?.kind === 'word'),
    );
  const isShared = ({ text, kind }: { text: string; kind: string }) =>
    kind === 'word' &&
    (candidate.operand.some((token) => token.text === text) ||
      lookup(text, operandNode).declarations.some((each) => /^(variable|field)$/.test(each.kind) && !isLocal(each)));
  const isFixed = isFixedAgainst(candidate.operand.map(({ text }) => text).join(' '), isPointer, given);
  const mayInterfere = hasEffect(candidate.operand)
    ? hasEffect(given) || given.some(isShared)
    : !isFixed && hasEffect(given) && given.some(isShared);
  if (mayInterfere) plan.doubts(`the operand may now be evaluated after the arguments of '${name}'`);
}

/** A variable's address never changes, and a pointer does not while the arguments only look through it. */
function isFixedAgainst(operand: string, isPointer: boolean, given: readonly Token[]): boolean {
  const [, mark = '', name] = /^(?:\( )?(?:([*&]) )?(\w+)(?: \))?$/.exec(operand) ?? [];
  if (!name || mark === (isPointer ? '&' : '')) return !!name;
  const around = (at: number) => [-2, -1, 1].map((step) => given[at + step]?.text ?? '').join(' ');
  return given.every(({ text }, at) => text !== name || / ->$| \* [^+-]*$|^> \( \)$/.test(around(at)));
}

function rewriteThroughLocal(
  plan: Plan,
  downcast: Downcast,
  local: Declaration,
  accesses: Access[],
  routes: Route[],
  subclass: string,
): void {
  const { isPointer, operand } = downcast;
  if (!isPointer && operand.category !== 'lvalue' && (operand.category || downcast.target.reference === 'rvalue')) {
    throw new Withheld(`'${local.name}' is bound to a temporary`);
  }
  if (downcast.target.reference === 'rvalue') throw new Withheld(`'${local.name}' is an rvalue reference`);
  retypeLocal(
    plan,
    local,
    downcast,
    operandFor(plan, downcast, routes, declaresConst(local) || !!downcast.target.isConst),
  );
  const { name } = local;
  const object = isPointer
    ? { selecting: `${name}->`, argument: `*${name}` }
    : { selecting: `${name}.`, argument: name };
  accesses.forEach((access, index) => {
    const route = routes[index] as Route;
    if (route.kind !== 'public') rewriteAccess(plan, access, route, object, subclass);
  });
}

/** A macro that turns its argument into a string would then make another. Assertions only print theirs. */
export function checkStringified(plan: Plan): void {
  for (const { path, start } of plan.edits) {
    const file = plan.project.file(path);
    const { code } = file.tokens;
    const names = file.tokens.directiveAt(start)
      ? []
      : callsAround(code, code.indexAt(start)).map((call) => code.text(call));
    const stringifies = (name: string) =>
      !/assert|check|expect|require|verify/i.test(name) &&
      plan.project
        .definitionsOf(name)
        .some((each) => each.parameters?.some((parameter) => isSpelled(treatmentOf(each, parameter))));
    const macro = names.find(stringifies);
    if (macro) plan.doubts(`'${macro}' turns its argument into a string, which would change`);
  }
}

function isSpelled({ stringified, spelledAsWritten }: Treatment): boolean {
  return stringified || spelledAsWritten;
}
