import type { Project } from '../../core/project/project.js';
import type { Turns } from './turns.js';

/** Working things out again takes time, so a process that is smaller than this forgets nothing between files. */
const ROOMY_BYTES = 420 << 20;
/** V8 lets a heap grow to four times what is alive, so after so much a thread forgets its trees and expansions. */
const REMEMBERED_BYTES = 64 << 20;
/** Definitions and small answers add up more slowly, so they go only one time in so many. */
const TIMES_PER_RESET = 4;
/** The same inside one file, for what is remembered only briefly. */
const BRIEF_BYTES = 16 << 20;
/** V8 starts a collection when this much memory is taken outside its heap. The pages are never touched, so they cost nothing. */
const PROMPTING_BYTES = 80 << 20;

/** Decides when a thread drops what it remembers of the project. */
export class Forgetting {
  private dueAt = REMEMBERED_BYTES;
  private clearedAt = 0;
  private times = 0;

  constructor(private readonly turns: Turns) {}

  betweenFiles(project: Project): void {
    const { allocated } = this.turns;
    this.clearedAt = allocated;
    if (allocated < this.dueAt) return;
    const isRoomy = process.memoryUsage.rss() < ROOMY_BYTES;
    this.dueAt = allocated + (isRoomy ? BRIEF_BYTES : REMEMBERED_BYTES);
    if (isRoomy) return;
    project.forget(++this.times % TIMES_PER_RESET === 0 ? 'small' : 'usual');
    // V8 sizes its heap by what a collection finds alive, so the time for one is right after much has been dropped.
    void new ArrayBuffer(PROMPTING_BYTES);
  }

  withinFile(project: Project): void {
    if (this.turns.allocated - this.clearedAt < BRIEF_BYTES) return;
    project.memory.clear('brief');
    this.clearedAt = this.turns.allocated;
  }
}
