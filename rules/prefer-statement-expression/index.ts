import {
  declaresForCaller,
  defineRule,
  doubt,
  gravest,
  languageOfMacro,
  located,
  type MacroDefinition,
  mayBeBuiltByGnu,
  mayBeBuiltByMsvc,
  mayLeaveEarly,
  mayMixDeclarations,
  mayPrecedeCpp11,
  msvcEvidenceOf,
  offer,
  type Report,
  type RuleContext,
} from '../../core/api.js';
import { type EarlyExit, earlyExitOf, hasOwnTest } from './find.js';
import { type Gain, judge, type Verdict } from './judge.js';
import type { Rewrite } from './planner.js';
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
      endsEarly: "'{{name}}' ends its statement before the caller's ';', so an 'else' after a use does not compile",
      discards: "'{{name}}' tests '{{subject}}' and throws its value away",
      style: "'{{name}}' leaves its caller but cannot stand in an expression",
      folds: "'{{name}}' can yield the value that a caller declares only to test it",
    },
    fixable: 'code',
    schema: [{ type: 'object', properties: { report: { enum: ['gains', 'all'] } }, additionalProperties: false }],
    defaultOptions: [{ report: 'gains' }],
  },
  triggers: { file: (file) => file.mayHold('macro body'), macroDefinition: mayLeaveEarly },
  create(context) {
    if (context.settings.compilers?.includes('msvc')) return {};
    const reportsAll = context.options[0].report === 'all';
    return {
      MacroDefinition(definition) {
        const macro = earlyExitOf(definition);
        // A branch that GCC and Clang never take is the fallback for other compilers.
        if (!macro || !mayBeBuiltByGnu(definition)) return;
        const verdict = judge(macro, {
          reportsAll,
          dialect: () => dialectOf(context, definition),
          mayBeMsvc: () => !!evidenceAgainst(context, definition),
        });
        if (verdict) context.report(reportOf(context, macro, verdict));
        else if (context.fixesUnsafely && macro.shape.kind === 'statement-expression') reportFolds(context, macro);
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
    ...offer(() => folding.edits, located(context.project, folding.obstacle)),
  });
}

const NOT_IN_MSVC = 'the project seems to build with MSVC, which has no statement expressions';

function evidenceAgainst({ settings, project }: Context, definition: MacroDefinition) {
  return settings.compilers || !mayBeBuiltByMsvc(definition) ? undefined : msvcEvidenceOf(project, definition.path);
}

function dialectOf(context: Context, definition: MacroDefinition): Dialect {
  const isCpp = languageOfMacro(definition) === 'cpp';
  return {
    hasAuto: isCpp && !mayPrecedeCpp11(context, definition.file, definition),
    mayMixDeclarations: isCpp || mayMixDeclarations(context),
  };
}

function reportOf(context: Context, macro: EarlyExit, verdict: Verdict): Report<Gain> {
  const { definition, shape } = macro;
  const { gain, subject, witness, safe, bold, heldBackByMsvc } = verdict;
  const isExpression = shape.kind === 'statement-expression';
  const evidence = isExpression || bold?.obstacle?.certain ? undefined : evidenceAgainst(context, definition);
  const obstacle = gravest([evidence && doubt(NOT_IN_MSVC), bold?.obstacle]);
  const reasons = [evidence && NOT_IN_MSVC, located(context.project, bold?.obstacle)?.reason];
  const reason = reasons.filter((each) => each).join('; and ');
  const caveat = evidence
    ? `; ${evidence.description}, so set "compilers": ["gcc", "clang"] if MSVC does not matter`
    : '';
  const blamed = safe ? undefined : bold?.obstacle?.at;
  const related = [
    witness && {
      node: witness.use,
      message: `passes '${witness.argument.text}', which may have a side effect and runs twice`,
    },
    blamed && { node: blamed, message: bold?.obstacle?.reason ?? '' },
    evidence?.span && { node: evidence.span, message: 'this suggests that MSVC builds the project' },
  ];
  // A shape alone, around a helper's exit, is as well served by the portable repair of no-multi-statement-macro.
  const isOwnCase = hasOwnTest(macro) || gain === 'twice' || gain === 'assigns';
  return {
    node: definition,
    messageId: gain,
    data: { name: definition.name, subject },
    help: remedyFor(gain, safe, isExpression) + caveat,
    related: related.flatMap((each) => each || []),
    fix: safe && (() => safe.edits),
    repairs: safe?.repairs,
    heldBackByMsvc,
    ...(obstacle?.certain && { fixWithheld: reason }),
    ...(bold &&
      !obstacle?.certain && {
        unsafeFix: {
          reason,
          fix: () => bold.edits,
          repairs: bold.repairs,
          onlyTypesInDoubt: obstacle?.isAboutTypes,
        },
      }),
    rivalry: {
      topic: 'shape',
      rank: (safe || (gain === 'assigns' && declaresForCaller(definition, macro.body))) && isOwnCase ? 2 : 0,
    },
  };
}

function remedyFor(gain: Gain, safe: Rewrite | undefined, isExpression: boolean): string {
  if (isExpression) return 'hold it in a variable';
  if (!safe || safe.plan.wrapper === 'expression') return REMEDIES[gain];
  const wrapper = safe.plan.wrapper === 'do' ? 'do { ... } while (0)' : 'if (1) { ... } else (void)0';
  return gain === 'twice'
    ? `hold it in a variable, inside '${wrapper}'`
    : `'${wrapper}' is one statement wherever it stands`;
}
