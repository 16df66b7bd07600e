// The fix that leaves no cast to the subclass.
import {
  accessOn,
  type Declaration,
  type Downcast,
  enclosingClassOf,
  isConstMethod,
  localHolding,
  type MemberAccess,
  needsObject,
  orderMatters,
  type SyntaxNode,
} from '../../core/api.js';
import { rewriteAccess } from './accesses.js';
import { accessesOf, declaresConst, retypeLocal } from './locals.js';
import { convertMethods } from './methods.js';
import { operandFor, subclassName, usesLocalAlias } from './operand.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointerWithin, type Route, routeOf } from './routes.js';

export function removeCast(plan: Plan, downcast: Downcast): void {
  const access = accessOn(downcast.cast.node, downcast.isPointer);
  const local = access ? undefined : localHolding(downcast);
  if (!access && !local) throw new Withheld('the result of the cast escapes, so its uses cannot be followed');
  const routes = local
    ? rewriteThroughLocal(plan, downcast, local)
    : [rewriteAtCast(plan, downcast, access as MemberAccess)];
  if (routes.every(({ kind }) => kind === 'public') && usesLocalAlias(downcast))
    throw new Withheld(`the alias '${downcast.cast.typeName?.text}' would be left unused`);
  convertMethods(plan, routes);
}

function checkedRoute(plan: Plan, downcast: Downcast, access: MemberAccess, isConst: boolean | undefined): Route {
  const { target, enclosing, definition, cast } = downcast;
  const { name } = access;
  if (enclosing?.parameters?.includes(name)) throw new Withheld('the member is an argument of the macro');
  if (plan.project.definitionsOf(name).length > 0) plan.doubts(`'${name}' may be a macro`);
  const around = enclosingClassOf(cast.node);
  const isNested = around?.node.closest(['field_declaration_list', 'compound_statement']);
  const isOutside = !enclosing && !definition.is(around) && !isNested;
  const actual = downcast.relation === 'ancestor' && downcast.wrongObject ? downcast.source : undefined;
  const route = routeOf(plan, { ...target, isConst }, access, { isOutside, actual });
  if (route.kind === 'static') throw new Withheld(`'${name}' is static: name it through the class, with no object`);
  if (route.kind === 'pointer' && definition.is(around)) checkPointerWithin(definition, name);
  return route;
}

function rewriteAtCast(plan: Plan, downcast: Downcast, access: MemberAccess): Route {
  const { isPointer, operand, target, cast } = downcast;
  const route = checkedRoute(plan, downcast, access, target.isConst);
  const changesCategory = !isPointer && (target.reference === 'rvalue') === (operand.category === 'lvalue');
  if (route.kind === 'method') {
    const takesConst = route.methods.every((each) => !needsObject(each) || isConstMethod(each));
    if (!isPointer && !takesConst && operand.category && operand.category !== 'lvalue')
      throw new Withheld(`the operand is a temporary, which '${access.name}' could not take by reference`);
    // An object is evaluated before a method's arguments, but a first argument need not be.
    if (orderMatters(cast.operand, isPointer, access.arguments as SyntaxNode) !== 'no')
      plan.doubts(`the operand may now be evaluated after the arguments of '${access.name}'`);
  } else if (changesCategory && operand.category && (!access.arguments || target.reference === 'rvalue')) {
    throw new Withheld('the cast also changes whether the member is moved from');
  }
  const subclass = subclassName(plan, downcast);
  rewriteAccess(plan, access, route, operandFor(plan, downcast, [route]), subclass);
  return route;
}

function rewriteThroughLocal(plan: Plan, downcast: Downcast, local: Declaration): Route[] {
  const { isPointer, operand, target, base } = downcast;
  const { name } = local;
  const { accesses, isUsedWhole } = accessesOf(local, downcast);
  const isConst = target.isConst || declaresConst(local);
  const routes = accesses.map((each) => checkedRoute(plan, downcast, each, isConst));
  const subclass = subclassName(plan, downcast);
  if (!isPointer && operand.category !== 'lvalue' && (operand.category || target.reference === 'rvalue'))
    throw new Withheld(`'${name}' is bound to a temporary`);
  if (target.reference === 'rvalue') throw new Withheld(`'${name}' is an rvalue reference`);
  const asWhole: Route[] = isUsedWhole ? [{ kind: 'public', owner: base, dependsOnConst: true }] : [];
  retypeLocal(plan, local, downcast, operandFor(plan, downcast, [...routes, ...asWhole], isConst));
  const object = isPointer
    ? { selecting: `${name}->`, argument: `*${name}` }
    : { selecting: `${name}.`, argument: name };
  accesses.forEach((access, index) => {
    const route = routes[index] as Route;
    if (route.kind !== 'public') rewriteAccess(plan, access, route, object, subclass);
  });
  return routes;
}
