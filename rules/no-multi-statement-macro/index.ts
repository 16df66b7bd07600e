import {
  blocker,
  bodiesOf,
  checkRewrite,
  Draft,
  declaresForCaller,
  defineRule,
  doubtOnScope,
  gravest,
  isForAssembler,
  type Landing,
  landingsOf,
  located,
  type MacroDefinition,
  mayBeMisshapen,
  misuseAt,
  type Obstacle,
  offer,
  type TextEdit,
  type Token,
} from '../../core/api.js';
import { type Flaw, findFlaw, type Misshapen } from './find.js';
import { isStatementMacro, lacksSemicolon } from './role.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: "Require a statement macro to expand to one statement, which the caller's semicolon ends",
      details:
        'A use looks like one statement. Under an `if` without braces, only the first of several statements is ' +
        "conditional. An `if` in the macro takes the caller's `else`, and a block or a final `;` does not compile " +
        'before an `else`. `do { ... } while (0)` makes the body one statement.',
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
      const misused = flaw === 'several' || flaw === 'bareIf' ? landings.find(misuseAt) : undefined;
      if (!isStatementMacro(definition, found, landings, !!misused)) return;

      const edits = [mended(definition, found), ...missingSemicolons(found, landings)];
      const checked = checkRewrite(definition, edits, flaw === 'semicolon' ? 'nothing' : 'statement');
      // Lifetimes need the locals' types, so they are looked at only where nothing else stands in the way.
      const isOpen = flaw !== 'semicolon' && (!checked.obstacle || checked.obstacle.isAboutTypes);
      const obstacle = gravest([checked.obstacle, isOpen ? obstacleToWrapping(definition) : undefined]);
      context.report({
        node: definition,
        messageId: flaw,
        data: { name: definition.name, call: definition.parameters ? `${definition.name}(...)` : definition.name },
        help: helpFor(flaw, obstacle),
        related: misused ? [{ node: misused.use, message: describeMisuse(misused) }] : [],
        repairs: checked.repairs,
        rivalry: { topic: 'shape', rank: 1 },
        ...offer(() => edits, obstacle),
      });
    },
  }),
});

function describeMisuse(landing: Landing): string {
  const { lead } = landing;
  const kind = misuseAt(landing)?.kind;
  if (kind === 'takes else') return "the 'else' after this use joins the macro's own 'if'";
  return kind === 'cut'
    ? "the macro's ';' ends this expression early"
    : `only the first statement belongs to this ${lead === 'loop' ? 'loop' : `'${lead}'`}`;
}

function missingSemicolons({ shape }: Misshapen, landings: readonly Landing[]): TextEdit[] {
  const omitting = shape.ending === 'open' ? [] : landings.filter(lacksSemicolon).flatMap(({ alike }) => [...alike]);
  const uses = new Map(omitting.filter(({ isDirect }) => isDirect).map(({ use }) => [`${use.path}:${use.start}`, use]));
  return [...uses.values()].map(({ path, end }) => ({ path, start: end, end, text: ';' }));
}

function obstacleToWrapping(definition: MacroDefinition): Obstacle | undefined {
  if (bodiesOf(definition).variants.some((body) => declaresForCaller(definition, body)))
    return blocker('a wrapper would hide what it declares');
  return located(definition.file.project, doubtOnScope(definition));
}

function helpFor(flaw: Flaw, obstacle: Obstacle | undefined): string {
  if (flaw === 'semicolon') return "drop the last ';', and let each use supply it";
  if (obstacle?.reason.includes('another loop'))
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
