import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import { isUnit } from '../../project/units.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { bodiesOf, looksLikeMacro } from './expansion.js';
import { bracketsAround, holdersOf, isTooDeep, macroAt, parameterAt } from './nesting.js';

export interface Reach {
  /** The uses of the macro and of every macro that expands to it. Those in code have no `directive`. */
  readonly uses: readonly MacroUse[];
  /** The macro, and those that expand to it. */
  readonly macros: readonly MacroDefinition[];
  /** False when there were too many to list. */
  readonly complete: boolean;
}

/** Whether it is one of many headers' definitions of a name, as for file iteration. Matching uses to those is dear. */
export function isRedefinedEverywhere({ name, file: { project } }: MacroDefinition): boolean {
  const paths = project.pathsWith('macro', name);
  return paths.length > LIMITS.choices && paths.filter((path) => !isUnit(path)).length > LIMITS.choices;
}

/** Everything that a change to a definition may touch, through other macros and across files. */
export function reachOf(definition: MacroDefinition): Reach {
  return definition.file.project.memo(readReach, definition);
}

function readReach(definition: MacroDefinition): Reach {
  const macros = new Set([definition]);
  const uses: MacroUse[] = [];
  for (const macro of macros) {
    if (macros.size > LIMITS.macros || (macro !== definition && isRedefinedEverywhere(macro)))
      return { uses, macros: [...macros], complete: false };
    for (const use of macro.uses) {
      uses.push(use);
      if (use.enclosing) macros.add(use.enclosing);
    }
  }
  return { uses, macros: [...macros], complete: true };
}

/** What a macro does with an argument, in any choice of nested definitions. */
export interface Treatment {
  /** Its tokens come through as code. */
  readonly kept: boolean;
  /** `#` or `##` takes it as written, before macros in it expand. */
  readonly spelledAsWritten: boolean;
  /** A nested macro stringifies or pastes it, after macros in it expanded. */
  readonly stringified: boolean;
  readonly pasted: boolean;
  /** It is pasted in either way, or is an argument of a macro that is not in sight. */
  readonly mayBePiece: boolean;
  /** Some nested macro could not be expanded. */
  readonly unknown: boolean;
}

export function treatmentOf(definition: MacroDefinition, parameter: string): Treatment {
  return definition.file.project.memoSmall(readTreatments, definition).get(parameter) ?? UNKNOWN;
}

const UNKNOWN: Treatment = {
  kept: false,
  spelledAsWritten: false,
  stringified: false,
  pasted: false,
  mayBePiece: true,
  unknown: true,
};

function readTreatments(definition: MacroDefinition): Map<string, Treatment> {
  const { variants, complete } = bodiesOf(definition);
  const treatments = new Map(
    definition.parameters?.map((name) => [name, { ...UNKNOWN, mayBePiece: !complete, unknown: !complete }]),
  );
  for (const body of variants) {
    const note = (token: ExpandedToken, maker?: ExpandedToken) => {
      for (const part of token.madeFrom ?? []) note(part, token);
      const treatment = body.isParameter(token) && treatments.get(token.text);
      if (!treatment) return;
      treatment.mayBePiece ||= !!maker && maker.kind !== 'string';
      if (!maker) treatment.kept = true;
      else if (!maker.origin) treatment.spelledAsWritten = true;
      else treatment[maker.kind === 'string' ? 'stringified' : 'pasted'] = true;
    };
    for (const token of body.tokens) note(token);
    for (const callee of body.unknownMacros) {
      const { tokens } = body;
      for (let at = tokens.indexOf(callee) + 2, depth = 1; depth > 0 && at < tokens.length; at++) {
        const token = tokens[at] as ExpandedToken;
        depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
        const treatment = depth === 1 && body.isParameter(token) && treatments.get(token.text);
        if (!treatment) continue;
        treatment.mayBePiece = true;
        treatment.pasted ||= isKnownAs(callee.text, 'pastesOperand');
        treatment.stringified ||= maySpell(callee.text);
      }
    }
  }
  return treatments;
}

/** A use at which the text of an expansion matters, and not only its meaning. */
export interface Spelling {
  readonly use: MacroUse;
  /** `message` is stringified beside being evaluated, as in an assertion. `unknown` is handed to an unseen macro. */
  readonly kind: 'pasted' | 'stringified' | 'message' | 'unknown';
}

const UNSEEN_SPELLERS = /stringi|^__string$|_str$|^x?str$|concat|paste/i;

/** The gravest way in which a definition's expansion is stringified or pasted, through any number of macros. */
export function spellingOf(definition: MacroDefinition): Spelling | undefined {
  return definition.file.project.memo(readSpelling, definition);
}

function readSpelling(definition: MacroDefinition): Spelling | undefined {
  let milder: Spelling | undefined;
  for (const use of reachOf(definition).uses) {
    if (isTooDeep(bracketsAround(use))) return { use, kind: 'unknown' };
    for (const holder of holdersOf(use)) {
      for (const callee of holder.use.definitions) {
        const parameter = parameterAt(callee, holder.position);
        if (!parameter) continue;
        const { kept, stringified, pasted } = treatmentOf(callee, parameter);
        const atEdge = holder.from === use.index || holder.to === use.lastIndex + 1;
        if (pasted && atEdge) return { use, kind: 'pasted' };
        if (stringified && !kept) return { use, kind: 'stringified' };
        if (stringified) milder ??= { use, kind: 'message' };
      }
    }
    if (!milder && isHandedToUnseenSpeller(use)) milder = { use, kind: 'unknown' };
  }
  return milder;
}

function isHandedToUnseenSpeller(use: MacroUse): boolean {
  const { file, list } = use;
  return bracketsAround(use).some((open) => {
    const name = list.text(open - 1);
    if (list.text(open) !== '(' || macroAt({ file, list, index: open - 1 })) return false;
    return maySpell(name) || isKnownAs(name, 'pastesOperand');
  });
}

/** Whether the name of a macro that is not in sight suggests that it stringifies or pastes. */
function maySpell(name: string): boolean {
  return (looksLikeMacro(name) || name.startsWith('__')) && (UNSEEN_SPELLERS.test(name) || /(CAT|JOIN)\d?$/.test(name));
}
