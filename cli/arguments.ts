import { parseArgs } from 'node:util';
import { UsageError } from '../core/usage-error.js';
import { commandsIn } from './commands/index.js';
import { allFlags, type Flag, type FlagName, type Flags } from './flags.js';
import type { Invocation } from './invocation.js';

const CONFLICTS: readonly [FlagName, FlagName[]][] = [
  ['suppress-all', ['prune-suppressions', 'no-baseline', 'stdin', 'diff', 'fix-dry-run']],
  ['prune-suppressions', ['no-baseline', 'stdin', 'diff', 'fix-dry-run']],
  ['verify', ['stdin']],
  ['since', ['suppress-all', 'prune-suppressions', 'stdin', 'parse-report']],
  ['parse-report', ['fix', 'fix-unsafe', 'fix-dry-run', 'diff', 'suppress-all', 'prune-suppressions']],
];

/** Reads and checks the command line. */
export async function parseArguments(argv: readonly string[], cwd: string): Promise<Invocation> {
  const { flags, paths } = await read(argv, allFlags());
  if (!flags.help) checkCombination(flags, paths);

  const config = {
    cwd,
    configFile: flags.config,
    buildPath: flags['build-path'],
    lookup: !flags['no-config-lookup'],
    only: listOf(flags, 'only'),
    rules: flags.rule,
    compilers: listOf(flags, 'compilers'),
    ignorePatterns: flags['ignore-pattern'],
    ignore: !flags['no-ignore'],
  };
  // -1 is how other linters spell "no limit".
  const maxWarnings = flags['max-warnings'] === '-1' ? undefined : numberOf(flags, 'max-warnings', 0);
  const concurrency = flags.concurrency === 'auto' ? undefined : numberOf(flags, 'concurrency', 1);
  const verify = flags.verify && { timeoutSeconds: numberOf(flags, 'verify-timeout', 1) };
  return { cwd, flags, paths, config, fix: fixesAskedBy(flags), maxWarnings, concurrency, verify };
}

function fixesAskedBy(flags: Flags): Invocation['fix'] {
  if (flags['fix-unsafe']) return 'unsafe';
  return flags.fix || flags['fix-dry-run'] || flags.diff ? 'safe' : undefined;
}

async function read(argv: readonly string[], table: Map<string, Flag>): Promise<{ flags: Flags; paths: string[] }> {
  const options = Object.fromEntries(
    [...table].map(([name, { value, short }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  );
  const values: Record<string, string[] | string | true> = {};
  const paths: string[] = [];
  // Strict mode would make the same checks, but its messages name no way out.
  for (const token of parseArgs({ args: [...argv], options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') {
      if (token.value === '-') values.stdin = true;
      else paths.push(token.value);
    }
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const typed = argv[token.index]?.split('=')[0] ?? rawName;
    const flag = table.get(name);
    // `-fix` reads as the format 'ix'.
    if (!flag || (typed !== rawName && table.has(typed.slice(1)))) throw await unknownFlag(typed, table);
    if (!flag.value) {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value; remove '=${value}'`);
      values[name] = true;
    } else if (!value || (!inlineValue && /^-\D/.test(value))) {
      throw new UsageError(`${rawName} needs a value, as in ${rawName} ${flag.value}`);
    } else {
      values[name] = flag.repeatable ? [...((values[name] as string[] | undefined) ?? []), value] : value;
    }
    // Of --color and --no-color, the later one holds.
    delete values[name.startsWith('no-') ? name.slice(3) : `no-${name}`];
  }
  if (values.stdio) values.lsp = true;
  if (values['stdin-filename']) values.stdin = true;
  return { flags: values as Flags, paths };
}

async function unknownFlag(typed: string, table: Map<string, Flag>): Promise<UsageError> {
  const { flagMeantBy } = await import('./flag-advice.js');
  const guess = flagMeantBy(typed.replace(/^-+/, ''), [...table.keys()]);
  return new UsageError(`unknown flag '${typed}'; ${guess ? `did you mean '--${guess}'?` : 'see cxxlint --help'}`);
}

function checkCombination(flags: Flags, paths: readonly string[]): void {
  const clash = (one: string, other: string) => new UsageError(`--${one} and --${other} do not go together; drop one`);
  const [command, another] = commandsIn(flags);
  if (command && another) throw clash(command, another);
  for (const [name, others] of CONFLICTS) {
    const other = flags[name] && others.find((each) => flags[each]);
    if (other) throw clash(name, other);
  }
  if (flags.verify && !fixesAskedBy(flags)) {
    throw new UsageError('--verify checks fixes; add --fix, or --diff to write nothing');
  }
  if (flags['verify-timeout'] && !flags.verify) throw new UsageError('--verify-timeout needs --verify');
  if (flags.clientProcessId && !flags.lsp)
    throw new UsageError('--clientProcessId is for the language server; add --lsp');
  if (flags.stdin && paths.length > 0) {
    throw new UsageError(`--stdin takes no paths; to say which file the text is, use --stdin-filename ${paths[0]}`);
  }
}

function listOf(flags: Flags, name: 'only' | 'compilers'): string[] | undefined {
  const items = flags[name]?.flatMap((value) => value.split(/[\s,]+/)).filter(Boolean);
  if (items?.length === 0) throw new UsageError(`--${name} needs at least one name`);
  return items;
}

function numberOf(
  flags: Flags,
  name: 'max-warnings' | 'concurrency' | 'verify-timeout',
  least: number,
): number | undefined {
  const value = flags[name];
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw new UsageError(`--${name} needs a whole number, ${least} or more, not '${value}'`);
}
