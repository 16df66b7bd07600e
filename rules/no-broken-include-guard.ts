import {
  defineRule,
  editDistance,
  type IncludeGuard,
  includeAfter,
  includeGuardOf,
  isUnit,
  mayBuildDefine,
  type SourceFile,
  whereIs,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid an include guard that tests one name and defines another, or that two headers share',
      details:
        'If a guard tests one name and defines another, its header can be included twice. If two headers share a ' +
        'guard, the compiler silently skips the one that is included second.',
      recommended: 'warn',
      tags: ['macros', 'conditionals', 'correctness'],
      precision: 'very-high',
    },
    messages: {
      mismatched: "this guard tests '{{tested}}' but defines '{{defined}}', so the header can be included twice",
      shared: "this header is skipped at {{place}}, since another has already defined its guard '{{tested}}'",
    },
  },
  triggers: { file: (file) => !isUnit(file.path) && file.mayHold('unmatched guard', 'shared macro') },
  create(context) {
    const guard = isUnit(context.filename) ? undefined : includeGuardOf(context.file);
    if (!guard) return {};
    const { project } = context;
    const { tested, defined } = guard;
    if (isMismatched(guard)) {
      context.report({
        node: tested,
        messageId: 'mismatched',
        data: { tested: tested.text, defined: defined.text },
        help: 'use one name in both lines',
        related: [{ node: defined, message: 'the other name is here' }],
      });
      return {};
    }
    for (const rival of guardsDefining(tested.text, context.file)) {
      const include =
        tested.text === defined.text &&
        !isCopy(guard.file, rival.file) &&
        includeAfter(guard.file, rival.file, tested.text);
      if (!include) continue;
      context.report({
        node: tested,
        messageId: 'shared',
        data: { tested: tested.text, place: whereIs(project, include) },
        help: 'give each header a guard of its own',
        related: [
          { node: rival.defined, message: 'this header has the same guard' },
          { node: include, message: 'it has been included before this line' },
        ],
      });
      break;
    }
    return {};
  },
});

/** `#ifndef NO_ZIP` and `#define WITH_ZIP` around a header are a switch, and no guard. */
function isMismatched({ file, tested, defined, hasPragma }: IncludeGuard): boolean {
  const { project } = file;
  const [name, other] = [tested.text, defined.text];
  if (name === other || hasPragma || mayBuildDefine(project, name)) return false;
  const isOthersGuard = ({ file: holder }: { file: SourceFile }) => includeGuardOf(holder)?.defined.text === name;
  const looksLikeGuard = (text: string) => /(^|_)(H|HH|HPP|HXX|INL|INCLUDED|GUARD)(_|$)/i.test(text);
  const isAlike = 2 * editDistance(name, other) <= Math.max(name.length, other.length);
  const areGuards = looksLikeGuard(name) ? isAlike || looksLikeGuard(other) : editDistance(name, other) === 1;
  return areGuards && project.definitionsOf(name).every(isOthersGuard);
}

function guardsDefining(name: string, own: SourceFile): IncludeGuard[] {
  const guards = own.project.definitionsOf(name).flatMap(({ file }) => (file !== own && includeGuardOf(file)) || []);
  return guards.filter(({ defined }) => defined.text === name);
}

/** Nothing is lost when a copy of a header is skipped. */
function isCopy(a: SourceFile, b: SourceFile): boolean {
  const textOf = ({ tokens: { code, directiveTokens } }: SourceFile) =>
    [code, directiveTokens].flatMap((list) => list.slice(0, list.length).map(({ text }) => text)).join(' ');
  return textOf(a) === textOf(b);
}
