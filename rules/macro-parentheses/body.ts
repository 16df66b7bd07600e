import {
  ASSIGNMENT,
  argumentsOf,
  binaryOperator,
  blocker,
  bodiesOf,
  COMMA,
  CONDITIONAL,
  doubt,
  gravest,
  isInternal,
  isRedefinedEverywhere,
  type MacroDefinition,
  type Operator,
  type Place,
  type Placement,
  POSTFIX,
  PREFIX,
  placementsOf,
  type Reading,
  readOperators,
  SHIFT,
  spanning,
  spellingOf,
  type Token,
  textAt,
  whereIs,
} from '../../core/api.js';
import { isArithmeticShift, mayDeclare } from './exposures.js';
import { type Fault, nameOfOperator } from './fault.js';
import { type Flanks, KEYWORD_BEFORE, splitter, survives } from './splits.js';

type Loosest = NonNullable<Reading['loosest']>;

export function bodyFault(definition: MacroDefinition, reading: Reading): Fault | undefined {
  const { body, file } = definition;
  const { form, loosest } = reading;
  if (form !== 'value' || !loosest || loosest.precedence === COMMA || loosest.text === ':') return undefined;
  if (loosest.precedence === PREFIX && !isSplittableUnary(body, loosest)) return undefined;
  if (isStream(body, reading, loosest) || isRedefinedEverywhere(definition)) return undefined;

  const isTemplateHead =
    loosest.text === '<' &&
    !body[loosest.index]?.spaced &&
    body[loosest.index - 1]?.kind === 'word' &&
    !definition.parameters?.includes(body[loosest.index - 1]?.text ?? '');
  if (isTemplateHead) return undefined;

  const { placements, lost } = placementsOf(definition);
  const misfit = placements.find((placement) => !takesValue(placement, loosest));
  const splits = placements.flatMap((placement) => {
    const outer = takesValue(placement, loosest) && splitter(flanksAt(placement), loosest);
    // Links added on either side of a chain regroup nothing.
    return outer && !(outer.text === '<<' && loosest.text === '<<') ? [{ placement, outer }] : [];
  });
  const [first] = splits;
  if (
    !first &&
    (misfit || (lost && placements.length === 0) || !isLatentHazard(definition, reading, loosest, placements))
  )
    return undefined;
  const spelled = spellingOf(definition)?.kind;
  if (spelled === 'pasted' || spelled === 'stringified' || (spelled === 'unknown' && !first)) return undefined;
  const { variants } = bodiesOf(definition);
  const isOneExpression = ({ syntax }: (typeof variants)[number]) =>
    syntax.kind === 'expression' && syntax.root.firstChild?.type !== 'comma_expression';
  if (!variants.some(isOneExpression)) return undefined;
  const odd = oddArgument(definition, reading);
  if (odd && !first) return undefined;

  const at = ({ outer }: Placement) => whereIs(file.project, outer);
  const reliant = splits.slice(0, 50).find(({ placement, outer }) => {
    const { use, before, after } = placement;
    const place = outer.precedence === POSTFIX || outer.text === textAt(after) ? after : before;
    const across = place?.list.at(place.index + (place === after ? 1 : -1));
    return !survives(file.project, {
      outer,
      inner: loosest,
      written: use.list.slice(use.index, use.lastIndex + 1),
      across,
    });
  });
  const obstacle = gravest([
    misfit && blocker(`the use at ${at(misfit)} is not a whole expression`),
    odd && blocker(`the argument at ${whereIs(file.project, odd)} is not one expression`),
    variants.every(isOneExpression)
      ? undefined
      : blocker('it is not one expression with every definition of the macros in it'),
    reliant && doubt(`the use at ${at(reliant.placement)} may rely on the expansion being split`),
  ]);
  const witness = first && {
    node: first.placement.outer,
    message: `${nameOfOperator(first.outer.text)} binds to only part of the expansion here`,
  };
  const spans = [spanning(body[0] as Token, body.at(-1) as Token)];
  return { mark: definition.nameToken, operator: loosest.text, spans, witness, obstacle };
}

/** Only a postfix operator splits these, and none follows a negated number. */
function isSplittableUnary(body: readonly Token[], { text }: Loosest): boolean {
  return (
    text === '*' ||
    text === '&' ||
    (text === '()' && body[1]?.text !== 'void' && body.some((token) => token.text === '*'))
  );
}

/** A stream that callers go on writing to, or a check that has no value. */
function isStream(body: readonly Token[], reading: Reading, { precedence }: Loosest): boolean {
  const { depths } = reading;
  if (precedence === SHIFT)
    return body.some(({ kind, text }) => kind === 'string' || /^(#|c(out|err|log)|endl)$/.test(text));
  return body.some(({ text }, at) => {
    if (text === 'void') return (depths[at] ?? 0) <= 2 && /^[)>(]$/.test(body[at + 1]?.text ?? '');
    return depths[at] === 0 && ((text === '<<' && !isArithmeticShift(body, reading, at)) || /voidif/i.test(text));
  });
}

/** `FLAG << SHIFT` and `(a) << (b)`, whose left side is no stream's name. */
function isConstantShift(body: readonly Token[]): boolean {
  const [first, second] = body;
  const isPlain = body.every(({ kind, text }) => kind !== 'string' && text !== '#');
  return (
    isPlain &&
    /^[A-Z][A-Z\d_]+$/.test(first?.text ?? '') &&
    second?.text === '<<' &&
    !/LOG|OUT|STREAM|ERR/.test(first?.text ?? '')
  );
}

/** Whether a use stands where a parenthesised expression could. */
function takesValue({ before, after, lead, scope, directive }: Placement, { text, precedence }: Loosest): boolean {
  if (directive && directive !== 'if' && directive !== 'elif') return false;
  const [previous, next] = [textAt(before), textAt(after)];
  const isLiteralOrWord = (place: Place | undefined) =>
    !!place && place.list.kind(place.index) !== 'punctuator' && textAt(place) !== '';
  const startsStatement = lead !== undefined && lead !== 'operand' && lead !== 'unknown';
  if (!startsStatement && isLiteralOrWord(before) && !KEYWORD_BEFORE.test(previous)) return false;
  if ((isLiteralOrWord(after) && !binaryOperator(next)) || /^(\.|->|::)$/.test(previous) || /^(::|\{)$/.test(next))
    return false;
  if (lead === 'statement' && (scope === 'declarations' || (/^(\*|&&?)$/.test(text) && precedence !== PREFIX)))
    return false;
  if (precedence === ASSIGNMENT && (/^(\*|&&?|>)$/.test(previous) || scope !== 'block' || /^(<<|\.|->)$/.test(next)))
    return false;
  if (precedence === PREFIX && text !== '()' && (previous === '>' || (/^[*&]$/.test(previous) && next === '[')))
    return false;
  // `cond ? skip : stream()` with `<< "text"` after it.
  const streams = next === '<<' && after && /string|character/.test(after.list.kind(after.index + 1));
  return !streams && !(startsStatement && next === '<<') && !(next === '(' && precedence !== CONDITIONAL);
}

function flanksAt({ before, after, lead }: Placement): Flanks {
  const next = textAt(after);
  const isAngle = (place: Place) =>
    /^(<|>>?)$/.test(textAt(place)) && !(place.list.at(place.index)?.spaced && place.list.at(place.index + 1)?.spaced);
  const postfix = /^(\.|->|\[|\(|\+\+|--)$/.test(next) ? { text: next, precedence: POSTFIX } : undefined;
  const right = postfix ?? (after && !isAngle(after) && next !== ':' ? binaryOperator(next) : undefined);
  return { left: before && lead === 'operand' && !isAngle(before) ? operatorBefore(before) : undefined, right };
}

function operatorBefore({ list, index }: Place): Operator | undefined {
  const text = list.text(index);
  const earlier = list.text(index - 1);
  const hasOperand = list.kind(index - 1) === 'punctuator' ? /^[)\]]$/.test(earlier) : !KEYWORD_BEFORE.test(earlier);
  if (text === ')') return { text: '()', precedence: PREFIX };
  if (/^([!~]|\+\+|--|not|sizeof)$/.test(text) || (!hasOperand && /^[-+*&]$/.test(text)))
    return { text, precedence: PREFIX };
  return binaryOperator(text);
}

/** With no use that goes wrong, the body must be shown to be a value that a new caller could split. */
function isLatentHazard(
  definition: MacroDefinition,
  reading: Reading,
  loosest: Loosest,
  placements: readonly Placement[],
): boolean {
  const { body, parameters } = definition;
  if (loosest.precedence === ASSIGNMENT || loosest.precedence === PREFIX || isInternal(definition)) return false;
  if (loosest.text === '<<' && !isArithmeticShift(body, reading, loosest.index) && !isConstantShift(body)) return false;
  const settled = placements.filter(({ lead }) => lead);
  if (settled.length > 0 && settled.every(({ lead }) => lead !== 'operand')) return false;
  if (
    placements.some(
      ({ before, directive }) => directive || /^([-+/%|^?!=]|[-+*/|&<>=!]=|return|\[)$/.test(textAt(before)),
    )
  )
    return true;
  // A path, a date or a version has no spaces, and `T *p` may be a declaration.
  const isSpelling =
    !body.some(({ text }) => parameters?.includes(text)) &&
    /^[-/+<>]$/.test(loosest.text) &&
    body.every(({ spaced, text }, index) => (index === 0 || !spaced) && text !== '(');
  return !isSpelling && !mayDeclare(body, reading, loosest.index);
}

/** A use whose argument, outside all brackets of the body, is a declaration or a list. */
function oddArgument(definition: MacroDefinition, { depths, loosest }: Reading): Placement['use'] | undefined {
  const { body, parameters = [], variadic } = definition;
  for (const [position, name] of parameters.entries()) {
    const mayBeCast = (index: number) =>
      depths[index] === 1 &&
      body[index + 1]?.text === ')' &&
      body[index - 1]?.text === '(' &&
      index + 2 === loosest?.index;
    const isBare = ({ text }: Token, index: number) =>
      text === name &&
      (depths[index] === 0 || mayBeCast(index)) &&
      !/^(##?|\.|->|::)$/.test(body[index - 1]?.text ?? '') &&
      !/^(##|::|\(|\{)$/.test(body[index + 1]?.text ?? '');
    if (!body.some(isBare)) continue;
    if (variadic && position === parameters.length - 1)
      return definition.uses.find((use) => (use.arguments?.length ?? 0) !== parameters.length);
    const odd = argumentsOf(definition, position).all.find((argument) => {
      const { written } = argument;
      if (written.length === 1 && written[0]?.kind === 'number') return false;
      const { form, loosest } = readOperators(argument.tokens ?? written);
      return form !== 'value' || loosest?.precedence === COMMA;
    });
    if (odd) return odd.use;
  }
  return undefined;
}
