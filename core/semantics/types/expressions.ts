import { expand } from '../../preprocessor/expand.js';
import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { type Answer, agreed, answerOf, Budget } from '../answer.js';
import { LIMITS } from '../limits.js';
import { findMember } from './classes.js';
import { type Declaration, declarationsIn, hasSpecifier, isBitField, templateParametersOf } from './declarations.js';
import { commonType, templateArgumentsOf, typeNamedBy, typeOfDeclaration, typeOfDescriptor } from './declared-types.js';
import { isConstMethod, overloadsFor, returnTypeOf } from './functions.js';
import { enclosingClassOf, followUsing, ownerOf, resolve } from './lookup.js';
import { fileOf, lastNameOf, nameOf } from './names.js';
import { literalValueOf, operatorValueOf } from './operators.js';
import { stepsOutFrom } from './scopes.js';
import { foreignType, standardMemberOf, standardResultOf } from './standard-library.js';
import { bind, bindingsOf, pointerTo, substitute, type Type, UNKNOWN } from './type.js';

/** What is known of an expression. Its type is never a reference. */
export interface Value {
  readonly type: Type;
  /** Absent when unknown. */
  readonly category: 'lvalue' | 'xvalue' | 'prvalue' | undefined;
  readonly isBitField: Answer;
}

export const UNKNOWN_VALUE: Value = { type: UNKNOWN, category: undefined, isBitField: 'unknown' };

/** The type of an expression in a tree, an expansion or a replacement list, where a parameter's is unknown. */
export function typeOf(node: SyntaxNode, budget?: Budget): Value {
  return budget ? valueOfNode(node, budget) : fileOf(node).project.memo(valueAlone, node);
}

/** An answer can be remembered only where no other question has spent a part of its budget. */
function valueAlone(node: SyntaxNode): Value {
  return valueOfNode(node, new Budget());
}

function valueOfNode(node: SyntaxNode, budget: Budget): Value {
  if (!budget.spend() || node.hasError) return UNKNOWN_VALUE;
  const macro = valueOfMacro(node, budget);
  if (macro) return macro;
  switch (node.type) {
    case 'identifier':
    case 'qualified_identifier':
    case 'template_function':
      return valueOfName(node, budget);
    case 'this':
      return resultOf(pointerTo(typeOfThis(node, budget)));
    case 'field_expression':
      return valueOfField(node, budget);
    case 'call_expression':
      return valueOfCall(node, budget);
    default:
      return literalValueOf(node, budget) ?? operatorValueOf(node, budget);
  }
}

/**
 * The type of a macro's argument, or of any run of a file's tokens, where it stands. An argument of a use in another
 * macro's body is typed as far as it does not depend on that macro's parameters.
 */
export function typeOfTokens(project: Project, tokens: readonly Token[]): Value {
  const expression = expressionOf(project, tokens);
  return expression ? typeOf(expression) : UNKNOWN_VALUE;
}

/** A run of a file's tokens parsed as an expression, from whose nodes names resolve as they do where the run stands. */
export function expressionOf(project: Project, tokens: readonly Token[]): SyntaxNode | undefined {
  const [first] = tokens;
  if (!first) return undefined;
  const file = project.file(first.path);
  const enclosing = file.definitionAt(first.start);
  const hidden = enclosing ? [enclosing.name, ...(enclosing.parameters ?? [])] : [];
  const expansion = expand(tokens, file.macrosAt(enclosing ? undefined : first.start), {
    budget: LIMITS.tokens,
    hidden,
  });
  const snippet = expansion && new Snippet(file, expansion, { expanded: true });
  return (snippet?.kind === 'expression' && snippet.root.firstChild) || undefined;
}

/** The value of a call or a cast that yields a type. */
export function resultOf(type: Type): Value {
  if (type.kind === 'unknown' && !type.reference) return { ...UNKNOWN_VALUE, isBitField: 'no' };
  const category = type.reference === 'lvalue' ? 'lvalue' : type.reference ? 'xvalue' : 'prvalue';
  const isOpen = type.kind === 'dependent' && type.reference !== 'lvalue';
  return { type: { ...type, reference: undefined }, category: isOpen ? undefined : category, isBitField: 'no' };
}

/** The members that the `field_expression` `a.b` or `a->b` names. None means unknown. */
export function membersNamedBy(access: SyntaxNode, budget = new Budget()): readonly Declaration[] {
  return memberAccess(access, budget).members;
}

/** The result of an overloaded operator or a method that takes no part in overloading by arguments. */
export function methodResultOf(object: Type, name: string, budget: Budget): Type {
  if (!object.definition) return standardMemberOf(object, name);
  const { members, owner = object } = findMember(object, name, budget);
  return resultOfMethods(
    members.filter(({ kind }) => kind === 'function'),
    object,
    owner,
    budget,
  );
}

function memberAccess(access: SyntaxNode, budget: Budget) {
  const operand = access.childForFieldName('argument');
  const field = access.childForFieldName('field');
  let object = operand ? typeOf(operand, budget) : UNKNOWN_VALUE;
  if (access.children.some(({ type }) => type === '->')) {
    const { type } = object;
    const pointer = type.kind === 'class' ? methodResultOf(type, 'operator->', budget) : type;
    object = { type: pointer.target ?? UNKNOWN, category: 'lvalue', isBitField: 'no' };
  }
  const name = lastNameOf(field) ?? '';
  const found = findMember(object.type, name, budget);
  const members =
    field?.type === 'qualified_identifier'
      ? resolve(field, budget).declarations
      : followUsing({ declarations: found.members }, budget).declarations;
  return { object, name, members, owner: found.owner ?? object.type };
}

function valueOfField(node: SyntaxNode, budget: Budget): Value {
  const { object, name, members, owner } = memberAccess(node, budget);
  const [first] = members;
  const declared = first
    ? substitute(commonType(members.map((each) => typeOfDeclaration(each, budget))), bindingsOf(owner))
    : /^(first|second)$/.test(name)
      ? standardMemberOf(object.type, name)
      : UNKNOWN;
  if (first?.kind === 'enumerator') return resultOf(declared);
  const isOwn = !declared.reference && first?.kind !== 'variable';
  const isConst = declared.isConst || (isOwn && object.type.isConst && !(first && hasSpecifier(first, 'mutable')));
  return {
    type: { ...declared, reference: undefined, isConst },
    category:
      !isOwn || object.category === 'lvalue'
        ? 'lvalue'
        : declared.kind === 'unknown'
          ? undefined
          : object.category && 'xvalue',
    isBitField: first
      ? agreed(members.map((each) => answerOf(isBitField(each))))
      : declared === UNKNOWN
        ? 'unknown'
        : 'no',
  };
}

function valueOfName(node: SyntaxNode, budget: Budget): Value {
  const { declarations } = resolve(node, budget);
  const [first] = declarations;
  if (!first || !/^(variable|parameter|field|binding|enumerator|function)$/.test(first.kind)) return UNKNOWN_VALUE;
  const type = commonType(declarations.map((each) => typeOfDeclaration(each, budget)));
  if (first.kind === 'enumerator' || first.node.parent?.type === 'template_parameter_list') return resultOf(type);
  const isConstField =
    first.kind === 'field' && !type.reference && !hasSpecifier(first, 'mutable') && isInConstMethod(node);
  return {
    type: { ...type, reference: undefined, isConst: type.isConst || isConstField },
    category: 'lvalue',
    isBitField: first.kind === 'binding' ? 'unknown' : agreed(declarations.map((each) => answerOf(isBitField(each)))),
  };
}

function isInConstMethod(from: SyntaxNode): boolean {
  const method = [...stepsOutFrom(from)].find(({ node }) => node.type === 'function_definition');
  return !!method && declarationsIn(method.node).some(isConstMethod);
}

function typeOfThis(node: SyntaxNode, budget: Budget): Type {
  const owner = enclosingClassOf(node, budget);
  return owner ? { ...owner.type, isConst: isInConstMethod(node) } : UNKNOWN;
}

function resultOfMethods(methods: readonly Declaration[], object: Type, owner: Type, budget: Budget): Type {
  const matching = methods.filter((each) => isConstMethod(each) === !!object.isConst);
  const isPair = matching.length * 2 === methods.length;
  const types = (isPair ? matching : methods).map((each) =>
    substitute(substitute(returnTypeOf(each, budget), bind(templateParametersOf(each), [])), bindingsOf(owner)),
  );
  return commonType(types);
}

function valueOfCall(call: SyntaxNode, budget: Budget): Value {
  const written = call.childForFieldName('function');
  // The grammar reads the cast `(Name)(x)` as a call.
  const inner = written?.type === 'parenthesized_expression' ? written.firstNamedChild : null;
  const callee = inner?.type === 'identifier' ? inner : written;
  if (!callee) return UNKNOWN_VALUE;
  if (callee.type === 'primitive_type') return resultOf(typeOfDescriptor(callee, budget));
  if (callee.type === 'field_expression') {
    const { object, name, members, owner } = memberAccess(callee, budget);
    if (members.length === 0) return resultOf(standardMemberOf(object.type, name));
    if (members[0]?.kind === 'function')
      return resultOf(resultOfMethods(overloadsFor(members, call), object.type, owner, budget));
  }
  const part = nameOf(callee)?.parts.at(-1);
  if (!part) return resultOfObject(callee, budget);
  const given = templateArgumentsOf(part, budget);
  if (/^(static|reinterpret|const|dynamic)_cast$/.test(part.name)) return resultOf(given[0] ?? UNKNOWN);
  const resolution = resolve(callee, budget);
  const { declarations, foreignName } = resolution;
  if (foreignName && resolution.mayBeHidden && !foreignName.startsWith('std::')) return resultOf(UNKNOWN);
  if (foreignName) return valueOfLibraryCall(foreignName, given, call, budget);
  const functions = overloadsFor(declarations, call);
  if (functions.length > 0) {
    const [first] = functions as [Declaration];
    if (!first.node.childForFieldName('type')) return resultOf(ownerOf(first, budget)?.type ?? UNKNOWN);
    // Of a method and its `const` twin, `this` chooses.
    const hasTwins = functions.some(isConstMethod) && !functions.every(isConstMethod);
    const chosen = hasTwins ? functions.filter((each) => isConstMethod(each) === isInConstMethod(call)) : [];
    const types = (chosen.length * 2 === functions.length ? chosen : functions).map((each) =>
      substitute(returnTypeOf(each, budget), bind(templateParametersOf(each), given)),
    );
    return resultOf(commonType(types));
  }
  const isType = declarations.some(({ kind }) => /^(class|enum|alias|template-parameter)$/.test(kind));
  return isType ? resultOf(typeNamedBy(resolution, part, budget)) : resultOfObject(callee, budget);
}

function resultOfObject(callee: SyntaxNode, budget: Budget): Value {
  const { type } = typeOf(callee, budget);
  const called = type.kind === 'pointer' ? type.target : type;
  if (called?.kind === 'function') return resultOf(called.target ?? UNKNOWN);
  return resultOf(type.definition ? methodResultOf(type, 'operator()', budget) : UNKNOWN);
}

function valueOfLibraryCall(name: string, given: readonly Type[], call: SyntaxNode, budget: Budget): Value {
  const [operand, ...rest] = call.childForFieldName('arguments')?.namedChildren ?? [];
  if (operand && rest.length === 0 && /^std::(move|forward|addressof|as_const)$/.test(name)) {
    const { type } = typeOf(operand, budget);
    if (name === 'std::addressof') return resultOf(pointerTo(type));
    if (name === 'std::as_const') return resultOf({ ...type, isConst: true, reference: 'lvalue' });
    return { type, category: name === 'std::move' ? 'xvalue' : undefined, isBitField: 'no' };
  }
  const constructed = foreignType(name, given);
  return resultOf(constructed.kind === 'foreign' ? standardResultOf(name, given) : constructed);
}

/** A macro use is typed by its expansion, whatever the view put in its place. */
function valueOfMacro(node: SyntaxNode, budget: Budget): Value | undefined {
  const file = fileOf(node);
  const { project } = file;
  const [, name, rest] = /^([A-Za-z_]\w*)\s*(\(|$)/.exec(node.text) ?? [];
  if (!name || name === 'NULL' || !project.has('macro', name)) return undefined;
  const isCall = node.type === 'call_expression' && node.firstChild?.childCount === 0;
  if (node.childCount > 0 && !isCall) return undefined;
  const enclosing = file.definitionAt(node.start);
  const macro = file.macrosAt(enclosing ? undefined : node.start)(name);
  if (!macro || (macro.parameters && !rest) || enclosing?.parameters?.includes(name)) return undefined;
  if (macro.body.some(({ text }) => text === name)) return undefined;
  const expression = expressionOf(project, node.tokens);
  const value = expression ? typeOf(expression, budget) : UNKNOWN_VALUE;
  if (project.definitionsOf(name).length === 1) return value;
  const areLiterals = project
    .definitionsOf(name)
    .every(({ body }) => body.every(({ kind }) => kind === 'number' || kind === 'punctuator'));
  return areLiterals && value.type.kind === 'scalar' ? resultOf({ kind: 'scalar' }) : UNKNOWN_VALUE;
}
