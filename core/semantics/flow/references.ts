// What may go wrong when an expression initialises a variable that outlives its statement.
import type { Token } from '../../preprocessor/tokens.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, answerOf, anyOf } from '../answer.js';
import { languageAt } from '../dialect/language.js';
import { looksLikeMacro } from '../macros/expansion.js';
import { leadsTo } from '../macros/leads-to.js';
import { evaluatedIn } from '../position/evaluated.js';
import { unparenthesized } from '../position/statement-expressions.js';
import type { ClassInfo } from '../types/classes.js';
import { hasSpecifier } from '../types/declarations.js';
import { typeOf } from '../types/expressions.js';
import { calleesOf, parameterTypesOf } from '../types/functions.js';
import { resolve } from '../types/lookup.js';
import { fileOf } from '../types/names.js';
import { isScalar, isView } from '../types/traits.js';
import { isSameType, type Type } from '../types/type.js';
import { callsKnown, memberCalledBy, operandsOfCall } from './calls.js';
import { storageOf } from './storage.js';

/** Whether `auto&&` binds to an expression: not to a bit-field, a packed field, or a constant that has no storage. */
export function canBindReference(expression: SyntaxNode): Answer {
  const node = unparenthesized(expression);
  const { type, category, isBitField } = typeOf(node);
  if (isBitField !== 'no' || !category) return isBitField === 'yes' ? 'no' : 'unknown';
  if (category === 'prvalue') return 'yes';
  const { variable, pointers } = storageOf(node);
  if (variable && pointers === 0 && hasSpecifier(variable, 'register')) return 'no';
  const mayLackStorage =
    type.isConst &&
    isScalar(type) === 'yes' &&
    pointers === 0 &&
    variable?.kind !== 'parameter' &&
    variable?.kind !== 'field' &&
    !variable?.declarator?.text.includes('&');
  return mayLackStorage || node.type === 'conditional_expression' || mayBePacked(node) ? 'unknown' : 'yes';
}

function mayBePacked(node: SyntaxNode): boolean {
  const inner = /^(field|subscript)_expression$/.test(node.type) ? node.firstChild : null;
  if (!inner) {
    const field = resolve(node).declarations.find(({ kind }) => kind === 'field');
    const owner = field?.node.parent?.parent;
    return !!owner && mayPack(owner);
  }
  const { type } = typeOf(inner);
  const isThroughPointer = type.kind === 'pointer';
  const owner: ClassInfo | undefined = (isThroughPointer ? type.target : type)?.definition;
  return (!!owner && mayPack(owner.node)) || (!isThroughPointer && mayBePacked(unparenthesized(inner)));
}

/** The view blanks attribute macros, so the tokens of the class's whole declaration are read. */
function mayPack(specifier: SyntaxNode): boolean {
  const file = fileOf(specifier);
  const { code, directiveTokens } = file.tokens;
  const { from, to, open } = file.regionAt(specifier.start);
  const close = code.partner(open);
  const isAttribute = (word: string) => /^(packed|__packed__|pack)$/.test(word);
  const packs = ({ kind, text }: Token, index: number) => {
    if (kind !== 'word') return false;
    if (file.project.has('macro', text)) return leadsTo(file.project, text, isAttribute);
    if (isAttribute(text)) return /^(\(|,|::)$/.test(code.text(from + index - 1));
    return from + index > close && looksLikeMacro(text);
  };
  const hasPragma = directiveTokens.indexesOf('pack').some((index) => directiveTokens.text(index - 1) === 'pragma');
  return hasPragma || code.slice(from, to).some(packs);
}

/** Whether an expression makes a temporary object on the way to its value, which that value could point into. */
export function makesTemporary(expression: SyntaxNode): Answer {
  const root = unparenthesized(expression);
  if (languageAt(fileOf(root), root.start) === 'c') return 'no';
  return anyOf(
    evaluatedIn(root).flatMap((node): Answer[] => {
      if (node.type === 'initializer_list') return [node.parent?.type === 'argument_list' ? 'yes' : 'no'];
      if (!/^(call|compound_literal|binary|cast|lambda|subscript)_expression$/.test(node.type)) return [];
      const { type, category } = typeOf(node);
      const isObject: Answer = node === root || category === 'lvalue' ? 'no' : not(isScalar(type));
      return node.type === 'call_expression' ? [isObject, bindsTemporary(node)] : [isObject];
    }),
  );
}

function not(answer: Answer): Answer {
  return answer === 'unknown' ? answer : answerOf(answer === 'no');
}

/** Whether a call binds a reference parameter to something other than an existing object. */
function bindsTemporary(call: SyntaxNode): Answer {
  const operands = operandsOfCall(call);
  const callees = calleesOf(call);
  if (callees.length === 0) {
    const takesValues = !memberCalledBy(call) && callsKnown(call, 'returnsText', 'returnsMemory', 'returnsFile');
    const keepsNone =
      takesValues || callsKnown(call, 'pure', 'passesOperandOn') || call.firstChild?.type === 'primitive_type';
    return keepsNone || operands.length === 0 ? 'no' : 'unknown';
  }
  const binds = (to: Type, operand: SyntaxNode | undefined): Answer => {
    // A parameter of class type lives until the end of the caller's expression, as a temporary does.
    if (!to.reference)
      return isView(to) === 'yes' ||
        isScalar(to.kind === 'dependent' && operand ? typeOf(operand).type : to) === 'yes' ||
        to.kind === 'array'
        ? 'no'
        : 'unknown';
    if (to.reference === 'lvalue' && !to.isConst) return 'no';
    const value = operand && typeOf(operand);
    if (!value || value.category === 'prvalue') return 'yes';
    return value.category && (to.kind === 'dependent' || isSameType(to, value.type) === 'yes') ? 'no' : 'unknown';
  };
  return anyOf(callees.flatMap((callee) => parameterTypesOf(callee).map((to, index) => binds(to, operands[index]))));
}
