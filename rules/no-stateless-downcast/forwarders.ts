// The method that stays beside a static function, for its other callers.
import {
  arityOf,
  castToRvalue,
  fileOf,
  hasStdMove,
  hasVisibleMove,
  isCopiedIn,
  isKindOf,
  isOwner,
  isScalar,
  isUncopyable,
  lineageOf,
  type Member,
  parameterNamesOf,
  parameterTypesOf,
  returnTypeOf,
  type SyntaxNode,
  type Type,
  templateOf,
  templateParametersOf,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';

export function addForwarder(plan: Plan, method: Member): void {
  const { node } = method;
  const file = fileOf(node);
  if (node.type !== 'function_definition' && /auto/.test(node.childForFieldName('type')?.text ?? '')) {
    throw new Withheld(`'${method.name}' has other callers, and its return type is deduced elsewhere`);
  }
  const { start } = templateOf(method) ?? node;
  const lineStart = file.lines.start(file.lines.lineAt(start));
  const indent = /^[ \t]*$/.exec(file.text.slice(lineStart, start))?.[0];
  // A comment at the end of the line belongs to the function before it.
  const trailing = /^;?([ \t]*\/\/[^\r\n\\]*(?=[\r\n]))?/.exec(file.text.slice(node.end, node.end + 400))?.[0] ?? '';
  const startsLine = indent !== undefined || trailing.includes('//');
  // An insertion would have no order against the `static` of a member that follows with no blank between.
  const last = { path: file.path, start: node.end + trailing.length - 1, end: node.end + trailing.length };
  plan.add({
    ...last,
    text: `${plan.textOf(last)}${startsLine ? `\n${indent ?? '  '}` : ' '}${forwarderFor(plan, method)}`,
  });
}

export function removeMember(plan: Plan, node: SyntaxNode): void {
  if (/\/[/*]/.test(node.text)) return;
  const { text, path } = fileOf(node);
  const blank = /(\r\n?|\n)?[ \t]*$/.exec(text.slice(Math.max(0, node.start - 200), node.start))?.[0] ?? '';
  const isAlone = !/[\r\n]/.test(blank) || /^[ \t]*[\r\n]/.test(text.slice(node.end, node.end + 200));
  plan.add({ path, start: node.start - (isAlone ? blank.length : 0), end: node.end, text: '' });
}

/** The method as it stays for its other callers, beside its static twin. */
function forwarderFor(plan: Plan, method: Member): string {
  const names = parameterNamesOf(method);
  const templateNames = templateParametersOf(method).map((each) => each?.name);
  if (
    names.includes(undefined) ||
    templateNames.includes(undefined) ||
    arityOf(method).most === Number.POSITIVE_INFINITY
  ) {
    throw new Withheld(`'${method.name}' has other callers, and parameters that cannot be handed on`);
  }
  const file = fileOf(method.node);
  const given = parameterTypesOf(method).map((type, index) => {
    const name = names[index] as string;
    if (type.reference === 'lvalue' || (!type.reference && isScalar(type) === 'yes')) return name;
    if (!type.reference && hasVisibleMove(type) === 'yes')
      plan.doubts(
        `'${name}' would be copied or moved once more for the other callers of '${method.name}'`,
        method.nameNode,
      );
    const isCopied = !type.reference && type.kind === 'foreign' && isCopiedIn(method, index);
    if (isCopied || (!type.reference && isUncopyable(type) === 'no' && isOwner(type) === 'no')) return name;
    const mayBeLvalue = type.kind === 'dependent' || type.kind === 'unknown';
    return !mayBeLvalue && hasStdMove(file, method.node.start) ? `std::move(${name})` : castToRvalue(name);
  });
  const callee = templateNames.length > 0 ? `${method.name}<${templateNames.join(', ')}>` : method.name;
  const call = `${callee}(${['*this', ...given].join(', ')})`;
  const head = file.text.slice((templateOf(method) ?? method.node).start, method.declarator?.end);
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
