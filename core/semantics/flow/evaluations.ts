import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Expansion } from '../macros/expansion.js';
import { constantTruth, runsOnce } from '../macros/shape.js';
import { isDeferred, isTypeid, isUnevaluatedOperand } from '../position/evaluated.js';
import { callsKnown } from './calls.js';

export interface Evaluations {
  /** Every leaf that some path evaluates, in source order. */
  readonly all: readonly SyntaxNode[];
  /** Those on the path that evaluates the most, with each loop taken once. */
  readonly longest: readonly SyntaxNode[];
  /** The same among the paths that do not end the program. */
  readonly surviving: readonly SyntaxNode[];
  /** Those that a loop may evaluate again. */
  readonly looped: readonly SyntaxNode[];
}

/** Where a parameter is evaluated in its macro's body. Absent when the body does not parse as code. */
export function evaluationsOf(body: Expansion, parameter: string): Evaluations | undefined {
  return evaluationsIn(body, (token) => token.text === parameter && body.isParameter(token));
}

/** Where the tokens that `counts` picks are evaluated. Absent when the expansion does not parse as code. */
export function evaluationsIn(
  expansion: Expansion,
  counts: (token: ExpandedToken) => boolean,
): Evaluations | undefined {
  const { kind, root } = expansion.syntax;
  if (kind !== 'expression' && kind !== 'statements') return undefined;
  const walk = new PathCounter((leaf) => {
    const token = leaf.viewEnd > leaf.viewStart && expansion.tokenOf(leaf);
    // A `;` that the parser was lent maps to the token before it.
    return !!token && leaf.type !== ';' && counts(token);
  });
  const flow = walk.sequence(root.children, { next: [] });
  const surviving = longer(longer(flow.next, flow.left), longer(flow.broke, flow.continued)) ?? [];
  return { all: walk.all, longest: longer(surviving, walk.fatal) ?? [], surviving, looped: walk.looped };
}

type Path = readonly SyntaxNode[] | undefined;

/** The longest path to each way out of the code so far. An absent path means that there is no such way. */
interface Flow {
  next: Path;
  left?: Path;
  broke?: Path;
  continued?: Path;
}

const longer = (a: Path, b: Path): Path => (!a || (b && b.length > a.length) ? b : a);

function either(a: Flow, b: Flow): Flow {
  return {
    next: longer(a.next, b.next),
    left: longer(a.left, b.left),
    broke: longer(a.broke, b.broke),
    continued: longer(a.continued, b.continued),
  };
}

class PathCounter {
  readonly all: SyntaxNode[] = [];
  readonly looped: SyntaxNode[] = [];
  /** The longest path that ends the program. */
  fatal: Path;

  constructor(private readonly counts: (leaf: SyntaxNode) => boolean) {}

  sequence(nodes: readonly (SyntaxNode | null | undefined)[], start: Flow): Flow {
    let flow = start;
    for (let at = 0; at < nodes.length; at++) {
      const [node, next] = [nodes[at], nodes[at + 1]];
      if (!node || !next || !areOpposites(node, next)) flow = this.step(node, flow);
      else {
        const tested = this.sequence([node.childForFieldName('condition'), next.childForFieldName('condition')], flow);
        flow = this.oneOf(
          [node, next].flatMap((each) => each.childrenForFieldName('consequence')),
          tested,
        );
        at++;
      }
    }
    return flow;
  }

  private step(node: SyntaxNode | null | undefined, flow: Flow): Flow {
    // A lambda may well be called, so its body counts.
    if (
      !node ||
      isUnevaluatedOperand(node) ||
      node.field === 'type' ||
      (isDeferred(node) && node.parent?.type !== 'lambda_expression')
    )
      return flow;
    if (node.type === 'labeled_statement') return this.sequence(node.children, { ...flow, next: flow.next ?? [] });
    if (!flow.next) return flow;
    switch (node.type) {
      case 'if_statement':
      case 'conditional_expression':
        return this.branch(
          node.childForFieldName('condition'),
          node.childForFieldName('consequence'),
          node.childForFieldName('alternative'),
          flow,
        );
      case 'binary_expression':
        return this.binary(node, flow);
      case 'call_expression':
        return this.call(node, flow);
      case 'generic_expression':
        return this.oneOf(node.namedChildren, flow);
      case 'switch_statement':
        return this.cases(node, flow);
      case 'for_statement':
      case 'for_range_loop':
      case 'while_statement':
      case 'do_statement':
        return this.loop(node, flow);
      case 'lambda_expression': {
        const inner = this.sequence(node.children, { next: flow.next });
        return { ...flow, next: longer(inner.next, inner.left) };
      }
      case 'try_statement': {
        const tried = this.step(node.childForFieldName('body'), flow);
        const handlers = node.children.filter(({ type }) => type === 'catch_clause');
        return either(tried, this.oneOf(handlers, flow));
      }
      case 'break_statement':
        return this.leave('broke', node, flow);
      case 'continue_statement':
        return this.leave('continued', node, flow);
      case 'return_statement':
      case 'co_return_statement':
      case 'goto_statement':
      case 'throw_statement':
        return this.leave('left', node, flow);
      default:
        if (node.children.length > 0) return this.sequence(node.children, flow);
        if (!this.counts(node)) return flow;
        this.all.push(node);
        return { ...flow, next: [...flow.next, node] };
    }
  }

  private leave(way: 'left' | 'broke' | 'continued', node: SyntaxNode, start: Flow): Flow {
    const flow = this.sequence(node.children, start);
    return { ...flow, next: undefined, [way]: longer(flow[way], flow.next) };
  }

  private oneOf(nodes: readonly SyntaxNode[], flow: Flow): Flow {
    return nodes.map((node) => this.step(node, flow)).reduce(either, flow);
  }

  private branch(
    condition: SyntaxNode | null | undefined,
    yes: SyntaxNode | null | undefined,
    no: SyntaxNode | null | undefined,
    start: Flow,
  ): Flow {
    const flow = this.step(condition, start);
    const truth = truthOf(condition ?? null);
    if (truth !== undefined) return this.step(truth ? yes : no, flow);
    return either(this.step(yes, flow), this.step(no, flow));
  }

  private binary(node: SyntaxNode, flow: Flow): Flow {
    const [left, operator, right] = node.children;
    if (operator?.type === '&&' || operator?.type === 'and') return this.branch(left, right, null, flow);
    if (operator?.type === '||' || operator?.type === 'or') return this.branch(left, null, right, flow);
    return this.sequence(node.children, flow);
  }

  private call(node: SyntaxNode, flow: Flow): Flow {
    const name = node.firstChild?.text ?? '';
    if (isTypeid(node)) return flow;
    if (callsKnown(node, 'neverReturns')) {
      const last = this.sequence(node.children, flow);
      this.fatal = longer(this.fatal, last.next);
      return { ...last, next: undefined };
    }
    if (name !== '__builtin_choose_expr') return this.sequence(node.children, flow);
    const [condition, ...choices] = node.childForFieldName('arguments')?.namedChildren ?? [];
    const truth = truthOf(condition ?? null);
    return truth === undefined ? this.oneOf(choices, flow) : this.step(choices[truth ? 0 : 1], flow);
  }

  private cases(node: SyntaxNode, start: Flow): Flow {
    const entry = this.step(node.childForFieldName('condition'), start);
    let flow: Flow = { ...entry, next: undefined, broke: undefined };
    const body = node.childForFieldName('body');
    for (const child of body?.type === 'compound_statement' ? body.namedChildren : body ? [body] : []) {
      if (child.type === 'case_statement') flow = { ...flow, next: longer(flow.next, entry.next) };
      flow = this.step(child, flow);
    }
    return { ...flow, next: longer(longer(flow.next, flow.broke), entry.next), broke: entry.broke };
  }

  private loop(node: SyntaxNode, start: Flow): Flow {
    const [condition, body, update] = ['condition', 'body', 'update'].map((field) => node.childForFieldName(field));
    let entry = this.sequence([node.childForFieldName('initializer'), node.childForFieldName('right')], start);
    const first = this.all.length;
    const isDo = node.type === 'do_statement';
    if (!isDo) entry = this.step(condition, entry);
    if (!isDo && truthOf(condition ?? null) === false) return entry;
    const inner = this.step(body, { next: entry.next, left: entry.left });
    const again = this.step(isDo ? condition : update, { next: longer(inner.next, inner.continued), left: inner.left });
    if (again.next && !runsOnce(node)) this.looped.push(...this.all.slice(first));
    const next = longer(longer(again.next, inner.broke), isDo ? undefined : entry.next);
    return { ...entry, next, left: again.left };
  }
}

/** `if (c) ...` and `if (!c) ...`, of which one runs. */
function areOpposites(first: SyntaxNode, second: SyntaxNode): boolean {
  if (first.type !== 'if_statement' || second.type !== 'if_statement') return false;
  if (first.childForFieldName('alternative') || second.childForFieldName('alternative')) return false;
  const [a, b] = [first, second].map((node) => node.childForFieldName('condition')?.text.replace(/[()\s]/g, ''));
  return a === `!${b}` || b === `!${a}`;
}

/** As `constantTruth`, and an argument that is worth counting is never a compile-time constant. */
function truthOf(node: SyntaxNode | null): boolean | undefined {
  if (node?.type === 'parenthesized_expression' || node?.type === 'condition_clause')
    return truthOf(node.lastNamedChild);
  if (node?.type === 'call_expression' && node.firstChild?.text === '__builtin_constant_p') return false;
  const [left, operator, right] = node?.type === 'binary_expression' ? node.children : [];
  if (operator?.type === '&&' && (truthOf(left ?? null) === false || truthOf(right ?? null) === false)) return false;
  return constantTruth(node);
}
