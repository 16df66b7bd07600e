import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';

/** A name that a snippet declares. */
export interface Local {
  readonly name: SyntaxNode;
  readonly declaration: SyntaxNode;
  /** The node at whose end the name goes out of scope. For one that leaks, the snippet's root. */
  readonly scope: SyntaxNode;
  /** The `viewStart` from which the name is in scope. */
  readonly from: number;
}

const DECLARATIONS = [
  'declaration',
  'type_definition',
  'alias_declaration',
  'for_range_loop',
  'parameter_declaration',
  'optional_parameter_declaration',
  'lambda_capture_initializer',
  'enumerator',
  'struct_specifier',
  'class_specifier',
  'union_specifier',
  'enum_specifier',
];
const SCOPES = [
  'compound_statement',
  'for_statement',
  'for_range_loop',
  'if_statement',
  'while_statement',
  'switch_statement',
  'catch_clause',
  'lambda_expression',
  'function_definition',
  'field_declaration_list',
  'snippet',
];

/** The variables, parameters, types and enumerators declared under a node, in source order. Members are left out. */
export function localsIn(root: SyntaxNode): Local[] {
  return root.descendantsOfType(DECLARATIONS).flatMap((declaration) => {
    const isLoop = declaration.type === 'for_range_loop';
    const scope = isLoop ? declaration : (declaration.closest(SCOPES) ?? root);
    if (declaration.type.includes('parameter') && !/^(lambda|function|catch)/.test(scope.type)) return [];
    const late = isLoop || declaration.type === 'lambda_capture_initializer';
    const body = late ? scope.childForFieldName('body') : null;
    return namesOf(declaration).map((name) => ({ name, declaration, scope, from: body?.viewStart ?? name.viewEnd }));
  });
}

/** The local that an identifier refers to, if it is one of them. */
export function localNamed(locals: readonly Local[], identifier: SyntaxNode): Local | undefined {
  const { text, viewStart } = identifier;
  return locals.findLast(
    ({ name, from, scope }) =>
      name === identifier || (from <= viewStart && viewStart < scope.viewEnd && name.text === text),
  );
}

/** Whether a word that is spelt as a local stands where it can mean one: not as a member, or as the tag of another. */
export function canName(word: SyntaxNode, { declaration }: Local): boolean {
  const { parent } = word;
  const isTag = word.field === 'name' && !!parent?.type.endsWith('_specifier');
  const isMember =
    isKnownAs(word.closest('argument_list')?.previousSibling?.text, 'namesMember') &&
    parent?.type !== 'subscript_argument_list';
  return parent?.type !== 'qualified_identifier' && !isMember && (!isTag || declaration.type.endsWith('_specifier'));
}

/** The names under a node that refer to a local, less the one that declares it. */
export function referencesTo(local: Local, root: SyntaxNode): SyntaxNode[] {
  const names = root.descendantsOfType(['identifier', 'type_identifier']);
  return names.filter((node) => node !== local.name && localNamed([local], node));
}

function namesOf(declaration: SyntaxNode): SyntaxNode[] {
  const { type } = declaration;
  if (type.endsWith('_specifier') && !declaration.childForFieldName('body')) return [];
  if (type === 'lambda_capture_initializer') return declaration.childrenForFieldName('left');
  if (type === 'enumerator' || type === 'alias_declaration' || type.endsWith('_specifier')) {
    return declaration.childrenForFieldName('name');
  }
  return declaration.childrenForFieldName('declarator').flatMap(declaredBy);
}

function declaredBy(declarator: SyntaxNode): SyntaxNode[] {
  if (declarator.type === 'identifier' || declarator.type === 'type_identifier') return [declarator];
  if (declarator.type === 'structured_binding_declarator') return declarator.namedChildren;
  if (!declarator.type.endsWith('declarator') || declarator.type.startsWith('abstract')) return [];
  const inner = declarator.childForFieldName('declarator') ?? declarator.firstNamedChild;
  return inner ? declaredBy(inner) : [];
}
