import type { SourceFile } from '../../project/source-file.js';
import type { Answer } from '../../semantics/answer.js';
import { hasEffect } from '../../semantics/flow/effects.js';
import { hasType, isTypeSpelling } from '../../semantics/types/spelt-types.js';
import { spellingAdvice } from '../../spelling.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Binding, Bindings } from '../../syntax/pattern-match.js';
import { listOf } from '../data.js';
import { causeOf, type Place } from '../place.js';
import type { WrittenCondition } from '../schema.js';

type Test = (binding: Binding, file: SourceFile) => boolean;

/** Makes the test of a rule's `where`. What is unknown meets no condition, unless the condition allows for it. */
export function whereTest(
  where: Readonly<Record<string, WrittenCondition>>,
  names: readonly string[],
  place: Place,
): (bindings: Bindings, file: SourceFile) => boolean {
  const tests = Object.entries(where).flatMap(([key, condition]) => {
    const name = key.replace(/^(\$+|@)/, '');
    if (!names.includes(name)) throw place.error(`nothing binds '${key}'; ${spellingAdvice(name, names)}`);
    return testsOf(condition, place.at(key)).map((test) => ({ name, test }));
  });
  return (bindings, file) =>
    tests.every(({ name, test }) => {
      const binding = bindings.get(name);
      return binding && test(binding, file);
    });
}

function testsOf({ matches, type, hasEffect: wanted }: WrittenCondition, place: Place): Test[] {
  const tests: Test[] = [];
  if (matches !== undefined) {
    const pattern = regExpOf(matches, place.at('matches'));
    tests.push(({ start, end }, { text }) => pattern.test(text.slice(start, end)));
  }
  if (type !== undefined) {
    const spellings = listOf(type);
    const wrong = spellings.find((spelling) => !isTypeSpelling(spelling));
    if (wrong) throw place.at('type').error(`'${wrong}' is no type; write one as in 'std::string' or 'const char *'`);
    const fits = (node: SyntaxNode) => spellings.some((spelling) => hasType(node, spelling));
    tests.push(({ nodes }) => nodes.length > 0 && nodes.every(fits));
  }
  if (wanted !== undefined) {
    tests.push(({ nodes, start, end }) => {
      const answers: Answer[] = nodes.length > 0 || start === end ? nodes.map((node) => hasEffect(node)) : ['unknown'];
      if (wanted === true) return answers.includes('yes');
      return answers.every((answer) => answer === 'no') === !wanted;
    });
  }
  return tests;
}

function regExpOf(source: string, place: Place): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw place.error(causeOf(error).replace(/^I/, 'i'));
  }
}
