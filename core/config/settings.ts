import type { Severity } from '../runner/results.js';
import type { Rule } from '../runner/rule.js';
import type { Compiler } from './resolved.js';

export const COMPILERS: readonly Compiler[] = ['gcc', 'clang', 'msvc'];

export type PathTest = (filePath: string) => boolean;

/** Says whether a list of patterns takes a file in or lets it out again; undefined when none matches. */
export type PathVerdict = (filePath: string) => boolean | undefined;

export interface RuleSetting {
  severity: Severity | 0;
  /** Absent when only a severity was given, which keeps the options of the layers below. */
  options?: readonly unknown[];
}

/** A preset, a config, one of its overrides, or the command line. Later layers win. */
export interface Layer {
  /** Absent when the layer is for all files. */
  appliesTo?: PathTest;
  rules: ReadonlyMap<string, RuleSetting>;
  compilers?: readonly Compiler[];
  standard?: string;
  includePaths?: readonly string[];
  macros?: readonly string[];
  /** As written, for the fingerprint. */
  customRules?: object;
}

/** A config with all that it extends, checked and flattened. */
export interface Settings {
  layers: Layer[];
  ignores: PathVerdict[];
  /** The rules that its layers can name. */
  rules: Map<string, Rule>;
}

export function macroName(definition: string): string {
  return definition.replace(/[(=].*/s, '');
}
