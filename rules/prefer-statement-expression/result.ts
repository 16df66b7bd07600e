// The safe shape for a yielded value: at each use it is a scalar, or the macro's own object whose move cannot show.
import {
  blocker,
  doubt,
  doubtOnTypes,
  gravest,
  hasVisibleMove,
  isAutomatic,
  isMovable,
  isNodiscard,
  isReference,
  isScalar,
  isUncopyable,
  type Landing,
  landingsInCode,
  type Obstacle,
  resolve,
  type Type,
  typeOfDeclaration,
} from '../../core/api.js';
import type { EarlyExit } from './find.js';
import type { Dialect, Temporary } from './temporary.js';
import type { Tested } from './tested.js';

export interface Result {
  /** The parameter or the local. */
  readonly name: string;
  readonly isMoved: boolean;
  readonly obstacle: Obstacle | undefined;
}

interface Yielded {
  readonly type: Type;
  /** Whether the object outlives the macro, so that it must be copied. */
  readonly isBorrowed: boolean;
  readonly landing: Landing;
}

export function resultFromTemporary({ arguments: given, hoisting }: Temporary, dialect: Dialect): Result {
  const values = given.map(({ type, category, landing }) => ({ type, isBorrowed: category !== 'prvalue', landing }));
  return resultOf(hoisting.parameter, values, dialect);
}

export function resultFromLocal({ definition }: EarlyExit, { node }: Tested, dialect: Dialect): Result {
  const values = landingsInCode(definition).map((landing) => {
    const [name] = landing.operandsFor(node);
    const [variable] = name ? resolve(name).declarations : [];
    const type: Type = variable ? typeOfDeclaration(variable) : { kind: 'unknown' };
    return {
      type,
      isBorrowed: !variable || !isAutomatic(variable) || isReference(variable) || !!type.isConst,
      landing,
    };
  });
  return resultOf(node.text, values, dialect);
}

function resultOf(name: string, values: readonly Yielded[], { hasAuto }: Dialect): Result {
  const isMoved = hasAuto && values.some(({ type }) => isScalar(type) !== 'yes');
  return { name, isMoved, obstacle: gravest(values.map((value) => yieldObstacle(value, isMoved))) };
}

function yieldObstacle({ type, isBorrowed, landing }: Yielded, isMoved: boolean): Obstacle | undefined {
  const { use } = landing;
  if (type.kind === 'array') return blocker('an array cannot be yielded', use);
  if (landing.isResult) return doubt('a use ends another statement expression, which would then have a value', use);
  if (isNodiscard(type) === 'yes')
    return doubt(`Clang would warn wherever the yielded '${type.name}' is discarded`, use);
  if (isScalar(type) === 'yes') return undefined;
  if (type.kind !== 'class')
    return doubtOnTypes('the type of the value is not known, so yielding it may copy it or draw a warning', use);
  if (isBorrowed || !isMoved) {
    return (isUncopyable(type) === 'yes' ? blocker : doubt)(`yielding would copy the '${type.name}'`, use);
  }
  const isQuiet = isNodiscard(type) === 'no' && hasVisibleMove(type) === 'no' && isMovable(type);
  return isQuiet ? undefined : doubt(`yielding would move the '${type.name}' once more, which may show`, use);
}
