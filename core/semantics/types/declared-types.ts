import { expand } from '../../preprocessor/expand.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { Budget } from '../answer.js';
import { LIMITS } from '../limits.js';
import { type ClassInfo, classAt } from './classes.js';
import {
  type Declaration,
  declarationsIn,
  initializerOf,
  isClassSpecifier,
  layersOf,
  signatureOf,
  templateParametersOf,
} from './declarations.js';
import { membersNamedBy, typeOf } from './expressions.js';
import { type Resolution, resolve, resolveType } from './lookup.js';
import { fileOf, type NamePart, nameOf } from './names.js';
import { MOST_SPECIALIZATIONS } from './namespaces.js';
import { foreignType, standardElementOf } from './standard-library.js';
import { bind, decayed, isSameType, pointerTo, scalar, substitute, type Type, UNKNOWN } from './type.js';

const KEYWORD_TYPE = /^(bool|_Bool|char|int|float|double)$/;

/** The type of a `type_descriptor`, as in a cast or a template argument, or of a bare type name. */
export function typeOfDescriptor(node: SyntaxNode, budget = new Budget()): Type {
  if (node.type !== 'type_descriptor') return typeOfSpecifier(node, budget);
  return derive(specifiedType(node, budget), layersOf(node.childForFieldName('declarator')), budget);
}

/** The type that a specifier names: `int`, `struct node`, `ns::Alias<T>`, `decltype(x)`. */
export function typeOfSpecifier(node: SyntaxNode, budget = new Budget()): Type {
  if (!budget.spend()) return UNKNOWN;
  if (node.type === 'primitive_type' || node.text === '_Bool') {
    const { text } = node;
    return text === 'void'
      ? { kind: 'void' }
      : KEYWORD_TYPE.test(text)
        ? scalar(text.replace('_B', 'b'))
        : foreignType(text, []);
  }
  if (node.type === 'sized_type_specifier') {
    return scalar(node.text.replace(/\s+/g, ' ').replace(/ int$|^signed (?!char)/g, ''));
  }
  if (node.type === 'decltype') return declaredTypeOf(node.firstNamedChild, budget);
  if (isClassSpecifier(node) || node.type === 'enum_specifier') return typeOfTag(node, budget);
  const part = nameOf(node)?.parts.at(-1);
  if (!part) return UNKNOWN;
  const macro = typeOfMacro(node, budget);
  return macro ?? typeNamedBy(resolveType(node, budget), part, budget);
}

/** The type of a variable, a parameter, a field, an enumerator or an alias. `auto` is deduced. */
export function typeOfDeclaration(declaration: Declaration, budget = new Budget()): Type {
  const { kind, node, declarator } = declaration;
  if (!budget.spend() || kind === 'binding' || kind === 'using' || kind === 'namespace-alias') return UNKNOWN;
  if (kind === 'template-parameter') return { kind: 'dependent', name: declaration.name };
  if (kind === 'class' || kind === 'enum') return typeOfTag(node, budget);
  if (kind === 'enumerator') return node.parent?.parent ? typeOfTag(node.parent.parent, budget) : UNKNOWN;
  const specifier = node.childForFieldName('type');
  if (node.type === 'alias_declaration') return specifier ? typeOfDescriptor(specifier, budget) : UNKNOWN;
  const signature = kind === 'variable' ? signatureOf(declarator) : undefined;
  const layers = layersOf(declarator).filter((layer) => layer !== signature);
  const isAuto = specifier?.type === 'placeholder_type_specifier' || specifier?.text === '__auto_type';
  if (kind !== 'function' && (isAuto || node.type === 'lambda_capture_initializer'))
    return deduce(declaration, layers, budget);
  const type = derive(specifiedType(node, budget), layers, budget);
  const isAdjusted = kind === 'parameter' && !type.reference && (type.kind === 'array' || type.kind === 'function');
  return isAdjusted ? decayed(type) : type;
}

/** The one type that all of them have, as in every `#if` branch. Scalars of several kinds give a scalar with no name. */
export function commonType(types: readonly Type[]): Type {
  const [first = UNKNOWN] = types;
  if (types.length < 2) return first;
  const isAlike = (type: Type) => type.reference === first.reference && !type.isConst === !first.isConst;
  if (!types.every(isAlike)) return UNKNOWN;
  if (types.every((type) => isSameType(type, first) === 'yes')) return first;
  const { kind, isConst, reference } = first;
  const isSameKind = /^(scalar|pointer)$/.test(kind) && types.every((type) => type.kind === kind);
  return isSameKind ? { kind, isConst, reference } : UNKNOWN;
}

/** @internal The type of a resolved name, given its template arguments. */
export function typeNamedBy({ declarations, foreignName }: Resolution, part: NamePart, budget: Budget): Type {
  const given = templateArgumentsOf(part, budget);
  if (declarations.length === 0) return foreignName ? foreignType(foreignName, given) : UNKNOWN;
  const classes = declarations.filter(({ kind }) => kind === 'class');
  if (classes.length === 0) {
    const types = declarations.map((each) =>
      substitute(typeOfDeclaration(each, budget), bind(templateParametersOf(each), given)),
    );
    return commonType(types);
  }
  const definitions = classes.filter(({ node }) => node.childForFieldName('body')).map(({ node }) => classAt(node));
  const definition = definitionFor(definitions, given, budget);
  if (!definition) return { kind: 'class', name: part.name, arguments: given };
  return part.arguments ? { ...definition.type, arguments: given } : definition.type;
}

/** The one definition, or the primary template or full specialisation that the arguments are shown to select. */
function definitionFor(all: readonly ClassInfo[], given: readonly Type[], budget: Budget): ClassInfo | undefined {
  const distinct = all.filter((each, index) => all.findIndex((other) => other.is(each)) === index);
  if (distinct.length === 1) return distinct[0];
  const [primary, ...rivals] = distinct.filter(({ isSpecialization }) => !isSpecialization);
  if (rivals.length > 0 || given.length === 0 || distinct.length > MOST_SPECIALIZATIONS + 1) return undefined;
  let chosen = primary;
  for (const each of distinct.filter(({ isSpecialization }) => isSpecialization)) {
    const part = nameOf(each.node.childForFieldName('name'))?.parts.at(-1) as NamePart;
    const answers = templateArgumentsOf(part, budget).map((type, index) => {
      const actual = given[index] ?? UNKNOWN;
      const same = isSameType(type, actual);
      return same === 'yes' && (!type.isConst !== !actual.isConst || type.reference !== actual.reference)
        ? 'unknown'
        : same;
    });
    if (answers.includes('no')) continue;
    if (answers.includes('unknown') || templateParametersOf(each).length > 0) return undefined;
    chosen = each;
  }
  return chosen;
}

/** @internal */
export function templateArgumentsOf(part: NamePart, budget: Budget): Type[] {
  return (part.arguments?.namedChildren ?? []).map((node) =>
    node.type === 'type_descriptor' ? typeOfDescriptor(node, budget) : { kind: 'value', name: node.text },
  );
}

function typeOfTag(node: SyntaxNode, budget: Budget): Type {
  const name = node.childForFieldName('name');
  const isEnum = node.type === 'enum_specifier';
  if (node.childForFieldName('body')) {
    if (!isEnum) return classAt(node).type;
    const declaration = declarationsIn(node).find(({ kind }) => kind === 'enum');
    return {
      kind: 'enum',
      name: name?.text ?? '',
      declaration: declaration ?? { kind: 'enum', name: '', nameNode: node, node },
    };
  }
  const part = nameOf(name)?.parts.at(-1);
  if (!name || !part) return UNKNOWN;
  const declarations = resolveType(name, budget).declarations.filter(
    (each) => each.kind === (isEnum ? 'enum' : 'class') && each.node.childForFieldName('body'),
  );
  return declarations.length > 0
    ? typeNamedBy({ declarations }, part, budget)
    : { kind: isEnum ? 'enum' : 'class', name: part.name };
}

function typeOfMacro(node: SyntaxNode, budget: Budget): Type | undefined {
  const file = fileOf(node);
  if (node.childCount > 0 || !file.project.has('macro', node.text)) return undefined;
  const macros = file.macrosAt(node.start);
  const macro = macros(node.text);
  if (!macro || macro.parameters) return undefined;
  const tokens = expand(node.tokens, macros, { budget: LIMITS.tokens });
  if (tokens?.some(({ text }) => text === node.text)) return undefined;
  if (!tokens || file.project.definitionsOf(node.text).length > 1) return UNKNOWN;
  const inner = new Snippet(file, tokens, { expanded: true }).root.firstChild;
  return inner ? typeOfDescriptor(inner, budget) : UNKNOWN;
}

function declaredTypeOf(expression: SyntaxNode | null, budget: Budget): Type {
  if (!expression) return UNKNOWN;
  const named =
    expression.type === 'field_expression'
      ? membersNamedBy(expression, budget)
      : resolve(expression, budget).declarations;
  if (named.length > 0) return commonType(named.map((each) => typeOfDeclaration(each, budget)));
  const { type, category } = typeOf(expression, budget);
  if (!category) return UNKNOWN;
  return { ...type, reference: category === 'lvalue' ? 'lvalue' : category === 'xvalue' ? 'rvalue' : undefined };
}

function specifiedType(node: SyntaxNode, budget: Budget): Type {
  const specifier = node.childForFieldName('type');
  return qualify(specifier ? typeOfSpecifier(specifier, budget) : UNKNOWN, node);
}

function qualify(type: Type, node: SyntaxNode): Type {
  const words = node.children.filter((child) => child.type === 'type_qualifier').map(({ text }) => text);
  if (words.length === 0 || type.reference) return type;
  const isConst = words.includes('const') || (words.includes('constexpr') && isPlainVariable(node));
  return { ...type, isConst: type.isConst || isConst, isVolatile: type.isVolatile || words.includes('volatile') };
}

function isPlainVariable(node: SyntaxNode): boolean {
  return layersOf(node.childForFieldName('declarator')).every(({ type }) => !/pointer|function|reference/.test(type));
}

function derive(base: Type, layers: readonly SyntaxNode[], budget: Budget): Type {
  let type = base;
  for (const layer of layers) {
    if (/pointer(_type)?_declarator$/.test(layer.type)) type = qualify(pointerTo(type), layer);
    else if (layer.type.endsWith('array_declarator')) type = { kind: 'array', target: type, isConst: type.isConst };
    else if (layer.type.endsWith('reference_declarator')) {
      type = {
        ...type,
        reference: layer.firstChild?.type === '&' || type.reference === 'lvalue' ? 'lvalue' : 'rvalue',
      };
    } else if (layer.type.endsWith('function_declarator')) {
      const trailing = layer.children.find((child) => child.type === 'trailing_return_type')?.lastNamedChild;
      type = { kind: 'function', target: trailing ? typeOfDescriptor(trailing, budget) : type };
    }
  }
  return type;
}

function deduce(declaration: Declaration, layers: readonly SyntaxNode[], budget: Budget): Type {
  const { node } = declaration;
  const source = sourceOf(declaration, budget);
  const isCapturedByReference = node.type === 'lambda_capture_initializer' && node.firstChild?.type === '&';
  const reference = isCapturedByReference
    ? '&'
    : layers.find(({ type }) => type === 'reference_declarator')?.firstChild?.type;
  if (node.childForFieldName('type')?.text.includes('decltype'))
    return declaredTypeOf(initializerOf(declaration) ?? null, budget);
  if (layers.some(({ type }) => type === 'pointer_declarator')) {
    const pointers = layers.filter(({ type }) => type === 'pointer_declarator');
    const target = pointers.reduce((type) => decayed(type).target ?? UNKNOWN, source.type);
    return derive(qualify(target, node), layers, budget);
  }
  if (!reference) return qualify(decayed(source.type), node);
  return { ...qualify(source.type, node), reference: reference === '&' || source.isLvalue ? 'lvalue' : 'rvalue' };
}

function sourceOf(declaration: Declaration, budget: Budget): { type: Type; isLvalue: boolean } {
  const range = declaration.node.type === 'for_range_loop' && declaration.node.childForFieldName('right');
  if (range) {
    const { type } = typeOf(range, budget);
    const element = type.kind === 'array' ? (type.target ?? UNKNOWN) : standardElementOf(type);
    return { type: { ...element, isConst: element.isConst || type.isConst }, isLvalue: true };
  }
  let value = initializerOf(declaration) ?? null;
  const isDirect =
    value?.type === 'argument_list' || (value?.type === 'initializer_list' && value.previousSibling?.type !== '=');
  if (isDirect) value = value?.firstNamedChild ?? null;
  const found = value && typeOf(value, budget);
  return { type: found?.type ?? UNKNOWN, isLvalue: found?.category === 'lvalue' };
}
