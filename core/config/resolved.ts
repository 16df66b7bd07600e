import type { Severity } from '../runner/results.js';
import type { Rule } from '../runner/rule.js';

export type Compiler = 'gcc' | 'clang' | 'msvc';

/** What the caller lays over the config files. Plain data: each worker loads the same configs from it. */
export interface ConfigOptions {
  cwd: string;
  /** `-c`: this file applies to every linted file. */
  configFile?: string;
  /** `-p`: the folder of the compilation database, or the file itself. */
  buildPath?: string;
  /** False for `--no-config-lookup`. */
  lookup?: boolean;
  /** A config object, laid over the files' and relative to `cwd`. */
  overrideConfig?: object;
  /** `--only`. */
  only?: readonly string[];
  /** The texts of `--rule`, such as `id: error`. */
  rules?: readonly string[];
  /** `--compilers`, not yet validated. */
  compilers?: readonly string[];
  /** `--ignore-pattern`, relative to `cwd`. */
  ignorePatterns?: readonly string[];
  /** False for `--no-ignore`. */
  ignore?: boolean;
}

export interface ActiveRule {
  id: string;
  rule: Rule;
  severity: Severity;
  /** Validated, and merged over the rule's defaults. */
  options: readonly unknown[];
}

/** All that applies to one file. Files with the same settings share one object. */
export interface FileConfig {
  /** The rules that are on. */
  rules: readonly ActiveRule[];
  /** The ids of the known rules that are off. Absent under `--only`, when some may be on in other runs. */
  rulesOff?: readonly string[];
  /** Absent when the project's files must tell. */
  compilers?: readonly Compiler[];
  /** Such as `c++17` or `gnu11`; absent when the project's files must tell. */
  standard?: string;
  /** Absolute. */
  includePaths: readonly string[];
  /** In the form of a compiler's `-D`: `NAME`, `NAME=body` or `NAME(a, b)=body`. */
  macros: readonly string[];
}

/** What a `compile_commands.json` shows to hold for the whole project. */
export interface CompilationDatabase {
  file: string;
  /** Why it could not be read, as a notice. */
  problem?: string;
  digest: string;
  includePaths: readonly string[];
  /** Only those that every command defines alike: a header may be compiled under any of them. */
  macros: readonly string[];
  /** The names that any command defines. */
  macroNames: readonly string[];
  /** By source, the headers that `-include` puts ahead of it, in quotes as an `#include` would name them. */
  forcedIncludes: ReadonlyMap<string, readonly string[]>;
  /** Whether some command runs `cl` or `clang-cl`. */
  hasMsvc: boolean;
  standardOf(filePath: string): string | undefined;
}

/** The configs of one run. Paths are absolute, and among those that the configs were loaded for. */
export interface Configs {
  for(filePath: string): FileConfig;
  isIgnored(filePath: string): boolean;
  /** Every rule that these configs know, on or off: built-in, plugin and custom. */
  rules: ReadonlyMap<string, Rule>;
  /** The files that were read: configs, what they extend, plugins, compilation databases. */
  sources: readonly string[];
  /** Those that were found for the files. */
  databases: readonly CompilationDatabase[];
  /** Differs whenever a config, an option or a plugin's code does. */
  fingerprint(): string;
}
