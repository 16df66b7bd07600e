import {
  defineRule,
  doubt,
  languageOfMacro,
  located,
  type MacroDefinition,
  mayBeBuiltByGnu,
  mayBeBuiltByMsvc,
  mayMixDeclarations,
  msvcEvidenceOf,
  offer,
  type Report,
  type RuleContext,
  spell,
  standardYearOf,
} from '../../core/api.js';
import { type EarlyExit, earlyExitOf } from './find.js';
import { type Gain, judge, type Verdict } from './judge.js';
import { refold } from './refold.js';
import type { Dialect } from './temporary.js';

type Context = RuleContext<Gain | 'folds'>;

const REMEDIES: Record<Gain, string> = {
  twice: 'a statement expression evaluates it once',
  assigns: 'a statement expression yields the value, which leaves one plain assignment',
  leaks: 'a statement expression keeps it inside',
  several: 'a statement expression is one statement wherever it stands',
  takesElse: 'a statement expression is one statement wherever it stands',
  endsEarly: 'a statement expression is one statement wherever it stands',
  discards: 'a statement expression yields it, so that a caller can test and keep it in one step',
  style: 'write it as __extension__ ({ ... })',
};

export default defineRule({
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Write an early-exit macro as a statement expression',
      details:
        'A macro that leaves its caller on failure is often a bare `if`, a block or several statements. It then ' +
        "takes its caller's `else`, leaks a temporary or evaluates an argument twice. As `__extension__ ({ ... })` " +
        'it is one expression that evaluates each argument once and can yield the value that it tested. GCC and ' +
        'Clang have statement expressions; MSVC does not.',
      recommended: 'warn',
      tags: ['macros', 'control-flow'],
      precision: 'high',
    },
    messages: {
      twice: "'{{name}}' evaluates '{{subject}}' more than once",
      assigns: "'{{name}}' assigns through '{{subject}}' instead of yielding a value",
      leaks: "'{{name}}' leaks '{{subject}}' into its caller's scope",
      several: "'{{name}}' is several statements, so an unbraced 'if' or loop governs only the first",
      takesElse: "'{{name}}' is a bare 'if', so it takes an 'else' that belongs to its caller",
      endsEarly: "'{{name}}' ends before its caller's ';', so no 'else' can follow it",
      discards: "'{{name}}' tests '{{subject}}' and throws its value away",
      style: "'{{name}}' leaves its caller but cannot stand in an expression",
      folds: "'{{name}}' can yield the value that a caller declares only to test it",
    },
    fixable: 'code',
    schema: [{ type: 'object', properties: { report: { enum: ['gains', 'all'] } }, additionalProperties: false }],
    defaultOptions: [{ report: 'gains' }],
  },
  triggers: { file: (file) => file.mayHold('macro body') },
  create(context) {
    if (context.settings.compilers?.includes('msvc')) return {};
    const reportsAll = context.options[0].report === 'all';
    return {
      MacroDefinition(definition) {
        const macro = earlyExitOf(definition);
        // A branch that GCC and Clang never take is the fallback for other compilers.
        if (!macro || !mayBeBuiltByGnu(definition)) return;
        if (macro.shape.kind === 'statement-expression') {
          if (context.fixesUnsafely) reportFolds(context, macro);
          return;
        }
        const verdict = judge(macro, {
          reportsAll,
          dialect: () => dialectOf(context, definition),
          portability: () => (evidenceAgainst(context, definition) ? doubt(NOT_IN_MSVC) : undefined),
        });
        if (verdict) context.report(reportOf(context, definition, verdict));
      },
    };
  },
});

/** A declaration before a use is no fault, so it is reported only to a run that will fold it. */
function reportFolds(context: Context, macro: EarlyExit): void {
  const { definition } = macro;
  const folding = refold(macro, dialectOf(context, definition));
  if (!folding) return;
  context.report({
    node: definition,
    messageId: 'folds',
    data: { name: definition.name },
    help: `write 'auto x = ${definition.name}(f());'`,
    ...offer(folding.edits, located(context.project, folding.obstacle)),
  });
}

const NOT_IN_MSVC = 'the project seems to build with MSVC, which has no statement expressions';

function evidenceAgainst({ settings, project }: Context, definition: MacroDefinition) {
  return settings.compilers || !mayBeBuiltByMsvc(definition) ? undefined : msvcEvidenceOf(project, definition.path);
}

function dialectOf(context: Context, definition: MacroDefinition): Dialect {
  const language = languageOfMacro(definition);
  return {
    language,
    hasAuto: (standardYearOf(context, 'cpp') ?? 2011) >= 2011,
    mayMixDeclarations: language === 'cpp' || mayMixDeclarations(context),
  };
}

function reportOf(context: Context, definition: MacroDefinition, verdict: Verdict): Report<Gain> {
  const { project } = context;
  const { gain, subject, witness, obstacle, bolder } = verdict;
  const evidence = obstacle?.certain ? undefined : evidenceAgainst(context, definition);
  const caveat = evidence
    ? `; but ${evidence.description}, so set "compilers": ["gcc", "clang"] if MSVC does not matter`
    : '';
  const related = [
    gain === 'twice' &&
      witness && {
        node: witness.use,
        message: `passes '${spell(witness.tokensOf(subject))}', which may have a side effect`,
      },
    obstacle?.at && { node: obstacle.at, message: obstacle.reason },
    evidence?.span && { node: evidence.span, message: 'this suggests that MSVC builds the project' },
  ];
  return {
    node: definition,
    messageId: gain,
    data: { name: definition.name, subject },
    help: REMEDIES[gain] + caveat,
    related: related.flatMap((each) => each || []),
    ...offer(verdict.edits, located(project, obstacle)),
    unsafeFix: bolder && { reason: located(project, obstacle ?? bolder.obstacle)?.reason ?? '', fix: bolder.edits },
    rivalry: { topic: 'shape', rank: obstacle ? 0 : 2 },
  };
}
