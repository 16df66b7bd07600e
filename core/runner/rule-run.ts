import type { ActiveRule, FileConfig } from '../config/resolved.js';
import type { SourceFile } from '../project/source-file.js';
import { semanticsOf } from '../semantics/questions.js';
import type { Span } from '../source/span.js';
import { absenceOf } from '../syntax/absent-types.js';
import type { SyntaxNode } from '../syntax/node.js';
import { userFrameOf } from '../user-frame.js';
import { markOf, messageOf } from './messages.js';
import { fatalMessage, type LintMessage } from './results.js';
import type { Report, Visitor } from './rule.js';

export interface Finding {
  message: LintMessage;
  /** What the message marks. */
  span: Span;
  rivalry: Report['rivalry'];
}

interface RunOptions {
  triggers: boolean;
  timings: Record<string, number> | undefined;
  fixesUnsafely: boolean;
}

/** One rule at work on one file. Once it throws it is named in a message and called no more. */
export class RuleRun {
  readonly visitor: Visitor = {};
  readonly nodeHandlers: [key: string, handler: (node: SyntaxNode) => void][] = [];
  /** Slips that lose findings, but that a released plugin may have: they stop nothing. */
  readonly notices = new Set<string>();
  failure: LintMessage | undefined;
  private readonly timings: RunOptions['timings'];
  private readonly findings = new Map<string, Finding>();

  constructor(
    readonly active: ActiveRule,
    private readonly file: SourceFile,
    { compilers, standard }: FileConfig,
    { triggers, timings, fixesUnsafely }: RunOptions,
  ) {
    const { id, options, rule } = active;
    this.timings = timings;
    if (rule.notice) this.tell(rule.notice);
    if (triggers && rule.triggers?.file && !this.call(rule.triggers.file, file)) return;
    // Reading and lexing the file is not the cost of whichever rule asks first.
    if (timings && rule.triggers?.file) void file.tokens;
    const report = (made: Report) => this.add(made);
    const context = {
      id,
      options,
      filename: file.path,
      file,
      project: file.project,
      semantics: file.project.memo(semanticsOf, file.project),
      settings: { compilers, standard },
      fixesUnsafely,
      report,
    };
    this.visitor = this.call(() => rule.create(context), undefined) ?? {};
    for (const [key, handler] of Object.entries(this.visitor)) {
      if (key !== 'MacroDefinition' && key !== 'MacroUse' && handler) this.nodeHandlers.push([key, handler]);
      const absence = absenceOf(key.replace(/:exit$/, ''));
      const advice = absence === 'conditional' ? "; ask 'semantics.conditionsAround' instead" : '';
      if (absence) this.tell(`handles '${key}', which is in no tree, so that handler is never called${advice}`);
    }
  }

  get found(): Finding[] {
    return [...this.findings.values()];
  }

  call<Argument, Result>(handler: (argument: Argument) => Result, argument: Argument): Result | undefined {
    if (this.failure) return undefined;
    const { timings } = this;
    const started = timings ? performance.now() : 0;
    try {
      return this.checkSynchronous(handler(argument));
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      const frame = userFrameOf(error);
      const place = frame ? ` (at ${frame})` : '';
      this.failure = fatalMessage(`the rule '${this.active.id}' failed on this file: ${cause}${place}`);
      return undefined;
    } finally {
      if (timings) timings[this.active.id] = (timings[this.active.id] ?? 0) + performance.now() - started;
    }
  }

  /** Passes a handler's result on. A promise settles after the file is done, so what it reports by then is lost. */
  checkSynchronous<Result>(result: Result): Result {
    if (!(result instanceof Promise)) return result;
    this.tell("has an async function, and what it reports after an 'await' is lost; make it synchronous");
    result.catch(() => {});
    return result;
  }

  private tell(notice: string): void {
    this.notices.add(`the rule '${this.active.id}' ${notice}`);
  }

  /** Code outside a conditional is seen once for each choice of branches, and its fix must suit them all. */
  private add(report: Report): void {
    const message = messageOf(this.active, report, this.file);
    // A node would keep its whole tree in memory until the file is done.
    const { path, start, end } = markOf(report.node);
    const span = { path, start, end };
    const key = `${start} ${end} ${message.message}`;
    const earlier = this.findings.get(key)?.message;
    if (!earlier) this.findings.set(key, { message, span, rivalry: report.rivalry });
    else if (fixesOf(earlier) !== fixesOf(message)) {
      delete earlier.fix;
      delete earlier.unsafeFix;
      earlier.fixWithheld ??= message.fixWithheld ?? 'the branches of an #if need different fixes';
    } else if (earlier.unsafeFix?.onlyTypesInDoubt && !message.unsafeFix?.onlyTypesInDoubt) {
      earlier.unsafeFix = message.unsafeFix;
    }
  }
}

function fixesOf({ fix, unsafeFix }: LintMessage): string {
  return JSON.stringify([fix?.edits, unsafeFix?.edits]);
}
