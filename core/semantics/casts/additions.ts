import type { Project } from '../../project/project.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import {
  basesOf,
  type ClassInfo,
  constructorsOf,
  type Declaration,
  declarationsIn,
  definitionsOfFunction,
  functionBodyOf,
  hasSpecifier,
  isDeclaredVirtual,
  isPolymorphic,
  isSameType,
  lineageOf,
  type Member,
  mayHaveSameSignature,
  membersNamed,
  parametersOf,
  standardNameOf,
  type Type,
} from '../types/index.js';
import { macroUsing } from './macro-words.js';
import { indexesWithin, listAt } from './spelling.js';

/** Something that a subclass has and an object of its base lacks. */
export interface Addition {
  /** Such as "the field 'bias'". */
  readonly what: string;
  readonly node: Span;
  /** False when only a macro or code that could not be read may add it. */
  readonly isCertain: boolean;
}

const VIRTUAL_WORDS = ['virtual', 'override', 'final'];
const STANDARD_VIRTUALS: readonly [classes: RegExp, methods: RegExp][] = [
  [/buf$/, /^(overflow|underflow|uflow|sync|xsputn|xsgetn|seekoff|seekpos|setbuf|showmanyc|pbackfail|imbue)$/],
  [/exception$|_error$/, /^what$/],
];

/** The first state that a class adds to its direct base. */
export function stateAddedBy(type: Type): Addition | undefined {
  const { definition } = type;
  if (!definition) return undefined;
  const [first, second] = basesOf(type);
  if (second) return certain(`the base '${second.node.text}'`, second.node);
  if (first?.isVirtual) return certain(`the virtual base '${first.node.text}'`, first.node);
  if (first?.node.nextSibling?.type === '...') return certain('a pack of bases', first.node);
  const { all, isComplete } = definition.members;
  const from = ({ macro }: Member) => (macro ? ` through '${macro}'` : '');
  const field = all.find(({ kind }) => kind === 'field');
  if (field) return certain(`the field '${field.name}'${from(field)}`, field.nameNode);
  const method = all.find((each) => each.kind === 'function' && addsVirtual(each, type, first?.type));
  if (method) return certain(`the virtual function '${method.name}'${from(method)}`, method.nameNode);
  if (isComplete) return undefined;
  const macro = definition.file.tokens.code.within(definition.body).find(({ text }) => text === 'Q_OBJECT');
  if (macro) return certain("virtual functions through 'Q_OBJECT'", macro);
  return { what: 'members that could not be read', node: nameSpanOf(definition), isCertain: false };
}

/** The first state that any class adds on the way from an ancestor down to a subclass. */
export function stateAddedSince(type: Type, ancestor: Type): Addition | undefined {
  const own = lineageOf(ancestor);
  const between = lineageOf(type).filter((each) => !own.some((other) => isSameClass(each, other)));
  const additions = between.flatMap((each) => stateAddedBy(each) ?? []);
  return additions.find(({ isCertain }) => isCertain) ?? additions[0];
}

/** Whether two types name one class or template. Arguments that cannot be compared are taken to agree. */
export function isSameClass(a: Type, b: Type): boolean {
  if (a.definition || b.definition) return !!a.definition?.is(b.definition) && isSameType(a, b) !== 'no';
  const lastName = ({ name }: Type) => name?.split('::').at(-1);
  return !!a.name && lastName(a) === lastName(b) && isSameType(a, { ...b, name: a.name }) !== 'no';
}

export function nameSpanOf(definition: ClassInfo): Span {
  return definition.declaration?.nameNode ?? definition.node.firstChild ?? definition.node;
}

function certain(what: string, node: Span): Addition {
  return { what, node, isCertain: true };
}

function addsVirtual(method: Member, owner: Type, base: Type | undefined): boolean {
  if (!base || hasSpecifier(method, 'static') || method.name === owner.name) return false;
  if (!method.name.startsWith('~')) return isDeclaredVirtual(method) || isVirtualIn(base, method.name, method);
  // Every subclass has a destructor of its own, so one that does nothing adds nothing.
  if (isDeclaredVirtual(method) && isPolymorphic(base) === 'no') return true;
  const doesWork = definitionsOfFunction(method).some((each) => functionBodyOf(each)?.firstNamedChild);
  return (
    doesWork && (isDeclaredVirtual(method) || lineageOf(base).some((each) => declaresVirtual(each, `~${each.name}`)))
  );
}

/** Whether a class or an ancestor has a virtual function of a name and, if one is given, of its signature. */
export function isVirtualIn(type: Type, name: string, signature?: Declaration): boolean {
  return lineageOf(type).some((each) => declaresVirtual(each, name, signature));
}

function declaresVirtual(type: Type, name: string, signature?: Declaration): boolean {
  if (!type.definition) {
    return STANDARD_VIRTUALS.some(
      ([classes, methods]) => classes.test(standardNameOf(type) ?? '') && methods.test(name),
    );
  }
  if (!type.definition.project.memo(mayHaveVirtuals, type.definition)) return false;
  return membersNamed(type.definition, name).some(
    (each) => isDeclaredVirtual(each) && (!signature || mayHaveSameSignature(each, signature)),
  );
}

/** Tokens answer for most classes, which saves a parse of a member for each of the subclass's methods. */
function mayHaveVirtuals({ file, body }: ClassInfo, project: Project): boolean {
  const list = listAt(file, body.start);
  const range = { from: list.indexAt(body.start), to: list.indexAt(body.end) };
  const says = (word: string) => indexesWithin(list, range, word).length > 0;
  return VIRTUAL_WORDS.some(says) || !!macroUsing(project, list, range, ...VIRTUAL_WORDS);
}

/** A constructor that does more than hand its parameters on, so that the class may rely on what it did. */
export function invariantOf(definition: ClassInfo): Addition | undefined {
  const setter = constructorsOf(definition).flatMap(definitionsOfFunction).find(setsInvariant);
  return setter && certain('a constructor that sets an invariant', setter.nameNode);
}

function setsInvariant(method: Declaration): boolean {
  const forbids = ({ text }: SyntaxNode) =>
    /^(\w*assert\w*\s*\(\s*(0|false)\b|(std::)?(abort|terminate)\b|\w*unreachable|;|static_assert|\(void\))/i.test(
      text,
    );
  if (functionBodyOf(method)?.namedChildren.some((statement) => !forbids(statement))) return true;
  const names = parametersOf(method)
    .flatMap(declarationsIn)
    .map(({ name }) => name);
  const initializers = method.node.children.find(({ type }) => type === 'field_initializer_list')?.namedChildren ?? [];
  const values = initializers.flatMap(
    ({ namedChildren }) =>
      namedChildren.find(({ type }) => /^(argument|initializer)_list$/.test(type))?.namedChildren ?? [],
  );
  return values.some((value) => !names.includes(forwardedName(value)));
}

/** The `x` of `x`, `std::move(x)`, `std::forward<T>(x)...` and `static_cast<T &&>(x)`. */
export function forwardedName({ text }: SyntaxNode): string {
  return (
    /^(?:(?:::)?(?:\w+::)?(?:move|forward|static_cast)(?:<.*>)?\((\w+)\)|(\w+))(?:\.\.\.)?$/
      .exec(text.replace(/\s+/g, ''))
      ?.slice(1)
      .join('') ?? ''
  );
}
