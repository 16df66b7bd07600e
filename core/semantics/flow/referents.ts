// Which of a block's own variables a pointer, a view or a closure leads into.
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { ownLocalOf, unparenthesized } from '../position/statement-expressions.js';
import { type Declaration, initializerOf, isSameDeclaration, layersOf } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { membersNamedBy, typeOf } from '../types/expressions.js';
import { resolve } from '../types/lookup.js';
import { lastNameOf } from '../types/names.js';
import { isOwner, isView } from '../types/traits.js';
import type { Type } from '../types/type.js';
import { callsKnown, libraryNameOf, memberCalledBy } from './calls.js';
import { isReference, storageOf } from './storage.js';

type Operand = SyntaxNode | null | undefined;

/** The variable of a block that the value of an expression is shown to point into. It dies at the block's end. */
export function referentOf(expression: Operand, block: SyntaxNode): Declaration | undefined {
  return new Referents(block).of(expression);
}

/** False when an expression has no referent, whatever types its names have. */
export function mayPointInto(expression: SyntaxNode): boolean {
  const exposes = ({ text }: SyntaxNode) => text === 'get' || isKnownAs(`.${text}`, 'exposesElements');
  return (
    expression.descendantsOfType('&').length > 0 ||
    expression.descendantsOfType('field_identifier').some(exposes) ||
    expression.descendantsOfType('call_expression').some(makesPointer)
  );
}

function makesPointer(call: SyntaxNode): boolean {
  return callsKnown(call, 'takesAddress') || isView(typeOf(call).type) === 'yes';
}

/** Whether a type keeps its elements in itself or in memory that it frees, as `std::string` does. */
export function holdsElements(type: Type): boolean {
  return !type.definition && isKnownAs(type.name, 'contiguous');
}

class Referents {
  /** A variable may name itself in its own initialiser. */
  private readonly followed = new Set<SyntaxNode>();

  constructor(private readonly block: SyntaxNode) {}

  of(expression: Operand): Declaration | undefined {
    const node = expression && unparenthesized(expression);
    const part = (field: string) => this.of(node?.childForFieldName(field));
    switch (node?.type) {
      case 'identifier':
        return this.heldBy(node);
      case 'pointer_expression':
        return node.firstChild?.type === '&' ? this.around(node.lastChild) : undefined;
      case 'field_expression':
        return typeOf(node).type.kind === 'array' ? this.around(node) : undefined;
      case 'cast_expression':
        return typeOf(node).type.kind === 'pointer' ? part('value') : undefined;
      case 'comma_expression':
        return part('right');
      case 'conditional_expression':
        return part('consequence') ?? part('alternative');
      case 'binary_expression':
        return isOffset(node) ? part('left') : undefined;
      case 'call_expression':
      case 'compound_literal_expression':
        return this.returnedBy(node);
      case 'lambda_expression':
        return this.capturedBy(node);
      default:
        return undefined;
    }
  }

  /** An array decays to its address, and a pointer that is never set again keeps what it started with. */
  private heldBy(name: SyntaxNode): Declaration | undefined {
    const local = this.objectNamed(name);
    if (!local || this.followed.has(name)) return undefined;
    this.followed.add(name);
    const type = typeOfDeclaration(local);
    if (type.kind === 'array') return local;
    const isDeduced = /^(auto|__auto_type)$/.test(local.node.childForFieldName('type')?.text ?? '');
    if (!(isDeduced || isView(type) === 'yes') || this.mayBeSetAgain(local)) return undefined;
    const written = initializerOf(local);
    const value = /^(argument|initializer)_list$/.test(written?.type ?? '') ? written?.firstNamedChild : written;
    return this.of(value) ?? (type.kind === 'class' && !isDeduced ? this.containerNamed(value) : undefined);
  }

  private mayBeSetAgain({ name }: Declaration): boolean {
    return this.block.descendantsOfType('identifier').some((node) => {
      const isTarget = node.field === 'left' && node.nextSibling?.type === '=';
      return node.text === name && (isTarget || node.previousSibling?.type === '&');
    });
  }

  private returnedBy(call: SyntaxNode): Declaration | undefined {
    const first = call.lastChild?.firstNamedChild;
    const member = memberCalledBy(call);
    if (member) return member.child(1)?.type === '.' ? this.exposedBy(member) : undefined;
    if (callsKnown(call, 'takesAddress')) return this.around(first);
    if (callsKnown(call, 'returnsFirst')) return this.of(first);
    const { type } = typeOf(call);
    const converts = callsKnown(call, 'passesOperandOn') || (!type.definition && namesItsType(call, type));
    return converts && isView(type) === 'yes' ? (this.of(first) ?? this.containerNamed(first)) : undefined;
  }

  /** The object of `text.c_str()`, `list.data()` or `owner.get()`. */
  private exposedBy(member: SyntaxNode): Declaration | undefined {
    const object = member.firstChild ?? member;
    const method = `.${lastNameOf(member.lastChild)}`;
    const { type } = typeOf(object);
    const isOwning =
      method === '.get'
        ? isKnownAs(type.name, 'holdsOne')
        : // Only a class that owns its characters can promise the null at their end.
          (method === '.c_str' && type.kind === 'unknown') ||
          (isKnownAs(method, 'exposesElements') && !type.definition && isOwner(type) === 'yes');
    return isOwning ? this.around(object) : undefined;
  }

  private capturedBy(lambda: SyntaxNode): Declaration | undefined {
    const captures = lambda.childForFieldName('captures')?.namedChildren ?? [];
    const isByReference = ({ text }: SyntaxNode) => {
      const own = captures.find((each) => each.text === text);
      return own ? own.previousSibling?.type === '&' : captures[0]?.text === '&';
    };
    const names = lambda.childForFieldName('body')?.descendantsOfType('identifier') ?? [];
    // A constant is not captured.
    return names
      .filter(isByReference)
      .map((name) => this.objectNamed(name))
      .find((local) => local && !typeOfDeclaration(local).isConst);
  }

  /** The variable that an lvalue is a part of. */
  private around(lvalue: Operand): Declaration | undefined {
    if (!lvalue || lvalue.descendantsOfType('field_expression').some(isSharedField)) return undefined;
    const { base, variable, pointers } = storageOf(lvalue);
    const isHeld = pointers === 1 && !!variable && isKnownAs(typeOfDeclaration(variable).name, 'holdsOne');
    return pointers === 0 || isHeld ? this.objectNamed(base) : undefined;
  }

  private containerNamed(name: Operand): Declaration | undefined {
    const local = name ? this.objectNamed(unparenthesized(name)) : undefined;
    return local && holdsElements(typeOfDeclaration(local)) ? local : undefined;
  }

  /** A variable of the block that is an object, and no reference to one elsewhere. */
  private objectNamed(name: SyntaxNode): Declaration | undefined {
    const local = ownLocalOf(this.block, name);
    if (!local || resolve(name).declarations.some((other) => !isSameDeclaration(other, local))) return undefined;
    const mayBeReference =
      isReference(local) ||
      layersOf(local.declarator).some(({ type }) => type === 'reference_declarator') ||
      local.node.childForFieldName('type')?.text.startsWith('decltype');
    return mayBeReference ? undefined : local;
  }
}

/** `p + n`, or `p - n` where `n` is known to be no pointer. */
function isOffset(node: SyntaxNode): boolean {
  const { kind } = typeOf(node.lastChild ?? node).type;
  return node.child(1)?.type === '+' ? kind !== 'class' : node.child(1)?.type === '-' && kind === 'scalar';
}

/** Whether a call constructs a library's type, as `std::string_view(text)` does. */
function namesItsType(call: SyntaxNode, { name }: Type): boolean {
  return call.type === 'compound_literal_expression' || libraryNameOf(call) === name;
}

function isSharedField(access: SyntaxNode): boolean {
  return membersNamedBy(access).some((member) => member.kind !== 'field' || typeOfDeclaration(member).reference);
}
