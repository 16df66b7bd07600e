import { spawnSync } from 'node:child_process';
import { bin } from '#harness/cli.js';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a command that may exit 1 for its findings. Gives the seconds of wall time and what it wrote to stderr. */
export function timed(command, args, cwd) {
  const started = performance.now();
  const { status, stderr, error } = spawnSync(command, args, {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0 && status !== 1) throw new Error(`${command} ${args.join(' ')}: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - started) / 1000, stderr };
}

export const lintSeconds = (cwd, ...args) => timed(process.execPath, [bin, ...args], cwd).seconds;

/** The process's peak resident memory, workers included, in MiB. */
export function lintPeak(cwd) {
  const probe = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const { stderr } = timed(process.execPath, ['--import', probe, bin], cwd);
  return Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map(([, kibibytes]) => kibibytes / 1024));
}

/** The median seconds of each task. They take turns, so that a slow spell of the machine hits them alike. */
export function inTurns(rounds, ...tasks) {
  const times = Array.from({ length: rounds }, () => tasks.map((task) => task()));
  return tasks.map((_, index) => median(times.map((round) => round[index])));
}
