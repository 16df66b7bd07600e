// The ways out of a function that its reader does not see.
import {
  expansionsOf,
  fileOf,
  functionAround,
  isKnownAs,
  jumpsLeaving,
  leadsTo,
  looksLikeTest,
  type MacroUse,
  nameMayJump,
  type Project,
  type SyntaxNode,
  statementExpressionsIn,
  usesUnder,
} from '../../core/api.js';

export interface Exit {
  readonly site: SyntaxNode;
  /** Absent for a statement expression that is written out. */
  readonly use?: MacroUse;
  /** Each form that its code may take. It is worked out when first read. */
  readonly forms: () => readonly SyntaxNode[];
}

/** In source order, and without those of the function's lambdas. */
export function hiddenExitsIn(body: SyntaxNode): Exit[] {
  const uses = usesUnder(body)
    .filter(
      ({ use, site }) => nameMayJump(use.file.project, use.name) && !isOperandOfExit(site) && !isTestAssertion(use),
    )
    .map(({ use, site }): Exit => ({ site, use, forms: () => use.file.project.memo(leavingFormsOf, use) }));
  const written = statementExpressionsIn(body)
    .filter((block) => jumpsLeaving(block).length > 0)
    .map((block): Exit => ({ site: block, forms: () => [block] }));
  return [...uses, ...written]
    .filter(({ site }) => functionAround(site) === body.parent)
    .sort((a, b) => a.site.start - b.site.start);
}

/** A test that leaves by an assertion has failed already, so what it leaks does no harm. */
export function isTestAssertion(use: MacroUse): boolean {
  const { project } = use.file;
  return project.memo(failsTest, use.name) || (project.memo(soundsLikeAssertion, use.name) && looksLikeTest(use));
}

function failsTest(name: string, project: Project): boolean {
  return leadsTo(project, name, (word) => isKnownAs(word, 'failsTest'));
}

function soundsLikeAssertion(name: string, project: Project): boolean {
  const asserts = (word: string) => /assert|check|require|verify|expect|compare|fail|skip|test/i.test(word);
  return asserts(name) || leadsTo(project, name, asserts);
}

/** In `CHECK_OR(ok, FAIL())` the outer macro is the exit. A statement in a block or a lambda stands for itself. */
function isOperandOfExit(site: SyntaxNode): boolean {
  const list = site.closest(['argument_list', 'compound_statement']);
  if (list?.type !== 'argument_list') return false;
  return nameMayJump(fileOf(site).project, list.previousSibling?.text ?? '') || isOperandOfExit(list);
}

/** One `#if` branch that leaves is enough, but definitions in several files must agree. */
function leavingFormsOf(use: MacroUse): SyntaxNode[] {
  const forms = use.shownDefinitions.flatMap((definition) => expansionsOf(use, definition).variants);
  const leaving = forms.map(({ syntax }) => syntax.root).filter((root) => jumpsLeaving(root).length > 0);
  const isInOneFile = new Set(use.shownDefinitions.map(({ path }) => path)).size === 1;
  return isInOneFile || leaving.length === forms.length ? leaving : [];
}
