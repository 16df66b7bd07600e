import {
  type Argument,
  argumentsOf,
  blocker,
  bodiesOf,
  bodyOf,
  CONDITIONAL,
  doubt,
  EFFECTS,
  type Expansion,
  gravest,
  idOf,
  isInternal,
  type MacroDefinition,
  type MacroUse,
  type Obstacle,
  type Operator,
  type Placement,
  POSTFIX,
  placementsOf,
  type Reading,
  readOperators,
  SHIFT,
  type SyntaxNode,
  spanning,
  spell,
  type Token,
  textAt,
  treatmentOf,
  whereIs,
} from '../../core/api.js';
import { type Exposure, exposuresOf } from './exposures.js';
import { type Fault, nameOfOperator } from './fault.js';
import { passesConditional } from './hints.js';
import { isEmptyConstruction, isShownValue, isValue, namesType, type Passed } from './passed.js';
import { continuesName, splitter, survives } from './splits.js';

interface Misbinding {
  readonly argument: Passed;
  readonly exposure: Exposure;
  readonly outer: Operator;
}

const OPERAND_PARENTS =
  /^(binary|unary|pointer|update|cast|conditional|field|subscript|call|sizeof|delete|co_await)_expression$/;
const DECLARING = /^(template|typedef|class|struct|operator|inline|static|extern|virtual|friend|namespace)$/;
const MAX_LOOKUPS = 4;
const MAX_TYPE_LOOKUPS = 12;

export function parameterFaults(definition: MacroDefinition, reading: Reading): Fault[] {
  return [...exposuresOf(definition, reading)].flatMap(([name, exposures]) => judge(definition, name, exposures) ?? []);
}

function judge(definition: MacroDefinition, parameter: string, candidates: readonly Exposure[]): Fault | undefined {
  if (candidates.every(({ right, left }) => right?.text === '(' && !left) && !passesConditional(definition))
    return undefined;
  // In a body that declares, `T *p` is a declaration, and following the uses of such macros is dear.
  const declares = definition.body.some(({ text }) => DECLARING.test(text));
  if (declares && candidates.every(({ proof, right }) => proof === 'ambiguous' || right?.text === '('))
    return undefined;
  const { all, lost } = argumentsOf(definition, definition.parameters?.indexOf(parameter) ?? -1);
  // Where the body leaves the role open, one argument that is no value settles it.
  const isOpen = candidates.every(({ proof }) => proof === 'ambiguous');
  const passed: Passed[] = [];
  for (const argument of distinct(all)) {
    const read = { ...argument, reading: readOperators(argument.tokens ?? argument.written) };
    if (isOpen && !isValue(read, candidates, definition)) return undefined;
    passed.push(read);
  }
  const needsWitness =
    isInternal(definition) ||
    !candidates.some(({ proof }) => proof === 'evident' || (proof === 'ambiguous' && all.length > 0));
  const isSplit = (argument: Passed) =>
    misbindingsOf(argument, candidates).length > 0 || argument.tokens?.[0]?.kind === 'number';
  if (needsWitness && !passed.some(isSplit)) return undefined;
  if (passed.length > 0 && passed.every((argument) => !isValue(argument, candidates, definition))) return undefined;
  const holds = (body: Expansion | undefined) =>
    body?.tokens.some((token) => token.text === parameter && body.isParameter(token));
  const body = holds(bodyOf(definition)) ? bodyOf(definition) : bodiesOf(definition).variants.find(holds);
  const exposures = body ? confirmed(body.completed, parameter, candidates) : [];
  if (!body || exposures.length === 0) return undefined;

  const misfit =
    passed.find((argument) => !isValue(argument, exposures, definition)) ??
    (exposures.every(mayBeType) ? passed.slice(0, MAX_TYPE_LOOKUPS).find(namesType) : undefined);
  const misbindings = passed.flatMap((argument) =>
    isValue(argument, exposures, definition) ? misbindingsOf(argument, exposures) : [],
  );
  const [first] = misbindings;
  if (!first && (misfit || !isLatentHazard(definition, body, exposures, passed))) return undefined;
  const joined = joinedUse(definition, exposures);
  if (joined && !first) return undefined;

  if (treatmentOf(definition, parameter).pasted) return undefined;

  const at = ({ use }: Argument) => whereIs(definition.file.project, use);

  const unexpanded = passed.find(({ tokens }) => !tokens)?.use ?? lost;
  const isCallee = exposures.some(({ right }) => right?.text === '(');
  const callsName = isCallee && passed.find(({ reading }) => !reading.loosest);
  const readsAsCast =
    exposures.some(({ right }) => /^([-+*&[(]|&&|\+\+|--)$/.test(right?.text ?? '')) &&
    passed.find((argument) => isEmptyConstruction(definition, argument));
  const obstacle = gravest([
    readsAsCast ? blocker(`in parentheses, the argument at ${at(readsAsCast)} would read as a cast`) : undefined,
    misfit && blocker(`the argument for '${parameter}' at ${at(misfit)} cannot stand in parentheses`),
    joined &&
      blocker(
        `the use at ${whereIs(definition.file.project, joined)} makes '${parameter}' part of a longer name or a declaration`,
      ),
    callsName ? blocker(`parentheses would change how the name at ${at(callsName)} is looked up`) : undefined,
    isSpelledByNested(bodiesOf(definition).variants, exposures)
      ? doubt(`a nested macro would put the parentheses around '${parameter}' into a string`)
      : undefined,
    unexpanded && doubt(`the argument at ${whereIs(definition.file.project, unexpanded)} could not be followed`),
    ...misbindings.slice(0, 50).map((misbinding) => doubtOn(definition, misbinding)),
  ]);
  const exposure = first?.exposure ?? exposures.find(({ proof }) => proof === 'evident') ?? (exposures[0] as Exposure);
  const operator = (first?.outer ?? exposure.right ?? (exposure.left as Operator)).text;
  return {
    parameter,
    mark: exposure.token,
    operator,
    spans: exposures.map(({ token }) => token),
    witness: first && witnessOf(first),
    obstacle,
  };
}

/** `T[4]` and `T * p` read as well with a type. */
function mayBeType({ left, right }: Exposure): boolean {
  return !left && /^(\[|\*|&&?)$/.test(right?.text ?? '');
}

/** Arguments that are spelt alike in one file read alike. The first of them stands for the rest. */
function distinct(all: readonly Argument[]): Argument[] {
  const seen = new Set<string>();
  return all.filter(({ use, written }) => {
    // What an operator makes of its operands depends on their types where it stands.
    if (written.length > 1) return true;
    const key = `${use.path} ${written[0]?.text}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** A use that continues a parameter at the edge of the body, as `object.FIRST(items)` and `int ROW(name)` do. */
function joinedUse(definition: MacroDefinition, exposures: readonly Exposure[]): MacroUse | undefined {
  const { body } = definition;
  const leads = exposures.some(({ index }) => body.slice(0, index).every(({ text }) => text === '*' || text === '&'));
  const trails = exposures.some(({ index }) => index === body.length - 1);
  if (!leads && !trails) return undefined;
  const isJoined = ({ before, after, lead }: Placement) =>
    (leads && lead === 'operand' && continuesName(before)) || (trails && /^(::|\{)$/.test(textAt(after)));
  return placementsOf(definition).placements.find(isJoined)?.outer;
}

/** The exposures that the parse reads as operands; none if it reads the parameter as a type or a name anywhere. */
function confirmed(body: Expansion, parameter: string, candidates: readonly Exposure[]): Exposure[] {
  const leaves = body.syntax.root
    .descendantsOfType([
      'identifier',
      'type_identifier',
      'field_identifier',
      'namespace_identifier',
      'statement_identifier',
    ])
    .filter((leaf) => body.tokenOf(leaf)?.text === parameter && body.isParameter(body.tokenOf(leaf)));
  if (leaves.some((leaf) => isName(leaf))) return [];
  const operands = leaves.filter((leaf) => leaf.type === 'identifier' && OPERAND_PARENTS.test(leaf.parent?.type ?? ''));
  return candidates.filter(({ token }) => operands.some((leaf) => body.tokenOf(leaf)?.start === token.start));
}

function isName({ type, field, parent }: SyntaxNode): boolean {
  // The grammar cannot tell a type from a value in `sizeof(x)`, `typeof(x)`, `f<x>` or `(x) - 1`.
  if (type === 'type_identifier') return parent?.type !== 'type_descriptor' || parent.childCount > 1;
  return (
    type !== 'identifier' ||
    field === 'declarator' ||
    field === 'name' ||
    !!parent?.type.endsWith('reference_declarator')
  );
}

function misbindingsOf(argument: Passed, exposures: readonly Exposure[]): Misbinding[] {
  const { loosest } = argument.reading;
  return exposures.flatMap((exposure) => {
    const outer = splitter(exposure, loosest);
    // `!valid` and `x = f` are passed for a callee on purpose.
    const isMeant = outer?.text === '(' && loosest?.precedence !== CONDITIONAL;
    return outer && !isMeant ? [{ argument, exposure, outer }] : [];
  });
}

/** With no use that goes wrong, the role must be proved and the macro open to new callers. */
function isLatentHazard(
  definition: MacroDefinition,
  body: Expansion,
  exposures: readonly Exposure[],
  passed: readonly Passed[],
): boolean {
  const { kind, root } = body.syntax;
  const declares =
    kind === 'declarations' ||
    kind === 'type' ||
    (kind === 'statements' && root.children.every(({ type }) => /declaration|definition|specifier/.test(type)));
  if (declares || isInternal(definition)) return false;
  // Only an lvalue can be assigned to, and only a postfix operator splits one.
  const isAssigned = definition.body.some(
    ({ text }, index, all) =>
      text === exposures[0]?.token.text &&
      EFFECTS.has(idOf(all[index + 1]?.text ?? ' ')) &&
      !/^[*.]$/.test(all[index - 1]?.text ?? ''),
  );
  const open = exposures.filter(({ right }) => !isAssigned || right?.precedence === POSTFIX);
  if (open.length === 0) return false;
  if (open.some(({ proof }) => proof === 'evident')) return true;
  if (exposures.some(({ proof }) => proof === 'ambiguous'))
    return passed.slice(0, MAX_LOOKUPS).some((argument) => isShownValue(definition, argument));
  const shifted = exposures.some(({ right }) => right?.precedence === SHIFT) && !exposures.some(({ left }) => left);
  return shifted && passed.some(({ tokens }) => tokens?.[0]?.kind === 'number');
}

function isSpelledByNested(variants: readonly Expansion[], exposures: readonly Exposure[]): boolean {
  return variants.some((body) =>
    body.tokens.some(
      (token) =>
        token.origin &&
        token.madeFrom &&
        body.parametersIn(token).some(({ start }) => exposures.some((exposure) => exposure.token.start === start)),
    ),
  );
}

function doubtOn(
  { file: { project }, body }: MacroDefinition,
  { argument, exposure, outer }: Misbinding,
): Obstacle | undefined {
  const across = body[exposure.index + (outer === exposure.left ? -2 : 2)];
  const split = { outer, inner: argument.reading.loosest as Operator, written: argument.written, across };
  return survives(project, split)
    ? undefined
    : doubt(`the use at ${whereIs(project, argument.use)} may rely on its argument being split`);
}

function witnessOf({ argument: { written }, outer }: Misbinding): Fault['witness'] {
  const node = spanning(written[0] as Token, written.at(-1) as Token);
  const text = spell(written);
  return {
    node,
    message: `${nameOfOperator(outer.text)} binds to only part of ${text.length > 40 ? 'this argument' : `'${text}'`}`,
  };
}
