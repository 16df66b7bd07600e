import type { FlagName } from '../flags.js';
import type { Command, Invocation } from '../invocation.js';

/** The flags that do something other than lint. Each loads on demand, so that a run pays only for its own. */
const COMMANDS = {
  'list-rules': () => import('./list-rules.js'),
  explain: () => import('./explain.js'),
  'print-ast': () => import('./print-ast.js'),
  'test-rules': () => import('./test-rules.js'),
  init: () => import('./init.js'),
  'print-config': () => import('./print-config.js'),
  'parse-report': () => import('./parse-report.js'),
  lsp: () => import('../lsp/server.js'),
  'print-extend-cast': () => import('./print-extend-cast.js'),
  help: () => import('./help.js'),
  version: () => import('./version.js'),
} satisfies { [Name in FlagName]?: () => Promise<{ command: Command }> };

/** The commands that these flags ask for, in the order given. `--help` outranks the rest. */
export function commandsIn(flags: Invocation['flags']): (keyof typeof COMMANDS)[] {
  if (flags.help) return ['help'];
  return Object.keys(flags).filter((name): name is keyof typeof COMMANDS => Object.hasOwn(COMMANDS, name));
}

export async function loadCommand(flags: Invocation['flags']): Promise<Command> {
  const [name] = commandsIn(flags);
  return (await (name ? COMMANDS[name]() : import('./lint.js'))).command;
}
