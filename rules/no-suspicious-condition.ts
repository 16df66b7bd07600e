import {
  buildDefinitionsOf,
  definedSlipsOf,
  defineRule,
  includeGuardOf,
  isAlwaysDefined,
  isKnownAs,
  isValueTested,
  type MacroDefinition,
  mayBeDefinedAsZero,
  mayBuildDefine,
  type NameTest,
  nameTestsIn,
  type Project,
  type SourceFile,
  type Span,
  spell,
  standsOutsideConditions,
} from '../core/api.js';

/** A name that more files test is meant as it is written. */
const MOST_FILES_WITH_A_SLIP = 2;
const LONG_WORD = /^[A-Za-z]{5}/;

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid an `#ifdef` on a switch that is always defined, and an `#if` on a misspelt name',
      details:
        '`#ifdef` holds for a switch that is defined as 0, so the code is compiled with the feature turned off. A ' +
        'misspelt name is never defined, so its code is never compiled. A compiler says nothing of either.',
      recommended: 'warn',
      tags: ['macros', 'conditionals', 'correctness'],
      precision: 'high',
    },
    messages: {
      alwaysDefined: "'{{name}}' is always defined here, so this test cannot tell when it is 0",
      misspelt: "nothing defines '{{name}}'; did you mean '{{meant}}'?",
    },
  },
  triggers: { file: (file) => file.mayHold('conditional') },
  create(context) {
    const { file, project } = context;
    for (const test of nameTestsIn(file)) {
      const { name: node } = test;
      const name = node.text;
      const zero = test.asksForValue ? undefined : zeroDefinitionFor(test, file);
      if (zero) {
        context.report({
          node,
          messageId: 'alwaysDefined',
          data: { name },
          help: `test its value, as in '#if ${name}'`,
          related: [{ node: zero, message: 'it can be defined as 0 here' }],
        });
      }
      const meant = project.memo(meantBy, name);
      // A slip in an include guard is `no-broken-include-guard`'s to report.
      if (meant && includeGuardOf(file)?.defined.text !== meant.name && !isMeantAsWritten(test, meant.name, file)) {
        context.report({
          node,
          messageId: 'misspelt',
          data: { name, meant: meant.name },
          help: "correct the name, or add it to the 'macros' setting if the build defines it",
          related: meant.definition ? [{ node: meant.definition, message: `'${meant.name}' is defined here` }] : [],
        });
      }
    }
    return {};
  },
});

/** The definition as 0 that an `#ifdef` overlooks. */
function zeroDefinitionFor(test: NameTest, file: SourceFile): Span | undefined {
  const { project } = file;
  const name = test.name.text;
  const zero = project.memo(zeroDefinitionsOf, name);
  if (zero.length === 0 || isDeliberate(test, file)) return undefined;
  if (project.definitionsOf(name).length === 0) return zero[0];
  const before = { file, start: test.conditional.start - 1 };
  return isAlwaysDefined(before, name) ? zero.find(({ path }) => project.reaches(file, project.file(path))) : undefined;
}

/** None unless the name is a switch. A constant that happens to be 0, such as `O_BINARY`, is none. */
function zeroDefinitionsOf(name: string, project: Project): readonly Span[] {
  if (!mayBeDefinedAsZero(project, name)) {
    const generated = buildDefinitionsOf(project, name).filter(({ path }) => /\.(in|cmake)$/.test(path));
    return generated.every(({ isZeroOrOne }) => isZeroOrOne) && project.definitionsOf(name).length === 0
      ? generated
      : [];
  }
  const definitions = project.definitionsOf(name);
  const isSwitch = definitions.some((each) => isDefinedAs(each, /^\(?(1|true)\)?$/)) || isValueTested(project, name);
  return isSwitch ? definitions.filter((each) => isDefinedAs(each, /^\(?(0|false)\)?$/)) : [];
}

function isDefinedAs({ body, parameters }: MacroDefinition, value: RegExp): boolean {
  return !parameters && value.test(spell(body));
}

/** `#if defined(X) && X`, a default for the name, and a check that its header was included all mean what they say. */
function isDeliberate(test: NameTest, file: SourceFile): boolean {
  const { name, conditional } = test;
  const isInside = ({ start }: Span) => conditional.start <= start && start < conditional.end;
  if (/^\s*#\s*error\b/m.test(file.text.slice(conditional.start, conditional.end))) return true;
  const isOtherMention = (token: Span) => token.path === file.path && isInside(token) && token.start !== name.start;
  const isRepeat = (token: Span) =>
    testsInside(test, file).some((other) => !other.asksForValue && other.name.start === token.start);
  const asksForValue = testsInside(test, file).some((other) => other.asksForValue && other.name.text === name.text);
  return asksForValue || file.project.mentionsOf(name.text).some((token) => isOtherMention(token) && !isRepeat(token));
}

/** A conditional that tests both spellings knows of both, and `#ifdef USE_STRTOLD` around `strtold()` means that. */
function isMeantAsWritten(test: NameTest, other: string, file: SourceFile): boolean {
  const word = test.name.text.split('_').find((each) => !other.split('_').includes(each));
  const inside = file.text.slice(test.conditional.start, test.conditional.end);
  const namesWord =
    !!word && !other.startsWith('_') && new RegExp(`\\b${word.toLowerCase()}(\\s*\\(|\\.h\\b)`).test(inside);
  return namesWord || testsInside(test, file).some(({ name }) => name.text === other);
}

function testsInside({ conditional }: NameTest, file: SourceFile): NameTest[] {
  return nameTestsIn(file).filter(({ name }) => conditional.start <= name.start && name.start < conditional.end);
}

/** The switch that a name which nothing defines is one slip away from. */
function meantBy(name: string, project: Project): { name: string; definition?: Span | undefined } | undefined {
  if (!/^\w+$/.test(name) || isKnownAs(name, 'predefined', 'commonlyPredefined')) return undefined;
  if (project.definitionsOf(name).length > 0) return undefined;
  const isReserved = name.startsWith('_');
  const slips = definedSlipsOf(project, name).filter(
    (slip) => isReserved || (isInsideWord(name, slip) && !isTurnedOff(name, slip)),
  );
  if (slips.length === 0) return undefined;
  if (standsOutsideConditions(project, name, MOST_FILES_WITH_A_SLIP) || mayBuildDefine(project, name)) return undefined;
  const predefined = slips.find((slip) => isKnownAs(slip, 'commonlyPredefined'));
  if (predefined) return { name: predefined };
  // A reserved name belongs to some compiler or system, whatever the project defines.
  for (const slip of isReserved ? [] : slips) {
    const definition =
      project.definitionsOf(slip).find((each) => isDefinedAs(each, /^\d*$/)) ?? buildDefinitionsOf(project, slip)[0];
    if (!definition) continue;
    const isOffered = new RegExp(`#\\s*(define|undef)\\s+${name}\\b`).test(project.file(definition.path).text);
    return isOffered ? undefined : { name: slip, definition };
  }
  return undefined;
}

/** A short word or a first letter that differs makes another name: `USE_SSE` and `USE_SVE`, `HAVE_FSTAT` and `HAVE_LSTAT`. */
function isInsideWord(name: string, slip: string): boolean {
  let at = 0;
  while (name[at] === slip[at]) at++;
  const start = name.lastIndexOf('_', at - 1) + 1;
  return at > start && [name, slip].some((each) => LONG_WORD.test(each.slice(start, start + 5)));
}

/** `#ifdef DEBUGG` and `#ifdef DEBUGX` turn code off on purpose. */
function isTurnedOff(name: string, slip: string): boolean {
  return [slip.at(-1), 'X', 'x', '_'].some((mark) => name === slip + mark);
}
