// Where a statement expression stands, and what compilers make of it there.
import {
  hasSpecifier,
  type Jump,
  jumpsLeaving,
  type Language,
  needsDestruction,
  partBuiltBy,
  type SyntaxNode,
} from '../../core/api.js';

/** An ancestor, and its child on the way down. */
export interface Step {
  readonly node: SyntaxNode;
  readonly child: SyntaxNode;
}

export interface Hazard {
  readonly messageId: 'misplaced' | 'ambiguousJump' | 'skipsDestructor' | 'leaksAllocation';
  readonly data: Readonly<Record<string, string>>;
  /** Where the initialiser starts that the jump leaves. All jumps out of one are a single fault. */
  readonly initializer?: number;
}

const CONSTANT_PLACES: Readonly<Record<string, string>> = {
  optional_parameter_declaration: 'in a default argument',
  field_declaration_list: "in a class's member declaration",
  template_argument_list: 'in a template argument',
  translation_unit: 'outside a function',
};

/** The ancestors of a node. `site` is the use whose expansion holds it, so that they go on into the code there. */
export function stepsAbove(start: SyntaxNode, site?: SyntaxNode): Step[] {
  const steps: Step[] = [];
  for (let child = start; child.parent; child = child.parent) {
    if (child.parent.type !== 'snippet') steps.push({ node: child.parent, child });
  }
  return site ? [...steps, ...stepsAbove(site)] : steps;
}

export function hazardOf(block: SyntaxNode, steps: readonly Step[], language: Language): Hazard | undefined {
  const place = misplacementOf(steps, language);
  if (place) return { messageId: 'misplaced', data: { place } };
  const edge = steps.findIndex(({ node }) => node.type === 'compound_statement');
  const near = edge < 0 ? steps : steps.slice(0, edge);
  const jumps = jumpsLeaving(block);
  const [jump] = jumps;
  if (!jump) return undefined;
  return loopHazardOf(jumps, near) ?? (language === 'c' ? undefined : constructionHazardOf(jump, near));
}

function misplacementOf(steps: readonly Step[], language: Language): string | undefined {
  for (const [index, { node, child }] of steps.entries()) {
    // What did not parse may be a function.
    if (node.isError || (node.hasError && node.type !== 'translation_unit' && node.type !== 'declaration_list'))
      return undefined;
    if (node.type === 'compound_statement') return undefined;
    if (node.type === 'case_statement' && child.field === 'value') {
      // In C++ both compilers take one that is nothing but a constant.
      return language === 'c' || declaresVariable(steps[0]?.child) ? "in a 'case' label" : undefined;
    }
    if (node.type === 'function_definition' && child.type === 'field_initializer_list') {
      return hasSpecifier({ node }, 'constexpr') ? "in a constexpr constructor's initialiser list" : undefined;
    }
    if (
      node.type === 'declaration' &&
      language === 'c' &&
      hasSpecifier({ node }, 'static') &&
      child.type === 'init_declarator'
    ) {
      const isLocal = steps[index + 1]?.node.type === 'compound_statement';
      if (isLocal && steps[0] && steps[0].child.namedChildCount > 1) return "in a static variable's initialiser";
    }
    // A statement at file scope shows that the file, or a macro, is a piece of some function.
    if (node.type.endsWith('_statement') && node.parent?.type === 'translation_unit') return undefined;
    if (CONSTANT_PLACES[node.type]) return CONSTANT_PLACES[node.type];
  }
  return undefined;
}

function declaresVariable(block: SyntaxNode | undefined): boolean {
  return !!block?.namedChildren.some(
    (node) => node.type === 'declaration' && !hasSpecifier({ node }, 'const') && !hasSpecifier({ node }, 'constexpr'),
  );
}

function loopHazardOf(jumps: readonly Jump[], steps: readonly Step[]): Hazard | undefined {
  const jump = jumps.find(({ kind }) => kind === 'break' || kind === 'continue');
  const header = steps.find(({ node }) => /^(for|while|do)_statement$/.test(node.type));
  if (!jump || !header || !/^(condition|update)$/.test(header.child.field ?? '')) return undefined;
  return { messageId: 'ambiguousJump', data: { jump: jump.kind } };
}

function constructionHazardOf({ kind: jump }: Jump, steps: readonly Step[]): Hazard | undefined {
  for (const { node, child } of steps) {
    if (node.type === 'new_expression' && child.field === 'arguments' && !node.childForFieldName('placement')) {
      return { messageId: 'leaksAllocation', data: { jump }, initializer: node.start };
    }
    const earlier = node.namedChildren.slice(0, Math.max(0, node.namedChildren.indexOf(child)));
    const skipped = earlier.flatMap((item) => partBuiltBy(item) ?? []).find(needsDestruction);
    if (skipped)
      return { messageId: 'skipsDestructor', data: { jump, type: skipped.name ?? 'member' }, initializer: node.start };
  }
  return undefined;
}
