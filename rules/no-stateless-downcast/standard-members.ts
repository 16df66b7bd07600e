// The members of the standard classes that are commonly derived from, whose headers no project holds.
import { type Answer, standardNameOf, type Type } from '../../core/api.js';

type Table = readonly [classes: RegExp, members: RegExp][];

const PROTECTED: Table = [
  [/^(stack|queue)$/, /^c$/],
  [/^priority_queue$/, /^(c|comp)$/],
  [
    /buf$/,
    /^(eback|e?gptr|gbump|setg|pbase|e?pptr|pbump|setp|underflow|uflow|sync|xs(get|put)n|showmanyc|setbuf|imbue)$/,
  ],
  [/insert_iterator$/, /^(container|iter)$/],
  [/^reverse_iterator$/, /^current$/],
];
const UNREACHABLE: Table = [
  [/buf$/, /^(overflow|pbackfail|seekoff|seekpos)$/],
  [/^(basic_)?w?(streambuf|ios|i?o?stream)$/, /^(init|move|swap|set_rdbuf)$/],
  [/./, /^_/],
];
/** The public functions and fields of every class that a pattern matches are all here. */
const PUBLIC: Table = [
  [
    /^(array|vector|deque|list|(basic_|w)?string|(unordered_)?(multi)?(map|set))$/,
    /^(c?r?(begin|end)|size|max_size|empty|swap)$/,
  ],
  [
    /^(vector|deque|list|(basic_|w)?string|(unordered_)?(multi)?(map|set))$/,
    /^(clear|insert|erase|get_allocator|\w+_range)$/,
  ],
  [/^(vector|deque|list|(basic_|w)?string)$/, /^(assign|resize|front|back|push_back|pop_back)$/],
  [/^(vector|deque|list)$/, /^emplace(_back)?$/],
  [/^(deque|list)$/, /^(push|pop|emplace)_front$/],
  [/^(vector|(basic_|w)?string)$/, /^(at|data|reserve|capacity|shrink_to_fit)$/],
  [/^deque$/, /^(at|shrink_to_fit)$/],
  [/^array$/, /^(at|data|front|back|fill)$/],
  [/^list$/, /^(merge|splice|remove(_if)?|reverse|unique|sort)$/],
  [
    /^(basic_|w)?string$/,
    /^(c_str|length|append|replace|copy|substr|compare|r?find(_\w+_of)?|(starts|ends)_with|contains)$/,
  ],
  [/^(unordered_)?(multi)?(map|set)$/, /^(emplace(_hint)?|extract|merge|count|find|contains)$/],
  [/^(unordered_)?map$/, /^(at|try_emplace|insert_or_assign)$/],
  [/^(multi)?(map|set)$/, /^((lower|upper)_bound|(key|value)_comp)$/],
  [/^unordered_/, /^((max_)?(bucket(_count|_size)?|load_factor)|rehash|reserve|hash_function|key_eq)$/],
  [/^(stack|queue|priority_queue)$/, /^(empty|size|push|pop|emplace|swap)$/],
  [/^(stack|priority_queue)$/, /^top$/],
  [/^queue$/, /^(front|back)$/],
  [/^pair$/, /^(first|second|swap)$/],
  [/^optional$/, /^(has_value|value(_or)?|reset|emplace|swap|and_then|or_else|transform)$/],
  [/^unique_ptr$/, /^(get(_deleter)?|reset|release|swap)$/],
  [/^(basic_|w)?(stream|string)buf$/, /^(pub\w+|getloc|in_avail|s(next|bump|get|put|putback|unget)c|s(get|put)n)$/],
  [/stringbuf$/, /^(str|view|swap)$/],
];

function lists(table: Table, type: Type, name: string): boolean {
  const own = standardNameOf(type);
  return !!own && table.some(([classes, members]) => classes.test(own) && members.test(name));
}

export function isStandardProtected(type: Type, name: string): boolean {
  return lists(PROTECTED, type, name);
}

/** Whether it may be protected, and also overloaded, given default arguments or private to one library. */
export function isStandardUnreachable(type: Type, name: string): boolean {
  return lists(UNREACHABLE, type, name);
}

export function hasStandardMember(type: Type, name: string): Answer {
  if (lists(PUBLIC, type, name) || lists(PROTECTED, type, name) || lists(UNREACHABLE.slice(0, -1), type, name))
    return 'yes';
  return PUBLIC.some(([classes]) => classes.test(standardNameOf(type) ?? '')) ? 'no' : 'unknown';
}
