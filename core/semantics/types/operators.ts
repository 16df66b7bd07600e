import type { SyntaxNode } from '../../syntax/node.js';
import { agreed, type Budget } from '../answer.js';
import { findMember } from './classes.js';
import { commonType, typeOfDescriptor } from './declared-types.js';
import { methodResultOf, resultOf, typeOf, UNKNOWN_VALUE, type Value } from './expressions.js';
import { decayed, pointerTo, scalar, type Type, UNKNOWN, unqualified } from './type.js';

const RANKS = [
  'int',
  'unsigned',
  'long',
  'unsigned long',
  'long long',
  'unsigned long long',
  'float',
  'double',
  'long double',
];

/** @internal Literals, and the other expressions whose type no operand decides. */
export function literalValueOf(node: SyntaxNode, budget: Budget): Value | undefined {
  const written = () => {
    const type = node.childForFieldName('type');
    return type ? typeOfDescriptor(type, budget) : UNKNOWN;
  };
  switch (node.type) {
    case 'number_literal':
      return resultOf(scalar(typeOfNumber(node.text.toLowerCase())));
    case 'char_literal':
      return resultOf(scalar('char'));
    case 'true':
    case 'false':
      return resultOf(scalar('bool'));
    case 'null':
      return resultOf(scalar('nullptr_t'));
    case 'string_literal':
    case 'raw_string_literal':
    case 'concatenated_string':
      return resultOf({
        kind: 'array',
        target: { ...scalar('char'), isConst: true },
        isConst: true,
        reference: 'lvalue',
      });
    case 'sizeof_expression':
    case 'alignof_expression':
    case 'offsetof_expression':
      return resultOf(scalar('size_t'));
    case 'lambda_expression':
      return resultOf({ kind: 'class', name: `lambda at ${node.start}` });
    case 'delete_expression':
      return resultOf({ kind: 'void' });
    case 'new_expression':
      return resultOf(pointerTo(written()));
    case 'cast_expression':
    case 'compound_literal_expression':
      return resultOf(written());
    default:
      return undefined;
  }
}

function typeOfNumber(text: string): string {
  const isFloating = /^[-+]?0x/.test(text) ? text.includes('p') : /[.e]/.test(text);
  if (isFloating) return text.endsWith('f') ? 'float' : text.endsWith('l') ? 'long double' : 'double';
  const suffix = /[ul]*$/.exec(text)?.[0] ?? '';
  const size = ['', 'long', 'long long'][suffix.replace('u', '').length];
  return `${suffix.includes('u') ? 'unsigned ' : ''}${size}`.trim() || 'int';
}

const isBuiltIn = ({ kind }: Type) => kind === 'scalar' || kind === 'enum' || kind === 'pointer' || kind === 'array';

/** @internal */
export function operatorValueOf(node: SyntaxNode, budget: Budget): Value {
  const of = (child: SyntaxNode | null) => (child ? typeOf(child, budget) : UNKNOWN_VALUE);
  const operand = (field: string) => of(node.childForFieldName(field));
  const operator = node.childForFieldName('operator')?.type ?? '';
  switch (node.type) {
    case 'parenthesized_expression':
    case 'extension_expression':
      return of(node.lastNamedChild);
    case 'comma_expression':
      return operand('right');
    case 'condition_clause':
      return operand('value');
    case 'subscript_expression':
      return elementOf(operand('argument').type, 'operator[]', budget);
    case 'pointer_expression': {
      const { type } = operand('argument');
      if (operator === '*') return elementOf(type, 'operator*', budget);
      const isOverloaded = type.definition && findMember(type, 'operator&', budget).members.length > 0;
      return resultOf(isOverloaded ? UNKNOWN : pointerTo(type));
    }
    case 'unary_expression': {
      const { type } = operand('argument');
      if (operator === '!' || operator === 'not')
        return resultOf(isBuiltIn(type) || !type.definition ? scalar('bool') : negationOf(type, budget));
      return resultOf(type.kind === 'scalar' ? arithmetic(type, type) : UNKNOWN);
    }
    case 'update_expression': {
      const value = operand('argument');
      if (!isBuiltIn(value.type)) return resultOf(UNKNOWN);
      return node.firstChild?.field === 'operator' ? value : resultOf(unqualified(value.type));
    }
    case 'assignment_expression': {
      const value = operand('left');
      return isBuiltIn(value.type) || operator === '=' ? value : resultOf(UNKNOWN);
    }
    case 'binary_expression':
      return binaryResult(node, operator, operand('left').type, operand('right').type);
    case 'conditional_expression':
      return eitherOf(
        operand(node.childForFieldName('consequence') ? 'consequence' : 'condition'),
        operand('alternative'),
      );
    default:
      return UNKNOWN_VALUE;
  }
}

function negationOf(type: Type, budget: Budget): Type {
  return findMember(type, 'operator!', budget).members.length > 0
    ? methodResultOf(type, 'operator!', budget)
    : scalar('bool');
}

function elementOf(type: Type, operator: string, budget: Budget): Value {
  if (type.kind !== 'pointer' && type.kind !== 'array') return resultOf(methodResultOf(type, operator, budget));
  const { target = UNKNOWN } = type;
  return resultOf({
    ...target,
    isConst: target.isConst || (type.kind === 'array' && type.isConst),
    reference: 'lvalue',
  });
}

/** The usual arithmetic conversions. Where a typedef's width decides, the result is a scalar with no name. */
function arithmetic(left: Type, right: Type): Type {
  const rankOf = ({ name = '' }: Type) =>
    /^(bool|(unsigned |signed )?(char|short))$/.test(name) ? 0 : RANKS.indexOf(name);
  const ranks = [rankOf(left), rankOf(right)];
  return ranks.includes(-1) ? { kind: 'scalar' } : scalar(RANKS[Math.max(...ranks)] as string);
}

function binaryResult(node: SyntaxNode, operator: string, left: Type, right: Type): Value {
  // A view shows the parser `.*` and `->*` as another operator.
  if (/^(\.|->)\*/.test(node.childForFieldName('operator')?.text ?? '') || operator === '<=>') return resultOf(UNKNOWN);
  if (/^([=!<>]=|[<>]|&&|\|\||and|or|not_eq)$/.test(operator)) return resultOf(scalar('bool'));
  if (!isBuiltIn(left) || !isBuiltIn(right) || left.kind === 'enum' || right.kind === 'enum') return resultOf(UNKNOWN);
  const pointers = [left, right].map(decayed).filter(({ kind }) => kind === 'pointer');
  if (pointers.length > 0) return resultOf(pointers.length === 2 ? scalar('ptrdiff_t') : (pointers[0] as Type));
  return resultOf(arithmetic(left, operator === '<<' || operator === '>>' ? left : right));
}

function eitherOf(a: Value, b: Value): Value {
  const same = commonType([a.type, b.type]);
  if (a.category === b.category && a.category !== 'prvalue' && (same.name || same.target)) {
    return { type: same, category: a.category, isBitField: agreed([a.isBitField, b.isBitField]) };
  }
  const types = [a.type, b.type].map(decayed).filter(({ name }) => name !== 'nullptr_t');
  if (types.length === 2 && types.every(({ kind }) => kind === 'scalar')) return resultOf(arithmetic(a.type, b.type));
  return a.category === 'prvalue' || b.category === 'prvalue' ? resultOf(commonType(types)) : UNKNOWN_VALUE;
}
