// Methods that only hand their call on.

import type { SyntaxNode } from '../../syntax/node.js';
import { findMember } from '../types/classes.js';
import { declarationsIn, hasSpecifier, templateOf } from '../types/declarations.js';
import {
  arityOf,
  definitionsOfFunction,
  functionBodyOf,
  mayHaveSameSignature,
  parametersOf,
  parameterTypesOf,
  returnTypeOf,
} from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import type { Member } from '../types/members.js';
import { nameOf } from '../types/names.js';
import { isSameType, type Type } from '../types/type.js';
import { forwardedName } from './additions.js';
import { areSameMembers } from './inherited.js';
import { usesOfLocal } from './variables.js';

/** The call that is all of a method's body. */
function soleCallOf(method: Member) {
  const [statement, ...rest] = functionBodyOf(method)?.namedChildren ?? [];
  const call = rest.length === 0 ? statement?.firstNamedChild : undefined;
  if (call?.type !== 'call_expression') return undefined;
  return {
    callee: call.childForFieldName('function'),
    given: call.childForFieldName('arguments')?.namedChildren ?? [],
  };
}

export function parameterNamesOf(method: Member): (string | undefined)[] {
  return parametersOf(method).map((node) => declarationsIn(node).at(-1)?.name);
}

/** `Base::f` for `int f(int n) { return Base::f(n); }`, when `using Base::f;` would do exactly the same. */
export function forwardedMemberOf(method: Member, base: Type): string | undefined {
  const { callee, given = [] } = soleCallOf(method) ?? {};
  const parts = nameOf(callee)?.parts ?? [];
  if (!callee || parts.length < 2 || parts.at(-1)?.name !== method.name || method.macro || templateOf(method))
    return undefined;
  const [hidden, ...others] = findMember(base, method.name).members;
  if (hidden?.kind !== 'function' || others.length > 0 || hidden.access === 'public' || hasSpecifier(hidden, 'static'))
    return undefined;
  if (!areSameMembers([hidden], resolve(callee).declarations)) return undefined;
  const { least, most } = arityOf(method);
  const [own, theirs] = [method, hidden].map((each) => [returnTypeOf(each), ...parameterTypesOf(each)]) as [
    Type[],
    Type[],
  ];
  const isAlike = own.every(
    (type, index) =>
      theirs[index] && isSameType(type, theirs[index]) === 'yes' && type.reference === theirs[index].reference,
  );
  const forwards = given.map(forwardedName).join() === parameterNamesOf(method).join();
  return least === most && isAlike && forwards && mayHaveSameSignature(method, hidden) ? callee.text : undefined;
}

/** Whether a method only hands `*this` and its parameters to the static function of the same name. */
export function forwardsToStatic(method: Member): boolean {
  const { callee, given = [] } = soleCallOf(method) ?? {};
  const [object, ...rest] = given;
  const isWhole = rest.map(forwardedName).join() === parameterNamesOf(method).join();
  return (
    nameOf(callee)
      ?.parts.map(({ name }) => name)
      .join() === method.name &&
    object?.text === '*this' &&
    isWhole
  );
}

/** Whether a function assigns from one of its parameters by name, which shows that the parameter can be copied. */
export function isCopiedIn(method: Member, position: number): boolean {
  const isCopy = ({ field, parent }: SyntaxNode) => field === 'right' && parent?.child(1)?.type === '=';
  return definitionsOfFunction(method).some((each) => {
    const parameter = parametersOf(each)
      .slice(position, position + 1)
      .flatMap(declarationsIn)
      .at(-1);
    return !!parameter && !!usesOfLocal(parameter)?.some(isCopy);
  });
}
