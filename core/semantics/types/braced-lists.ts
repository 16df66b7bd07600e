// What a braced list initialises.
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { declarationsIn } from './declarations.js';
import { typeOfDeclaration, typeOfDescriptor } from './declared-types.js';
import { typeOf } from './expressions.js';
import { calleesOf, parameterTypesOf, returnTypeOf } from './functions.js';
import { constructorsOf, fieldsOf } from './traits.js';
import type { Type } from './type.js';

/**
 * The type of the member, element or capture that one item of an `initializer_list` or of a lambda's captures builds.
 * Absent where that is unknown, and for a constructor's argument, which builds no part of the object.
 */
export function partBuiltBy(item: SyntaxNode): Type | undefined {
  const { parent: list, lastNamedChild: value } = item;
  if (item.type === 'lambda_capture_initializer') {
    return item.firstChild?.type !== '&' && value ? typeOf(value).type : undefined;
  }
  const type = list?.type === 'initializer_list' ? typeBuiltBy(list) : undefined;
  if (!list || !type) return undefined;
  if (type.kind === 'array') return type.target;
  if (!type.definition) return isKnownAs(type.name, 'filledByList') ? type.arguments?.[0] : undefined;
  if (constructorsOf(type.definition).length > 0) return undefined;
  const fields = fieldsOf(type.definition);
  const designated = item.childForFieldName('designator')?.lastChild?.text;
  const field = designated ? fields.find(({ name }) => name === designated) : fields[list.namedChildren.indexOf(item)];
  const declared = field && typeOfDeclaration(field);
  return declared?.kind === 'dependent' ? typeOf(item).type : declared;
}

function typeBuiltBy(list: SyntaxNode): Type | undefined {
  const { parent } = list;
  switch (parent?.type) {
    case 'initializer_list':
      return partBuiltBy(list);
    case 'init_declarator': {
      const declared = parent.parent ? declarationsIn(parent.parent) : [];
      const declaration = declared.find(({ declarator }) => declarator?.parent === parent);
      return declaration && typeOfDeclaration(declaration);
    }
    case 'return_statement': {
      const owner = parent.closest(['function_definition', 'lambda_expression']);
      const declaration = owner && declarationsIn(owner).at(-1);
      return declaration ? returnTypeOf(declaration) : undefined;
    }
    case 'argument_list': {
      const [callee, overload] = parent.parent ? calleesOf(parent.parent) : [];
      const type = callee && !overload ? parameterTypesOf(callee)[parent.namedChildren.indexOf(list)] : undefined;
      return type && { ...type, reference: undefined };
    }
    case 'assignment_expression':
      return typeOf(parent.firstChild ?? parent).type;
    case 'compound_literal_expression':
      return typeOfDescriptor(parent.childForFieldName('type') ?? parent);
    default:
      return undefined;
  }
}
