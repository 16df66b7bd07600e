import type { SyntaxNode } from '../../syntax/node.js';
import { type Declaration, initializerOf } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { standardTraitsOf } from '../types/standard-library.js';
import { fieldsOf } from '../types/traits.js';
import { isAutomatic } from './storage.js';

/** Whether a variable is shown to have a value at a place: it starts with one, or a statement on every way there assigns it. */
export function hasValueAt(variable: Declaration, place: SyntaxNode): boolean {
  if (variable.kind !== 'variable' || variable.node.type !== 'declaration') return true;
  if (variable.declarator?.parent?.contains(place) && initializerOf(variable)) return false;
  if (!isAutomatic(variable)) return true;
  // C lets a jump pass an initialiser.
  const mayEnter = (label: SyntaxNode) =>
    variable.node.precedes(label) &&
    label.start < place.start &&
    (label.type === 'labeled_statement' || !!label.closest('switch_statement')?.contains(variable.node));
  const labels = variable.node
    .closest('compound_statement')
    ?.descendantsOfType(['labeled_statement', 'case_statement']);
  if (labels?.some(mayEnter)) return false;
  if (initializerOf(variable)) return true;
  const type = typeOfDeclaration(variable);
  if (standardTraitsOf(type)?.isOwner || (type.definition && fieldsOf(type.definition).every(initializerOf)))
    return true;
  const assigns = (node: SyntaxNode | null) =>
    node?.type === 'assignment_expression' && node.firstChild?.text === variable.name && node.child(1)?.type === '=';
  for (let node: SyntaxNode | null = place; node && node !== variable.node.parent; node = node.parent) {
    if (node.parent?.type === 'for_statement' && assigns(node.parent.childForFieldName('initializer'))) return true;
    if (node.parent?.type !== 'compound_statement') continue;
    for (let before = node.previousNamedSibling; before; before = before.previousNamedSibling) {
      if (before.type === 'expression_statement' && assigns(before.firstNamedChild)) return true;
      if (/^(labeled|case)_statement$/.test(before.type)) return false;
    }
  }
  return false;
}
