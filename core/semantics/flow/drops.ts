// Which builds do not evaluate a macro's argument.
import { requirementsOf, testsIn } from '../../preprocessor/conditions.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { type Project, SETTINGS_PATH } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { canHoldTogether, isTestedAsDefined } from '../dialect/branches.js';
import { isKnownAs } from '../known-names.js';
import { type Expansion, expansionsOf, PLACEHOLDER } from '../macros/expansion.js';
import { faultInForce, faultInVariants } from '../macros/in-force.js';
import { fileOf } from '../types/names.js';
import { libraryNameOf } from './calls.js';
import { evaluationsIn } from './evaluations.js';
import { isRunAsStatement } from './repeats.js';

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
  const fits = (definition: MacroDefinition) => !definition.parameters || !!use.argumentsFor(definition);
  const forms = new Map(use.shownDefinitions.filter(fits).map((each) => [each, expansionsOf(use, each, position)]));
  const evaluating = [...forms.values()]
    .flatMap(({ variants }) => variants)
    .filter((form) => evaluationsOfMasked(form)?.length && canHoldTogether(use, ...form.nested) !== 'no');
  const evaluated = evaluating.flatMap((form) => evaluationsOfMasked(form) ?? []);
  if (evaluated.length === 0 || evaluated.some(isRunAsStatement)) return undefined;
  const dropIn = (form: Expansion): Drop | undefined => {
    const places = evaluationsOfMasked(form);
    const assertions = places?.map((place) => debugAssertionAround(place));
    if (!assertions?.every(Boolean)) return undefined;
    const dropping = form.nested.find((each) => !evaluating.some(({ nested }) => nested.includes(each)));
    const drop = { definitions: form.nested, dropping, assertion: assertions[0] };
    return isBuiltWith(use, drop) && !(dropping && compareSameName(use, dropping)) ? drop : undefined;
  };
  return faultInForce(use, (definition) => {
    const expansions = forms.get(definition);
    return expansions && faultInVariants(expansions, dropIn);
  })?.fault;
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
    .memo(filesAgainstNdebug, undefined)
    .some((path) => file.project.reaches(file, file.project.file(path)));
}

function filesAgainstNdebug(_: undefined, project: Project): string[] {
  const refuses = (file: SourceFile) =>
    file.tokens.directives.some(
      ({ name, start }) => name === 'error' && isTestedAsDefined({ file, start }, 'NDEBUG') === 'yes',
    );
  const files = project.filesWith('mention', 'NDEBUG');
  return files.filter((file) => file.undefsOf('NDEBUG').length > 0 || refuses(file)).map(({ path }) => path);
}

/** Absent when the expansion holds the argument and does not parse as code. */
function evaluationsOfMasked(form: Expansion): readonly SyntaxNode[] | undefined {
  const isMasked = ({ text }: { text: string }) => text === PLACEHOLDER;
  return form.tokens.some(isMasked) ? evaluationsIn(form.completed, isMasked)?.all : [];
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
  return isOwn || !libraryNameOf(call) ? undefined : name;
}
