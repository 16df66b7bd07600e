import {
  bracketsAround,
  type Expansion,
  expandedForm,
  expressionsAt,
  fileOf,
  holdersOf,
  isStatementExpression,
  languageAt,
  leadAfter,
  type MacroUse,
  Snippet,
  type SourceFile,
  type Span,
  type SyntaxNode,
  statementExpressionsIn,
  type Token,
} from '../../core/api.js';
import { danglingViewOf } from './dangling.js';
import { bracedMacrosOf, gnuExpansionsOf, isMacroArgument, mayBeInsideFunction } from './reached.js';
import { type Hazard, hazardOf, type Step, stepsAbove } from './setting.js';

/** What is wrong with the place where a statement expression stands. */
export type Fault = Hazard | { readonly messageId: 'danglingView'; readonly data: Readonly<Record<string, string>> };

/** A whole statement in a function is safe whatever the macro holds, and most uses are that. */
export function mayBeAtRisk(use: MacroUse): boolean {
  const { file, list, index } = use;
  if (!bracedMacrosOf(file.project).has(use.name)) return false;
  if (use.directive) return use.directive === 'if' || use.directive === 'elif';
  const [open = -1] = bracketsAround(use);
  const isStatement =
    list.text(open) === '{' &&
    list.text(use.lastIndex + 1) === ';' &&
    (leadAfter({ file, list, index: index - 1 }) !== 'operand' || isPlainValue(use));
  return (
    !isStatement || file.regionAt(use.start).kind !== 'function' || use.definitions.some(({ body }) => !isWhole(body))
  );
}

/** Whether only `return`, `x =` or `auto x =` stands before it in its statement. */
function isPlainValue({ list, index }: MacroUse): boolean {
  if (list.text(index - 1) === 'return') return true;
  const start = list.text(index - 3) === 'auto' ? index - 3 : index - 2;
  // After a `}` the name may be a variable of the class that ends there.
  return list.text(index - 1) === '=' && list.isWord(index - 2) && /^[;{]$/.test(list.text(start - 1));
}

/** Whether a replacement list is nothing but one statement expression. Any other may hold one in a risky place. */
function isWhole(body: readonly Token[]): boolean {
  const [first, second] = body.slice(body[0]?.text === '__extension__' ? 1 : 0);
  return first?.text === '(' && second?.text === '{';
}

export function writtenFaultOf(block: SyntaxNode): Fault | undefined {
  const file = fileOf(block);
  const { code } = file.tokens;
  const isInCode = !file.definitionAt(block.start);
  if (isInCode && isMacroArgument({ file, list: code, index: code.indexAt(block.start) - 1 })) return undefined;
  return faultOf(expandedForm(block)?.block ?? block, stepsAbove(block), block);
}

function faultOf(block: SyntaxNode, steps: readonly Step[], at: Span): Fault | undefined {
  const file = fileOf(block);
  const hazard = hazardOf(block, steps, languageAt(file, at.start));
  if (hazard?.data.place === 'outside a function' && mayBeInsideFunction(file, at.start)) return undefined;
  const view = hazard ? undefined : danglingViewOf(block, steps);
  return view ? { messageId: 'danglingView', data: { view: view.name } } : hazard;
}

/** The fault that every expansion has. An argument is judged where the outermost macro around it puts it. */
export function faultAt(use: MacroUse): Fault | undefined {
  const holders = holdersOf(use).map((holder) => holder.use);
  const outermost = holders.at(-1) ?? use;
  if (use.directive) return directiveFaultAt(use, outermost);
  if (isMacroArgument(outermost)) return undefined;
  const expansions = gnuExpansionsOf(outermost);
  const faults = expressionsAt(outermost).flatMap((site) =>
    expansions.map((expansion) => faultIn(expansion, use, site)),
  );
  const [fault] = faults;
  return fault && faults.every((each) => each) ? fault : undefined;
}

/** The head of a loop, such as a `FOR_EACH`, reads as a statement once it has a body. */
function statementsOf({ syntax, tokens }: Expansion, file: SourceFile): Expansion['syntax'] {
  const last = tokens.at(-1);
  if (syntax.kind !== 'fragment' || last?.text !== ')') return syntax;
  return new Snippet(file, [...tokens, { ...last, text: '{' }, { ...last, text: '}' }], { expanded: true });
}

function faultIn(expansion: Expansion, use: MacroUse, site: SyntaxNode): Fault | undefined {
  const syntax = statementsOf(expansion, use.file);
  for (const block of statementExpressionsIn(syntax.root)) {
    const [brace] = syntax.tokensOf(block);
    if (brace?.start !== use.start) continue;
    const fault = faultOf(block, stepsAbove(block, site), use);
    // A fault that lies wholly in one replacement list is reported there.
    const written = brace.origin && use.file.project.file(brace.origin.token.path).nodesAt(brace.origin.token)[0];
    if (fault && !(written && isStatementExpression(written) && writtenFaultOf(written))) return fault;
  }
  return undefined;
}

function directiveFaultAt(use: MacroUse, outermost: MacroUse): Fault | undefined {
  const expansions = gnuExpansionsOf(outermost);
  const holdsOne = ({ tokens }: Expansion) =>
    tokens.some(({ text, start }, index) => text === '{' && start === use.start && tokens[index - 1]?.text === '(');
  const fault: Fault = { messageId: 'misplaced', data: { place: `in '#${use.directive}'` } };
  return expansions.length > 0 && expansions.every(holdsOne) ? fault : undefined;
}
