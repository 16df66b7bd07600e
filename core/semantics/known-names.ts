// What compilers, the standard library, POSIX and well-known frameworks mean by a name. Names are matched whole. An
// entry with no `std::` also stands for the same name in `std`. A method is written with a dot: `.push_back`.

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));
const inStd = (text: string): ReadonlySet<string> => names(text.replace(/\w+/g, 'std::$&'));

const STREAM_BUFFERS =
  'streambuf wstreambuf basic_streambuf stringbuf wstringbuf basic_stringbuf filebuf wfilebuf basic_filebuf';
const STREAMS = `ios_base ios wios basic_ios istream wistream basic_istream ostream wostream basic_ostream iostream basic_iostream
  ifstream ofstream fstream istringstream ostringstream stringstream`;
const EXCEPTIONS =
  'exception logic_error runtime_error system_error invalid_argument out_of_range range_error bad_alloc';

export const KNOWN_NAMES = {
  /** Written as a call, but the operand never runs. */
  unevaluated: names(`
    sizeof decltype __decltype noexcept requires static_assert _Static_assert offsetof __builtin_offsetof
    typeof __typeof __typeof__ typeof_unqual __typeof_unqual __typeof_unqual__ __uuidof _uuidof
    alignof _Alignof __alignof __alignof__ alignas _Alignas __assume __noop __builtin_assume __builtin_constant_p
    __builtin_types_compatible_p __builtin_classify_type __builtin_object_size __builtin_dynamic_object_size
    __builtin_has_attribute`),
  /** Gives back its first argument, as the same object or the same value. */
  passesOperandOn: names(`
    static_cast const_cast reinterpret_cast dynamic_cast std::move std::forward std::as_const
    __builtin_expect __builtin_expect_with_probability`),
  /** Tells the compiler which way its first argument is likely to go. The macros are Linux's, GLib's, Qt's and others'. */
  hintsBranch: names(`
    __builtin_expect __builtin_expect_with_probability likely unlikely G_LIKELY G_UNLIKELY Q_LIKELY Q_UNLIKELY
    BOOST_LIKELY BOOST_UNLIKELY ABSL_PREDICT_TRUE ABSL_PREDICT_FALSE FOLLY_LIKELY FOLLY_UNLIKELY`),
  /** A stream, or its class. `<<` takes a scalar by value. */
  outputStream: names('std::cout std::cerr std::clog std::ostream std::ostringstream std::stringstream std::ofstream'),

  /** Looks at a type, and makes no object of it. */
  inspectsType: names('static_assert typeid offsetof __builtin_offsetof Q_STATIC_ASSERT BOOST_STATIC_ASSERT'),
  /** Takes a class and the bare name of one of its members. */
  namesMember: names('offsetof __builtin_offsetof'),
  /** Marks a variable as unused. */
  discards: names('Q_UNUSED'),
  asserts: names('assert Q_ASSERT'),
  /** Stands in a class and takes a class's name, of which it makes no object. */
  onlyDeclaresMembers: names(`
    Q_DISABLE_COPY Q_DISABLE_MOVE Q_DISABLE_COPY_MOVE Q_DECLARE_PRIVATE Q_DECLARE_PUBLIC Q_DECLARE_TR_FUNCTIONS
    DISALLOW_COPY_AND_ASSIGN DISALLOW_COPY DISALLOW_ASSIGN DISALLOW_IMPLICIT_CONSTRUCTORS`),
  /** Stands in a class and gives it virtual functions. */
  addsVirtuals: names('Q_OBJECT'),
  /** A class whose elements are exactly of the type that it is given. */
  holdsValues: names(`
    std::vector std::array std::deque std::list std::optional std::map std::unordered_map std::stack std::queue std::pair`),
  makesOwnedObject: names('std::make_unique std::make_shared'),
  /** The three families of standard classes that derive from one another. */
  streamBuffer: names(STREAM_BUFFERS),
  stream: names(STREAMS),
  exception: names(EXCEPTIONS),
  /** A macro that pastes a suffix to its argument. */
  pastesOperand: names(`
    INT8_C INT16_C INT32_C INT64_C INTMAX_C UINT8_C UINT16_C UINT32_C UINT64_C UINTMAX_C Q_INT64_C Q_UINT64_C`),
  /** Written as a call, but POSIX lets it be a macro with an unmatched brace. */
  opensOrClosesBlock: names(`
    pthread_cleanup_push pthread_cleanup_pop pthread_cleanup_push_defer_np pthread_cleanup_pop_restore_np`),
  neverReturns: names(`
    abort exit _exit _Exit quick_exit std::terminate std::unreachable std::rethrow_exception longjmp siglongjmp
    __builtin_trap __builtin_unreachable __builtin_abort __assert_fail`),
  /** Changes nothing, and keeps no pointer. */
  pure: names(`
    abs labs llabs fabs fabsf sqrt sqrtf pow powf exp log log2 log10 sin cos tan floor ceil round fmod fmin fmax
    isnan isinf isfinite isalnum isalpha isdigit isxdigit isspace isupper islower isprint ispunct iscntrl toupper tolower
    strlen strnlen wcslen strcmp strncmp strcasecmp strncasecmp memcmp strspn strcspn atoi atol atof
    htons htonl ntohs ntohl feof ferror fileno std::to_string std::size std::empty assert
    __builtin_clz __builtin_clzll __builtin_ctz __builtin_ctzll __builtin_popcount __builtin_popcountll
    .size .length .empty .capacity .count .contains .has_value .starts_with .ends_with .compare`),
  /** Changes nothing, but the result may point into an argument or the object. */
  looksInto: names(`
    strchr strrchr strstr strpbrk memchr strerror getenv std::min std::max std::clamp std::get std::addressof
    std::begin std::end std::data .begin .end .cbegin .cend .rbegin .rend .data .c_str .front .back .top .at .find
    .get .value .substr .str`),
  /** Only writes to a stream, and keeps no pointer. */
  prints: names('printf fprintf vprintf vfprintf puts fputs putchar putc fputc fwrite perror'),
  /** Moves a stream or a hidden state on, so that a second call gives something else. */
  advances: names(`
    rand random lrand48 drand48 getchar getc fgetc getwc fgetwc getc_unlocked ungetc fgets fread scanf fscanf
    getline read write recv send readdir getopt getopt_long va_arg __builtin_va_arg`),
  /** Those of `advances` that move through a function's own arguments. */
  takesNextArgument: names('va_arg __builtin_va_arg'),
  /** Changes its first argument, or what that points to, further with each call. */
  updatesFirst: names(`
    strcat strncat strsep rand_r std::swap std::advance std::exchange atomic_fetch_add atomic_fetch_sub
    __atomic_fetch_add __atomic_fetch_sub __atomic_add_fetch __atomic_sub_fetch
    __sync_fetch_and_add __sync_fetch_and_sub __sync_add_and_fetch __sync_sub_and_fetch
    .push .push_back .push_front .pop .pop_back .pop_front .emplace_back .emplace_front .append .fetch_add .fetch_sub`),
  /** Keeps the value of its second argument in its first. */
  storesOperand: names('std::exchange std::swap'),
  /** Sets what its first argument points to, or its object. A second call changes no more. */
  overwritesFirst: names(`
    memcpy memmove memset strcpy strncpy sprintf snprintf vsnprintf pipe
    .insert .emplace .erase .clear .assign .resize .reset .store`),
  /** Sets what the arguments after its format point to. */
  scans: names('sscanf'),
  /** Is called for what it does to the process or the system. */
  acts: names(`
    fclose fflush fseek close dup2 chdir mkdir rmdir unlink rename setenv unsetenv bind listen connect
    pthread_create pthread_join pthread_mutex_init pthread_mutex_destroy pthread_mutex_lock pthread_mutex_unlock
    pthread_cond_init pthread_cond_wait pthread_cond_signal pthread_cond_broadcast sem_init sem_wait sem_post`),
  /** A macro that heads the body of a test. */
  headsTest: names(`
    TEST TEST_F TEST_P TYPED_TEST TYPED_TEST_P TEST_CASE TEST_CASE_METHOD TEMPLATE_TEST_CASE SCENARIO START_TEST
    BOOST_AUTO_TEST_CASE BOOST_FIXTURE_TEST_CASE`),
  /** What a test framework's assertions expand to. */
  failsTest: names('GTEST_FATAL_FAILURE_ GTEST_SKIP_ qVerify qCompare qFail qSkip'),
  /** A macro that evaluates its arguments only in a debug build. */
  assertsInDebug: names(`
    assert Q_ASSERT Q_ASSERT_X BOOST_ASSERT BOOST_ASSERT_MSG _ASSERT _ASSERTE g_assert SDL_assert ABSL_ASSERT
    DCHECK DCHECK_EQ DCHECK_NE DCHECK_LT DCHECK_LE DCHECK_GT DCHECK_GE`),
  /** A macro that heads a loop. */
  loops: names(`
    foreach forever Q_FOREACH Q_FOREVER BOOST_FOREACH BOOST_REVERSE_FOREACH
    LIST_FOREACH SLIST_FOREACH STAILQ_FOREACH TAILQ_FOREACH list_for_each list_for_each_entry`),

  /** Typedefs of arithmetic types, and the enumerations that act as such. */
  scalar: names(`
    int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t intptr_t uintptr_t intmax_t uintmax_t
    int_least8_t int_least16_t int_least32_t int_least64_t uint_least8_t uint_least16_t uint_least32_t uint_least64_t
    int_fast8_t int_fast16_t int_fast32_t int_fast64_t uint_fast8_t uint_fast16_t uint_fast32_t uint_fast64_t
    size_t ssize_t ptrdiff_t nullptr_t off_t off64_t time_t clock_t pid_t uid_t gid_t mode_t socklen_t errno_t
    wchar_t wint_t char8_t char16_t char32_t sig_atomic_t
    std::streamsize std::streamoff std::byte std::errc std::memory_order`),
  /** Refers to storage that it does not own. */
  view: names(`
    std::string_view std::wstring_view std::u8string_view std::u16string_view std::u32string_view
    std::basic_string_view std::span std::mdspan std::initializer_list std::reference_wrapper
    absl::string_view absl::Span boost::string_view boost::string_ref boost::span gsl::span fmt::string_view
    llvm::StringRef llvm::ArrayRef re2::StringPiece QStringView QAnyStringView QLatin1StringView QUtf8StringView`),
  sequence: inStd('vector deque list forward_list array span initializer_list valarray'),
  string: inStd('string wstring u8string u16string u32string basic_string'),
  map: inStd('map multimap unordered_map unordered_multimap'),
  otherContainer: inStd('set multiset unordered_set unordered_multiset stack queue priority_queue'),
  /** Holds values of its template arguments. */
  wrapper: inStd('optional variant pair tuple expected'),
  smartPointer: inStd('unique_ptr shared_ptr'),
  moveOnly: inStd(`
    unique_ptr unique_lock shared_lock thread jthread future promise packaged_task move_only_function
    fstream ifstream ofstream stringstream istringstream ostringstream`),
  immovable: inStd(`
    mutex recursive_mutex shared_mutex timed_mutex lock_guard scoped_lock atomic condition_variable
    istream ostream iostream`),
  otherClass: inStd(`
    function any weak_ptr error_code error_condition exception runtime_error logic_error exception_ptr bitset complex
    regex streambuf wstreambuf basic_streambuf stringbuf basic_stringbuf filebuf basic_filebuf ios ios_base`),
  /** Its result's type follows from its arguments. */
  generic: inStd('move forward make_unique make_shared make_optional to_string addressof as_const'),
  returnsSize: names('strlen strnlen wcslen fread fwrite strspn strcspn .size .length .capacity .count .use_count'),
  returnsBool: names('.empty .has_value .contains .starts_with .ends_with'),
  returnsElement: names('.operator[] .at .front .back .top'),
  returnsInt: names(`
    strcmp strncmp memcmp printf fprintf snprintf sprintf puts fputs fclose fflush fseek atoi getchar fgetc getc
    isalpha isdigit isspace toupper tolower open close`),
  returnsSignedSize: names('read write'),
  returnsMemory: names('malloc calloc realloc memcpy memmove memset'),
  returnsText: names('strdup strcpy strncpy strcat getenv fgets strerror'),
  returnsFile: names('fopen fdopen tmpfile'),
  returnsNothing: names('free abort exit'),
  /** Stands among a class's members, and adds no field and no virtual function. */
  statelessMember: names(`
    Q_DISABLE_COPY Q_DISABLE_COPY_MOVE Q_DECLARE_PRIVATE Q_DECLARE_PUBLIC Q_DECLARE_TR_FUNCTIONS Q_DECLARE_FLAGS
    Q_ENUM Q_ENUMS Q_FLAG Q_FLAGS Q_PROPERTY Q_INVOKABLE Q_GADGET Q_SLOT Q_SLOTS Q_SIGNAL Q_SIGNALS
    QT_WARNING_PUSH QT_WARNING_POP QT_WARNING_DISABLE_GCC QT_WARNING_DISABLE_CLANG QT_WARNING_DISABLE_MSVC
    QT_WARNING_DISABLE_INTEL QT_WARNING_DISABLE_DEPRECATED QT_WARNING_DISABLE_FLOAT_COMPARE`),
  /** Stands for `public` before a `:`. */
  publicLabel: names('signals Q_SIGNALS'),
  forwards: names('std::forward'),
  /** Gives a pointer or a reference wrapper to its argument. */
  takesAddress: names('std::addressof std::ref std::cref'),
  /** Gives back the pointer that is its first argument. */
  returnsFirst: names('strcpy strncpy strcat strncat memcpy memmove memset'),
  /** Gives a pointer or an iterator into a container's own elements. */
  exposesElements: names('.c_str .data .begin .end .cbegin .cend .rbegin .rend .crbegin .crend'),
  /** Stands for the name of the function around it. */
  namesFunction: names('__func__ __FUNCTION__ __PRETTY_FUNCTION__ __builtin_FUNCTION source_location Q_FUNC_INFO'),
  /** Acts on the stack frame of the function that calls it. */
  needsFrame: names(`
    alloca _alloca __builtin_alloca strdupa strndupa va_start __builtin_va_start vfork __label__
    setjmp _setjmp sigsetjmp __builtin_setjmp __builtin_frame_address __builtin_return_address`),
  /** A class whose elements lie side by side and die with it. */
  contiguous: names(`
    std::string std::wstring std::u8string std::u16string std::u32string std::basic_string std::vector std::array`),
  /** A class that a braced list fills with elements of its first template argument. */
  filledByList: names('std::array std::vector std::deque std::list std::initializer_list'),
  /** A class whose `*` gives an object that dies with it. */
  holdsOne: names('std::optional std::unique_ptr'),
  /** A class whose destructor unlocks, closes or joins something. */
  guards: names(`
    std::lock_guard std::scoped_lock std::unique_lock std::shared_lock std::fstream std::ifstream std::ofstream
    std::thread std::jthread`),
  /** A class that owns nothing by itself, and whose copy allocates or counts a reference. */
  dearToCopy: names('std::function std::any std::weak_ptr'),
  /** A class whose special members run no code of the project's, whatever its template arguments. */
  selfContained: names(`
    std::error_code std::error_condition std::bitset std::complex std::reference_wrapper std::weak_ptr std::span`),
  /** A header that declares `std::move` in libstdc++ and libc++. */
  declaresMove: names(`
    <utility> <memory> <string> <vector> <optional> <variant> <algorithm> <functional> <tuple>
    <map> <set> <unordered_map> <unordered_set>`),

  /** Macros of compilers and systems that are tested so often that a name one slip away is likely meant for one. */
  commonlyPredefined: names(`
    __cplusplus __STDC_VERSION__ __GNUC__ __GNUC_MINOR__ __clang__ __clang_major__ _MSC_VER _MSC_FULL_VER _MSVC_LANG
    __INTEL_COMPILER __EMSCRIPTEN__ __MINGW32__ __MINGW64__ __CYGWIN__ __ANDROID__ __APPLE__ __linux__ __unix__
    __FreeBSD__ __NetBSD__ __OpenBSD__ __DragonFly__ __x86_64__ __i386__ __aarch64__ __powerpc__ __powerpc64__
    __BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__ __ORDER_BIG_ENDIAN__ __SIZEOF_INT128__ __SIZEOF_POINTER__ __GLIBC__
    __SANITIZE_ADDRESS__ __SANITIZE_THREAD__ __cpp_exceptions __has_include __has_builtin __has_attribute
    __has_cpp_attribute __has_feature _WIN32 _WIN64 NDEBUG`),
  /** Real macros that are one slip away from one of those. */
  predefined: names(`
    __GNU__ __GNUG__ _MFC_VER __KLIBC__ __LIBC__ __386__ __I386__ __X86_64__ __x86_64h__ __arch64__ __AArch64__
    WIN32 WIN64 __WIN32 __WIN64 _WIN32_ _WIN64_ _NDEBUG DEBUG _DEBUG`),
} satisfies Record<string, ReadonlySet<string>>;

export type Meaning = keyof typeof KNOWN_NAMES;

/** For a name that lookup has not found in the project: `Resolution.foreignName`, or `libraryNameOf` a call. */
export function isKnownAs(name: string | undefined, ...meanings: Meaning[]): boolean {
  if (!name) return false;
  const bare = name.startsWith('std::') ? name.slice(5) : undefined;
  for (const meaning of meanings) {
    const known = KNOWN_NAMES[meaning];
    if (known.has(name) || (bare && known.has(bare))) return true;
  }
  return false;
}

export function isLibraryName(name: string): boolean {
  return Object.values(KNOWN_NAMES).some((each) => each.has(name));
}

/** What acquires a resource, by what releases it. A resource is the call's result, or else its operand or object. */
export const KNOWN_RESOURCES = {
  results: {
    delete: 'new',
    free: 'malloc calloc aligned_alloc strdup strndup',
    fclose: 'fopen fdopen tmpfile',
    pclose: 'popen',
    closedir: 'opendir',
  },
  operands: {
    unlock: 'lock',
    Unlock: 'Lock',
    unlock_shared: 'lock_shared',
    pthread_mutex_unlock: 'pthread_mutex_lock',
    pthread_spin_unlock: 'pthread_spin_lock',
    pthread_rwlock_unlock: 'pthread_rwlock_rdlock pthread_rwlock_wrlock',
    mtx_unlock: 'mtx_lock',
  },
};

const STRINGS = 'string wstring basic_string';
const ORDERED = 'map multimap set multiset';
const UNORDERED = 'unordered_map unordered_multimap unordered_set unordered_multiset';
const STRING_BUFFERS = 'stringbuf wstringbuf basic_stringbuf';

const row = (kind: 'public' | 'protected' | 'unreachable' | 'virtual', classes: string, members: string) => ({
  kind,
  classes: names(classes),
  members: names(members),
});

/**
 * The functions and fields of the standard classes that are commonly derived from. A class with a `public` row has no
 * others. An `unreachable` member is protected, and is overloaded or has default arguments.
 */
export const STANDARD_MEMBERS = [
  row('protected', 'stack queue priority_queue', 'c'),
  row('protected', 'priority_queue', 'comp'),
  row('protected', STREAM_BUFFERS, 'eback gptr egptr gbump setg pbase pptr epptr pbump setp'),
  row('protected', STREAM_BUFFERS, 'underflow uflow sync xsgetn xsputn showmanyc setbuf imbue'),
  row('protected', 'insert_iterator back_insert_iterator front_insert_iterator', 'container iter'),
  row('protected', 'reverse_iterator', 'current'),
  row('unreachable', STREAM_BUFFERS, 'overflow pbackfail seekoff seekpos'),
  row('unreachable', 'streambuf wstreambuf basic_streambuf', 'swap'),
  row('unreachable', STREAMS, 'init move swap set_rdbuf'),
  row(
    'virtual',
    STREAM_BUFFERS,
    'overflow underflow uflow sync xsputn xsgetn seekoff seekpos setbuf showmanyc pbackfail imbue',
  ),
  row('virtual', EXCEPTIONS, 'what'),
  row(
    'public',
    `array vector deque list ${STRINGS} ${ORDERED} ${UNORDERED}`,
    'begin end cbegin cend size max_size empty swap',
  ),
  row('public', `array vector deque list ${STRINGS} ${ORDERED}`, 'rbegin rend crbegin crend'),
  row(
    'public',
    `vector deque list ${STRINGS} ${ORDERED} ${UNORDERED}`,
    'clear insert erase get_allocator insert_range',
  ),
  row(
    'public',
    `vector deque list ${STRINGS}`,
    'assign resize front back push_back pop_back append_range assign_range',
  ),
  row('public', 'vector deque list', 'emplace emplace_back'),
  row('public', 'deque list', 'push_front pop_front emplace_front prepend_range'),
  row('public', `vector ${STRINGS}`, 'at data reserve capacity shrink_to_fit'),
  row('public', 'deque', 'at shrink_to_fit'),
  row('public', 'array', 'at data front back fill'),
  row('public', 'list', 'merge splice remove remove_if reverse unique sort'),
  row(
    'public',
    STRINGS,
    'c_str length append replace copy substr compare starts_with ends_with contains resize_and_overwrite',
  ),
  row('public', STRINGS, 'find rfind find_first_of find_last_of find_first_not_of find_last_not_of replace_with_range'),
  row('public', `${ORDERED} ${UNORDERED}`, 'emplace emplace_hint extract merge count find contains equal_range'),
  row('public', 'map unordered_map', 'at try_emplace insert_or_assign'),
  row('public', ORDERED, 'lower_bound upper_bound key_comp value_comp'),
  row(
    'public',
    UNORDERED,
    'bucket bucket_count bucket_size max_bucket_count load_factor max_load_factor rehash reserve',
  ),
  row('public', UNORDERED, 'hash_function key_eq'),
  row('public', 'stack queue priority_queue', 'empty size push pop emplace swap push_range'),
  row('public', 'stack priority_queue', 'top'),
  row('public', 'queue', 'front back'),
  row('public', 'pair', 'first second swap'),
  row('public', 'optional', 'has_value value value_or reset emplace swap and_then or_else transform'),
  row('public', 'unique_ptr', 'get get_deleter reset release swap'),
  row(
    'public',
    `streambuf wstreambuf basic_streambuf ${STRING_BUFFERS}`,
    'getloc in_avail snextc sbumpc sgetc sgetn sputc sputn',
  ),
  row(
    'public',
    `streambuf wstreambuf basic_streambuf ${STRING_BUFFERS}`,
    'sputbackc sungetc pubimbue pubsetbuf pubseekoff pubseekpos pubsync',
  ),
  row('public', STRING_BUFFERS, 'str view swap get_allocator'),
];
