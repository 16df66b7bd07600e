// Whether the code around an object of a subclass would do the same with an object of its base.
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, agreed, answerOf } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { functionAround } from '../position/enclosing.js';
import { parenthesized } from '../position/statement-expressions.js';
import { type ClassInfo, findMember } from '../types/classes.js';
import { declarationsIn, templateOf } from '../types/declarations.js';
import { typeOfDeclaration, typeOfDescriptor } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, overloadsFor, parametersOf, parameterTypesOf } from '../types/functions.js';
import { lookup } from '../types/lookup.js';
import { membersNamed } from '../types/members.js';
import { lastNameOf } from '../types/names.js';
import { type Type, UNKNOWN } from '../types/type.js';
import { castAt } from './cast.js';
import { isKindOf } from './relations.js';

/** Whether all that is asked of an expression, a subclass's object or a pointer to one, is to be of the base. */
export function isTakenAsBase(node: SyntaxNode, isPointer: boolean, subclass: ClassInfo): Answer {
  const whole = parenthesized(node);
  const { parent, field } = whole;
  const operator = parent?.childForFieldName('operator')?.type;
  const convertsTo = (type: Type) => isBaseType(type, isPointer, subclass);
  // A protected member can be reached only through the subclass.
  const leavesToBase = (...names: string[]) =>
    names.every(
      (name) =>
        membersNamed(subclass, name).length === 0 &&
        findMember(subclass, name).members.every(({ access }) => access === 'public'),
    );
  const cast = castAt(parent?.type === 'argument_list' ? parent.parent : parent);
  if (cast) {
    const type = typeOfDescriptor(cast.type);
    const answer = type.kind === 'void' ? 'yes' : convertsTo(type);
    return answer === 'unknown' && cast.style === 'dynamic_cast' ? 'yes' : answer;
  }
  switch (parent?.type) {
    case 'pointer_expression':
      if (operator === '*') return isPointer ? isTakenAsBase(parent, false, subclass) : 'unknown';
      return isPointer || overloadsAddressOf(subclass) ? 'unknown' : isTakenAsBase(parent, true, subclass);
    case 'lambda_capture_specifier':
      return 'yes';
    case 'for_range_loop':
      return field === 'right' ? answerOf(leavesToBase('begin', 'end')) : 'unknown';
    case 'subscript_expression':
      return isPointer ? 'unknown' : answerOf(leavesToBase('operator[]'));
    case 'binary_expression': {
      const other = parent.childForFieldName(field === 'left' ? 'right' : 'left');
      if (!isPointer || !other || !/^[=!]=$/.test(operator ?? '')) break;
      return isNullTest(whole) ? 'yes' : convertsTo(typeOf(other).type);
    }
    case 'return_statement': {
      const owner = functionAround(parent);
      const declared = owner?.type === 'function_definition' ? declarationsIn(owner).at(-1) : undefined;
      if (owner?.childForFieldName('type')?.type === 'placeholder_type_specifier') return 'no';
      return declared ? convertsTo(typeOfDeclaration(declared).target ?? UNKNOWN) : 'unknown';
    }
    case 'init_declarator': {
      const holder =
        parent.parent && declarationsIn(parent.parent).find(({ declarator }) => declarator?.parent === parent);
      if (parent.parent?.childForFieldName('type')?.type === 'placeholder_type_specifier') return 'no';
      return holder ? convertsTo(typeOfDeclaration(holder)) : 'unknown';
    }
    case 'assignment_expression':
      return isPointer && field === 'right' && parent.firstChild
        ? convertsTo(typeOf(parent.firstChild).type)
        : 'unknown';
    case 'argument_list':
      if (isKnownAs(parent.parent?.firstChild?.text, 'discards')) return 'yes';
      if (isPointer && isNullTest(whole)) return 'yes';
      return agreed(parameterTypesAt(whole, subclass).map(convertsTo));
  }
  return isPointer && isNullTest(whole) ? 'yes' : 'unknown';
}

/** Whether a pointer is only tested for null. */
export function isNullTest(pointer: SyntaxNode): boolean {
  const { parent, field } = parenthesized(pointer);
  const operator = parent?.childForFieldName('operator')?.type ?? '';
  if (/^[=!]=$/.test(operator))
    return !!parent?.namedChildren.some(({ type, text }) => type === 'null' || text === '0');
  if (parent?.type === 'argument_list') return isKnownAs(parent.parent?.firstChild?.text, 'asserts');
  return field === 'condition' || parent?.type === 'condition_clause' || /^(!|&&|\|\||not|and|or)$/.test(operator);
}

export function overloadsAddressOf(definition: ClassInfo): boolean {
  return findMember(definition, 'operator&').members.some((each) => parametersOf(each).length === 0);
}

function isBaseType(type: Type, isPointer: boolean, subclass: ClassInfo): Answer {
  const referred = isPointer ? (type.kind === 'pointer' && !type.reference && type.target) || UNKNOWN : type;
  if (subclass.is(referred.definition)) return 'no';
  return (isPointer && referred.kind === 'void') || isKindOf(subclass.type, referred) ? 'yes' : 'unknown';
}

/** What each function that a call may reach takes an argument as. The subclass's namespace and friends count too. */
function parameterTypesAt(argument: SyntaxNode, subclass: ClassInfo): Type[] {
  const call = argument.parent?.parent;
  if (call?.type !== 'call_expression') return [];
  const name = call.firstChild?.type === 'identifier' ? lastNameOf(call.firstChild) : undefined;
  const callees = calleesOf(call);
  const isFriend = subclass.members.friends.some(({ tokens }) => tokens.some(({ text }) => text === name));
  if (callees.length === 0 || isFriend) return [];
  const nearby = name ? overloadsFor(lookup(name, subclass.node).declarations, call) : [];
  const position = argument.parent?.namedChildren.indexOf(argument) ?? -1;
  return [...callees, ...nearby].map((each) =>
    templateOf(each) ? UNKNOWN : (parameterTypesOf(each)[position] ?? UNKNOWN),
  );
}
