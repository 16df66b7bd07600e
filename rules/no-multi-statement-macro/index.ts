import {
  blocker,
  Draft,
  defineRule,
  doubt,
  doubtOnScope,
  type Fixer,
  gravest,
  isForAssembler,
  isUnit,
  type Landing,
  landingsOf,
  located,
  type MacroDefinition,
  mayBeMisshapen,
  type Obstacle,
  obstacleToRewriting,
  offer,
  type TextEdit,
  type Token,
  whereIs,
} from '../../core/api.js';
import { lacksSemicolon, misuseAt, obstacleAtUses, obstacleToWrapping } from './callers.js';
import { type Flaw, findFlaw, type Misshapen } from './find.js';
import { isStatementMacro } from './role.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: "Require a macro that is used as a statement to be one statement, ended by its caller's semicolon",
      details:
        'A use looks like one statement. Under an `if` without braces, a body of several runs in part, a bare `if` ' +
        'takes the `else`, and a block or a trailing `;` parts the `else` from its `if`. `do { ... } while (0)` makes ' +
        'the body one statement.',
      recommended: 'warn',
      tags: ['macros', 'correctness'],
      precision: 'high',
      clangTidy: ['bugprone-multiple-statement-macro'],
    },
    messages: {
      several: "'{{name}}' is several statements, so an 'if' or a loop without braces governs only the first",
      bareIf: "'{{name}}' ends in an 'if' with no 'else', so an 'else' after a use binds to the macro's 'if'",
      block: "'{{name}}' is a bare block, so 'if (c) {{call}}; else ...' does not compile",
      semicolon: "'{{name}}' ends in ';', so a use before an 'else' or inside an expression does not compile",
    },
    fixable: 'code',
  },
  triggers: { file: (file) => file.mayHold('macro body'), macroDefinition: mayBeMisshapen },
  create: (context) => ({
    MacroDefinition(definition) {
      const found = findFlaw(definition);
      if (!found || isForAssembler(definition)) return;
      const { flaw } = found;
      const { landings } = landingsOf(definition);
      const misuse = landings.map((landing) => misuseAt(found, landing)).find((each) => each);
      if (!isStatementMacro(definition, found, landings, !!misuse)) return;

      const omitting = landings.filter(lacksSemicolon).flatMap(({ alike }) => [...alike]);
      // Lifetimes need the locals' types, so they are looked at only where nothing else stands in the way.
      const obstacle =
        gravest(obstaclesTo(definition, found, landings)) ??
        (flaw === 'semicolon' ? undefined : located(context.project, doubtOnScope(definition)));
      const ends = new Map(omitting.map(({ use }) => [`${use.path}:${use.start}`, use]));
      const fix = (fixer: Fixer) => [
        mended(definition, found),
        ...[...ends.values()].map((use) => fixer.insertTextAfter(use, ';')),
      ];
      context.report({
        node: definition,
        messageId: flaw,
        data: { name: definition.name, call: definition.parameters ? `${definition.name}(...)` : definition.name },
        help: helpFor(flaw, obstacle),
        related: misuse ? [misuse] : [],
        rivalry: { topic: 'shape', rank: 1 },
        ...offer(fix, obstacle),
      });
    },
  }),
});

function* obstaclesTo(definition: MacroDefinition, found: Misshapen, landings: readonly Landing[]) {
  yield obstacleAtUses(definition, found, landings);
  if (found.flaw !== 'semicolon') yield obstacleToWrapping(definition);
  yield obstacleOfOmissions(definition, landings.filter(lacksSemicolon));
  yield doubtOnUnseenCallers(definition, found);
  yield obstacleToRewriting(definition);
}

/** A `;` can be added after a use in code, though callers outside the project would need theirs too. */
function obstacleOfOmissions(
  { file: { project } }: MacroDefinition,
  omitting: readonly Landing[],
): Obstacle | undefined {
  const [first] = omitting;
  if (!first) return undefined;
  const reason = `the use at ${whereIs(project, first.use)} has no ';' of its own`;
  return omitting.every(({ isDirect }) => isDirect)
    ? doubt(`${reason}, so the fix must edit callers`)
    : blocker(reason);
}

/** A header's macro that the project never uses is there for others, who may lean on its own `;` or `}`. */
function doubtOnUnseenCallers({ path, uses }: MacroDefinition, { shape }: Misshapen): Obstacle | undefined {
  if (uses.length > 0 || isUnit(path) || shape.ending === 'open') return undefined;
  return doubt("no use is in sight to show that callers supply a ';'");
}

function helpFor(flaw: Flaw, obstacle: Obstacle | undefined): string {
  if (flaw === 'semicolon') return "drop the last ';', and let each use supply it";
  if (obstacle?.reason.includes('would catch'))
    return "wrap the body in 'if (1) { ... } else (void)0', which lets the jump through";
  return "wrap the body in 'do { ... } while (0)'";
}

function mended(definition: MacroDefinition, { flaw, shape }: Misshapen): TextEdit {
  const { body, file } = definition;
  const draft = new Draft(definition);
  const kept = body.findLastIndex(({ text }) => text !== ';');
  const last = body[kept] as Token;
  if (flaw === 'several' || flaw === 'bareIf') {
    if (kept === body.length - 1 && !(last.text === '}' && shape.ending === 'brace')) draft.insertAfter(last, ';');
    return draft.wrap('do {', '} while (0)').toEdit();
  }
  if (flaw === 'block') draft.insertBefore(body[0] as Token, 'do ').insertAfter(last, ' while (0)');
  for (let index = kept + 1; index < body.length; index++) {
    const { start, end } = body[index] as Token;
    const previous = (body[index - 1] as Token).end;
    draft.replace({ start: /^[\s\\]*$/.test(file.text.slice(previous, start)) ? previous : start, end }, '');
  }
  return draft.toEdit();
}
