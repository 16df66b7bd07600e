import {
  arityOf,
  declarationsIn,
  findMember,
  forwardedName,
  functionBodyOf,
  hasSpecifier,
  isConstMethod,
  isSameClass,
  isSameType,
  isScalar,
  isUncopyable,
  lineageOf,
  type Member,
  mayHaveSameSignature,
  nameOf,
  parametersOf,
  parameterTypesOf,
  returnTypeOf,
  signatureOf,
  type Type,
  templateOf,
  templateParametersOf,
} from '../../core/api.js';
import { Withheld } from './plan.js';

/** The call that is all of a method's body. */
function soleCallOf(method: Member) {
  const [statement, ...rest] = functionBodyOf(method)?.namedChildren ?? [];
  const call = rest.length === 0 ? statement?.firstNamedChild : undefined;
  if (call?.type !== 'call_expression') return undefined;
  return {
    callee: call.childForFieldName('function'),
    given: call.childForFieldName('arguments')?.namedChildren ?? [],
  };
}

function parameterNamesOf(method: Member): (string | undefined)[] {
  return parametersOf(method).map((node) => declarationsIn(node).at(-1)?.name);
}

/** `Base::f` for `int f(int n) { return Base::f(n); }`, when `using Base::f;` would do exactly the same. */
export function forwardedMemberOf(method: Member, base: Type): string | undefined {
  const { callee, given = [] } = soleCallOf(method) ?? {};
  const parts = nameOf(callee)?.parts ?? [];
  if (!callee || parts.length < 2 || parts.at(-1)?.name !== method.name || method.macro || templateOf(method))
    return undefined;
  const [hidden, ...others] = findMember(base, method.name).members;
  if (hidden?.kind !== 'function' || others.length > 0 || hidden.access === 'public' || hasSpecifier(hidden, 'static'))
    return undefined;
  const { least, most } = arityOf(method);
  const [own, theirs] = [method, hidden].map((each) => [returnTypeOf(each), ...parameterTypesOf(each)]) as [
    Type[],
    Type[],
  ];
  const isAlike = own.every(
    (type, index) =>
      theirs[index] && isSameType(type, theirs[index]) === 'yes' && type.reference === theirs[index].reference,
  );
  const forwards = given.map(forwardedName).join() === parameterNamesOf(method).join();
  return least === most && isAlike && forwards && mayHaveSameSignature(method, hidden) ? callee.text : undefined;
}

/** Whether a method only hands `*this` and its parameters to the static function of the same name. */
export function forwardsToStatic(method: Member): boolean {
  const { callee, given = [] } = soleCallOf(method) ?? {};
  const [object, ...rest] = given;
  const isWhole = rest.map(forwardedName).join() === parameterNamesOf(method).join();
  return (
    nameOf(callee)
      ?.parts.map(({ name }) => name)
      .join() === method.name &&
    object?.text === '*this' &&
    isWhole
  );
}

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
      const isObjectLike =
        isOpen || lineageOf(first).some((own) => lineageOf(base).some((each) => isSameClass(own, each)));
      return a.least + 1 <= b.most && b.least <= a.most + 1 && isObjectLike;
    }),
  );
}

export function hasPlainQualifiers(method: Member): boolean {
  const qualifiers = signatureOf(method.declarator)?.children.filter(({ type }) => /^(ref|type)_qualifier$/.test(type));
  return qualifiers?.length === Number(isConstMethod(method));
}
