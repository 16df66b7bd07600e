import { splitArguments } from '../../preprocessor/macro.js';
import { idOf, type Token, type TokenRange } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import {
  bracketsAround,
  type Holder,
  holderAt,
  isOversized,
  isTooDeep,
  type Place,
  parameterAt,
} from '../macros/nesting.js';
import { isRedefinedEverywhere } from '../macros/reach.js';
import type { Scope } from './excerpts.js';
import type { Lead } from './landing.js';
import { neighboursOf } from './neighbours.js';
import { leadAfter, scopeOpenedBy } from './surroundings.js';

/**
 * One place where a macro's expansion lands, found from tokens alone. A use is followed out of the replacement lists
 * and into the macros whose arguments hold it, until its neighbours and scope are known. What is absent was never
 * settled: the trail ended in a macro that nothing uses, or at a directive's edge.
 */
export interface Placement {
  readonly use: MacroUse;
  /** The outermost use on the trail. `reachOf` goes all the way to the code. */
  readonly outer: MacroUse;
  /** The arguments as written, split at every comma, and the macro in whose replacement list they stand, if any. */
  readonly call?: { readonly arguments: Token[][]; readonly within: MacroDefinition | undefined };
  readonly before?: Place;
  readonly after?: Place;
  readonly lead?: Lead;
  readonly scope?: Scope;
  /** Whether an `else` comes next, or after the `;` that comes next. */
  readonly elseFollows?: boolean;
  /** The directive that it ends up in, such as `if` or `include`. */
  readonly directive?: string;
}

export interface Placements {
  readonly placements: readonly Placement[];
  /** A use that could not be followed. With one, nothing is known of all uses. */
  readonly lost: MacroUse | undefined;
}

/** Steps through replacement lists. Each use in code earns more, so only tangles of macros run out. */
const FIRST_STEPS = 150;
const STEPS_PER_USE = 40;
const MAX_PLACEMENTS = 50_000;
const MAX_DEPTH = 24;

/** Where every use of a definition lands. See also `spellingOf` and `pastedNameOf`, for uses that are not code. */
export function placementsOf(definition: MacroDefinition): Placements {
  return definition.file.project.memo(followUses, definition);
}

/** Where one use of a definition lands. */
export function placementsOfUse(use: MacroUse, definition: MacroDefinition): Placements {
  return new Trail(definition).follow([use]);
}

export function textAt(place: Place | undefined): string {
  return place ? place.list.text(place.index) : '';
}

export function isUnbracedBody({ lead }: Placement): boolean {
  return lead === 'if' || lead === 'else' || lead === 'loop';
}

function followUses(definition: MacroDefinition): Placements {
  return new Trail(definition).follow(definition.uses);
}

/** The tokens that stand for the expansion at one step of the trail. */
interface Site extends Place {
  last: number;
  within: MacroDefinition | undefined;
  /** The use whose argument led into `within`. Without one, every use of `within` is followed. */
  caller?: Site | undefined;
}

function siteOf(use: MacroUse, { parameters }: MacroDefinition, caller?: Site): Site {
  const { file, list, index, enclosing } = use;
  return { file, list, index, last: parameters ? Math.max(index, use.closeIndex) : index, within: enclosing, caller };
}

class Trail {
  private readonly placements: Placement[] = [];
  private lost: MacroUse | undefined;
  private steps = FIRST_STEPS;

  constructor(private readonly definition: MacroDefinition) {}

  follow(uses: readonly MacroUse[]): Placements {
    for (const use of uses) {
      if (!use.directive) this.steps = Math.max(this.steps, STEPS_PER_USE);
      if (isOversized(use)) this.lost ??= use;
      else this.visit({ ...siteOf(use, this.definition), last: use.index }, { use, outer: use }, 0);
    }
    return { placements: this.placements, lost: this.lost };
  }

  private visit(start: Site, known: Placement, depth: number): void {
    const around = bracketsAround(start);
    if (
      depth > MAX_DEPTH ||
      isTooDeep(around) ||
      (depth > 0 && ((start.within && this.steps-- <= 0) || this.placements.length > MAX_PLACEMENTS))
    ) {
      this.lost ??= known.use;
      return;
    }
    const [site, called] = this.withCall(start, known);
    const { list, index, last, within } = site;
    if (within && (list.text(index - 1) === '#' || list.text(index - 1) === '##' || list.text(last + 1) === '##')) {
      if (list.text(index - 2) !== ',' || list.text(index - 1) !== '##') return;
    }
    let holder: Holder | undefined;
    for (const open of around) holder ??= holderAt(site, open);
    const directive =
      within || list === site.file.tokens.code ? undefined : site.file.tokens.directiveAt(list.start(index));
    const bounds = holder ?? within?.bodyRange ?? (directive && { from: directive.from + 2, to: directive.to });
    for (const placement of this.settle(site, called, around, bounds)) {
      const awaitsCall = !!this.definition.parameters && !placement.call;
      // A function-like macro's name with something else after it is no use, unless another macro may supply the call.
      if (awaitsCall && placement.after) {
        if (within || holder) this.lost ??= known.use;
      } else if (placement.before && placement.elseFollows !== undefined && placement.scope)
        this.placements.push(placement);
      else if (holder) this.enter(holder, site, placement, depth);
      else if (within) this.leave(within, site, placement, depth);
      else if (!awaitsCall) this.placements.push(directive ? { ...placement, directive: directive.name } : placement);
    }
  }

  private withCall(site: Site, known: Placement): [Site, Placement] {
    const { list, last, within } = site;
    const close = list.text(last + 1) === '(' ? list.partner(last + 1) : -1;
    if (!this.definition.parameters || known.call || close < 0) return [site, known];
    const call = { arguments: splitArguments(list.slice(last + 2, close)), within };
    return [
      { ...site, last: close },
      { ...known, call },
    ];
  }

  /** Fills in what the tokens inside `bounds` show. With no bounds the site is in code, which settles everything. */
  private settle(
    site: Site,
    known: Placement,
    brackets: readonly number[],
    bounds: TokenRange | undefined,
  ): Placement[] {
    const { file, list } = site;
    const beside = (index: number, step: 1 | -1): Place[] => {
      if (bounds && (index + step < bounds.from || index + step >= bounds.to)) return [];
      const indexes = list === file.tokens.code ? neighboursOf(file, index, step) : [index + step];
      if (!indexes) this.lost ??= known.use;
      return (indexes ?? []).map((at) => ({ file, list, index: at }));
    };
    const around = brackets.filter((open) => open >= (bounds?.from ?? 0));
    const brace = around.find((open) => list.text(open) === '{');
    const local =
      known.scope || brace === undefined ? undefined : scopeOpenedBy({ file, list, index: brace }, bounds?.from ?? 0);
    const scope = known.scope ?? local ?? (bounds ? undefined : 'declarations');
    let all: Placement[] = [scope ? { ...known, scope } : known];

    const befores = known.before ? [] : beside(site.index, -1);
    if (befores.length > 0) {
      const inParentheses = around[0] !== undefined && around[0] !== brace;
      all = befores.map((before) => {
        const lead = inParentheses || scope === 'list' ? 'operand' : leadAfter(before);
        return { ...(all[0] as Placement), before, lead };
      });
    }
    const afters = known.elseFollows === undefined ? beside(site.last, 1) : [];
    if (afters.length === 0) return all;
    return all.flatMap((placement) =>
      afters.map((next): Placement => {
        if (known.after || textAt(next) !== ';')
          return { after: next, ...placement, elseFollows: textAt(next) === 'else' };
        const seconds = beside(next.index, 1);
        const elseFollows = seconds.some((second) => textAt(second) === 'else');
        return seconds.length > 0 ? { ...placement, after: next, elseFollows } : { ...placement, after: next };
      }),
    );
  }

  private enter(holder: Holder, site: Site, known: Placement, depth: number): void {
    for (const callee of holder.use.definitions) {
      const parameter = parameterAt(callee, holder.position);
      if (!parameter) continue;
      const isOneOfMany = callee.variadic && parameter === callee.parameters?.at(-1) && !isWholeTail(holder, callee);
      const { file, bodyRange } = callee;
      const list = file.tokens.directiveTokens;
      const id = idOf(parameter);
      const caller = siteOf(holder.use, callee, site.caller);
      const placement = isOneOfMany ? withCommas(holder, site, known, callee) : known;
      for (let index = bodyRange.from; index < bodyRange.to; index++) {
        if (list.id(index) !== id || list.text(index) !== parameter) continue;
        const inner = { file, list, index, last: index, within: callee, caller };
        // Which argument of a further macro it becomes cannot be told from one token.
        if (isOneOfMany && !placement.call && this.definition.parameters && !placement.after) this.lost ??= known.use;
        else this.visit(inner, placement, depth + 1);
      }
    }
  }

  private leave(within: MacroDefinition, { caller }: Site, known: Placement, depth: number): void {
    if (caller) this.visit(caller, known, depth + 1);
    else if (isRedefinedEverywhere(within)) this.lost ??= known.use;
    else if (within.uses.length === 0) this.placements.push(known);
    else {
      for (const outer of within.uses) {
        if (within.parameters && outer.closeIndex < 0) this.handOn(within, outer, known, depth);
        else this.visit(siteOf(outer, within), { ...known, outer }, depth + 1);
        if (this.steps < 0) return;
      }
    }
  }

  /** The enclosing macro is named without arguments, so it lands wherever it is called in the end. */
  private handOn(within: MacroDefinition, outer: MacroUse, known: Placement, depth: number): void {
    const trail = new Trail(within);
    trail.steps = this.steps;
    trail.visit(siteOf(outer, within), { use: outer, outer }, depth + 1);
    this.steps = trail.steps;
    if (trail.lost) this.lost ??= known.use;
    for (const placement of trail.placements) {
      const { call: _, ...landing } = placement;
      const elseFollows =
        known.elseFollows ?? (known.after ? textAt(placement.after) === 'else' : !!placement.elseFollows);
      this.placements.push({ ...landing, ...known, outer: placement.outer, elseFollows });
    }
  }
}

/** Whether an argument is all that a variadic parameter takes. */
function isWholeTail({ position, to, use }: Holder, { parameters = [] }: MacroDefinition): boolean {
  return position === parameters.length - 1 && to === use.closeIndex;
}

/** The commas between variadic arguments come through to the expansion. */
function withCommas(holder: Holder, { file, list }: Site, known: Placement, callee: MacroDefinition): Placement {
  const isFirst = holder.position === (callee.parameters?.length ?? 0) - 1;
  const before = isFirst ? {} : { before: { file, list, index: holder.from - 1 }, lead: 'operand' as const };
  const after =
    holder.to === holder.use.closeIndex ? {} : { after: { file, list, index: holder.to }, elseFollows: false };
  return { ...before, ...after, ...known };
}
