import { idOf } from '../../preprocessor/tokens.js';
import { nonMemberId } from '../../project/facts.js';
import { isUnit } from '../../project/units.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Budget } from '../answer.js';
import { LIMITS } from '../limits.js';
import { type Declaration, declarationsIn, hasSpecifier, signatureOf } from './declarations.js';
import { commonType, typeOfDeclaration } from './declared-types.js';
import { membersNamedBy, typeOf } from './expressions.js';
import { ownerOf, resolve } from './lookup.js';
import { fileOf } from './names.js';
import { declarationsAt, namespaceNamesOf, type Site, sitesOf } from './sites.js';
import { decayed, isSameType, type Type, UNKNOWN } from './type.js';

/** The parameters' nodes, without `...` and a lone `void`. */
export function parametersOf({ declarator }: Declaration): SyntaxNode[] {
  const parameters = signatureOf(declarator)?.childForFieldName('parameters')?.namedChildren ?? [];
  return parameters.filter(({ type, text }) => type.endsWith('parameter_declaration') && text !== 'void');
}

/** The type of each parameter, named or not. */
export function parameterTypesOf(declaration: Declaration, budget = new Budget()): Type[] {
  return parametersOf(declaration).map((node) => {
    const declarator = node.childForFieldName('declarator') ?? undefined;
    const unnamed: Declaration = { kind: 'parameter', name: '', nameNode: node, node, declarator };
    return typeOfDeclaration(declarationsIn(node).at(-1) ?? unnamed, budget);
  });
}

/** How many arguments it needs, and how many it takes. */
export function arityOf(declaration: Declaration): { least: number; most: number } {
  const parameters = parametersOf(declaration);
  const list = signatureOf(declaration.declarator)?.childForFieldName('parameters');
  const isVariadic = list?.children.some(({ type }) => type === '...' || type.startsWith('variadic'));
  const least = parameters.filter(({ type }) => type === 'parameter_declaration').length;
  return { least, most: isVariadic ? Number.POSITIVE_INFINITY : parameters.length };
}

export function isConstMethod({ declarator }: Declaration): boolean {
  return !!signatureOf(declarator)?.children.some(({ type, text }) => type === 'type_qualifier' && text === 'const');
}

/**
 * The functions that a `call_expression` may call: the overloads that take its number of arguments. None means
 * unknown. A call of a type, a lambda or a function pointer has none.
 */
export function calleesOf(call: SyntaxNode, budget = new Budget()): Declaration[] {
  let callee = call.childForFieldName('function');
  while (callee?.type === 'parenthesized_expression') callee = callee.firstNamedChild;
  if (!callee) return [];
  const named =
    callee.type === 'field_expression' ? membersNamedBy(callee, budget) : resolve(callee, budget).declarations;
  return overloadsFor(named, call);
}

/** Those functions among the declarations that take a call's number of arguments. */
export function overloadsFor<Each extends Declaration>(declarations: readonly Each[], call: SyntaxNode): Each[] {
  const functions = declarations.filter(({ kind }) => kind === 'function');
  const given = call.childForFieldName('arguments')?.namedChildren ?? [];
  if (given.some(({ type }) => type === 'parameter_pack_expansion')) return functions;
  return functions.filter((each) => {
    const { least, most } = arityOf(each);
    // Only the first declaration of a function has its default arguments.
    const isFilled = (other: Declaration) => arityOf(other).most === most && arityOf(other).least <= given.length;
    return (
      given.length <= most &&
      (least <= given.length ||
        (!!functionBodyOf(each) && functions.some((other) => !functionBodyOf(other) && isFilled(other))))
    );
  });
}

/** A deduced return type is that of the `return` statements, if they agree. */
export function returnTypeOf(declaration: Declaration, budget = new Budget()): Type {
  const declared = typeOfDeclaration(declaration, budget).target ?? UNKNOWN;
  const body = functionBodyOf(declaration);
  const isDeduced = declaration.node.childForFieldName('type')?.text === 'auto' && declared.kind === 'unknown';
  const hasTrailing = signatureOf(declaration.declarator)?.children.some(({ type }) => type === 'trailing_return_type');
  if (!isDeduced || hasTrailing || declared.reference || !body) return declared;
  const values = body
    .descendantsOfType('return_statement')
    .filter((exit) => exit.closest(['lambda_expression', 'function_definition']) === declaration.node)
    .map((exit) => exit.firstNamedChild);
  if (values.every((value) => !value)) return { kind: 'void' };
  return commonType(values.map((value) => (value ? decayed(typeOf(value, budget).type) : UNKNOWN)));
}

export function functionBodyOf({ node }: Declaration): SyntaxNode | undefined {
  return node.type === 'function_definition' ? (node.childForFieldName('body') ?? undefined) : undefined;
}

/** The definitions of a function, in any file and `#if` branch: itself if it is one. None means unknown. */
export function definitionsOfFunction(declaration: Declaration): readonly Declaration[] {
  const { node } = declaration;
  return node.type === 'function_definition' ? [declaration] : fileOf(node).project.memo(findDefinitions, declaration);
}

function findDefinitions(declaration: Declaration): Declaration[] {
  const { name, node } = declaration;
  const file = fileOf(node);
  const { project } = file;
  const owner = ownerOf(declaration);
  const word = name.replace(/^~/, '');
  let paths = project.pathsWith('declaration', nonMemberId(idOf(word)));
  if (owner) {
    const mentioning = new Set(project.pathsWith('mention', owner.name));
    paths = paths.filter((path) => mentioning.has(path));
  } else if (hasSpecifier(declaration, 'static')) paths = paths.filter((path) => path === file.path || !isUnit(path));
  const areMany = paths.length > LIMITS.declarations;
  if (areMany && (!owner || paths.length > LIMITS.files)) return [];
  // Another class's definitions are not parsed. Of a name as common as `write`, only those that spell out this one are.
  const mayBeOwn = ({ file: { tokens }, index }: Site) =>
    areMany
      ? tokens.code.slice(index - 3, index).some(({ text }) => text === owner?.name || text === '>')
      : !owner || tokens.code.text(index - 1) !== '::' || mayNameOwner(tokens.code.text(index - 2));
  const mayNameOwner = (word: string) =>
    word === owner?.name || !project.has('class', word) || project.has('alias', word) || project.has('macro', word);
  const homes = namespaceNamesOf({ file, region: file.regionAt(node.start) });
  return paths
    .flatMap((path) => sitesOf(project.file(path), word))
    .filter(mayBeOwn)
    .filter(({ region }) => region.parent?.kind !== 'class' && (region.kind === 'function' || !!owner))
    .flatMap((site) =>
      declarationsAt(site).filter((each) => {
        if (each.name !== name || each.node.type !== 'function_definition') return false;
        if (owner) return owner.is(ownerOf(each));
        if (each.isQualified)
          return resolve(each.nameNode.parent ?? each.nameNode).declarations.length > 0 && !ownerOf(each);
        const isPrivate = hasSpecifier(each, 'static') && each.node.path !== file.path && isUnit(each.node.path);
        return !isPrivate && namespaceNamesOf(site).some((home) => homes.includes(home));
      }),
    )
    .filter((each) => mayHaveSameSignature(each, declaration));
}

/** False only when the parameters or the `const` are shown to differ. */
export function mayHaveSameSignature(a: Declaration, b: Declaration): boolean {
  if (isConstMethod(a) !== isConstMethod(b) || parametersOf(a).length !== parametersOf(b).length) return false;
  const others = parameterTypesOf(b);
  return parameterTypesOf(a).every((type, index) => {
    const other = others[index] ?? UNKNOWN;
    const isQualifiedAlike =
      type.reference === other.reference && (!type.reference || !type.isConst === !other.isConst);
    return (
      isSameType(type, other) !== 'no' && (isQualifiedAlike || type.kind === 'unknown' || other.kind === 'unknown')
    );
  });
}
