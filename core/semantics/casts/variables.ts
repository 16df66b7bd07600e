// What may come between a variable's declaration and a cast of it.
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { callsKnown } from '../flow/calls.js';
import { parenthesized } from '../position/statement-expressions.js';
import { type Declaration, isLocal, isSameDeclaration } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, parameterTypesOf } from '../types/functions.js';
import { lookup, resolve } from '../types/lookup.js';
import { fileOf } from '../types/names.js';
import type { Type } from '../types/type.js';
import { castAt } from './cast.js';
import { macroSupplying } from './macro-arguments.js';
import { leafAt, tokensWithin } from './mentions.js';

/** A tree takes one branch of each `#if`, and another may declare the local otherwise. */
export function holdsInEveryBranch(variable: Declaration, use: SyntaxNode): boolean {
  if (!isLocal(variable)) return true;
  const { tokens } = fileOf(variable.node);
  const declared = tokens.branchAt(variable.nameNode.start);
  let branch = tokens.branchAt(use.start);
  while (branch && branch !== declared) branch = branch.conditional.parent;
  return branch === declared;
}

/** The statement, block or function in which a local or a parameter can be named. */
export function scopeOfLocal({ kind, node }: Declaration): SyntaxNode | undefined {
  if (node.type === 'for_range_loop') return node;
  if (kind === 'parameter')
    return node.closest(['function_definition', 'lambda_expression', 'catch_clause']) ?? undefined;
  const isInHead = /^(condition_clause|init_statement|for_statement)$/.test(node.parent?.type ?? '');
  const heads = ['if_statement', 'while_statement', 'switch_statement', 'for_statement', 'for_range_loop'];
  return node.closest(isInHead ? heads : ['compound_statement', 'snippet']) ?? undefined;
}

/** The nodes that name a local, in every `#if` branch. Absent if one has no tree, or a macro may supply one. */
export function usesOfLocal(variable: Declaration): SyntaxNode[] | undefined {
  return fileOf(variable.node).project.memo(findUses, variable);
}

function findUses(variable: Declaration, project: Project): SyntaxNode[] | undefined {
  const { name, nameNode } = variable;
  const scope = scopeOfLocal(variable);
  if (!scope || macroSupplying(project, name, scope)) return undefined;
  const isSnippet = scope.owner instanceof Snippet;
  // A local that a macro's use declares is named by the code after that use, which is in another tree.
  if (isSnippet && scope.type === 'snippet') return undefined;
  const leaves = isSnippet
    ? scope
        .descendantsOfType(['identifier', 'type_identifier'])
        .filter((each) => each.text === name && nameNode.precedes(each))
    : tokensWithin(project, scope).flatMap((each) =>
        each.text === name && each.start > nameNode.start ? [leafAt(project, each)] : [],
      );
  if (leaves.some((leaf) => !leaf || isMisread(leaf))) return undefined;
  return (leaves as SyntaxNode[]).filter((leaf) => {
    if (!/^(type_)?identifier$/.test(leaf.type) || leaf.parent?.type === 'qualified_identifier') return false;
    const { declarations } = lookup(name, leaf);
    const isInner = (each: Declaration) =>
      isLocal(each) && !isSameDeclaration(each, variable) && each.nameNode.start > nameNode.start;
    return declarations.length === 0 || !declarations.every(isInner);
  });
}

/** Whether a name stands in a statement such as `archive & size;`, which the grammar takes for a declaration. */
export function isMisread(name: SyntaxNode): boolean {
  const statement = name.parent?.type.endsWith('_declarator') ? name.parent.parent : name.parent;
  const type = statement?.type === 'declaration' ? statement.childForFieldName('type') : null;
  return !!type && resolve(type).declarations.some(({ kind }) => /^(variable|parameter|field|binding)$/.test(kind));
}

/** Whether `object` or `&object` is a local object that is named only on the left of assignments. */
export function isOnlyAssignedTo(operand: SyntaxNode): boolean {
  const [name] = operand.descendantsOfType('identifier');
  const [variable] = name ? lookup(name.text, name).declarations : [];
  if (variable?.kind !== 'variable' || !isLocal(variable) || variable.declarator?.type !== 'identifier') return false;
  const isAssignedTo = (use: SyntaxNode) => !!use.closest('assignment_expression')?.firstChild?.contains(use);
  return typeOfDeclaration(variable).kind === 'class' && !!usesOfLocal(variable)?.every(isAssignedTo);
}

/** `new (&storage) Sub` puts another object in a variable's place. */
export function isRebuilt({ name }: Declaration, use: SyntaxNode): boolean {
  const file = fileOf(use);
  return file.project.memo(placementsIn, file).has(name);
}

function placementsIn({ tokens: { code } }: SourceFile): Set<string> {
  const places = code.indexesOf('new').filter((index) => code.text(index + 1) === '(');
  return new Set(places.flatMap((index) => code.slice(index + 2, code.partner(index + 1)).map(({ text }) => text)));
}

/** Whether a condition before a use may look at the object that a local refers to, so that the use may never run. */
export function isTested(variable: Declaration, use: SyntaxNode): boolean {
  const uses = isLocal(variable) ? usesOfLocal(variable) : [];
  return !uses || uses.some((each) => each.start < use.start && looksInside(each) && isInCondition(each));
}

function looksInside(node: SyntaxNode): boolean {
  const { parent } = parenthesized(node);
  if (parent?.type === 'pointer_expression') return looksInside(parent);
  if (parent?.type !== 'argument_list') return parent?.type === 'field_expression';
  return !/^(static|reinterpret)_cast$/.test(castAt(parent.parent)?.style ?? '');
}

function isInCondition({ parent, field }: SyntaxNode): boolean {
  if (field === 'condition') return true;
  if (!parent || parent.type === 'compound_statement') return false;
  const isLogical = field === 'left' && /^(&&|\|\||and|or)$/.test(parent.child(1)?.type ?? '');
  return isLogical || isInCondition(parent);
}

/** Whether a local pointer, raw or smart, may be made to point elsewhere. */
export function mayBeRepointed(variable: Declaration): boolean {
  return usesOfLocal(variable)?.some(mayWriteTo) ?? true;
}

function mayWriteTo(use: SyntaxNode): boolean {
  const { parent, field } = parenthesized(use);
  const operator = parent?.childForFieldName('operator')?.type;
  const cast = castAt(parent?.type === 'argument_list' ? parent.parent : parent);
  if (cast) return typeOf(cast.node).category === 'lvalue';
  switch (parent?.type) {
    case 'field_expression':
      return operator === '.' && parent.lastChild?.text !== 'get';
    case 'pointer_expression':
      return operator === '&';
    case 'binary_expression':
      return operator === '>>';
    case 'assignment_expression':
      return field === 'left';
    case 'conditional_expression':
      return field !== 'condition' && mayWriteTo(parent);
    case 'init_declarator':
      return parent.firstChild?.type === 'reference_declarator';
    case 'argument_list':
      return !parent.parent || mayTakeByReference(parent.parent);
    default:
      return !/^(unary_expression|subscript_expression|sizeof_expression|delete_expression|condition_clause|return_statement|lambda_capture_specifier)$/.test(
        parent?.type ?? '',
      );
  }
}

function mayTakeByReference(call: SyntaxNode): boolean {
  if (callsKnown(call, 'pure')) return false;
  const callees = call.type === 'call_expression' ? calleesOf(call) : [];
  const isWritable = (type: Type) => !!type.reference && !type.isConst && !type.definition;
  return callees.length === 0 || callees.some((callee) => parameterTypesOf(callee).some(isWritable));
}
