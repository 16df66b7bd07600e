import {
  type Argument,
  COMMA,
  CONDITIONAL,
  expressionOf,
  type MacroDefinition,
  type Operator,
  type Reading,
  resolve,
  SHIFT,
  type Token,
  TYPE_WORD,
} from '../../core/api.js';
import type { Exposure } from './exposures.js';

/** An argument with its operators read, from which a parameter's role shows. */
export interface Passed extends Argument {
  readonly reading: Reading;
}

/** Whether an argument is one expression, rather than a type, a list, or links of a chain that the body continues. */
export function isValue(
  { reading: { form, loosest, depths }, tokens = [] }: Passed,
  exposures: readonly Exposure[],
  { body }: MacroDefinition,
): boolean {
  if (form !== 'value' || loosest?.precedence === COMMA) return false;
  const isGroup = tokens[0]?.text === '(' && depths.slice(1, -1).every((depth) => depth > 0);
  const hasString = tokens.some(({ kind }, index) => kind === 'string' && depths[index] === 0);
  return exposures.every(({ left, index, proof }) => {
    if (!left) return true;
    if (isGroup) return !(left.text === 'sizeof' || (left.text === '()' && proof === 'ambiguous'));
    if (!loosest || left.text === '()') return true;
    if (isDecomposed(body, index, left) && loosest.precedence < left.precedence) return false;
    const continues =
      tokens.some(({ text }, at) => text === left.text && depths[at] === 0) && loosest.precedence !== CONDITIONAL;
    const isFormat = left.text === '%' && body.some(({ text }) => /format/i.test(text));
    return !continues || !(hasString || isFormat || (left.precedence === SHIFT && proof === 'customary'));
  });
}

/** Test frameworks take a comparison apart on purpose, with `Decomposer() <= expression`. */
function isDecomposed(body: readonly Token[], index: number, left: Operator): boolean {
  const isTemporary = /^[)}]$/.test(body[index - 2]?.text ?? '') && /^[({]$/.test(body[index - 3]?.text ?? '');
  const isQuoted = body.some(({ text }, at) => text === '#' && body[at + 1]?.text === body[index]?.text);
  return (
    /^(<=?|<<|%)$/.test(left.text) && isTemporary && (isQuoted || /decompos|captur/i.test(body[index - 4]?.text ?? ''))
  );
}

/** `(T()) - 1` is a cast of `-1` to a function type. */
export function isEmptyConstruction({ file: { project } }: MacroDefinition, { tokens = [], reading }: Passed): boolean {
  const name = tokens.at(-3)?.text ?? '';
  if (reading.loosest || tokens.at(-2)?.text !== '(' || tokens.some(({ text }) => text === '.' || text === '->'))
    return false;
  const isStandard = tokens[0]?.text === 'std' && name !== 'rand';
  return (
    isStandard ||
    name === '>' ||
    /^[A-Z]\d?$/.test(name) ||
    TYPE_WORD.test(name) ||
    project.has('class', name) ||
    project.has('alias', name)
  );
}

/** Whether an argument that reads as a value is the name of a type, which the body then makes an array or a pointer of. */
export function namesType({ use, tokens = [], written, reading }: Passed): boolean {
  const last = tokens.at(-1);
  if (reading.loosest || !last || tokens.some(({ text }) => text === '.' || text === '->')) return false;
  if (last.text === '>' || last.text === '>>') return !tokens.some(({ text }) => text.endsWith('_v'));
  if (last.kind !== 'word') return false;
  const { project } = use.file;
  const looksLikeType = last.text.endsWith('_t') || (tokens[0]?.text === 'std' && tokens.length === 3);
  const expression = expressionOf(project, written);
  const declarations = expression ? resolve(expression).declarations : [];
  if (declarations.length === 0) return !expression || looksLikeType;
  return declarations.some(({ kind }) => /^(class|alias|enum)$/.test(kind));
}

export function isShownValue({ file }: MacroDefinition, { tokens = [], written, reading }: Passed): boolean {
  if (reading.loosest || tokens[0]?.kind !== 'word') return true;
  const expression = expressionOf(file.project, written);
  const { declarations } = expression ? resolve(expression) : { declarations: [] };
  return (
    declarations.length > 0 &&
    declarations.every(({ kind }) => /^(variable|parameter|field|binding|enumerator)$/.test(kind))
  );
}
