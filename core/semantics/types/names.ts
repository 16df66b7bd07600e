import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';

/** One step of a qualified name. */
export interface NamePart {
  readonly name: string;
  readonly node: SyntaxNode;
  /** The `template_argument_list`. */
  readonly arguments: SyntaxNode | undefined;
}

export interface QualifiedName {
  /** Whether it starts with `::`. */
  readonly isGlobal: boolean;
  readonly parts: readonly NamePart[];
}

const WORDS = /^(identifier|(type|field|namespace)_identifier|primitive_type|destructor_name|operator_name|decltype)$/;

export function fileOf(node: SyntaxNode): SourceFile {
  return (node.owner.source as SourceFile).project.file(node.path);
}

/** The name that a node spells, or nothing when it is no name. */
export function nameOf(node: SyntaxNode | null | undefined): QualifiedName | undefined {
  const parts: NamePart[] = [];
  return node && addParts(node, parts) ? { isGlobal: node.firstChild?.type === '::', parts } : undefined;
}

/** The last part of a name: `at` for `std::vector<T>::at`. */
export function lastNameOf(node: SyntaxNode | null | undefined): string | undefined {
  return nameOf(node)?.parts.at(-1)?.name;
}

function addParts(node: SyntaxNode, parts: NamePart[]): boolean {
  if (node.isMissing) return false;
  if (WORDS.test(node.type) || node.type === 'operator_cast') {
    parts.push({ name: spellingOf(node), node, arguments: undefined });
    return true;
  }
  if (/^template_(type|function|method)$/.test(node.type)) {
    const name = node.childForFieldName('name');
    if (!name) return false;
    parts.push({ name: spellingOf(name), node: name, arguments: node.childForFieldName('arguments') ?? undefined });
    return true;
  }
  if (!/^(qualified_identifier|dependent_name|dependent_type|nested_namespace_specifier)$/.test(node.type))
    return false;
  return node.namedChildren.every((child) => addParts(child, parts));
}

function spellingOf(node: SyntaxNode): string {
  if (node.type === 'operator_cast') return `operator ${node.childForFieldName('type')?.text}`;
  return node.children.length > 0 ? node.text.replace(/\s+/g, '') : node.text;
}
