// What one mention of a class does with it.
import type { SyntaxNode } from '../../syntax/node.js';
import type { Answer } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import type { ClassInfo } from '../types/classes.js';
import {
  type Declaration,
  declarationsIn,
  initializerOf,
  isClassSpecifier,
  layersOf,
  templateOf,
} from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { resolve } from '../types/lookup.js';
import { fileOf, nameOf } from '../types/names.js';
import { mayBeGivenObject, mayGetObject, mayYieldObject, passesMethod } from './indirect-construction.js';
import { wholeNameOf } from './mentions.js';

/** Whether it constructs the class, or else the alias or the derived class that it declares. */
export type ClassUse = Answer | Declaration;

const NAMES_ONLY =
  /^(destructor_name|field_initializer|friend_declaration|using_declaration|enumerator|namespace_definition)$/;
const DECLARES =
  /^(declaration|field_declaration|function_definition|type_definition|for_range_loop|(optional_|variadic_)?parameter_declaration)$/;

export function meaningOfMention(word: SyntaxNode, subject: ClassInfo): ClassUse[] {
  let node = wholeNameOf(word);
  if (onlyInspects(node)) return ['no'];
  if (node.field === 'scope' && node.parent)
    return [passesMethod(wholeNameOf(node.parent), subject) ? 'unknown' : 'no'];
  if (!/^(type_)?identifier$/.test(word.type)) return ['no'];
  if (node.field === 'name' && node.parent && isClassSpecifier(node.parent)) {
    node = node.parent;
    if (node.childForFieldName('body'))
      return node.field === 'type' ? declaredWith(node.parent as SyntaxNode, subject) : ['no'];
    if (node.field !== 'type') return ['no'];
  }
  const { parent, field } = node;
  if (!parent || parent.hasError) return ['unknown'];
  if (
    NAMES_ONLY.test(parent.type) ||
    field === 'declarator' ||
    field === 'name' ||
    parent.type === 'reference_declarator'
  )
    return ['no'];
  if (parent.type === 'base_class_clause') return [derivedBy(parent.parent as SyntaxNode)];
  if (field === 'type' && DECLARES.test(parent.type)) return declaredWith(parent, subject);
  if (parent.type === 'type_descriptor') return describedBy(parent);
  if (parent.type === 'new_expression') return ['yes'];
  return [field === 'function' || parent.type === 'compound_literal_expression' ? 'yes' : 'unknown'];
}

/** `sizeof` counts only where it is compared, since `malloc(sizeof(Sub))` makes room for one. */
function onlyInspects(node: SyntaxNode): boolean {
  for (
    let outer = node.parent;
    outer && !/^(compound_statement|field_declaration_list)$/.test(outer.type);
    outer = outer.parent
  ) {
    if (/^(static_assert_declaration|offsetof_expression|requires_clause)$/.test(outer.type)) return true;
    if (outer.type === 'call_expression' && isKnownAs(outer.firstChild?.text, 'inspectsType')) return true;
    if (outer.type === 'sizeof_expression' && /^[=!]=$/.test(outer.parent?.child(1)?.type ?? '')) return true;
    if (outer.type === 'template_argument_list' && outer.parent && isTrait(outer.parent)) return true;
  }
  return false;
}

/** The head of a specialisation, or a template that only gives a constant: `std::is_base_of_v<A, B>`, `Rank<A>::value`. */
function isTrait(template: SyntaxNode): boolean {
  const name = wholeNameOf(template.field === 'scope' && template.parent ? template.parent : template);
  const { parent, field } = name;
  if (field === 'name' && isClassSpecifier(parent)) return templateOf({ node: parent as SyntaxNode }) !== undefined;
  if (field === 'type' || field === 'function' || field === 'declarator' || parent?.type === 'base_class_clause')
    return false;
  const { declarations } = resolve(name);
  const isConstant = (each: Declaration) =>
    each.kind === 'enumerator' ||
    (each.kind === 'variable' &&
      typeOfDeclaration(each).kind === 'scalar' &&
      /^(true|false|number_literal)$/.test(initializerOf(each)?.type ?? ''));
  return declarations.length > 0 ? declarations.every(isConstant) : nameOf(name)?.parts[0]?.name === 'std';
}

function derivedBy(specifier: SyntaxNode): ClassUse {
  const derived = declarationsIn(specifier).find(({ kind }) => kind === 'class');
  // A macro may give the class any name, at any of its uses.
  const isInMacro = specifier.closest('snippet') || fileOf(specifier).definitionAt(specifier.start);
  return derived && !isInMacro ? derived : 'unknown';
}

function declaredWith(declaration: SyntaxNode, subject: ClassInfo): ClassUse[] {
  const declared = declarationsIn(declaration);
  const declarators = declaration.childrenForFieldName('declarator');
  if (declarators.length === 0) return [declaration.type.endsWith('parameter_declaration') ? 'unknown' : 'no'];
  return declarators.map((declarator) => {
    const own = declared.find(({ nameNode }) => declarator.contains(nameNode));
    const inner = declarator.type === 'init_declarator' ? declarator.firstChild : declarator;
    if (isIndirect(inner)) {
      const isParameter = declaration.type.endsWith('parameter_declaration');
      return (isParameter && mayBeGivenObject(declaration, subject)) || (own && mayGetObject(own, subject))
        ? 'unknown'
        : 'no';
    }
    if (declaration.type !== 'type_definition') return 'yes';
    return own && layersOf(inner).length === 1 && !declaration.closest('snippet') ? own : 'unknown';
  });
}

function describedBy(descriptor: SyntaxNode): ClassUse[] {
  if (isIndirect(descriptor.childForFieldName('declarator'))) return [mayYieldObject(descriptor) ? 'unknown' : 'no'];
  const { parent } = descriptor;
  return parent?.type === 'alias_declaration' && !parent.closest('snippet') ? declarationsIn(parent) : ['unknown'];
}

function isIndirect(declarator: SyntaxNode | null): boolean {
  const [outermost] = layersOf(declarator).filter(({ type }) => !/parenthesized|attributed/.test(type));
  return /(pointer|reference)_declarator$/.test(outermost?.type ?? '');
}
