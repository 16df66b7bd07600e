import { scalar, type Type, UNKNOWN } from './type.js';

const words = (text: string) => new Set(text.split(' '));

const SCALAR_TYPEDEF =
  /^(u?int(_least|_fast)?(8|16|32|64)_t|u?int(ptr|max)_t|(s?size|ptrdiff|nullptr|off|off64|time|clock|pid|uid|gid|mode|socklen|wchar|wint|char(8|16|32)|errno|sig_atomic)_t|stream(size|off)|byte|errc|memory_order)$/;
const VIEWS = words(
  'string_view wstring_view u8string_view u16string_view u32string_view basic_string_view span mdspan initializer_list reference_wrapper',
);
const SEQUENCES = words('vector deque list forward_list array span initializer_list valarray');
const STRINGS = words('string wstring u8string u16string u32string basic_string');
const MAPS = words('map multimap unordered_map unordered_multimap');
const OTHER_CONTAINERS = words('set multiset unordered_set unordered_multiset stack queue priority_queue');
const WRAPPERS = words('optional variant pair tuple expected');
const SMART_POINTERS = words('unique_ptr shared_ptr');
const MOVE_ONLY = words(
  'unique_ptr unique_lock shared_lock thread jthread future promise packaged_task move_only_function fstream ifstream ofstream stringstream istringstream ostringstream',
);
const IMMOVABLE = words(
  'mutex recursive_mutex shared_mutex timed_mutex lock_guard scoped_lock atomic condition_variable istream ostream iostream',
);
const OTHER_CLASSES = words(
  'function any weak_ptr error_code error_condition exception runtime_error logic_error exception_ptr bitset complex regex streambuf wstreambuf basic_streambuf stringbuf basic_stringbuf filebuf basic_filebuf ios ios_base',
);
const CLASSES = [
  VIEWS,
  SEQUENCES,
  STRINGS,
  MAPS,
  OTHER_CONTAINERS,
  WRAPPERS,
  SMART_POINTERS,
  MOVE_ONLY,
  IMMOVABLE,
  OTHER_CLASSES,
];
const FUNCTIONS = words('move forward make_unique make_shared make_optional to_string addressof as_const');
const C_RESULTS: readonly [Set<string>, Type][] = [
  [words('strlen strnlen wcslen fread fwrite strspn strcspn'), scalar('size_t')],
  [
    words(
      'strcmp strncmp memcmp printf fprintf snprintf sprintf puts fputs fclose fflush fseek atoi getchar fgetc getc isalpha isdigit isspace toupper tolower open close',
    ),
    scalar('int'),
  ],
  [words('read write'), scalar('ssize_t')],
  [words('malloc calloc realloc memcpy memmove memset'), { kind: 'pointer', target: { kind: 'void' } }],
  [words('strdup strcpy strncpy strcat getenv fgets strerror'), { kind: 'pointer', target: scalar('char') }],
  [words('fopen fdopen tmpfile'), { kind: 'pointer', target: { kind: 'foreign', name: 'FILE' } }],
  [words('free abort exit'), { kind: 'void' }],
];

/** Whether a name is one of those in `std` that this module knows. */
export function isStandardName(name: string): boolean {
  return FUNCTIONS.has(name) || CLASSES.some((names) => names.has(name));
}

/** `vector` for `std::vector<int>`; nothing for a type that is not in `std`. */
export function standardNameOf({ name }: Type): string | undefined {
  return name?.startsWith('std::') ? name.slice('std::'.length) : undefined;
}

/** The type of a name that the project does not declare. */
export function foreignType(name: string, given: readonly Type[]): Type {
  const bare = name.replace(/^std::/, '');
  if (SCALAR_TYPEDEF.test(bare) && (bare !== name || bare.endsWith('_t'))) return scalar(bare);
  const usual = usualNameOf(name, given);
  if (usual) return foreignType(usual, []);
  const isClass = bare !== name && CLASSES.some((names) => names.has(bare));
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
  const isView = VIEWS.has(name);
  const isContainer = !isView && [SEQUENCES, MAPS, OTHER_CONTAINERS].some((names) => names.has(name));
  return {
    isView,
    isOwner: isContainer || STRINGS.has(name) || SMART_POINTERS.has(name),
    isMoveOnly: MOVE_ONLY.has(name),
    isImmovable: IMMOVABLE.has(name),
    holdsArguments: isContainer || WRAPPERS.has(name),
  };
}

/** The result of a library function. `std::move` and its like, which depend on an operand, are not here. */
export function standardResultOf(name: string, given: readonly Type[]): Type {
  const made = /^std::make_(unique|shared)$/.exec(name)?.[1];
  if (made) return foreignType(`std::${made}_ptr`, given.slice(0, 1));
  if (name === 'std::to_string') return foreignType('std::string', []);
  return C_RESULTS.find(([names]) => names.has(name.replace(/^std::/, '')))?.[1] ?? UNKNOWN;
}

/** What a range-for over a standard container yields. */
export function standardElementOf(type: Type): Type {
  const name = standardNameOf(type) ?? '';
  const [first = UNKNOWN, second = UNKNOWN] = type.arguments ?? [];
  if (name === 'string' || name === 'string_view') return scalar('char');
  if (MAPS.has(name)) return foreignType('std::pair', [{ ...first, isConst: true }, second]);
  // The elements of `vector<bool>` are proxies.
  if (name === 'vector' && first.name === 'bool') return UNKNOWN;
  return SEQUENCES.has(name) || OTHER_CONTAINERS.has(name) ? first : UNKNOWN;
}

/** The result of a method of a standard class, or the type of a field. Operators are named as `operator[]` is. */
export function standardMemberOf(type: Type, member: string): Type {
  const name = standardNameOf(type);
  if (!name || type.kind !== 'class') return UNKNOWN;
  const [first = UNKNOWN, second = UNKNOWN] = type.arguments ?? [];
  const held = (inner: Type): Type => ({ ...inner, isConst: inner.isConst || type.isConst, reference: 'lvalue' });
  if (/^(size|length|capacity|count|use_count)$/.test(member)) return scalar('size_t');
  if (/^(empty|has_value|contains|starts_with|ends_with)$/.test(member)) return scalar('bool');
  if (name === 'pair') return member === 'first' ? first : member === 'second' ? second : UNKNOWN;
  if (SMART_POINTERS.has(name) || name === 'optional' || name === 'expected') {
    const inner: Type = SMART_POINTERS.has(name) ? { ...first, reference: 'lvalue' } : held(first);
    if (member === 'operator*' || member === 'value') return inner;
    return /^(operator->|get|release)$/.test(member)
      ? { kind: 'pointer', target: { ...inner, reference: undefined } }
      : UNKNOWN;
  }
  if (member === 'c_str') return { kind: 'pointer', target: { ...standardElementOf(type), isConst: true } };
  if (member === 'substr') return { ...type, isConst: false, reference: undefined };
  if (member === 'str' && name.endsWith('stringstream')) return foreignType('std::string', []);
  if (member === 'data') return { kind: 'pointer', target: { ...held(standardElementOf(type)), reference: undefined } };
  if (!/^(operator\[\]|at|front|back|top)$/.test(member)) return UNKNOWN;
  const element = MAPS.has(name) ? second : standardElementOf(type);
  return element.kind === 'unknown' ? UNKNOWN : held(element);
}
