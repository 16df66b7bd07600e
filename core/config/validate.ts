import { type OutputUnit, type Schema, Validator } from '@cfworker/json-schema';
import type { JsonSchema } from '../runner/rule-meta.js';
import { spellingAdvice } from '../spelling.js';
import { isRecord, listOf } from './data.js';
import { causeOf, type Place } from './place.js';

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  null: 'null',
  number: 'a number',
  object: 'an object',
  string: 'a string',
};

/** What ESLint, Ruff, clang-tidy and ast-grep call our keys. */
const HABITS: Partial<Record<string, readonly string[]>> = {
  ignores: ['ignorePatterns', 'exclude', 'excludes', 'extend-exclude', 'excludedFiles'],
  rules: ['select', 'extend-select', 'checks', 'Checks'],
  overrides: ['per-file-ignores'],
  files: ['include', 'includes', 'paths'],
  where: ['constraints'],
  fix: ['rewrite', 'replacement'],
  help: ['note'],
  matches: ['regex'],
};

/** Throws an error that names the key at fault and, for a misspelling, the nearest valid word. */
export function validate(value: unknown, schema: JsonSchema, place: Place): void {
  let errors: OutputUnit[];
  let data: unknown;
  try {
    // The validator throws on `undefined` in the data, and writes into the schema.
    data = JSON.parse(JSON.stringify(value) ?? 'null');
    errors = new Validator(structuredClone(schema) as Schema, '2019-09', true).validate(data).errors;
  } catch (error) {
    throw place.error(`cannot be checked: ${causeOf(error)}`);
  }
  const fault = mostTelling(errors);
  if (!fault) return;
  const keys = keysOf(fault.instanceLocation);
  const actual = keys.reduce(child, data);
  const at = (path: string[]) => place.at(...path.map((key) => (/^\d+$/.test(key) ? Number(key) : key)));
  if (fault.keyword === 'false') {
    const parent = errors[errors.indexOf(fault) - 1];
    const key = keys.at(-1) ?? '';
    const known = Object.keys((parent && holderOf(parent, schema).properties) ?? {});
    const meant = known.find((name) => HABITS[name]?.includes(key)) ?? key;
    throw at(keys.slice(0, -1)).error(`unknown key '${key}'; ${spellingAdvice(meant, known)}`);
  }
  throw at(keys).error(explain(fault, holderOf(fault, schema), actual));
}

/** The deepest error, since those above it only say that a part is wrong. A misspelt key explains a missing one. */
function mostTelling(errors: readonly OutputUnit[]): OutputUnit | undefined {
  const summaries = ['$ref', 'anyOf', 'oneOf', 'allOf', 'if', 'properties', 'items', 'additionalProperties'];
  const weight = ({ instanceLocation, keyword }: OutputUnit) =>
    keysOf(instanceLocation).length * 4 + (summaries.includes(keyword) ? 0 : keyword === 'type' ? 2 : 3);
  // The validator also calls a known key additional when its value is wrong.
  const isEcho = (error: OutputUnit, index: number) =>
    error.keyword === 'false' &&
    errors.slice(0, index).some((other) => `${other.instanceLocation}/`.startsWith(`${error.instanceLocation}/`));
  return errors.filter((error, index) => !isEcho(error, index)).sort((a, b) => weight(b) - weight(a))[0];
}

function explain({ keyword, error }: OutputUnit, schema: Schema, actual: unknown): string {
  const shown = typeof actual === 'string' ? `'${actual}'` : JSON.stringify(actual);
  if (keyword === 'enum' && schema.enum) {
    return `${shown} is not valid here; ${spellingAdvice(String(actual), schema.enum.map(String))}`;
  }
  if (keyword === 'type' && schema.type) {
    const expected = listOf(schema.type).map((type) => TYPE_NAMES[type]);
    const found = Array.isArray(actual) ? 'a list' : isRecord(actual) ? 'an object' : shown;
    return `expected ${expected.join(' or ')}, not ${found}`;
  }
  if (keyword === 'required') {
    const missing = schema.required?.find((key) => child(actual, key) === undefined);
    if (missing) return `the key '${missing}' is missing`;
  }
  if (keyword === 'pattern') {
    return `${shown} is not valid here; ${schema.patternErrorMessage ?? `it must match /${schema.pattern}/`}`;
  }
  if (schema[keyword] === 1 && (keyword === 'minItems' || keyword === 'minLength')) return 'this must not be empty';
  const sentence = error.replace(/^Instance/, 'the value').replace(/\.$/, '');
  return sentence.charAt(0).toLowerCase() + sentence.slice(1).replace(/ +/g, ' ');
}

/** The schema that holds the failed keyword. */
function holderOf({ keywordLocation }: OutputUnit, root: JsonSchema): Schema {
  let schema: unknown = root;
  for (const key of keysOf(keywordLocation).slice(0, -1)) {
    schema = key === '$ref' ? keysOf(String(child(schema, key))).reduce(child, root) : child(schema, key);
  }
  return isRecord(schema) ? schema : {};
}

function keysOf(pointer: string): string[] {
  const keys = pointer.split('/').slice(1);
  return keys.map((key) => decodeURI(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

function child(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}
