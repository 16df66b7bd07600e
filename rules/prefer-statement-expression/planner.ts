import {
  checkRewrite,
  doubt,
  doubtOnScope,
  gravest,
  hasEffect,
  type Obstacle,
  type Report,
  type TextEdit,
} from '../../core/api.js';
import { assignedValueOf } from './assignment.js';
import { type Assignment, type EarlyExit, flawOf, isSpelledOut } from './find.js';
import { FOLDED, type Fold, foldsOf } from './fold.js';
import { type Hoisting, hoistingOf } from './hoisting.js';
import { type Result, resultFromLocal, resultFromTemporary } from './result.js';
import { type Plan, rewrite } from './rewrite.js';
import { type Dialect, type Temporary, temporaryFor } from './temporary.js';
import type { Tested } from './tested.js';
import { needsOwnSemicolon, portableWrapperOf, wrapperObstacles } from './wrapper.js';

/** What a rewrite should achieve, beyond making the macro one statement. */
export interface Goals {
  /** The parameters that must be evaluated once. */
  readonly repeated: readonly Hoisting[];
  readonly assignment?: Assignment | undefined;
  readonly tested?: Tested | undefined;
  /** Whether the tested value is worth yielding, even if no declaration is folded. */
  readonly yields?: boolean;
}

/** A plan, checked against every use. */
export interface Rewrite {
  readonly plan: Plan;
  readonly edits: readonly TextEdit[];
  readonly obstacle: Obstacle | undefined;
  readonly repairs: Report['repairs'];
}

/** The rewrites of one macro. A temporary or a yield that is in doubt is left out of all but the boldest. */
export class Planner {
  readonly temporaries: readonly Temporary[];

  constructor(
    private readonly macro: EarlyExit,
    private readonly goals: Goals,
    private readonly dialect: Dialect,
  ) {
    this.temporaries = goals.repeated.map((hoisting) => temporaryFor(macro, hoisting, dialect));
  }

  /** `do { ... } while (0)`. Without `auto`, no temporary is portable. */
  portable(): Plan {
    // No jump may pass a temporary's initialiser.
    const hasLabel = this.macro.block.descendantsOfType('labeled_statement').length > 0;
    const temporaries = this.dialect.hasAuto && !hasLabel ? this.temporaries.filter(({ obstacle }) => !obstacle) : [];
    return { wrapper: portableWrapperOf(this.macro), temporaries };
  }

  careful(): Plan {
    const plan = this.expression((obstacle) => !obstacle);
    return (this.goals.yields && this.yielding(plan, [], (obstacle) => !obstacle)) || plan;
  }

  bold(careful: Plan): Plan {
    const { macro, goals } = this;
    const isPossible = (obstacle: Obstacle | undefined) => !obstacle?.certain;
    const plan = {
      ...careful,
      temporaries: this.temporaries.filter(({ obstacle }) => isPossible(obstacle)),
      yields: undefined,
    };
    const folds = goals.tested ? foldsOf(macro, goals.tested) : [];
    const folded = folds.length > 0 && this.yielding(plan, folds, isPossible);
    return folded || (goals.yields && this.yielding(plan, [], isPossible)) || plan;
  }

  /** The general guard judges the uses; the parts of the plan have been judged already. */
  check(plan: Plan): Rewrite {
    const { macro } = this;
    const { definition, shape, block } = macro;
    const { wrapper, temporaries, yields, assigns, folds = [] } = plan;
    const edit = rewrite(macro, plan);
    const edits = [edit, ...folds.map((fold) => fold.edit)];
    const ofParts = gravest([assigns, ...temporaries, yields].map((part) => part?.obstacle));
    if (ofParts?.certain) return { plan, edits, obstacle: ofParts, repairs: [] };
    const guard = checkRewrite(definition, edit, shape.kind === 'statement-expression' ? 'inside' : 'statement');
    const obstacles = function* () {
      yield guard.obstacle;
      yield* wrapperObstacles(macro, wrapper);
      if (!assigns && !block.parent) yield doubtOnScope(definition);
      yield ofParts;
      if (folds[0]) yield doubt(FOLDED, folds[0].edit);
    };
    const repairs = [...guard.repairs, ...temporaries.flatMap(repairsBy)];
    return { plan, edits, obstacle: gravest(obstacles()), repairs };
  }

  private expression(accepts: (obstacle: Obstacle | undefined) => boolean): Plan {
    const {
      macro,
      dialect,
      goals: { assignment },
    } = this;
    return {
      wrapper: 'expression',
      temporaries: this.temporaries.filter(({ obstacle }) => accepts(obstacle)),
      assigns: assignment && assignedValueOf(macro, assignment, dialect.hasAuto),
      keepsSemicolon: !!assignment && needsOwnSemicolon(macro),
    };
  }

  private yielding(
    plan: Plan,
    folds: readonly Fold[],
    accepts: (obstacle: Obstacle | undefined) => boolean,
  ): Plan | undefined {
    const {
      macro,
      dialect,
      goals: { tested },
    } = this;
    if (!tested) return undefined;
    const { text } = tested.node;
    let { temporaries } = plan;
    let yields: Result;
    if (tested.local) {
      if (!isSpelledOut(macro, tested.local.name) || macro.definition.parameters?.includes(text)) return undefined;
      yields = resultFromLocal(macro, tested, dialect);
    } else {
      const isOwn = ({ hoisting }: Temporary) => hoisting.parameter === text;
      const hoisting = hoistingOf(macro, text);
      if (hoisting?.anchor.parent !== macro.block) return undefined;
      const temporary =
        (folds.length === 0 && this.temporaries.find(isOwn)) || temporaryFor(macro, hoisting, dialect, folds);
      if (!accepts(temporary.obstacle)) return undefined;
      temporaries = [...temporaries.filter((each) => !isOwn(each)), temporary];
      yields = resultFromTemporary(temporary, dialect);
    }
    return accepts(yields.obstacle) ? { ...plan, temporaries, yields, folds } : undefined;
  }
}

/** Whether a plan does anything for the macro: mends its shape, runs an argument once, or gives it a value. */
export function gains(macro: EarlyExit, { temporaries, yields, assigns }: Plan): boolean {
  return !!(flawOf(macro) || temporaries[0] || yields || assigns);
}

function repairsBy({ hoisting, arguments: given }: Temporary) {
  const acting = hoisting.repeats ? given.filter(({ node }) => hasEffect(node) !== 'no') : [];
  return acting.map(({ node, landing }) => ({ node: landing.use, message: `'${node.text}' now runs once` }));
}
