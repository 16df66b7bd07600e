import type { MacroUse } from '../../project/macro-use.js';
import type { Project } from '../../project/project.js';
import { LIMITS } from '../limits.js';
import type { Landing } from './landing.js';

/** How a search for landings ended. One that `gaveUp` has found more than are worth judging. */
export interface SearchEnd {
  readonly lost: MacroUse | undefined;
  readonly gaveUp: boolean;
}

/**
 * The landings of a macro. Iterating follows only as many uses as are taken, so a question that the first few
 * settle is cheap. `landings` and `lost` follow all.
 */
export class Landings implements Iterable<Landing> {
  private readonly found: Landing[] = [];
  private end: SearchEnd | undefined;
  private readonly resume: <Value>(work: () => Value) => Value;

  /** @internal */
  constructor(
    project: Project,
    private readonly search: Iterator<Landing, SearchEnd | undefined>,
  ) {
    this.resume = project.memory.resumer();
  }

  /** One for each form of use, in each `#if` branch and with each definition of the other macros. See `Landing.alike`. */
  get landings(): readonly Landing[] {
    return this.finish().gaveUp ? this.found.slice(0, LIMITS.macros) : this.found;
  }

  /** A use that could not be followed. With one, nothing is known of all uses. */
  get lost(): MacroUse | undefined {
    return this.finish().lost;
  }

  *[Symbol.iterator](): Iterator<Landing> {
    for (let at = 0; at < LIMITS.macros; at++) {
      if (at === this.found.length && !this.advance()) return;
      yield this.found[at] as Landing;
    }
    yield* this.landings.slice(LIMITS.macros);
  }

  some(test: (landing: Landing) => boolean): boolean {
    for (const landing of this) if (test(landing)) return true;
    return false;
  }

  /** @internal */
  finish(): SearchEnd {
    while (!this.end) this.advance();
    return this.end;
  }

  private advance(): boolean {
    if (this.end) return false;
    const step = this.resume(() => this.search.next());
    // A generator that has thrown ends with no value, and must not pass for one that has seen every use.
    if (!step.value) throw new Error('the uses of a macro could not be followed');
    if (step.done) this.end = step.value;
    else this.found.push(step.value);
    return !step.done;
  }
}
