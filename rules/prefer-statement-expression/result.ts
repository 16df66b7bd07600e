// What the statement expression yields.
import {
  blocker,
  castToRvalue,
  doubt,
  gravest,
  hasVisibleMove,
  type Invocation,
  isNodiscard,
  isScalar,
  isUncopyable,
  type Local,
  type Obstacle,
  type Type,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';
import { typesOf } from './scope.js';
import type { Dialect, Temporary } from './temporary.js';

export interface Result {
  /** The last expression, given the name of the variable. */
  spell(name: string): string;
  readonly obstacle: Obstacle | undefined;
}

interface Yielded {
  readonly type: Type;
  /** Whether the caller still has the object, so that it must be copied. */
  readonly isBorrowed: boolean;
  readonly invocation?: Invocation | undefined;
}

export function resultFromTemporary({ arguments: given, form }: Temporary, dialect: Dialect): Result {
  const values = given.map(({ type, category, invocation }) => ({
    type,
    isBorrowed: category !== 'prvalue',
    invocation,
  }));
  return resultOf(values, dialect, form === 'reference' && given.length === 0);
}

export function resultFromLocal(
  macro: EarlyExit,
  local: Local,
  invocations: readonly Invocation[],
  dialect: Dialect,
): Result {
  const isShared = /&|\bstatic\b/.test(local.declaration.text.split('=')[0] ?? '');
  const values = [...typesOf(macro, local, invocations)].map((each) => ({
    ...each,
    isBorrowed: isShared || !!each.type.isConst,
  }));
  const result = resultOf(values, dialect, false);
  return /\bstatic\b/.test(local.declaration.text) ? { ...result, spell: (name) => name } : result;
}

function resultOf(values: readonly Yielded[], { language, hasAuto }: Dialect, isUnseen: boolean): Result {
  const moves = language === 'cpp' && hasAuto && (isUnseen || values.some(({ type }) => isScalar(type) !== 'yes'));
  return {
    spell: (name) => (moves ? castToRvalue(name) : name),
    obstacle: gravest(values.map((value) => yieldObstacle(value, language === 'c', moves))),
  };
}

function yieldObstacle({ type, isBorrowed, invocation }: Yielded, isC: boolean, moves: boolean): Obstacle | undefined {
  const use = invocation?.use;
  if (type.kind === 'array') return blocker('an array cannot be yielded', use);
  if (isNodiscard(type) === 'yes')
    return doubt(`Clang would warn wherever the yielded '${type.name}' is discarded`, use);
  if (isC || isScalar(type) === 'yes' || /\.c$/.test(use?.path ?? '')) return undefined;
  if (type.kind !== 'class')
    return doubt('the type of the value is not known, so yielding it may copy it or draw a warning', use);
  if (isBorrowed || !moves) {
    return (isUncopyable(type) === 'yes' ? blocker : doubt)(`yielding would copy the '${type.name}'`, use);
  }
  const isQuiet = isNodiscard(type) === 'no' && hasVisibleMove(type) === 'no';
  return isQuiet ? undefined : doubt(`yielding would move the '${type.name}' once more, which may show`, use);
}
