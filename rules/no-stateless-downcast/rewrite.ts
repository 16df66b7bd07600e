// The fix that leaves no cast to the subclass.
import {
  accessOn,
  type Declaration,
  type Downcast,
  enclosingClassOf,
  givesDeclaredType,
  isOnlyAssignedTo,
  localHolding,
  type Member,
  type MemberAccess,
  orderMatters,
  type SyntaxNode,
  type Type,
  typeOf,
  withMacrosExpanded,
} from '../../core/api.js';
import { rewriteAccess } from './accesses.js';
import { checkMacrosAround } from './in-macros.js';
import { accessesOf, declaresConst, retypeLocal } from './locals.js';
import { convertMethods, takingConstObject } from './methods.js';
import { operandFor } from './operand.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointerWithin, type Route, routeOf } from './routes.js';
import { pointerTypeAt, subclassName, usesLocalAlias } from './type-names.js';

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
  const around = enclosingClassOf(cast.node);
  const isNested = around?.node.closest(['field_declaration_list', 'compound_statement']);
  const isOutside = !enclosing && !definition.is(around) && !isNested;
  const actual = downcast.relation === 'ancestor' ? downcast.wrongObject?.type : undefined;
  const pointerTypeOf = (method: Member, owner: Type) => pointerTypeAt(downcast, method, owner);
  const route = routeOf(plan, { ...target, isConst }, access, { isOutside, actual, pointerTypeOf });
  if (route.kind === 'static') throw new Withheld(`'${name}' is static: name it through the class, with no object`);
  const isWholeMacro = route.kind === 'pointer' && access.node.parent?.type === 'snippet';
  const typed =
    isWholeMacro && enclosing?.uses.find((use) => use.enclosing || use.file.nodesAt(use).some(givesDeclaredType));
  if (typed) plan.doubts(`a use of '${typed.name}' may take the declared type of '${name}'`, typed);
  if (route.kind === 'pointer' && definition.is(around)) checkPointerWithin(definition, name);
  return route;
}

function rewriteAtCast(plan: Plan, downcast: Downcast, access: MemberAccess): Route {
  const { isPointer, operand, target, source, cast } = downcast;
  const found = checkedRoute(plan, downcast, access, target.isConst || source.isConst);
  const route = source.isConst && !target.isConst && found.kind === 'method' ? takingConstObject(plan, found) : found;
  const isRvalue = !isPointer && operand.category !== 'lvalue';
  if (isRvalue && !operand.category) plan.doubtsType('the operand is not shown to be an lvalue', cast.operand);
  if (route.kind === 'method') {
    if (isRvalue && operand.category && !route.onlyReads)
      throw new Withheld(`the operand is a temporary, which '${access.name}' could not take by reference`);
    checkOrder(plan, cast.operand, isPointer, access);
  } else if (!isPointer && operand.category && (target.reference === 'rvalue') !== isRvalue) {
    if (!access.arguments || target.reference === 'rvalue')
      throw new Withheld('the cast also changes whether the member is moved from');
    plan.doubtsType(`'${access.name}' may do something else on a temporary`, access.node);
  }
  const isChoice = withMacrosExpanded(cast.operand)
    .root.descendantsOfType('conditional_expression')
    .some((each) => typeOf(each).type.kind !== 'pointer' && typeOf(each).type.kind !== 'scalar');
  if (route.kind === 'pointer' && isChoice)
    plan.doubts("GCC applies a pointer to member to a copy of what '?:' chooses", cast.operand);
  if (route.kind === 'public' && isOnlyAssignedTo(cast.operand))
    plan.doubts('a compiler would see that the object is set but never read, and warn', access.node);
  const subclass = subclassName(plan, downcast);
  rewriteAccess(plan, access, route, operandFor(plan, downcast, [route]), subclass);
  return route;
}

/** An object is evaluated before a method's arguments, but a first argument need not be. */
function checkOrder(
  plan: Plan,
  object: SyntaxNode,
  isPointer: boolean,
  { name, arguments: given }: MemberAccess,
): void {
  if (given && orderMatters(object, isPointer, given) !== 'no')
    plan.doubts(`the object may now be evaluated after the arguments of '${name}'`, given);
}

function rewriteThroughLocal(plan: Plan, downcast: Downcast, local: Declaration): Route[] {
  const { isPointer, operand, target, base, cast } = downcast;
  const { name } = local;
  const { accesses, isUsedWhole } = accessesOf(local, downcast);
  const isConst = target.isConst || declaresConst(local);
  const routes = accesses.map((each) => checkedRoute(plan, downcast, each, isConst));
  const subclass = subclassName(plan, downcast);
  if (!isPointer && operand.category !== 'lvalue' && (operand.category || target.reference === 'rvalue'))
    throw new Withheld(`'${name}' is bound to a temporary`);
  if (target.reference === 'rvalue') throw new Withheld(`'${name}' is an rvalue reference`);
  if (!isPointer && !operand.category) plan.doubtsType('the operand is not shown to be an lvalue', cast.operand);
  // The local's own declaration says whether the object is `const`, whatever its uses need.
  const needs: Route = {
    kind: 'public',
    owner: isUsedWhole ? base : downcast.source,
    dependsOnConst: false,
    onlyReads: isConst,
  };
  checkMacrosAround(plan, cast.node);
  retypeLocal(
    plan,
    local,
    downcast,
    operandFor(plan, downcast, [...routes.map((each) => ({ ...each, onlyReads: isConst })), needs], isConst),
  );
  const object = isPointer
    ? { selecting: `${name}->`, argument: `*${name}` }
    : { selecting: `${name}.`, argument: name };
  accesses.forEach((access, index) => {
    const route = routes[index] as Route;
    if (route.kind === 'method')
      checkOrder(plan, access.node.firstChild ?? access.node, access.node.child(1)?.type === '->', access);
    if (route.kind !== 'public') rewriteAccess(plan, access, route, object, subclass);
  });
  return routes;
}
