import {
  type Expansion,
  expandedForm,
  expansionsOf,
  expressionsAt,
  fileOf,
  holdersOf,
  isStatementExpression,
  languageAt,
  type MacroUse,
  mayBeBuiltByGnu,
  mayBeInsideFunction,
  mayBeMacroArgument,
  type Span,
  type SyntaxNode,
  statementExpressionsIn,
} from '../../core/api.js';
import { danglingViewOf } from './dangling.js';
import { type Hazard, hazardOf, type Step, stepsAbove } from './setting.js';

/** What is wrong with the place where a statement expression stands. */
export interface Fault extends Omit<Hazard, 'messageId'> {
  readonly messageId: Hazard['messageId'] | 'danglingView';
}

export function writtenFaultOf(block: SyntaxNode): Fault | undefined {
  const file = fileOf(block);
  if (!file.definitionAt(block.start) && mayBeMacroArgument(file, (block.parent ?? block).start)) return undefined;
  return faultOf(expandedForm(block) ?? block, stepsAbove(block), block);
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
  if (use.directive) return /^(el)?if$/.test(use.directive) ? directiveFaultAt(use, outermost) : undefined;
  if (mayBeMacroArgument(use.file, outermost.start)) return undefined;
  const expansions = gnuExpansionsOf(outermost);
  if (!expansions.every((expansion) => opensOneAt(expansion, use))) return undefined;
  const faults = expressionsAt(outermost).flatMap((site) =>
    expansions.map((expansion) => faultIn(expansion, use, site)),
  );
  const [fault] = faults;
  return fault && faults.every((each) => each) ? fault : undefined;
}

/** A use's expansions in the builds of GCC and Clang. None when some could not be worked out. */
function gnuExpansionsOf(use: MacroUse): Expansion[] {
  const all = use.shownDefinitions.filter(mayBeBuiltByGnu).map((definition) => expansionsOf(use, definition));
  const expansions = all.flatMap(({ variants }) => variants.filter(({ nested }) => nested.every(mayBeBuiltByGnu)));
  return all.every(({ complete }) => complete) ? expansions : [];
}

function faultIn(expansion: Expansion, use: MacroUse, site: SyntaxNode): Fault | undefined {
  const { syntax } = expansion.completed;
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
  const fault: Fault = { messageId: 'misplaced', data: { place: `in '#${use.directive}'` } };
  return expansions.length > 0 && expansions.every((each) => opensOneAt(each, use)) ? fault : undefined;
}

function opensOneAt({ tokens }: Expansion, use: MacroUse): boolean {
  return tokens.some(
    ({ text, start }, index) => text === '{' && start === use.start && tokens[index - 1]?.text === '(',
  );
}
