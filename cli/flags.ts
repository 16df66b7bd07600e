// The one table of flags. Parsing, the type of the parsed flags, and --help all come from it.

export interface Flag {
  help: string;
  short?: string;
  /** What --help calls the value. A flag without one is a switch. */
  value?: string;
  /** Whether every value counts. Otherwise the last one does. */
  repeatable?: true;
}

export const SECTIONS = {
  Fixing: {
    fix: { help: 'apply the safe fixes' },
    'fix-unsafe': { help: 'apply the unsafe fixes too' },
    'fix-dry-run': { help: 'report what would remain after fixing; write nothing' },
    diff: { help: "print the fixes as a patch for 'git apply'; write nothing" },
    verify: { help: 'have your compiler check each fix; runs the commands of compile_commands.json' },
    'build-path': { short: 'p', value: 'DIR', help: 'the folder that holds compile_commands.json' },
    'verify-timeout': { value: 'SECONDS', help: 'give up on one compilation after this long (default: 600)' },
  },
  Rules: {
    only: { value: 'A,B', repeatable: true, help: 'run just these rules, switched on' },
    rule: { value: "'ID: LEVEL'", repeatable: true, help: 'set a rule to off, warn or error' },
    'list-rules': { help: 'list the rules' },
    explain: { value: 'RULE', help: "print a rule's documentation" },
    'print-ast': { value: 'FILE', help: 'print the trees that rules see, macro bodies included' },
    'test-rules': { value: 'FILE...', help: "run a plugin's RuleTester tests" },
  },
  Configuration: {
    config: { short: 'c', value: 'FILE', help: 'use this config for every file' },
    'no-config-lookup': { help: 'do not look for config files' },
    compilers: { value: 'A,B', repeatable: true, help: 'which of gcc, clang and msvc must build the code' },
    init: { help: 'write a starter .cxxlintrc.json' },
    'print-config': { value: 'FILE', help: 'print the config that applies to a file' },
  },
  Files: {
    'ignore-pattern': { value: 'GLOB', repeatable: true, help: 'neither report nor fix the files that match' },
    'no-ignore': { help: "lint what .gitignore and 'ignores' exclude, and fix vendored and generated files" },
    since: { value: 'REF', help: 'report only what the changes since the merge base with REF can have caused' },
    stdin: { help: 'lint standard input; with --fix, print the fixed text' },
    'stdin-filename': { value: 'FILE', help: 'the file that standard input stands for' },
  },
  Output: {
    format: { short: 'f', value: 'NAME[=FILE]', repeatable: true, help: 'a format, and a file for it; repeatable' },
    'output-file': { short: 'o', value: 'FILE', help: 'write here instead of to standard output' },
    quiet: { help: 'report errors only' },
    'show-all': { help: 'list the warnings that pretty and html would fold into counts' },
    'max-warnings': { value: 'N', help: 'fail when there are more warnings than this' },
    statistics: { help: 'show counts by rule, and time by stage and rule' },
    color: { help: 'use colour even when the output is not a terminal' },
    'no-color': { help: 'use no colour' },
  },
  Adoption: {
    'suppress-all': { help: "record today's findings in cxxlint-suppressions.json" },
    'prune-suppressions': { help: 'drop the recorded findings that are gone' },
    'no-baseline': { help: 'report the recorded findings too' },
  },
  Speed: {
    cache: { help: 'reuse the work of the last run' },
    concurrency: { value: 'N', help: 'use at most this many threads (default: one fewer than the cores)' },
  },
  Other: {
    'parse-report': { help: 'parse everything, and list as JSON what could not be parsed' },
    lsp: { help: 'serve an editor over standard input and output' },
    stdio: { help: 'the same as --lsp; some editors add it' },
    // The protocol's library reads this one from the command line by itself.
    clientProcessId: { value: 'PID', help: 'with --lsp, stop when this process has ended' },
    'print-extend-cast': { help: 'print the header that defines extend_cast' },
    help: { short: 'h', help: 'print this help' },
    version: { short: 'v', help: 'print the version' },
  },
} as const;

type Section = (typeof SECTIONS)[keyof typeof SECTIONS];
type NameIn<Each> = Each extends unknown ? keyof Each : never;
type FlagNamed<Name extends FlagName> = Extract<Section, Record<Name, unknown>>[Name];
type ValueOf<Each> = Each extends { repeatable: true } ? string[] : Each extends { value: string } ? string : true;

export type FlagName = NameIn<Section>;
export type Flags = { [Name in FlagName]?: ValueOf<FlagNamed<Name>> };

export function allFlags(): Map<string, Flag> {
  return new Map(Object.values(SECTIONS).flatMap((section): [string, Flag][] => Object.entries(section)));
}
