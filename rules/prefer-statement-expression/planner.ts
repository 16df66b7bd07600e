import {
  bodiesOf,
  doubt,
  gravest,
  type Invocation,
  isScalar,
  localNamed,
  localsIn,
  type Obstacle,
  type TextEdit,
} from '../../core/api.js';
import { witnessOf } from './arguments.js';
import { type Assignment, type EarlyExit, earlyExitIn, flawOf, isSpelledOut } from './find.js';
import { FOLDED, foldsOf } from './fold.js';
import { type Hoisting, hoistingOf } from './hoisting.js';
import { resultFromLocal, resultFromTemporary } from './result.js';
import { type Plan, rewrite } from './rewrite.js';
import { typesOf } from './scope.js';
import { type Dialect, type Temporary, temporaryFor } from './temporary.js';
import type { Tested } from './tested.js';
import { needsOwnSemicolon, unseenCallersOf } from './uses.js';

export interface BolderFix {
  readonly obstacle: Obstacle;
  edits(): TextEdit[];
}

/** The rewrites of one macro, from the most careful to the boldest. */
export class Planner {
  constructor(
    private readonly macro: EarlyExit,
    private readonly hoistings: readonly Hoisting[],
    private readonly dialect: Dialect,
  ) {}

  /** Evaluates each argument once, and yields nothing but the value of an assignment. */
  plain(invocations: readonly Invocation[], assignment: Assignment | undefined): Plan {
    const all = this.hoistings
      .filter(({ repeats }) => repeats)
      .map((hoisting) => this.temporary(hoisting, invocations));
    // Where no use is harmed by a second evaluation, a doubtful temporary is better left out, unless nothing else is gained.
    const kept = all.filter(
      ({ obstacle, hoisting }) => !obstacle || (!obstacle.certain && witnessOf(hoisting, invocations)),
    );
    const temporaries = kept.length > 0 || assignment || flawOf(this.macro) ? kept : all;
    const assigns = assignment && { ...assignment, moves: this.isClassLocal(assignment, invocations) };
    const keepsSemicolon = !!assignment && needsOwnSemicolon(this.macro);
    return { temporaries: inOrder(temporaries), assigns, keepsSemicolon, isC: this.dialect.language === 'c' };
  }

  /** The same, and it yields the tested value. Absent when it has no name to yield, or would tell the caller nothing. */
  yielding(plain: Plan, tested: Tested, invocations: readonly Invocation[]) {
    const { macro, dialect } = this;
    const { name, local } = tested;
    const others = plain.temporaries.filter(({ hoisting }) => hoisting.parameter !== name);
    const isWanted = tested.tells !== 'nothing' || others.length < plain.temporaries.length;
    const hoisting = isWanted ? this.hoistings.find(({ parameter }) => parameter === name) : undefined;
    const temporary =
      !local && hoisting?.anchor.parent === macro.block ? this.temporary(hoisting, invocations) : undefined;
    const result = local
      ? resultFromLocal(macro, local, invocations, dialect)
      : temporary && resultFromTemporary(temporary, dialect);
    if (!result || (local && (!isSpelledOut(macro, local.name) || macro.definition.parameters?.includes(name))))
      return undefined;
    const obstacle = gravest([temporary?.obstacle, result.obstacle, unseenCallersOf(macro)]);
    const plan: Plan = {
      ...plain,
      temporaries: inOrder(temporary ? [...others, temporary] : others),
      yields: { name, result },
    };
    return { plan, obstacle };
  }

  /** The yielding form with every use folded that can be, unless `chosen` is already that. */
  boldest(plain: Plan, tested: Tested, invocations: readonly Invocation[], chosen: Plan): BolderFix | undefined {
    const { macro } = this;
    const folds = foldsOf(macro, tested, invocations);
    const edits = folds.flatMap((fold) => fold?.edit ?? []);
    if (edits.length === 0 && chosen.yields) return undefined;
    const yielding = this.yielding(
      plain,
      tested,
      invocations.map((invocation, index) => folds[index]?.invocation ?? invocation),
    );
    if (!yielding || yielding.obstacle?.certain) return undefined;
    const obstacle = yielding.obstacle ?? doubt(FOLDED, edits[0]);
    return { obstacle, edits: () => [rewrite(macro, yielding.plan), ...edits] };
  }

  private temporary(hoisting: Hoisting, invocations: readonly Invocation[]): Temporary {
    const { macro, dialect } = this;
    const temporary = temporaryFor(macro, hoisting, invocations, dialect);
    const placesOf = (each: Hoisting | undefined) => String([...new Set(each?.occurrences.map(({ start }) => start))]);
    const agrees = bodiesOf(macro.definition)
      .variants.slice(1)
      .every((body) => {
        const variant = earlyExitIn(macro.definition, body);
        return placesOf(variant && hoistingOf(variant, hoisting.parameter)) === placesOf(hoisting);
      });
    if (agrees || temporary.obstacle) return temporary;
    return {
      ...temporary,
      obstacle: doubt(`the macros that it uses treat '${hoisting.parameter}' differently in some builds`),
    };
  }

  private isClassLocal({ value }: Assignment, invocations: readonly Invocation[]): boolean {
    const { macro, dialect } = this;
    const local =
      value.type === 'identifier' && isSpelledOut(macro, value) ? localNamed(localsIn(macro.block), value) : undefined;
    if (!local || dialect.language !== 'cpp' || !dialect.hasAuto || /\bstatic\b/.test(local.declaration.text))
      return false;
    return [...typesOf(macro, local, invocations)].some(({ type }) => isScalar(type) !== 'yes' && !type.reference);
  }
}

function inOrder(temporaries: readonly Temporary[]): Temporary[] {
  return temporaries.toSorted(
    (
      {
        hoisting: {
          occurrences: [a],
        },
      },
      {
        hoisting: {
          occurrences: [b],
        },
      },
    ) => (a && b?.precedes(a) ? 1 : -1),
  );
}
