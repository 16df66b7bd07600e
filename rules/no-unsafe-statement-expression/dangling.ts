// Finds a result that points into one of the statement expression's own locals.
import {
  type Declaration,
  declarationsIn,
  fileOf,
  initializerOf,
  instancesAt,
  invocationsOf,
  isOwner,
  isView,
  layersOf,
  membersNamedBy,
  ownLocalOf,
  parenthesized,
  type SyntaxNode,
  standardNameOf,
  type Type,
  typeOf,
  typeOfDeclaration,
  unparenthesized,
  yieldedBy,
} from '../../core/api.js';
import type { Step } from './setting.js';

const INTERIOR = /^(c_str|data|c?r?begin|c?r?end|constData)$/;
const KEEPS_POINTER = /^(static|reinterpret|const)_cast\b|^(std ?:: ?)?(\w*string_view|span)\b/;
const TAKES_ADDRESS = /^(std ?:: ?)?(addressof|c?ref)$/;
const RETURNS_FIRST = /^(std ?:: ?)?(strn?cpy|strn?cat|memcpy|memmove|memset)$/;
const MOST_USES = 50;
const DEEPEST = 6;

/** A pointer that is dropped at once harms nothing. */
function keptResultOf(block: SyntaxNode): SyntaxNode | undefined {
  const outer = parenthesized(block).parent;
  const isDropped =
    outer?.type === 'expression_statement' && outer.parent?.type === 'compound_statement' && outer.nextNamedSibling;
  return isDropped ? undefined : yieldedBy(block);
}

/** The start of a result that is `&(T){ ... }` or `(T[]){ ... }`. */
export function danglingLiteralOf(block: SyntaxNode): SyntaxNode | undefined {
  const result = keptResultOf(block);
  const node = result && unparenthesized(result);
  const isAddress = node?.type === 'pointer_expression' && node.firstChild?.type === '&';
  const literal = isAddress && node.lastChild ? unparenthesized(node.lastChild) : node;
  const type = literal?.type === 'compound_literal_expression' ? literal.childForFieldName('type')?.text : undefined;
  if (!type || /\bstatic\b/.test(type) || literal?.firstChild?.type !== '(') return undefined;
  return isAddress || type.endsWith(']') ? (node?.firstChild ?? undefined) : undefined;
}

export function danglingLocalOf(block: SyntaxNode): { local: Declaration; result: SyntaxNode } | undefined {
  const result = keptResultOf(block);
  if (!result) return undefined;
  const local = new Pointers(block).targetOf(result, 0) ?? danglingAtUses(block, result);
  return local && { local, result };
}

/** In a macro, the arguments may decide whether an `auto` local owns what the result points to. */
function danglingAtUses(block: SyntaxNode, result: SyntaxNode): Declaration | undefined {
  const definition = fileOf(block).definitionAt(block.start);
  const locals = result.descendantsOfType('identifier').flatMap((name) => ownLocalOf(block, name) ?? []);
  const open = locals.filter((local) => typeOfDeclaration(local).kind === 'unknown');
  if (!definition || open.length === 0 || result.descendantsOfType(['call_expression', '&']).length === 0)
    return undefined;
  for (const invocation of invocationsOf(definition).invocations.slice(0, MOST_USES)) {
    for (const instance of instancesAt(invocation, block)) {
      const target = new Pointers(instance).targetOf(yieldedBy(instance), 0);
      if (target) return open.find(({ name }) => name === target.name);
    }
  }
  return undefined;
}

/** The view that a declaration makes of a yielded string or container, which dies with the full expression. */
export function danglingViewOf(block: SyntaxNode, steps: readonly Step[]): Declaration | undefined {
  const holder = steps.find(({ node }) => !/^(parenthesized|extension)_expression$/.test(node.type))?.node;
  if (holder?.type !== 'init_declarator' || !holder.parent) return undefined;
  const declaration = declarationsIn(holder.parent).find(({ declarator }) => declarator?.parent === holder);
  const view = declaration && typeOfDeclaration(declaration);
  const result = view?.kind === 'class' && isView(view) === 'yes' ? yieldedBy(block) : undefined;
  return result && holdsElements(typeOf(result).type) ? declaration : undefined;
}

function holdsElements(type: Type): boolean {
  return /^(\w*string|vector|array)$/.test(standardNameOf(type) ?? '');
}

class Pointers {
  constructor(private readonly block: SyntaxNode) {}

  /** The local that a pointer or a view points into. */
  targetOf(expression: SyntaxNode | null | undefined, depth: number): Declaration | undefined {
    if (!expression || depth > DEEPEST) return undefined;
    const node = unparenthesized(expression);
    const part = (field: string) => this.targetOf(node.childForFieldName(field), depth + 1);
    switch (node.type) {
      case 'identifier':
        return this.heldBy(node, depth);
      case 'pointer_expression':
        return node.firstChild?.type === '&' ? this.storageOf(node.lastChild) : undefined;
      case 'field_expression':
        return typeOf(node).type.kind === 'array' ? this.storageOf(node) : undefined;
      case 'cast_expression':
        return node.childForFieldName('type')?.text.includes('*') ? part('value') : undefined;
      case 'comma_expression':
        return part('right');
      case 'conditional_expression':
        return part('consequence') ?? part('alternative');
      case 'binary_expression':
        return node.childForFieldName('operator')?.type === '+' && typeOf(node.lastChild ?? node).type.kind !== 'class'
          ? part('left')
          : undefined;
      case 'call_expression':
      case 'compound_literal_expression':
        return this.fromCall(node, depth);
      case 'lambda_expression':
        return this.capturedBy(node);
      default:
        return undefined;
    }
  }

  /** An array decays to its address, and a pointer that is never set again keeps what it started with. */
  private heldBy(name: SyntaxNode, depth: number): Declaration | undefined {
    const local = this.valueNamed(name);
    if (!local) return undefined;
    const type = typeOfDeclaration(local);
    if (type.kind === 'array') return local;
    const isSetAgain = this.block.descendantsOfType('identifier').some((node) => {
      const isTarget = node.field === 'left' && node.nextSibling?.type === '=';
      return node.text === name.text && (isTarget || node.previousSibling?.type === '&');
    });
    const isDeduced = /^(auto|__auto_type)$/.test(local.node.childForFieldName('type')?.text ?? '');
    if (isSetAgain || !(isDeduced || isView(type) === 'yes')) return undefined;
    const written = initializerOf(local);
    const value = /^(argument|initializer)_list$/.test(written?.type ?? '') ? written?.firstNamedChild : written;
    return (
      this.targetOf(value, depth + 1) ?? (type.kind === 'class' && !isDeduced ? this.ownerNamed(value) : undefined)
    );
  }

  private fromCall(call: SyntaxNode, depth: number): Declaration | undefined {
    const callee = call.firstChild;
    const first = call.lastChild?.firstNamedChild;
    if (callee?.type !== 'field_expression') {
      const name = callee?.text ?? '';
      if (TAKES_ADDRESS.test(name)) return this.storageOf(first);
      if (RETURNS_FIRST.test(name)) return this.targetOf(first, depth + 1);
      const keeps = KEEPS_POINTER.test(name) && isView(typeOf(call).type) === 'yes';
      return keeps || /^(std ?:: ?)?\w*string_view$/.test(name)
        ? (this.targetOf(first, depth + 1) ?? this.ownerNamed(first))
        : undefined;
    }
    const object = callee.childForFieldName('argument');
    const method = callee.childForFieldName('field')?.text ?? '';
    const local = object && callee.child(1)?.type === '.' ? this.storageOf(object) : undefined;
    if (!local || !object) return undefined;
    const { type } = typeOf(object);
    if (method === 'get') return standardNameOf(type) === 'unique_ptr' ? local : undefined;
    // Only a class that owns its characters can promise the null at their end.
    const isOwning =
      holdsElements(type) ||
      (isOwner(type) === 'yes' && !type.definition) ||
      (method === 'c_str' && type.kind === 'unknown');
    return INTERIOR.test(method) && isOwning ? local : undefined;
  }

  private capturedBy(lambda: SyntaxNode): Declaration | undefined {
    const captures =
      lambda
        .childForFieldName('captures')
        ?.text.replace(/[[\]\s\\]/g, '')
        .split(',') ?? [];
    const isByReference = ({ text }: SyntaxNode) =>
      captures.includes(`&${text}`) || (captures[0] === '&' && !captures.some((each) => each.split('=')[0] === text));
    const declared = lambda.descendantsOfType(['declaration', 'parameter_declaration']).flatMap(declarationsIn);
    const names = lambda.childForFieldName('body')?.descendantsOfType('identifier') ?? [];
    return names
      .filter((name) => isByReference(name) && !declared.some((each) => each.name === name.text))
      .map((name) => this.valueNamed(name))
      .find((local) => local && !typeOfDeclaration(local).isConst);
  }

  /** The local that an lvalue is a part of. */
  private storageOf(expression: SyntaxNode | null | undefined): Declaration | undefined {
    const node = expression && unparenthesized(expression);
    const operand = node?.childForFieldName('argument');
    if (!node || !operand) return node ? this.valueNamed(node) : undefined;
    if (node.type === 'field_expression') {
      const isOwnField = node.child(1)?.type === '.' && !this.isSharedField(node);
      return isOwnField ? this.storageOf(operand) : undefined;
    }
    const { type } = typeOf(operand);
    const isInside =
      node.type === 'subscript_expression'
        ? type.kind === 'array' || holdsElements(type)
        : /^(optional|unique_ptr)$/.test(standardNameOf(type) ?? '');
    return isInside ? this.storageOf(operand) : undefined;
  }

  private isSharedField(access: SyntaxNode): boolean {
    return membersNamedBy(access).some((member) => member.kind !== 'field' || typeOfDeclaration(member).reference);
  }

  private ownerNamed(expression: SyntaxNode | null | undefined): Declaration | undefined {
    const local = expression ? this.valueNamed(unparenthesized(expression)) : undefined;
    return local && holdsElements(typeOfDeclaration(local)) ? local : undefined;
  }

  /** A local that is an object, and no reference to one elsewhere. */
  private valueNamed(name: SyntaxNode): Declaration | undefined {
    const local = ownLocalOf(this.block, name);
    const isReference = layersOf(local?.declarator).some(({ type }) => type === 'reference_declarator');
    const mayBeReference = local?.node.childForFieldName('type')?.text.startsWith('decltype');
    return local && !isReference && !mayBeReference && !typeOfDeclaration(local).reference ? local : undefined;
  }
}
