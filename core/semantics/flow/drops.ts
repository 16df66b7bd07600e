// Which builds do not evaluate a macro's argument.
import { requirementsOf, testsIn } from '../../preprocessor/conditions.js';
import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { type Project, SETTINGS_PATH } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { canHoldTogether, isTestedAsDefined } from '../dialect/branches.js';
import { isKnownAs } from '../known-names.js';
import { bodiesOf, type Expansion, type Expansions, expansionsOf, PLACEHOLDER } from '../macros/expansion.js';
import { faultInForce, faultInVariants } from '../macros/in-force.js';
import { parameterAt } from '../macros/nesting.js';
import { fileOf } from '../types/names.js';
import { libraryNameOf } from './calls.js';
import { evaluationsIn } from './evaluations.js';
import { dependsOnUse, isRunAsStatement } from './repeats.js';

interface Place {
  readonly file: SourceFile;
  readonly start: number;
}

/** The builds in which an argument is not evaluated. */
export interface Drop {
  /** The definitions that they choose, from the outside in. */
  readonly definitions: readonly MacroDefinition[];
  /** The one among them that differs from the builds which evaluate it. */
  readonly dropping?: MacroDefinition | undefined;
  /** The library's assertion that takes the argument in the end, if that is what drops it. */
  readonly assertion: string | undefined;
}

/**
 * How some build drops an argument whose value another build takes. An argument that any build runs as a statement
 * has none: it is the code that the macro exists to run there.
 */
export function dropOf(use: MacroUse, position: number): Drop | undefined {
  const forms = new Map(use.shownDefinitions.map((each) => [each, formsOf(use, each, position)]));
  const all = [...forms.values()].flatMap((each) => [...each.values()]);
  if (!all.some(mayBeDropped)) return undefined;
  const evaluating = all.filter(
    ({ places, definitions }) => places?.length && canHoldTogether(use, ...definitions) !== 'no',
  );
  if (evaluating.length === 0 || evaluating.some(({ places }) => places?.some(isRunAsStatement))) return undefined;
  const dropIn = ({ places, definitions }: Form): Drop | undefined => {
    const assertions = places?.map((place) => debugAssertionAround(place));
    if (!assertions?.every(Boolean)) return undefined;
    const dropping = definitions.find((each) => !evaluating.some((other) => other.definitions.includes(each)));
    const drop = { definitions, dropping, assertion: assertions[0] };
    const isApart = !!dropping && (compareSameName(use, dropping) || switchesOffFunctions(dropping, use.file));
    return isBuiltWith(use, drop) && !isApart ? drop : undefined;
  };
  return faultInForce(use, (definition) => {
    const own = forms.get(definition);
    return (
      own && faultInVariants({ variants: [...own.keys()], complete: true }, (each) => dropIn(own.get(each) as Form))
    );
  })?.fault;
}

/** False when no build drops the argument at a position, whatever the use is. */
export function mayDropAt(definition: MacroDefinition, position: number): boolean {
  return (
    dependsOnUse(definition, position) ||
    definition.file.project.memoSmall(droppedPositionsOf, definition).includes(position)
  );
}

function droppedPositionsOf(definition: MacroDefinition, project: Project): number[] {
  const formsAt = (position: number) => [...project.memo(project.memo(formsByPosition, definition), position).values()];
  return [...(definition.parameters ?? []).keys()].filter((position) => formsAt(position).some(mayBeDropped));
}

function mayBeDropped({ places }: Form): boolean {
  return !!places?.every((place) => debugAssertionAround(place));
}

/** One choice of definitions, and where it evaluates an argument. `places` is absent when that is not known. */
interface Form {
  readonly definitions: readonly MacroDefinition[];
  readonly places: readonly SyntaxNode[] | undefined;
}

function formsOf(use: MacroUse, definition: MacroDefinition, position: number): Map<Expansion, Form> {
  if (definition.parameters && !use.argumentsFor(definition)) return new Map();
  const { project } = use.file;
  if (!dependsOnUse(definition, position)) return project.memo(project.memo(formsByPosition, definition), position);
  return formsAmong(expansionsOf(use, definition, position), definition, ({ text }) => text === PLACEHOLDER);
}

function formsByPosition(definition: MacroDefinition): (position: number) => Map<Expansion, Form> {
  return (position) =>
    formsAmong(
      bodiesOf(definition),
      definition,
      (token, body) => body.isParameter(token) && token.text === parameterAt(definition, position),
    );
}

function formsAmong(
  { variants }: Expansions,
  definition: MacroDefinition,
  isArgument: (token: ExpandedToken, body: Expansion) => boolean,
) {
  const formOf = (body: Expansion): Form => {
    const counts = (token: ExpandedToken) => isArgument(token, body);
    // `_##call` runs the argument under another name.
    const pastes = (token: ExpandedToken): boolean =>
      token.kind !== 'string' && !!token.madeFrom?.some((part) => counts(part) || pastes(part));
    const definitions = [...new Set([definition, ...body.nested])];
    if (body.tokens.some(pastes)) return { definitions, places: undefined };
    return { definitions, places: body.tokens.some(counts) ? evaluationsIn(body.completed, counts)?.all : [] };
  };
  return new Map(variants.map((body) => [body, formOf(body)]));
}

/** The same for the operands of a call of `assert` or its like, where the project does not define that. */
export function dropByAssertion(call: SyntaxNode): Drop | undefined {
  const drop = { definitions: [], assertion: debugAssertionOf(call) };
  return drop.assertion && isBuiltWith({ file: fileOf(call), start: call.start }, drop) ? drop : undefined;
}

/** Whether the code at a place is part of some build that drops the argument. */
export function isBuiltWith(place: Place, { definitions, assertion }: Drop): boolean {
  const places = [place, ...definitions];
  if (assertion && places.some(isOnlyInDebugBuilds)) return false;
  return !(assertion && keepsAssertions(place.file)) && canHoldTogether(...places) === 'yes';
}

/** `#if WIDTH != 32` may exclude the `#else` after `#if WIDTH == 8` and `#elif WIDTH == 16`: the values in use are unknown. */
function compareSameName(a: Place, b: Place): boolean {
  const [first = [], second = []] = [a, b].map(({ file, start }) =>
    requirementsOf(file.tokens.branchAt(start))
      .flatMap(({ condition }) => testsIn(condition))
      .flatMap(({ test }) =>
        test.kind === 'compare' && test.operator === '==' && test.value !== 0 ? [test.name] : [],
      ),
  );
  return first.some((name) => second.includes(name));
}

/** A test framework's switch that empties `REQUIRE` also redefines `TEST_CASE`, so that the file's tests never run. */
function switchesOffFunctions(dropping: MacroDefinition, file: SourceFile): boolean {
  return file.project.memory.recall(file, dropping, headsFunctionsIn, file, 'small');
}

function headsFunctionsIn(dropping: MacroDefinition, file: SourceFile): boolean {
  const { code } = file.tokens;
  const headsFunction = (index: number) =>
    code.text(index + 1) === '(' && file.regionAt(code.start(index)).open === code.partner(index + 1) + 1;
  return dropping.file.definitions.some(
    ({ branch, parameters, name }) =>
      branch && branch === dropping.branch && parameters && [...code.indexesOf(name)].some(headsFunction),
  );
}

function isOnlyInDebugBuilds(place: Place): boolean {
  const isOn = (name: string) => isTestedAsDefined(place, name) === 'yes';
  return (
    ['NDEBUG', 'QT_NO_DEBUG'].some((name) => isTestedAsDefined(place, name) === 'no') ||
    ['DEBUG', '_DEBUG', 'QT_DEBUG'].some(isOn)
  );
}

/** Whether a file, or a header that it includes, undefines `NDEBUG` or refuses to build with it. */
function keepsAssertions(file: SourceFile): boolean {
  return file.project
    .memoSmall(filesAgainstNdebug, undefined)
    .some((path) => file.project.reaches(file, file.project.entry(path)));
}

function filesAgainstNdebug(_: undefined, project: Project): string[] {
  const refuses = (file: SourceFile) =>
    file.tokens.directives.some(
      ({ name, start }) => name === 'error' && isTestedAsDefined({ file, start }, 'NDEBUG') === 'yes',
    );
  const files = project.filesWith('mention', 'NDEBUG');
  return files.filter((file) => file.undefsOf('NDEBUG').length > 0 || refuses(file)).map(({ path }) => path);
}

function debugAssertionAround(node: SyntaxNode): string | undefined {
  const call = node.closest('call_expression');
  return call ? (debugAssertionOf(call) ?? debugAssertionAround(call)) : undefined;
}

function debugAssertionOf(call: SyntaxNode): string | undefined {
  const name = call.firstChild?.text ?? '';
  if (!isKnownAs(name, 'assertsInDebug')) return undefined;
  const file = fileOf(call);
  const isOwn = file.project
    .definitionsOf(name)
    .some((each) => each.path === SETTINGS_PATH || file.project.reaches(file, each.file));
  return isOwn || (file.project.has('declaration', name) && !libraryNameOf(call)) ? undefined : name;
}
