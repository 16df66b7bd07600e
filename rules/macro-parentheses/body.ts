import {
  bodiesOf,
  type Expansion,
  type Fit,
  fitsAcross,
  isInternal,
  isMisfit,
  isRedefinedEverywhere,
  type Landing,
  landingsOf,
  type MacroDefinition,
  operatorOf,
  type SyntaxNode,
  spanning,
  spellingOf,
  type Token,
} from '../../core/api.js';
import { isArithmeticShift, isStreamed, mayDeclare } from './exposures.js';
import { type Fault, isSuspect, nameOfOperator } from './fault.js';

export function bodyFault(definition: MacroDefinition): Fault | undefined {
  const { body, syntax } = definition;
  const root = syntax.kind === 'expression' ? syntax.root.firstChild : null;
  if (!root || !canBeSplit(root) || isStreamOrCheck(root) || isTemplateHead(definition, root)) return undefined;
  if (isRedefinedEverywhere(definition)) return undefined;
  const { variants } = bodiesOf(definition);
  if (!variants.some(isOneExpression)) return undefined;

  const all = landingsOf(definition);
  const fits = [...fitsAcross(all)];
  const misfit = fits.find(
    (fit) => isMisfit(fit) || standsForDeclaration(fit) || becomesCast(fit, root) || awaitsIndex(fit, root),
  );
  const splits = fits
    .filter(isSuspect)
    .filter((fit) => !awaitsIndex(fit, root))
    .filter(({ operator }) => operator !== '()' || root.type === 'conditional_expression');
  const first = splits.find(({ effect }) => effect === 'wrong') ?? splits[0];
  if (!first && (misfit || (all.lost && all.landings.length === 0) || !isLatentHazard(definition, root, all.landings)))
    return undefined;
  const spelled = spellingOf(definition)?.kind;
  if (spelled === 'pasted' || spelled === 'stringified' || (spelled === 'unknown' && !first)) return undefined;

  const witness = first && {
    node: first.landing.use,
    message: `${nameOfOperator(first.operator)} binds to only part of the expansion here`,
  };
  const spans = [spanning(body[0] as Token, body.at(-1) as Token)];
  return { mark: definition.nameToken, operator: operatorOf(root), spans, witness };
}

export function isOneExpression({ syntax }: Expansion): boolean {
  return syntax.kind === 'expression' && syntax.root.firstChild?.type !== 'comma_expression';
}

/** Only a postfix operator splits a unary expression, and none follows a negated number. */
function canBeSplit(root: SyntaxNode): boolean {
  if (root.type === 'cast_expression') return root.text.includes('*') && !/^void\b/.test(root.child(1)?.text ?? '');
  return /^(binary|conditional|assignment|pointer)_expression$/.test(root.type);
}

/** A stream that callers go on writing to, or a check that has no value. */
function isStreamOrCheck(root: SyntaxNode): boolean {
  const operationsIn = (node: SyntaxNode): SyntaxNode[] =>
    /^(binary|conditional|assignment)_expression$/.test(node.type)
      ? [node, ...node.namedChildren.flatMap(operationsIn)]
      : [];
  const operations = operationsIn(root);
  const operands = operations
    .flatMap(({ namedChildren }) => namedChildren)
    .filter((node) => !operations.includes(node));
  if (/^(<<|>>)$/.test(operatorOf(root))) return operands.some(isStreamed);
  const isVoid = ({ text }: SyntaxNode) => /^[(\s]*(static_cast\s*<\s*)?void\s*[)>(]|^[\w:\s]*voidif/i.test(text);
  return operands.some(isVoid) || operations.some((node) => operatorOf(node) === '<<' && !isArithmeticShift(node));
}

/** `optional<Tag`, which another macro closes. */
function isTemplateHead({ parameters = [] }: MacroDefinition, root: SyntaxNode): boolean {
  const [left, sign] = root.children;
  return (
    sign?.type === '<' && left?.end === sign.start && /identifier$/.test(left.type) && !parameters.includes(left.text)
  );
}

function standsForDeclaration({ landing }: Fit): boolean {
  return landing.lead === 'statement' && landing.scope === 'declarations';
}

/** `(T)-(x)` is a cast where a use passes a type. */
function becomesCast(fit: Fit, root: SyntaxNode): boolean {
  return fit.kind === 'whole' && fit.node.type === 'cast_expression' && root.type !== fit.node.type;
}

/** `0xff & table`, used as `LOW[i]`. Only a sum can be a pointer, so the whole could not take the index. */
function awaitsIndex(fit: Fit, root: SyntaxNode): boolean {
  const isNumber = root.type === 'binary_expression' && !/^[-+]$/.test(operatorOf(root));
  return isNumber && fit.kind === 'split' && fit.operator === '[]';
}

/** With no use that goes wrong, the body must be shown to be a value that a new caller could split. */
function isLatentHazard(definition: MacroDefinition, root: SyntaxNode, landings: readonly Landing[]): boolean {
  const { body, parameters } = definition;
  const operator = operatorOf(root);
  if (!/^(binary|conditional)_expression$/.test(root.type) || isInternal(definition)) return false;
  if (operator === '<<' && !isArithmeticShift(root) && !isShiftOfConstant(root)) return false;
  const settled = landings.filter(({ lead }) => lead);
  if (settled.length > 0 && settled.every(({ lead }) => lead !== 'operand')) return false;
  const isComputedWith = ({ before, directive }: Landing) =>
    directive || /^([-+/%|^?!=]|[-+*/|&<>=!]=|return|\[)$/.test(before?.text ?? '');
  if (landings.some(isComputedWith)) return true;
  // A path, a date or a version has no spaces, and `T *p` may be a declaration.
  const isSpelling =
    !body.some(({ text }) => parameters?.includes(text)) &&
    /^[-/+<>]$/.test(operator) &&
    body.every(({ spaced, text }, index) => (index === 0 || !spaced) && text !== '(');
  return !isSpelling && !mayDeclare(root);
}

/** `FLAG << SHIFT`, whose left side is no stream's name. */
function isShiftOfConstant({ firstChild }: SyntaxNode): boolean {
  const name = firstChild?.text ?? '';
  return /^[A-Z][A-Z\d_]+$/.test(name) && !/LOG|OUT|STREAM|ERR/.test(name);
}
