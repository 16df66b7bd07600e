import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bin } from '#harness/cli.js';
import { scratch } from '#harness/scratch.js';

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

/** Gives a command's output, and its seconds of wall time and of CPU time, which a busy machine distorts less. */
export function withCpuTime(command, args, cwd) {
  const output = path.join(scratch(), 'output');
  const script = '"$@" >"$0"; status=$?; times >&2; exit $status';
  const { seconds, stderr } = timed('sh', ['-c', script, output, command, ...args], cwd);
  // The last line has the user and the system time of the shell's children.
  const parts = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpuSeconds = parts.reduce((sum, [, minutes, rest]) => sum + minutes * 60 + Number(rest), 0);
  return { seconds, cpuSeconds, stdout: fs.readFileSync(output, 'utf8') };
}

export const lintSeconds = (cwd, ...args) => timed(process.execPath, [bin, ...args], cwd).seconds;

/** A run's seconds, and its peak resident memory in MiB, workers included. */
export function lintCost(cwd) {
  const probe = 'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));';
  // With `--import`, Node would load the command as an ES module does, which is slower than a user's run.
  const probePath = path.join(scratch({ 'probe.cjs': probe }), 'probe.cjs');
  const { seconds, stderr } = timed(process.execPath, ['--require', probePath, bin], cwd);
  const peaks = [...stderr.matchAll(/^peak (\d+)$/gm)].map(([, kibibytes]) => kibibytes / 1024);
  return { seconds, mebibytes: Math.max(...peaks) };
}

/** The median seconds of each task. They take turns, so that a slow spell of the machine hits them alike. */
export function inTurns(rounds, ...tasks) {
  const times = Array.from({ length: rounds }, () => tasks.map((task) => task()));
  return tasks.map((_, index) => median(times.map((round) => round[index])));
}
