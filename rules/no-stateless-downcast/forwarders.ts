// The method that stays beside a static function, for its other callers.
import {
  arityOf,
  isKindOf,
  isScalar,
  isUncopyable,
  lineageOf,
  type Member,
  parameterNamesOf,
  parameterTypesOf,
  returnTypeOf,
  type Type,
  templateOf,
  templateParametersOf,
} from '../../core/api.js';
import { Withheld } from './plan.js';

/** The method as it stays for its other callers, beside its static twin. */
export function forwarderFor(method: Member, text: string): string {
  const names = parameterNamesOf(method);
  const templateNames = templateParametersOf(method).map((each) => each?.name);
  if (
    names.includes(undefined) ||
    templateNames.includes(undefined) ||
    arityOf(method).most === Number.POSITIVE_INFINITY
  ) {
    throw new Withheld(`'${method.name}' has other callers, and parameters that cannot be handed on`);
  }
  const types = parameterTypesOf(method);
  const given = names.map((name, index) => {
    const type = types[index] as Type;
    const isCopied = type.reference
      ? type.reference === 'lvalue'
      : isScalar(type) === 'yes' || isUncopyable(type) === 'no';
    return isCopied ? name : `static_cast<decltype(${name}) &&>(${name})`;
  });
  const callee = templateNames.length > 0 ? `${method.name}<${templateNames.join(', ')}>` : method.name;
  const call = `${callee}(${['*this', ...given].join(', ')})`;
  const head = text.slice((templateOf(method) ?? method.node).start, method.declarator?.end);
  return `${head} { ${returnTypeOf(method).kind === 'void' ? '' : 'return '}${call}; }`;
}

/** Whether a call of a static twin could be taken for a call of one of the methods that stay. */
export function mayClashWithTwins(methods: readonly Member[], base: Type): boolean {
  return methods.some((twin) =>
    methods.some((kept) => {
      const [a, b] = [arityOf(twin), arityOf(kept)];
      const [first] = parameterTypesOf(kept);
      // A twin takes the object exactly, so only a parameter that does too can compete with it.
      const isOpen = !first || first.kind === 'unknown' || (first.kind === 'dependent' && !!templateOf(kept));
      const isObjectLike = isOpen || lineageOf(first).some((own) => isKindOf(base, own));
      return a.least + 1 <= b.most && b.least <= a.most + 1 && isObjectLike;
    }),
  );
}
