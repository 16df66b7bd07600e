import type { Rule } from '../runner/rule.js';
import type { JsonSchema } from '../runner/rule-meta.js';
import { STANDARDS } from '../semantics/dialect/editions.js';
import type { Compiler } from './resolved.js';
import { PRESETS, SEVERITIES } from './rule-settings.js';
import { COMPILERS } from './settings.js';

/** What a config and each of its overrides may hold. */
export interface WrittenLayer {
  compilers?: Compiler[];
  standard?: string;
  includePaths?: string[];
  macros?: string[];
  ignores?: string[];
  rules?: Record<string, unknown>;
}

export interface WrittenCondition {
  matches?: string;
  type?: string | string[];
  hasEffect?: boolean | 'maybe';
}

export interface WrittenCustomRule {
  pattern?: string;
  query?: string;
  macro?: string | string[];
  where?: Record<string, WrittenCondition>;
  inside?: string | string[];
  notInside?: string | string[];
  files?: string | string[];
  message: string;
  help?: string;
  fix?: string;
  unsafe?: string;
  severity?: unknown;
}

/** A config that has passed `configSchema`. */
export interface WrittenConfig extends WrittenLayer {
  extends?: string | string[];
  plugins?: Record<string, string | object>;
  customRules?: Record<string, WrittenCustomRule>;
  overrides?: (WrittenLayer & { files: string | string[] })[];
}

const word = { type: 'string', minLength: 1 };
const words = (description: string) => ({ description, type: 'array', items: word });
const oneOrMore = (description: string) => ({ ...words(description), type: ['string', 'array'], minLength: 1 });
const closed = (properties: object, required: string[] = []) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const severity = { enum: [...SEVERITIES, 0, 1, 2] };

const condition = closed({
  matches: { ...word, description: 'A JavaScript regular expression that its text matches.' },
  type: { ...oneOrMore("Types such as 'const char *', or kinds such as 'pointer', of which it has one."), minItems: 1 },
  hasEffect: { enum: [true, false, 'maybe'], description: "Whether it has a side effect. 'maybe' adds the unknown." },
});

const customRule = closed(
  {
    pattern: { ...word, description: 'A line of C++, in which $A stands for one node and $$$A for any number.' },
    query: { ...word, description: 'A tree-sitter query. Its @report capture is reported.' },
    macro: { ...oneOrMore('Globs for the names of macros whose uses are reported.'), minItems: 1 },
    where: { description: 'Conditions, by metavariable or capture.', type: 'object', additionalProperties: condition },
    inside: { ...oneOrMore('Node types or patterns, of which one must lie around the match.'), minItems: 1 },
    notInside: { ...oneOrMore('Node types or patterns, of which none may lie around the match.'), minItems: 1 },
    files: { ...oneOrMore('Globs for the files that this rule is for.'), minItems: 1 },
    message: { ...word, description: 'What is wrong. $A stands for a metavariable, and {{name}} for a capture.' },
    help: { ...word, description: 'The remedy, with the same names as the message.' },
    fix: { type: 'string', description: "Replaces the pattern's match, the @report capture or the macro's name." },
    unsafe: { ...word, description: 'Why the fix needs --fix-unsafe.' },
    severity: { ...severity, default: 'warn' },
  },
  ['message'],
);

/** The shape of a config. The loader checks `rules` itself, since only it knows the plugins. */
export function configSchema(rules: JsonSchema = { type: 'object' }): JsonSchema {
  const layer = {
    compilers: {
      description: 'The compilers that must accept fixed code. Inferred from the project when absent.',
      type: 'array',
      items: { enum: COMPILERS },
      minItems: 1,
    },
    standard: { description: 'What fixes may use. Inferred from the project when absent.', enum: STANDARDS },
    includePaths: words('Folders whose headers are read when included, and never reported.'),
    macros: {
      description: "Definitions that the project's files lack, in the form of a compiler's -D.",
      type: 'array',
      items: {
        type: 'string',
        pattern: '^[A-Za-z_$][\\w$]*(\\([\\w$\\s,.]*\\))?(=[^\\n]*)?$',
        patternErrorMessage: 'write NAME, NAME=body or NAME(a, b)=body',
      },
    },
    rules,
  };
  const override = {
    files: { ...oneOrMore('Globs for the files that this override is for.'), minItems: 1 },
    ignores: words('Globs for files that this override is not for.'),
    ...layer,
  };
  return closed({
    $schema: { type: 'string' },
    extends: { ...oneOrMore('Presets, paths or packages to build on, in order.'), examples: PRESETS },
    ignores: words('Globs for files that are never reported or fixed. A later !glob takes files back.'),
    plugins: {
      description: 'A path or a package for each prefix. Its rules are PREFIX/NAME.',
      type: 'object',
      additionalProperties: { type: ['string', 'object'], minLength: 1 },
    },
    customRules: {
      description: 'Rules made of a pattern, a query or a macro name. Each is custom/NAME.',
      type: 'object',
      additionalProperties: customRule,
    },
    overrides: { description: 'Settings for some files, in order.', type: 'array', items: closed(override, ['files']) },
    ...layer,
  });
}

/** For editors: the same shape, with the names, descriptions and options of the built-in rules. */
export function editorSchema(builtIn: Readonly<Record<string, Rule>>): JsonSchema {
  const entry = (options: object) => ({ anyOf: [severity, { type: 'array', minItems: 1, ...options }] });
  const properties = Object.entries(builtIn).map(([id, { meta }]) => [
    id,
    {
      description: meta.docs?.description,
      ...entry({ items: [severity, ...(meta.schema ?? [])], additionalItems: false }),
    },
  ]);
  const rules = {
    description: 'A severity for each rule, or a list of the severity and its options.',
    type: 'object',
    properties: Object.fromEntries(properties),
    patternProperties: { '/': entry({ items: [severity] }) },
    additionalProperties: false,
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'cxxlint configuration',
    allowComments: true,
    allowTrailingCommas: true,
    ...configSchema({ $ref: '#/definitions/rules' }),
    definitions: { rules },
  };
}
