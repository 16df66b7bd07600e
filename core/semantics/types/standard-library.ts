import { isKnownAs, type Meaning } from '../known-names.js';
import { scalar, type Type, UNKNOWN } from './type.js';

const CONTAINERS: readonly Meaning[] = ['sequence', 'map', 'otherContainer'];
const CLASSES: readonly Meaning[] = [
  ...CONTAINERS,
  'view',
  'string',
  'wrapper',
  'smartPointer',
  'moveOnly',
  'immovable',
  'otherClass',
];
const RESULTS: readonly [Meaning, Type][] = [
  ['returnsSize', scalar('size_t')],
  ['returnsBool', scalar('bool')],
  ['returnsInt', scalar('int')],
  ['returnsSignedSize', scalar('ssize_t')],
  ['returnsMemory', { kind: 'pointer', target: { kind: 'void' } }],
  ['returnsText', { kind: 'pointer', target: scalar('char') }],
  ['returnsFile', { kind: 'pointer', target: { kind: 'foreign', name: 'FILE' } }],
  ['returnsNothing', { kind: 'void' }],
];

const resultNamed = (name: string) => RESULTS.find(([meaning]) => isKnownAs(name, meaning))?.[1];

/** Whether `using namespace std` gives a name a type that is known here. */
export function isStandardName(name: string): boolean {
  return isKnownAs(`std::${name}`, 'generic', ...CLASSES);
}

/** `vector` for `std::vector<int>`; nothing for a type that is not in `std`. */
export function standardNameOf({ name }: Type): string | undefined {
  return name?.startsWith('std::') ? name.slice('std::'.length) : undefined;
}

/** The type of a name that the project does not declare. */
export function foreignType(name: string, given: readonly Type[]): Type {
  const bare = name.replace(/^std::/, '');
  if (isKnownAs(name, 'scalar')) return scalar(bare);
  const usual = usualNameOf(name, given);
  if (usual) return foreignType(usual, []);
  const isClass = bare !== name && isKnownAs(name, ...CLASSES);
  return { kind: isClass ? 'class' : 'foreign', name, arguments: given };
}

/** `std::string` for `std::basic_string<char>`, so that the two compare as one. */
function usualNameOf(name: string, [character, ...rest]: readonly Type[]): string | undefined {
  if (!name.startsWith('std::basic_') || !rest.every((each) => /^std::(char_traits|allocator)$/.test(each.name ?? '')))
    return undefined;
  if (character?.name === 'char') return name.replace('basic_', '');
  return character?.name === 'wchar_t' ? name.replace('basic_', 'w') : undefined;
}

/** What is known of a standard class. A wrapper such as `optional` is as its arguments are. */
export function standardTraitsOf(type: Type) {
  const name = standardNameOf(type);
  if (!name || type.kind !== 'class') return undefined;
  const is = (...meanings: Meaning[]) => isKnownAs(type.name, ...meanings);
  const isContainer = !is('view') && is(...CONTAINERS);
  return {
    isView: is('view'),
    isOwner: isContainer || is('string', 'smartPointer'),
    isMoveOnly: is('moveOnly'),
    isImmovable: is('immovable'),
    holdsArguments: isContainer || is('wrapper'),
  };
}

/** The result of a library function. `std::move` and its like, which depend on an operand, are not here. */
export function standardResultOf(name: string, given: readonly Type[]): Type {
  const made = /^std::make_(unique|shared)$/.exec(name)?.[1];
  if (made) return foreignType(`std::${made}_ptr`, given.slice(0, 1));
  if (name === 'std::to_string') return foreignType('std::string', []);
  return resultNamed(name) ?? UNKNOWN;
}

/** What a range-for over a standard container yields. */
export function standardElementOf(type: Type): Type {
  const name = standardNameOf(type) ?? '';
  const [first = UNKNOWN, second = UNKNOWN] = type.arguments ?? [];
  if (name === 'string' || name === 'string_view') return scalar('char');
  if (isKnownAs(type.name, 'map')) return foreignType('std::pair', [{ ...first, isConst: true }, second]);
  // The elements of `vector<bool>` are proxies.
  if (name === 'vector' && first.name === 'bool') return UNKNOWN;
  return isKnownAs(type.name, 'sequence', 'otherContainer') ? first : UNKNOWN;
}

/** The result of a method of a standard class, or the type of a field. Operators are named as `operator[]` is. */
export function standardMemberOf(type: Type, member: string): Type {
  const name = standardNameOf(type);
  if (!name || type.kind !== 'class') return UNKNOWN;
  const [first = UNKNOWN, second = UNKNOWN] = type.arguments ?? [];
  const held = (inner: Type): Type => ({ ...inner, isConst: inner.isConst || type.isConst, reference: 'lvalue' });
  const fixed = resultNamed(`.${member}`);
  if (fixed) return fixed;
  if (name === 'pair') return member === 'first' ? first : member === 'second' ? second : UNKNOWN;
  if (isKnownAs(type.name, 'smartPointer') || name === 'optional' || name === 'expected') {
    const inner: Type = isKnownAs(type.name, 'smartPointer') ? { ...first, reference: 'lvalue' } : held(first);
    if (member === 'operator*' || member === 'value') return inner;
    return /^(operator->|get|release)$/.test(member)
      ? { kind: 'pointer', target: { ...inner, reference: undefined } }
      : UNKNOWN;
  }
  if (member === 'c_str') return { kind: 'pointer', target: { ...standardElementOf(type), isConst: true } };
  if (member === 'substr') return { ...type, isConst: false, reference: undefined };
  if (member === 'str' && name.endsWith('stringstream')) return foreignType('std::string', []);
  if (member === 'data') return { kind: 'pointer', target: { ...held(standardElementOf(type)), reference: undefined } };
  if (!isKnownAs(`.${member}`, 'returnsElement')) return UNKNOWN;
  const element = isKnownAs(type.name, 'map') ? second : standardElementOf(type);
  return element.kind === 'unknown' ? UNKNOWN : held(element);
}
