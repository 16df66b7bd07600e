/** What `--print-extend-cast` prints. */
export const EXTEND_CAST_HEADER = `// extend_cast<Sub &>(base) and extend_cast<Sub *>(&base): a downcast to a subclass that only adds methods or access.
//
// It guards the layout and nothing more. Using a Base as a Sub is still undefined by the C++ standard.
// cxxlint's no-invalid-downcast checks what no static_assert can: a field in tail padding, a new override, and a
// constructor that sets an invariant.
//
// Define EXTEND_CAST_REQUIRE_STANDARD_LAYOUT to demand standard layout of both classes too.
#ifndef EXTEND_CAST_H
#define EXTEND_CAST_H

#include <type_traits>

namespace extend_cast_detail {

template <class T>
using referred = typename std::remove_cv<typename std::remove_pointer<typename std::decay<T>::type>::type>::type;

// GCC casts no array to a pointer to a subclass until it has decayed.
template <class To, class From>
using operand = typename std::conditional<std::is_pointer<To>::value, typename std::decay<From>::type, From &>::type;

template <class Sub, class Base>
struct check {
  static_assert(std::is_base_of<Base, Sub>::value, "extend_cast: the target must derive from the source");
  static_assert(std::is_polymorphic<Sub>::value == std::is_polymorphic<Base>::value,
                "extend_cast: the target must be polymorphic only if the source is");
  static_assert(sizeof(Sub) == sizeof(Base), "extend_cast: the target must have the size of the source");
  static_assert(alignof(Sub) == alignof(Base), "extend_cast: the target must have the alignment of the source");
#ifdef EXTEND_CAST_REQUIRE_STANDARD_LAYOUT
  static_assert(std::is_standard_layout<Sub>::value && std::is_standard_layout<Base>::value,
                "extend_cast: both classes must have standard layout");
#endif
  static constexpr bool passed = true;
};

}  // namespace extend_cast_detail

template <class To, class From>
constexpr To extend_cast(From &&from) noexcept {
  static_assert(std::is_pointer<To>::value || std::is_reference<To>::value,
                "extend_cast: the target must be a pointer or a reference");
  static_assert(extend_cast_detail::check<extend_cast_detail::referred<To>, extend_cast_detail::referred<From>>::passed,
                "extend_cast: the target must be a plain extension of the source");
  return static_cast<To>(static_cast<extend_cast_detail::operand<To, From>>(from));
}

#endif  // EXTEND_CAST_H
`;
