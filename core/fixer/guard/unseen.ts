// What no comparison of expansions can show: uses and definitions that are not in sight.

import { expand } from '../../preprocessor/expand.js';
import type { Macro } from '../../preprocessor/macro.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { languageOfMacro } from '../../semantics/dialect/language.js';
import { bodiesOf, type Expansion } from '../../semantics/macros/expansion.js';
import { foldedBody } from '../../semantics/macros/folded-body.js';
import { pastedPieceOf } from '../../semantics/macros/pasting.js';
import { isForOthers } from '../../semantics/macros/privacy.js';
import { reachOf, spellingOf } from '../../semantics/macros/reach.js';
import { shapeOf, tailOf } from '../../semantics/macros/shape.js';
import { twinOf } from '../../semantics/macros/twins.js';
import { operatorOf } from '../../semantics/position/arithmetic.js';
import { landingsOf } from '../../semantics/position/landings.js';
import { followsPragma, holdsPragma } from '../../semantics/position/pragmas.js';
import { typeOf } from '../../semantics/types/expressions.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Snippet } from '../../syntax/snippet.js';
import { blocker, doubt, type Obstacle } from '../obstacles.js';
import { CHANGES_TEXT, spellsAlike } from './comparison.js';
import type { Change } from './index.js';
import { obstacleInBody } from './statements.js';

/** What rules out any change to a replacement list, whatever the change is. */
export function refusalToRewrite(definition: MacroDefinition): Obstacle | undefined {
  const twin = twinOf(definition);
  if (twin) return blocker('it must stay identical to another definition', twin);
  const spelling = spellingOf(definition);
  const isText = spelling?.kind === 'pasted' || spelling?.kind === 'stringified';
  return isText ? blocker(`its expansion is ${spelling.kind}`, spelling.use) : undefined;
}

/** What puts any change in doubt. */
function obstacleToRewriting(definition: MacroDefinition): Obstacle | undefined {
  const { project } = definition.file;
  const spelling = spellingOf(definition);
  if (spelling)
    return doubt(`its expansion ${spelling.kind === 'message' ? 'is also' : 'may be'} turned into text`, spelling.use);
  const { macros, complete } = reachOf(definition);
  if (!complete) return doubt('too many macros expand to it to check them all');
  const { lost } = landingsOf(definition);
  if (lost) return doubt('not every use could be followed', lost);
  // A pasted name of a macro that leads to this one hides its arguments, and at an edge its neighbours too.
  const passesOn = (macro: MacroDefinition) =>
    macro === definition ||
    !!macro.parameters ||
    macro.innerUses.some(
      (use) =>
        use.definitions.includes(definition) &&
        (use.index === macro.bodyRange.from || use.lastIndex + 1 === macro.bodyRange.to),
    );
  for (const { name } of macros.filter(passesOn)) {
    const piece = pastedPieceOf(project, name);
    if (piece)
      return doubt(
        `'##' may build the name '${name}', so some uses may be unseen`,
        piece === 'unknown' ? undefined : piece,
      );
  }
  return undefined;
}

export function* obstacleOutOfSight(
  definition: MacroDefinition,
  macro: Macro,
  change: Change,
): Generator<Obstacle | undefined> {
  yield obstacleToRewriting(definition);
  const annotated =
    reachOf(definition).uses.find(followsPragma) ??
    landingsOf(definition).landings.find(({ statement }) => holdsPragma(statement.expansion.tokens))?.use;
  if (annotated) yield doubt('a pragma may need the statement at a use to keep its form', annotated);
  if (landingsOf(definition).landings.some(({ scope, directive }) => scope || directive)) return;
  const { variants, complete } = bodiesOf(definition);
  if (!complete) yield doubt('the macros in it have too many definitions to check them all');
  for (const body of variants) {
    const definitionOf = (word: string) =>
      body.nested.find(({ name }) => name === word) ?? definition.file.macrosAt()(word);
    const after = expand(foldedBody(macro), definitionOf, { hidden: [definition.name] }) ?? [];
    if (!spellsAlike(body.tokens, after)) yield doubt(CHANGES_TEXT);
    if (change === 'statement') yield obstacleInUnusedBody(body, body.parse(after));
    const changesEnd = change === 'grouping' ? enclosesAll(definition, macro) : change !== 'inside';
    if (changesEnd && isForOthers(definition) && mayBeContinued(definition, body, macro, change)) {
      yield doubt('no use is in sight, and a caller may rely on how it ends');
    }
  }
}

function obstacleInUnusedBody(body: Expansion, after: Snippet): Obstacle | undefined {
  const addsLoop = shapeOf(after).kind === 'do-while' && shapeOf(body.syntax).kind !== 'do-while';
  const isRun = (node: SyntaxNode) =>
    node.firstNamedChild?.type === 'identifier' && body.isParameter(body.tokenOf(node));
  const run = addsLoop && body.syntax.root.descendantsOfType('expression_statement').find(isRun);
  return (
    obstacleInBody(body.syntax, after, body) ??
    (run
      ? doubt(`no use is in sight to show that '${run.firstChild?.text}' is never a 'break' or a 'continue'`)
      : undefined)
  );
}

function enclosesAll(definition: MacroDefinition, { body }: Macro): boolean {
  let depth = 0;
  const closesEarly = body.slice(0, -1).some(({ text }) => {
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    return depth === 0;
  });
  return !closesEarly && definition.syntax.root.firstChild?.type !== 'parenthesized_expression';
}

/** Whether a caller could leave out the `;`, or go on with a value, arguments, `<< message` or a factor. */
function mayBeContinued(definition: MacroDefinition, { syntax }: Expansion, macro: Macro, change: Change): boolean {
  const { ending, statements } = shapeOf(syntax);
  if (ending !== 'open') return macro.body.at(-1)?.text !== ';';
  let last = statements.at(-1);
  for (let tail = last && tailOf(last); tail; tail = tailOf(tail)) last = tail;
  if (last?.type === 'return_statement' && !last.firstNamedChild) return true;
  let end = /^(expression|return|throw)_statement$/.test(last?.type ?? '') ? last?.firstNamedChild : last;
  // `x * RATIO` multiplies before it divides.
  if (change === 'grouping' && end && operatorOf(end) === '/') return true;
  const isValue = change === 'grouping' && end?.type === 'binary_expression' && operatorOf(end) !== '<<';
  while (end && /^(conditional|assignment)_expression$/.test(end.type)) end = end.lastNamedChild;
  if (!end || isValue || languageOfMacro(definition) === 'c') return false;
  const mayBeStream = end.type === 'call_expression' || (end.type === 'binary_expression' && operatorOf(end) === '<<');
  return mayBeStream && !/^(void|scalar|enum|pointer)$/.test(typeOf(end).type.kind);
}
