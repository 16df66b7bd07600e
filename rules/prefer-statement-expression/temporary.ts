// The declaration that holds an argument. Its form depends on the language, and on the argument at every use.
import {
  blocker,
  doubt,
  gravest,
  type Invocation,
  isScalar,
  type Language,
  type Obstacle,
  unparenthesized,
} from '../../core/api.js';
import { type Argument, argumentAt } from './arguments.js';
import { type Form, formObstacle, mayCopy, orderObstacle, valueObstacle } from './binding.js';
import type { EarlyExit } from './find.js';
import type { Hoisting } from './hoisting.js';

/** What the fixed code must build as. */
export interface Dialect {
  readonly language: Language;
  /** Whether `auto` deduces a type in C++. */
  readonly hasAuto: boolean;
  readonly mayMixDeclarations: boolean;
}

export interface Temporary {
  readonly hoisting: Hoisting;
  readonly form: Form;
  readonly arguments: readonly Argument[];
  readonly obstacle: Obstacle | undefined;
}

export function temporaryFor(
  macro: EarlyExit,
  hoisting: Hoisting,
  invocations: readonly Invocation[],
  dialect: Dialect,
): Temporary {
  const given: Argument[] = [];
  for (const invocation of invocations) {
    const argument = argumentAt(invocation, hoisting.parameter);
    if (
      !argument ||
      /string/.test(unparenthesized(argument.node).type) ||
      /^(function|void)$/.test(argument.type.kind)
    ) {
      const obstacle = blocker(
        `a use passes something for '${hoisting.parameter}' that no variable can stand for`,
        invocation.use,
      );
      return { hoisting, form: 'reference', arguments: [], obstacle };
    }
    given.push(argument);
  }
  const form = formFor(given, dialect);
  const obstacles = function* () {
    const { previousNamedSibling: previous } = hoisting.anchor;
    if (dialect.language !== 'cpp' && !dialect.mayMixDeclarations && previous && previous.type !== 'declaration') {
      yield doubt('the temporary would be declared after a statement, which this project does not allow');
    }
    for (const argument of given) {
      yield formObstacle(form, argument) ?? valueObstacle(macro, form, hoisting, argument);
      yield orderObstacle(form, argument);
    }
  };
  return { hoisting, form, arguments: given, obstacle: gravest(obstacles()) };
}

export function declarationOf({ form, hoisting: { parameter } }: Temporary, name: string): string {
  const types: Record<Form, string> = {
    constant: 'const auto',
    value: 'auto',
    reference: 'auto&&',
    c: '__auto_type',
    promoted: '__auto_type',
    typeof: `__typeof__(${parameter})`,
  };
  return `${types[form]} ${name} = ${form === 'promoted' ? '+' : ''}(${parameter});`;
}

function formFor(given: readonly Argument[], { language, hasAuto }: Dialect): Form {
  if (language === 'c') return given.some(({ isBitField }) => isBitField === 'yes') ? 'promoted' : 'c';
  if (language === 'both' || !hasAuto) return 'typeof';
  if (given.length === 0 || !given.every(mayCopy)) return 'reference';
  return given.every(({ type }) => isScalar(type) === 'yes') ? 'constant' : 'value';
}
