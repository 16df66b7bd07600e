import { pastAttribute } from './shape/attributes.js';
import { parenthesizedExpressions } from './shape/expressions.js';
import { item } from './shape/scopes.js';
import { typeId } from './shape/specifiers.js';
import { statement } from './shape/statements.js';
import { ACCESS, END, MODIFIERS, NAME, STATEMENT_KEYWORDS, setOf } from './shape/symbols.js';
import { FAILED, LIKELY, type Reader, type TokenStream } from './shape/token-stream.js';

/** The code around a snippet that makes it a program. */
export interface Frame {
  readonly kind: 'expression' | 'statements' | 'declarations' | 'type';
  readonly before: string;
  readonly after: string;
  /** The node whose named children are the snippet's. */
  readonly container: string;
  readonly read: Reader;
}

const EXPRESSION: Frame = {
  kind: 'expression',
  before: 'int x=(',
  after: ');',
  container: 'init_declarator',
  read: parenthesizedExpressions,
};
const TYPE: Frame = { kind: 'type', before: 'using x=', after: ';', container: 'alias_declaration', read: typeId };
const STATEMENTS: Frame = {
  kind: 'statements',
  // Without the `;`, empty braces would read as the value of a variable.
  before: 'void f(){;',
  after: '}',
  container: 'compound_statement',
  read: items(statement),
};
const MEMBERS: Frame = {
  kind: 'declarations',
  before: 'struct x{',
  after: '};',
  container: 'field_declaration_list',
  read: items((s, at) => item(s, at, 'class')),
};
const DECLARATIONS: Frame = {
  kind: 'declarations',
  before: 'namespace{',
  after: '}',
  container: 'declaration_list',
  read: items((s, at) => item(s, at, 'file')),
};

const NEVER_IN_FUNCTIONS = new Set([...ACCESS, ...setOf('template friend virtual explicit inline concept export')]);

function items(read: Reader): Reader {
  return (s, from) => {
    let at = from;
    while (at !== FAILED && s.at(at) !== END) {
      const end = read(s, at);
      at = end > at ? end : FAILED;
    }
    return at;
  };
}

/** The frames that the outermost tokens allow, the likeliest first. */
export function framesFor(s: TokenStream): Frame[] {
  let hasStatement = false;
  let isMember = false;
  let isOutsideFunctions = false;
  let isUses = true;
  let last = 0;
  for (let at = 0; at < s.length; ) {
    const symbol = s.at(at);
    const next = s.at(at + 1);
    const attribute = symbol === '__extension__' ? FAILED : pastAttribute(s, at);
    hasStatement ||= (STATEMENT_KEYWORDS.has(symbol) && s.at(at - 1) !== '=') || (at === 0 && symbol === 'throw');
    isMember ||= ACCESS.has(symbol) && next === ':';
    isOutsideFunctions ||=
      (NEVER_IN_FUNCTIONS.has(symbol) && (symbol !== 'template' || !/^(::|\.|->)$/.test(s.at(at - 1)))) ||
      (symbol === 'namespace' && s.at(at - 1) !== 'using' && s.at(at + 2) !== '=');
    isUses &&= symbol === NAME || attribute !== FAILED;
    last = at;
    at =
      symbol === NAME && next === '('
        ? s.past(at + 1)
        : symbol === '<'
          ? at + 1
          : Math.max(at + 1, attribute, s.past(at));
    if (at === FAILED) return [];
  }
  if (isUses) return framesForUses(s, last);
  if (s.symbols.every((symbol) => MODIFIERS.has(symbol)) || endsOpen(s)) return [];
  if (hasStatement && !isOutsideFunctions) return [STATEMENTS, DECLARATIONS];
  if (isMember) return [MEMBERS];
  const values = s.at(s.length - 1) === ';' ? [] : [EXPRESSION, TYPE];
  return isOutsideFunctions ? [TYPE, MEMBERS, DECLARATIONS] : [...values, STATEMENTS, MEMBERS, DECLARATIONS];
}

/** Nothing but names, with or without arguments: a list of unknown macros may be anything. */
function framesForUses(s: TokenStream, last: number): Frame[] {
  const isStatement = (at: number) => s.role(at) === 'complete' || s.role(at) === 'statement';
  if (s.at(last) !== NAME && s.at(0) !== NAME) return [];
  if (/^(loop|branch|handler|lambda|class|namespace)$/.test(s.role(last) ?? '')) return [];
  if (last === 0) return isStatement(0) ? [STATEMENTS] : [EXPRESSION, TYPE];
  if (isStatement(0) || s.role(0) === 'loop' || s.role(0) === 'branch') return [STATEMENTS];
  if (s.role(0) === 'decoration' && s.role(last) === 'decoration') return [];
  const isCall = (at: number) => s.at(at + 1) === '(';
  const mayDeclare = !isCall(0) && !(s.macroLikeness(0) >= LIKELY && s.macroLikeness(last) >= LIKELY);
  return mayDeclare ? [EXPRESSION, STATEMENTS] : [EXPRESSION];
}

/** Ends that the readers take in a file, where the next line may go on. */
function endsOpen(s: TokenStream): boolean {
  const last = s.at(s.length - 1);
  return last === ',' || (last === ':' && !ACCESS.has(s.at(s.length - 2)) && !s.symbols.includes(';'));
}
