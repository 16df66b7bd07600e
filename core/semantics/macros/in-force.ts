import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { SETTINGS_PATH } from '../../project/project.js';
import { canHoldTogether } from '../dialect/branches.js';
import type { Expansion, Expansions } from './expansion.js';

/**
 * A fault that some build is shown to have at a use. Definitions in the `#if` branches of one file each hold in some
 * build, so one with the fault is enough. Of definitions in several files any may win, so each file needs one.
 */
export function faultInForce<Fault>(
  use: MacroUse,
  faultOf: (definition: MacroDefinition) => Fault | undefined,
): { definition: MacroDefinition; fault: Fault } | undefined {
  const faults = new Map(use.definitions.map((definition) => [definition, faultOf(definition)]));
  if ([...faults.values()].every((fault) => fault === undefined)) return undefined;
  const rivals = rivalsAt(use);
  const faulty = rivals.filter((definition) => faults.get(definition) !== undefined);
  const [definition] = faulty;
  if (!definition || !rivals.every(({ path }) => faulty.some((other) => other.path === path))) return undefined;
  return { definition, fault: faults.get(definition) as Fault };
}

/** The same, among the choices of nested definitions. */
export function faultInVariants<Fault>(
  { variants }: Expansions,
  faultOf: (variant: Expansion) => Fault | undefined,
): Fault | undefined {
  const faults = variants.map(faultOf);
  const sound = variants.filter((_, index) => faults[index] === undefined);
  return faults.find((fault, index) => {
    const { nested } = variants[index] as Expansion;
    const differsOnlyByBranch = (other: MacroDefinition) =>
      nested.every(
        (own) => own.name !== other.name || own === other || (own.file === other.file && own.branch !== other.branch),
      );
    return fault !== undefined && sound.every((variant) => variant.nested.every(differsOnlyByBranch));
  });
}

function rivalsAt(use: MacroUse): MacroDefinition[] {
  const shown = use.shownDefinitions.filter(
    (definition) => definition.isDefault || !definition.branch || canHoldTogether(use, definition) === 'yes',
  );
  const configured = shown.filter(({ path }) => path === SETTINGS_PATH);
  if (configured.length > 0) return configured;
  const overridden = shown.some(
    ({ isDefault, branch, file }) => !isDefault && (!branch || (file !== use.file && !branch.conditional.parent)),
  );
  return overridden ? shown.filter(({ isDefault }) => !isDefault) : shown;
}
