import {
  type Condition,
  mapTests,
  not,
  ownRequirementsOf,
  requirementsOf,
  testsIn,
} from '../../preprocessor/conditions.js';
import { type Branch, encloses, excludes } from '../../preprocessor/directives.js';
import { isSatisfiable } from '../../preprocessor/satisfiable.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Answer } from '../answer.js';
import { LIMITS } from '../limits.js';
import { includeGuardOf } from './include-guards.js';

/** A definition, a use, or any offset of a file. */
interface Place {
  readonly file: SourceFile;
  readonly start: number;
}

/** What a kind of build is known to define. `true` stands for any positive number. */
type Predefined = Readonly<Record<string, boolean>>;

const BY_MSVC: Predefined = { _MSC_VER: true, _WIN32: true, __GNUC__: false, __GNUG__: false, __clang__: false };
const BY_GCC: Predefined = { _MSC_VER: false, __GNUC__: true, __clang__: false };
const BY_CLANG: Predefined = { _MSC_VER: false, __GNUC__: true, __clang__: true };

/**
 * Whether one build can take the `#if` branches around all these places. It is unknown where that needs a name to be
 * defined as 0, as `#ifdef X` and `#if !X` do: most projects that mix the two never mean them to differ.
 */
export function canHoldTogether(...places: Place[]): Answer {
  const isApart = (a: Place) => places.some((b) => a.file === b.file && excludes(branchOf(a), b.start));
  if (places.some(isApart)) return 'no';
  const each = places.map((place) => conditionsAt(place));
  if (isSatisfiable(each.flat(), { zeroIsUndefined: true })) return 'yes';
  const exact = isSatisfiable(each.flat());
  if (!exact) return exact === false ? 'no' : 'unknown';
  const asksForZero = each.some((own) => isSatisfiable(own, { zeroIsUndefined: true }) === false);
  return asksForZero ? 'yes' : 'unknown';
}

/**
 * Whether every build that compiles all of `given` also compiles all the places of some alternative. An alternative
 * under `#ifndef NAME` counts as compiled, since `NAME` is defined either way.
 */
export function implies(given: readonly Place[], alternatives: readonly (readonly Place[])[], name?: string): boolean {
  const each = alternatives.map(
    (places): Condition => ({ kind: 'and', operands: places.flatMap((place) => conditionsAt(place, name)) }),
  );
  return (
    isSatisfiable([...given.flatMap((place) => conditionsAt(place)), not({ kind: 'or', operands: each })]) === false
  );
}

/** The names that the branches around a place test. */
export function namesTestedAround(place: Place): readonly string[] {
  const branch = branchOf(place);
  return branch ? place.file.project.memory.recall(readNames, branch, readNames, place.file) : [];
}

function readNames(branch: Branch, file: SourceFile): string[] {
  const guard = includeGuardOf(file)?.tested.text;
  const tests = requirementsOf(branch).flatMap(({ condition }) => testsIn(condition));
  return tests.flatMap(({ test }) => test.name.match(/\b[A-Za-z_]\w*/g) ?? []).filter((name) => name !== guard);
}

/**
 * Whether the branches around two places test different names that the project ties together, as it does with
 * `#ifndef NDEBUG` and `#define CHECKS_ON`. `canHoldTogether` takes such names to be free.
 */
export function testRelatedNames(a: Place, b: Place): boolean {
  const [ofA, ofB] = [namesTestedAround(a), namesTestedAround(b)];
  const behind = (own: readonly string[], others: readonly string[]) =>
    a.file.project.memoSmall(namesBehind, own.filter((name) => !others.includes(name)).join(' '));
  if (ofA.length === 0 || ofB.length === 0) return false;
  // What `FLAGS & 1` says of `~FLAGS & 3` is not worked out.
  const [unreadA, unreadB] = [unreadTestsAround(a), unreadTestsAround(b)];
  const bearsOn = (others: string[], names: readonly string[]) => (text: string) =>
    !others.includes(text) && text.split(' ').some((word) => names.includes(word));
  if (unreadA.some(bearsOn(unreadB, ofB)) || unreadB.some(bearsOn(unreadA, ofA))) return true;
  const [behindA, behindB] = [behind(ofA, ofB), behind(ofB, ofA)];
  return (
    behindA.some((name) => ofB.includes(name) || behindB.includes(name)) || behindB.some((name) => ofA.includes(name))
  );
}

/** Some names with spaces between them, and all that their definitions hold or depend on. */
function namesBehind(start: string, project: Project): string[] {
  const names = new Set(start.match(/\w+/g));
  for (const name of names) {
    for (const definition of names.size < LIMITS.macros ? project.definitionsOf(name) : []) {
      const words = definition.body.flatMap(({ kind, text }) => (kind === 'word' && text !== 'defined' ? text : []));
      for (const each of [...namesTestedAround(definition), ...words]) names.add(each);
    }
  }
  return [...names];
}

function unreadTestsAround(place: Place): string[] {
  const tests = conditionsAt(place).flatMap((condition) => testsIn(condition));
  return tests.flatMap(({ test }) => (test.kind === 'other' ? test.name : []));
}

/** Whether an `#error` stops every build that takes the branch of a place. */
export function isRefused(place: Place): boolean {
  const own = branchOf(place);
  return (
    !!own &&
    place.file.tokens.directives.some(({ name, branch }) => name === 'error' && !!branch && encloses(branch, own))
  );
}

/** What the branches around a place say of a name: `yes` under `#ifdef NAME` or `#if NAME`, `no` under `#ifndef NAME`. */
export function isTestedAsDefined(place: Place, name: string): Answer {
  const branch = branchOf(place);
  const defined: Condition = { kind: 'defined', name };
  if (!mayHoldWith(requirementsOf(branch), [not(defined)])) return 'yes';
  return mayHoldWith(requirementsOf(branch), [defined]) ? 'unknown' : 'no';
}

/** Whether the branches around a place let in GCC or Clang, the compilers that have statement expressions. */
export function mayBeBuiltByGnu(place: Place): boolean {
  return mayTake(branchOf(place), BY_GCC) || mayTake(branchOf(place), BY_CLANG);
}

export function mayBeBuiltByMsvc(place: Place): boolean {
  return mayTake(branchOf(place), BY_MSVC);
}

/** Whether only the assembler sees a place. Its statements and operators are not C's. */
export function isForAssembler(place: Place): boolean {
  return !mayTake(branchOf(place), { __ASSEMBLER__: false, __ASSEMBLY__: false });
}

/** False only when no such build takes the branch, or one around it. */
export function mayTake(branch: Branch | undefined, predefined: Predefined): boolean {
  if (!branch) return true;
  const known = taken.get(predefined) ?? new WeakMap<Branch, boolean>();
  taken.set(predefined, known);
  const pending: Branch[] = [];
  for (let each: Branch | undefined = branch; each && !known.has(each); each = each.conditional.parent)
    pending.push(each);
  for (const each of pending.reverse()) {
    const { parent } = each.conditional;
    known.set(each, (!parent || !!known.get(parent)) && mayHoldWith(ownRequirementsOf(each), factsOf(predefined)));
  }
  return !!known.get(branch);
}

const taken = new WeakMap<Predefined, WeakMap<Branch, boolean>>();

function factsOf(predefined: Predefined): Condition[] {
  return Object.entries(predefined).map(
    ([name, isDefined]): Condition =>
      isDefined ? { kind: 'compare', name, operator: '>', value: 0 } : not({ kind: 'defined', name }),
  );
}

function mayHoldWith(requirements: readonly { condition: Condition }[], facts: readonly Condition[]): boolean {
  const namesIn = (condition: Condition) => testsIn(condition).map(({ test }) => test.name);
  const known = facts.flatMap(namesIn);
  return requirements.every(
    ({ condition }) =>
      !namesIn(condition).some((name) => known.includes(name)) || isSatisfiable([...facts, condition]) !== false,
  );
}

function branchOf({ file, start }: Place): Branch | undefined {
  return file.tokens.branchAt(start);
}

/** A name that the file defines or undefines after a test is another name until then. Its include guard is undefined. */
function conditionsAt(place: Place, undefinedName?: string): Condition[] {
  const { file } = place;
  const branch = branchOf(place);
  if (!branch || undefinedName) return branch ? readConditions(file, branch, undefinedName) : [];
  return file.project.memory.recall(conditionsAt, branch, () => readConditions(file, branch));
}

function readConditions(file: SourceFile, innermost: Branch, undefinedName?: string): Condition[] {
  const guard = includeGuardOf(file)?.tested;
  return requirementsOf(innermost).map(({ condition, branch }) =>
    mapTests(condition, (test) => {
      const isGuard = test.name === guard?.text && branch.start < guard.start;
      if (test.kind === 'defined' && (isGuard || test.name === undefinedName)) return { kind: 'or', operands: [] };
      const later = [file.definitionsOf(test.name), file.undefsOf(test.name)].map(
        (changes) => changes.filter(({ start }) => start > branch.start).length,
      );
      return later.some(Boolean) ? { ...test, name: `${test.name} in ${file.path} before ${later}` } : test;
    }),
  );
}
