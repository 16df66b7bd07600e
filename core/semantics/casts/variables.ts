// What may come between a variable's declaration and a cast of it.
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import {
  calleesOf,
  type Declaration,
  fileOf,
  isLocal,
  lastNameOf,
  parameterTypesOf,
  type Type,
} from '../types/index.js';
import { macroUsing } from './macro-words.js';
import { callsAround, indexesWithin, listAt, openingAround } from './spelling.js';

/** A tree takes one branch of each `#if`, and another may declare the local otherwise. */
export function holdsInEveryBranch(variable: Declaration, use: SyntaxNode): boolean {
  if (!isLocal(variable)) return true;
  const { tokens } = fileOf(variable.node);
  const declared = tokens.branchAt(variable.nameNode.start);
  let branch = tokens.branchAt(use.start);
  while (branch && branch !== declared) branch = branch.conditional.parent;
  return branch === declared;
}

/** The tokens that name a local after its declaration. */
function mentionsOf({ name, node, nameNode }: Declaration) {
  const file = fileOf(node);
  const list = listAt(file, node.start);
  const end = node.closest(['compound_statement', 'snippet'])?.end ?? node.end;
  const scope = { from: list.indexAt(nameNode.end), to: list.indexAt(end) };
  const indexes = indexesWithin(list, scope, name).filter((index) => !/^(\.|->|::)$/.test(list.text(index - 1)));
  return { file, list, indexes, scope };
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

/** Whether a condition before the use looks at the object, so that the cast may never run. */
export function isTested(variable: Declaration, use: SyntaxNode): boolean {
  return fileOf(use).project.memo(firstTestOf, variable) < use.start;
}

function firstTestOf(variable: Declaration): number {
  const { list, indexes } = mentionsOf(variable);
  const first = indexes.find((index) => {
    const calls = callsAround(list, index).map((call) => list.text(call));
    const isChecked =
      list.text(openingAround(list, index) - 1) === '>' &&
      !list.slice(index - 12, index).some(({ text }) => /^(static|reinterpret)_cast$/.test(text));
    const looksInside = /^(\.|->)$/.test(list.text(index + 1)) || calls.length > 1 || isChecked;
    let end = index;
    while (end < index + 40 && !/^(;|\?|&&)$/.test(list.text(end))) end++;
    return looksInside && (calls.some((name) => /^(if|switch|while)$/.test(name)) || /^(\?|&&)$/.test(list.text(end)));
  });
  return first === undefined ? Number.POSITIVE_INFINITY : list.start(first);
}

/** Whether a local pointer may be made to point elsewhere. */
export function mayChange(variable: Declaration): boolean {
  const { file, list, indexes, scope } = mentionsOf(variable);
  if (macroUsing(file.project, list, scope, variable.name)) return true;
  return indexes.some((index) => {
    const [before, after] = [list.text(index - 1), list.text(index + 1)];
    if (after === '->' || (before === '*' && !/^(\+\+|--)$/.test(after))) return false;
    if (after === '.') return list.text(index + 2) !== 'get';
    if (/^([-+]?=|\+\+|--)$/.test(after) || /^(&|\+\+|--|>>)$/.test(before)) return true;
    const isAssignedArm = /^[?:]$/.test(before) && list.text(list.partner(openingAround(list, index)) + 1) === '=';
    if (isAssignedArm) return true;
    if (before === '=') return list.text(index - 3) === '&';
    if (!/^[(,{]$/.test(before) || !/^[),}]$/.test(after)) return false;
    const open = openingAround(list, index);
    if (/^(if|while|assert|return)$/.test(list.text(open - 1))) return false;
    const [node] = file.nodesAt({ path: file.path, start: list.start(index), end: list.end(index) });
    if (node?.parent?.type === 'parenthesized_expression') return node.parent.parent?.type !== 'cast_expression';
    const call = node?.parent?.parent;
    if (call?.type !== 'call_expression') return true;
    if (lastNameOf(call.childForFieldName('function'))?.endsWith('_cast')) return false;
    const callees = calleesOf(call);
    const isWritable = (type: Type) => !!type.reference && !type.isConst && !type.definition;
    return callees.length === 0 || callees.some((callee) => parameterTypesOf(callee).some(isWritable));
  });
}
