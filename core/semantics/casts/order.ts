import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, anyOf } from '../answer.js';
import { changesValue } from '../flow/changes.js';
import { hasEffect } from '../flow/effects.js';
import { withMacrosExpanded } from '../flow/expanded.js';
import { unparenthesized } from '../position/statement-expressions.js';
import { typeOf } from '../types/expressions.js';
import { fileOf } from '../types/names.js';

/** Whether it matters that an object, or a pointer to one, is evaluated before a call's arguments. */
export function orderMatters(object: SyntaxNode, isPointer: boolean, list: SyntaxNode): Answer {
  const address = addressIn(object, isPointer);
  if (!address) return 'no';
  // A macro's parameter may stand for anything.
  const parameters = fileOf(object).definitionAt(object.start)?.parameters ?? [];
  const isOpen = ({ tokens }: SyntaxNode) => tokens.some(({ text }) => parameters.includes(text));
  if (isOpen(list) || (isOpen(address) && list.tokens.some(({ kind }) => kind === 'word'))) return 'unknown';
  const acts = hasEffect(address) !== 'no';
  return anyOf(
    list.namedChildren.flatMap((argument) => [
      changesValue(argument, address),
      ...(acts ? [hasEffect(argument), changesValue(address, argument)] : []),
    ]),
  );
}

/** The part of an expression that decides where the object is. A variable never moves, so it has none. */
function addressIn(written: SyntaxNode, isPointer: boolean): SyntaxNode | undefined {
  const node = unparenthesized(written);
  const operand = node.childForFieldName('argument');
  const operator = node.childForFieldName('operator')?.type;
  const isParameter = fileOf(node).definitionAt(node.start)?.parameters?.includes(node.text);
  if (isParameter || withMacrosExpanded(node).root !== node) return node;
  if (node.type === 'this' || (!isPointer && /^(qualified_)?identifier$/.test(node.type))) return undefined;
  if (!operand) return node;
  if (isPointer) return operator === '&' ? addressIn(operand, false) : node;
  if (operator === '.') return addressIn(operand, false);
  return /^(\*|->)$/.test(operator ?? '') && typeOf(operand).type.kind === 'pointer' ? addressIn(operand, true) : node;
}
