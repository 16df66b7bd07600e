import { type ChildProcess, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { UsageError } from '../../core/usage-error.js';
import { onSignal } from '../files/interrupts.js';
import { codeOf, reasonOf } from '../files/system-error.js';

export interface Finished {
  /** Why it did not succeed, where its own messages may not say. */
  failure?: string;
  stdout: Buffer;
  stderr: string;
}

/** A temporary folder and the processes that work in it. Neither outlives `close`, or a signal that ends cxxlint. */
export class Scratch {
  readonly folder: string;
  private readonly running = new Set<ChildProcess>();
  private readonly stopListening: () => Promise<void>;
  private isClosed = false;

  constructor(private readonly timeoutSeconds: number) {
    this.stopListening = onSignal(this.clear);
    process.on('exit', this.clear);
    try {
      this.folder = fs.mkdtempSync(path.join(fs.realpathSync(os.tmpdir()), 'cxxlint-verify-'));
    } catch (error) {
      void this.close();
      throw new UsageError(`--verify cannot make a folder in '${os.tmpdir()}': ${reasonOf(error)}; set TMPDIR`);
    }
  }

  /** Work that was waiting when the folder went must not make it again. */
  checkOpen(): void {
    if (this.isClosed) throw new Error('verification has ended');
  }

  /** Runs a list of arguments, with no shell. */
  run([program = '', ...args]: readonly string[], cwd: string, variables: NodeJS.ProcessEnv = {}): Promise<Finished> {
    this.checkOpen();
    const env = { ...process.env, ...variables, PWD: cwd, TMPDIR: this.folder };
    return new Promise((resolve) => {
      const cannotRun = (error: unknown) =>
        `cannot run '${program}': ${codeOf(error) === 'ENOENT' ? 'it was not found' : reasonOf(error)}`;
      const stdout: Buffer[] = [];
      const stderr: Buffer[] = [];
      let failure: string | undefined;
      let child: ChildProcess;
      try {
        // In a group of its own, the compiler proper can be ended along with its driver.
        child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
      } catch (error) {
        resolve({ failure: cannotRun(error), stdout: Buffer.alloc(0), stderr: '' });
        return;
      }
      this.running.add(child);
      const giveUp = () => {
        failure = `the compiler did not finish in ${this.timeoutSeconds} s; see --verify-timeout`;
        endGroup(child);
      };
      const timer = setTimeout(giveUp, Math.min(this.timeoutSeconds * 1000, 2 ** 31 - 1));
      child.stdout?.on('data', (chunk) => stdout.push(chunk));
      child.stderr?.on('data', (chunk) => stderr.push(chunk));
      child.on('error', (error) => {
        failure = cannotRun(error);
      });
      child.on('close', (status, signal) => {
        clearTimeout(timer);
        this.running.delete(child);
        if (status !== 0) failure ??= `'${program}' ended with ${signal ?? `status ${status}`}`;
        resolve({ failure, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() });
      });
    });
  }

  async close(): Promise<void> {
    this.clear();
    process.off('exit', this.clear);
    await this.stopListening();
  }

  private readonly clear = (): void => {
    this.isClosed = true;
    for (const child of this.running) endGroup(child);
    if (this.folder) fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  };
}

function endGroup({ pid }: ChildProcess): void {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}
