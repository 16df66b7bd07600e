import {
  bodiesOf,
  bodyOf,
  type Expansion,
  type Fit,
  fitsAcross,
  isInternal,
  isMisfit,
  landingsOf,
  type MacroDefinition,
  mayBeTypeName,
  mayPassConditional,
  namesType,
  parenthesized,
  resolve,
  type Split,
  type SyntaxNode,
  spanning,
  spell,
  type Token,
} from '../../core/api.js';
import { type Exposure, exposuresOf, operandsOf } from './exposures.js';
import { type Fault, isSuspect, nameOfOperator } from './fault.js';

export function parameterFaults(definition: MacroDefinition): Fault[] {
  const { parameters = [], variadic } = definition;
  return (variadic ? parameters.slice(0, -1) : parameters).flatMap((name) => judge(definition, name) ?? []);
}

function judge(definition: MacroDefinition, parameter: string): Fault | undefined {
  const holds = (body: Expansion | undefined) =>
    body?.tokens.some((token) => token.text === parameter && body.isParameter(token));
  const body = (holds(bodyOf(definition)) ? bodyOf(definition) : bodiesOf(definition).variants.find(holds))?.completed;
  const all = body ? exposuresOf(definition, body, parameter) : [];
  // Only a `?:` splits a callee or an assigned operand, and nearly every macro has one of those.
  const isRarelySplit = ({ node }: Exposure) => /^(call|assignment)_expression$/.test(node.parent?.type ?? '');
  const exposures =
    all.some(isRarelySplit) && !mayPassConditional(definition) ? all.filter((each) => !isRarelySplit(each)) : all;
  if (!body || exposures.length === 0 || (declares(body) && exposures.every(({ proof }) => proof === 'ambiguous')))
    return undefined;

  const landings = landingsOf(definition);
  const fitsByExposure = exposures.map(({ token }) => [...fitsAcross(landings, token)]);
  const fits = fitsByExposure.flat();
  const mayBeType = exposures.every(
    ({ node, operator }) => node === node.parent?.firstChild && /^(\[\]|\*|&&?)$/.test(operator),
  );
  const misfit =
    fits.find(isMisfit) ?? (mayBeType ? fits.find((fit) => fit.kind === 'whole' && seemsType(fit.node)) : undefined);
  // `!valid` and `x = f` are passed for a callee on purpose.
  const splits = fits
    .filter(isSuspect)
    .filter(({ operator, inner }) => operator !== '()' || inner.type === 'conditional_expression');
  const first = splits.find(({ effect }) => effect === 'wrong') ?? splits[0];
  if (misfit && (!first || exposures.every(({ proof }) => proof === 'ambiguous'))) return undefined;
  if (!first && !isLatentHazard(definition, body, exposures, fits)) return undefined;

  const needed = exposures.filter((each, index) => !isRarelySplit(each) || fitsByExposure[index]?.some(isSuspect));
  const exposure =
    exposures.find((_, index) => first && fitsByExposure[index]?.includes(first)) ??
    openAmong(body, needed).find(({ proof }) => proof === 'evident') ??
    (needed[0] as Exposure);
  return {
    parameter,
    mark: exposure.token,
    operator: first?.operator ?? exposure.operator,
    spans: [...needed.map(({ token }) => token), ...(misfit ? [] : branchesOf(body, parameter))],
    witness: first && witnessOf(first),
  };
}

/** The spelling of a name that is not in sight only keeps the rule quiet. */
function seemsType(node: SyntaxNode): boolean {
  const answer = mayBeTypeName(node) ? namesType(node) : 'no';
  return answer === 'unknown' ? /^std ?::|_t$|>$/.test(node.text) && !/_v ?</.test(node.text) : answer === 'yes';
}

/** The branches of a `?:` that are a parameter. No operator splits them, but half-enclosed operands read as an oversight. */
function branchesOf(body: Expansion, parameter: string): Token[] {
  const isBranch = ({ parent, field }: SyntaxNode) =>
    parent?.type === 'conditional_expression' && field !== 'condition' && body.isOwn(parent.child(1) ?? parent);
  const tokens = operandsOf(body, parameter)
    .filter(isBranch)
    .flatMap((node) => body.tokenOf(node) ?? []);
  return [...new Map(tokens.map((token) => [token.start, token])).values()];
}

/** The objects of `.` and `->` that are parameters with no fault of their own, where every use passes one value. */
export function bareObjectsOf(definition: MacroDefinition, faults: readonly Fault[]): Token[] {
  const { parameters = [], variadic } = definition;
  const body = bodyOf(definition)?.completed;
  const others = (variadic ? parameters.slice(0, -1) : parameters).filter(
    (name) => !faults.some(({ parameter }) => parameter === name),
  );
  return others.flatMap((name) => {
    const exposures = body ? exposuresOf(definition, body, name) : [];
    const tokens = exposures.filter(({ node }) => node.parent?.type === 'field_expression').map(({ token }) => token);
    const isWhole = (token: Token) =>
      [...fitsAcross(landingsOf(definition), token)].every(({ kind }) => kind === 'whole');
    return tokens.length === exposures.length && tokens.every(isWhole) ? tokens : [];
  });
}

function declares({ syntax: { kind, root } }: Expansion): boolean {
  const isDeclaration = ({ type }: { type: string }) => /declaration|definition|specifier/.test(type);
  return kind === 'declarations' || kind === 'type' || (kind === 'statements' && root.children.every(isDeclaration));
}

/** With no use that goes wrong, the role must be proved and the macro open to new callers. */
function isLatentHazard(
  definition: MacroDefinition,
  body: Expansion,
  exposures: readonly Exposure[],
  fits: readonly Fit[],
): boolean {
  if (declares(body) || isInternal(definition)) return false;
  const open = openAmong(body, exposures);
  if (open.some(({ proof }) => proof === 'evident')) return true;
  if (open.some(({ proof }) => proof === 'ambiguous')) return fits.some(isShownValue);
  const isShifted =
    open.length > 0 && open.every(({ node, operator }) => node.field === 'left' && /^(<<|>>)$/.test(operator));
  return isShifted && fits.some(({ tokens }) => tokens[0]?.kind === 'number');
}

/** Only an lvalue can be assigned to, and only a postfix operator splits one. */
function openAmong(body: Expansion, exposures: readonly Exposure[]): Exposure[] {
  const isAssigned = operandsOf(body, exposures[0]?.token.text ?? '')
    .map(parenthesized)
    .some((node) => node === node.parent?.firstChild && /^(assignment|update)_expression$/.test(node.parent.type));
  return exposures.filter(({ operator }) => !isAssigned || /^(\[\]|\+\+|--|\.|->)$/.test(operator));
}

function isShownValue(fit: Fit): boolean {
  if (fit.kind !== 'whole' || !/identifier$|^(template_function|call_expression)$/.test(fit.node.type))
    return fit.kind !== 'unknown';
  const { declarations } = resolve(fit.node);
  return (
    declarations.length > 0 &&
    declarations.every(({ kind }) => /^(variable|parameter|field|binding|enumerator)$/.test(kind))
  );
}

function witnessOf({ tokens, operator, landing }: Split): Fault['witness'] {
  const [first, last] = [tokens[0], tokens.at(-1)] as [Token, Token];
  const text = spell(tokens);
  return {
    node: first.start <= last.start && !tokens.some(({ origin }) => origin) ? spanning(first, last) : landing.use,
    message: `${nameOfOperator(operator)} binds to only part of ${text.length > 40 ? 'this argument' : `'${text}'`}`,
  };
}
