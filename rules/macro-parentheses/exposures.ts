import {
  type Expansion,
  fileOf,
  languageOfMacro,
  type MacroDefinition,
  operatorOf,
  type SyntaxNode,
  type Token,
  unparenthesized,
} from '../../core/api.js';

/** A parameter that is an operand with no parentheses of its own. */
export interface Exposure {
  readonly token: Token;
  readonly node: SyntaxNode;
  readonly operator: string;
  /**
   * How far the body shows a hazard. An `ambiguous` one may be a declaration, such as `T *p`. A `customary` one is how
   * streams, callees, assigned operands and the objects of `.` and `->` are passed, so only a use that it splits counts.
   */
  readonly proof: 'evident' | 'ambiguous' | 'customary';
}

const NAMES = ['identifier', 'type_identifier', 'field_identifier', 'namespace_identifier', 'statement_identifier'];

/** The nodes that a parameter is. None if the body uses it anywhere as a name, a type or a piece of a token. */
export function operandsOf(body: Expansion, parameter: string): SyntaxNode[] {
  return fileOf(body.syntax.root).project.memo(operandsByParameter, body).get(parameter) ?? [];
}

function operandsByParameter(body: Expansion): Map<string, SyntaxNode[]> {
  const pieces = body.tokens.flatMap((token) =>
    token.kind !== 'string' && token.madeFrom ? body.parametersIn(token).map(({ text }) => text) : [],
  );
  const operands = new Map<string, SyntaxNode[]>();
  const others = new Set(pieces);
  for (const node of body.syntax.root.descendantsOfType(NAMES)) {
    const token = body.tokenOf(node);
    if (!token || !body.isParameter(token)) continue;
    if (isName(node)) others.add(token.text);
    else if (node.type === 'identifier' && !operands.get(token.text)?.push(node)) operands.set(token.text, [node]);
  }
  for (const parameter of others) operands.delete(parameter);
  return operands;
}

export function exposuresOf(definition: MacroDefinition, body: Expansion, parameter: string): Exposure[] {
  const exposures = operandsOf(body, parameter).flatMap((node) => {
    const { parent } = node;
    const token = body.tokenOf(node);
    const sign = parent?.children.find((child) => !child.isNamed) ?? parent?.lastChild;
    const proof = parent && sign && body.isOwn(sign) && proofOf(node, parent, definition, body);
    return token && parent && proof ? [{ token, node, operator: operatorOf(parent) || 'co_await', proof }] : [];
  });
  // A nested macro may repeat one.
  return exposures.filter((each) => each === exposures.find(({ token }) => token.start === each.token.start));
}

function isName({ type, field, parent }: SyntaxNode): boolean {
  // The grammar cannot tell a type from a value in `sizeof(x)`, `typeof(x)`, `f<x>` or `(x) - 1`.
  if (type === 'type_identifier') return parent?.type !== 'type_descriptor' || parent.childCount > 1;
  const isInName = /reference_declarator$|^(concatenated_string|destructor_name)$/.test(parent?.type ?? '');
  return type !== 'identifier' || field === 'declarator' || field === 'name' || isInName;
}

function proofOf(
  node: SyntaxNode,
  parent: SyntaxNode,
  definition: MacroDefinition,
  body: Expansion,
): Exposure['proof'] | undefined {
  const operator = operatorOf(parent);
  if (countsElements(node, parent)) return 'customary';
  switch (parent.type) {
    case 'binary_expression': {
      if (operator.endsWith('*') && operator.length > 1) return undefined;
      if (operator === '<<' || operator === '>>')
        return isArithmeticShift(parent) || languageOfMacro(definition) === 'c' ? 'evident' : 'customary';
      const isTemplateHead =
        operator === '<' && !body.tokenOf(parent.child(1) ?? node)?.spaced && parent.parent?.type === 'snippet';
      return isTemplateHead || mayDeclare(parent) ? 'ambiguous' : 'evident';
    }
    case 'pointer_expression':
      // `&` needs an lvalue, which it cannot split.
      return operator === '&' ? undefined : parent.parent && mayDeclare(parent.parent) ? 'ambiguous' : 'evident';
    case 'update_expression':
      return parent.firstChild === node ? 'evident' : undefined;
    case 'cast_expression': {
      const type = parent.childForFieldName('type')?.text ?? '';
      return type === 'void' ? undefined : definition.parameters?.includes(type) ? 'ambiguous' : 'evident';
    }
    case 'subscript_expression': {
      const mayBeArrayType =
        /^(sizeof|alignof|decltype)/.test(parent.parent?.parent?.type ?? '') && !/\[ ?0 ?\]$/.test(parent.text);
      return mayBeArrayType && parent.parent?.type === 'parenthesized_expression' ? 'ambiguous' : 'evident';
    }
    case 'conditional_expression':
      return node.field === 'condition' ? 'evident' : undefined;
    case 'unary_expression':
    case 'sizeof_expression':
      return 'evident';
    case 'assignment_expression':
      return node.field === 'left' ? 'customary' : undefined;
    default:
      return /^(field|call|delete|co_await)_expression$/.test(parent.type) ? 'customary' : undefined;
  }
}

/** In `sizeof(a) / sizeof(a[0])` only an array makes sense, and for `*rows` both groupings give the same. */
function countsElements(array: SyntaxNode, element: SyntaxNode): boolean {
  const size = element.closest('sizeof_expression');
  const isMeasured = (node: SyntaxNode | null | undefined, text: string) =>
    node?.text.replace(/[\s()]/g, '') === `sizeof${text}`;
  return (
    !!size?.parent &&
    operatorOf(size.parent) === '/' &&
    isMeasured(size.parent.firstChild, array.text) &&
    (isMeasured(size, `${array.text}[0]`) || isMeasured(size, `*${array.text}`))
  );
}

/** Whether a product or a conjunction reads as well as a declaration: `T *p`, `f(T &a)`, `T **p = 0`. */
export function mayDeclare(node: SyntaxNode): boolean {
  const [left, right] = node.namedChildren;
  if (node.type !== 'binary_expression' || !/^(\*|&&?)$/.test(operatorOf(node)) || !left || !right) return false;
  const startsDeclarator = /^[*\s]*[A-Za-z_]/.test(right.text) && right.type !== 'binary_expression';
  const startsDeclaration = /^(snippet|expression_statement|argument_list|comma_expression|condition_clause)$/.test(
    node.parent?.type ?? '',
  );
  return (
    /identifier$|^template_/.test(left.type) &&
    left.text !== right.text &&
    startsDeclarator &&
    (startsDeclaration || (node.field === 'left' && node.parent?.type === 'assignment_expression'))
  );
}

/** A shift, rather than a stream: a number starts its chain, or its result goes on into arithmetic. */
export function isArithmeticShift(shift: SyntaxNode): boolean {
  const isShift = (node: SyntaxNode) => node.type === 'binary_expression' && /^(<<|>>)$/.test(operatorOf(node));
  const operandsOfChain = (node: SyntaxNode): SyntaxNode[] =>
    isShift(node) ? node.namedChildren.flatMap(operandsOfChain) : [node];
  let chain = shift;
  while (chain.parent && isShift(chain.parent)) chain = chain.parent;
  const operands = operandsOfChain(chain);
  if (chain.parent?.type === 'expression_statement' || operands.some(isStreamed)) return false;
  const [first, second] = operands.map(unparenthesized);
  const isNumeric =
    first?.type === 'cast_expression' ||
    first?.type === 'number_literal' ||
    first?.lastChild?.type === 'number_literal';
  if (isNumeric || (operands.length === 2 && second?.type === 'number_literal')) return true;
  let user = chain.parent;
  while (user?.type === 'parenthesized_expression') user = user.parent;
  return !!user && (user === chain.parent ? /^\|$/ : /^[-+*/&|^~]$/).test(operatorOf(user));
}

export function isStreamed({ type, text }: SyntaxNode): boolean {
  return /string/.test(type) || /^#|(^|::\s?)(c(out|err|log)|endl)$/.test(text);
}
