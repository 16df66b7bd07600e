// What a call calls.
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs, isLibraryName, type Meaning } from '../known-names.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { type Declaration, initializerOf } from '../types/declarations.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, definitionsOfFunction, functionBodyOf, parametersOf } from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import { lastNameOf } from '../types/names.js';
import { standardNameOf } from '../types/standard-library.js';

/** A function or lambda whose code is in the project. */
export interface Callee {
  readonly declaration: Declaration;
  readonly parameters: readonly SyntaxNode[];
  readonly body: SyntaxNode;
}

/** The operands in a call's parentheses. */
export function operandsOfCall(call: SyntaxNode): SyntaxNode[] {
  return call.childForFieldName('arguments')?.namedChildren ?? [];
}

/** The `a.f` or `a->f` of a method's call. */
export function memberCalledBy(call: SyntaxNode): SyntaxNode | undefined {
  const callee = call.firstChild && unparenthesized(call.firstChild);
  return callee?.type === 'field_expression' ? callee : undefined;
}

/**
 * The name under which `known-names.ts` would list what a call calls: `rand`, `std::move`, or `.push_back` for a method
 * of a standard class. Absent when lookup finds the project's own.
 */
export function libraryNameOf(call: SyntaxNode): string | undefined {
  if (call.type !== 'call_expression' || !call.firstChild) return undefined;
  const member = memberCalledBy(call);
  if (!member) return libraryFunctionNamedBy(unparenthesized(call.firstChild));
  const { type } = typeOf(member.firstChild ?? member);
  const object = member.child(1)?.type === '->' ? type.target : type;
  return object && standardNameOf(object) ? `.${lastNameOf(member.lastChild)}` : undefined;
}

/** Old C code declares the library's functions for itself, so a bare prototype of a known name is the library's. */
function libraryFunctionNamedBy(callee: SyntaxNode): string | undefined {
  const { declarations, foreignName } = resolve(callee);
  const isPrototype = (each: Declaration) =>
    each.kind === 'function' &&
    isLibraryName(each.name) &&
    !each.node.closest(['namespace_definition', 'field_declaration_list']) &&
    definitionsOfFunction(each).length === 0;
  return foreignName ?? (declarations.every(isPrototype) ? declarations[0]?.name : undefined);
}

/** Whether a node calls a library's function of one of these kinds. */
export function callsKnown(call: SyntaxNode, ...meanings: Meaning[]): boolean {
  if (call.type !== 'call_expression') return false;
  // The spelling is tested first, since a lookup may open files.
  const member = memberCalledBy(call);
  const word = lastNameOf(member?.lastChild ?? call.firstChild);
  return isKnownAs(member ? `.${word}` : `std::${word}`, ...meanings) && isKnownAs(libraryNameOf(call), ...meanings);
}

/** The code of every function that a call may reach. None means unknown. An override may replace a virtual one's. */
export function codeCalledBy(call: SyntaxNode): Callee[] {
  const declared = calleesOf(call);
  if (declared.length > 0) return codeOf(declared);
  const variables = call.firstChild ? resolve(call.firstChild).declarations : [];
  return variables.flatMap((declaration) => {
    const lambda = initializerOf(declaration);
    const isFixed = declaration.node.childForFieldName('type')?.text === 'auto';
    const body = isFixed && lambda?.type === 'lambda_expression' && lambda.childForFieldName('body');
    const list = lambda?.childForFieldName('declarator')?.childForFieldName('parameters');
    return body ? [{ declaration, parameters: list?.namedChildren ?? [], body }] : [];
  });
}

/** The code of functions, or none unless each has some. */
export function codeOf(functions: readonly Declaration[]): Callee[] {
  const definitions = functions.map(definitionsOfFunction);
  if (definitions.some((each) => each.length === 0 || !each.every(functionBodyOf))) return [];
  return [...new Map(definitions.flat().map((each) => [each.node, each])).values()].map((declaration) => ({
    declaration,
    parameters: parametersOf(declaration),
    body: functionBodyOf(declaration) as SyntaxNode,
  }));
}
