import { LIMITS } from './limits.js';

/** `unknown` never licenses a safe fix or an error. */
export type Answer = 'yes' | 'no' | 'unknown';

export function answerOf(known: boolean): Answer {
  return known ? 'yes' : 'no';
}

export function anyOf(answers: readonly Answer[]): Answer {
  return answers.includes('yes') ? 'yes' : answers.includes('unknown') ? 'unknown' : 'no';
}

/** The answer that all give, else unknown. */
export function agreed(answers: readonly Answer[]): Answer {
  return answers.every((answer) => answer === answers[0]) ? (answers[0] ?? 'unknown') : 'unknown';
}

/** Bounds one question, since aliases, bases and `auto` may lead in a circle. Past the bound all is unknown. */
export class Budget {
  private steps: number = LIMITS.steps;

  spend(): boolean {
    return --this.steps >= 0;
  }

  get isSpent(): boolean {
    return this.steps < 0;
  }
}
