// `context.semantics`: the questions that plugins may ask. A released question and the shape of its answer must stay.
import { requirementsOf } from '../preprocessor/conditions.js';
import type { Token } from '../preprocessor/tokens.js';
import { MacroDefinition } from '../project/macro-definition.js';
import { MacroUse } from '../project/macro-use.js';
import type { Project } from '../project/project.js';
import { visibleDefinitions } from '../project/visibility.js';
import type { Span } from '../source/span.js';
import { SyntaxNode } from '../syntax/node.js';
import { type Answer, agreed, anyOf } from './answer.js';
import { canHoldTogether } from './dialect/branches.js';
import { hasEffect } from './flow/effects.js';
import { withMacrosExpanded } from './flow/expanded.js';
import { type JumpKind, jumpsLeaving, targetOf } from './flow/jumps.js';
import { isUseEvaluated } from './flow/uses.js';
import { bodiesOf, expansionsOf } from './macros/expansion.js';
import { isConstantEvaluated } from './position/constant-evaluation.js';
import { functionAround, loopsAround } from './position/enclosing.js';
import { isEvaluated } from './position/evaluated.js';
import { type DeclarationKind, declarationNamedBy, declarationsIn } from './types/declarations.js';
import { typeOfDeclaration, typeOfDescriptor } from './types/declared-types.js';
import { describeType, type TypeDescription } from './types/descriptions.js';
import { expressionOf, membersNamedBy, typeOf } from './types/expressions.js';
import { returnTypeOf } from './types/functions.js';
import { ownerOf, resolve } from './types/lookup.js';
import { UNKNOWN } from './types/type.js';

export interface DeclaredName {
  readonly kind: DeclarationKind;
  readonly name: string;
  /** The whole declaration or definition. */
  readonly node: SyntaxNode;
  readonly type: TypeDescription;
}

export interface EnclosingFunction {
  readonly kind: 'function' | 'constructor' | 'destructor' | 'lambda';
  /** Without qualifiers. A lambda has none. */
  readonly name: string | undefined;
  readonly node: SyntaxNode;
  /** `void` for a constructor and a destructor. */
  readonly returnType: TypeDescription;
}

export interface MacroExpansion {
  readonly tokens: readonly Token[];
  /** A node whose children are the parsed tokens. It has none when they do not parse. */
  readonly root: SyntaxNode;
  /** The definitions that were expanded to make it. */
  readonly macros: readonly MacroDefinition[];
}

export interface EnclosingCondition extends Span {
  /** The directive without its `#`, such as `ifdef NDEBUG`. */
  readonly text: string;
  /** False in a later `#elif` or `#else` of the same conditional. */
  readonly holds: boolean;
}

/** A node may come from a file, a replacement list or an expansion. Macros in it are looked through. */
export interface Semantics {
  /** Tokens, such as a macro's argument, parsed as an expression where they stand. */
  expressionOf(tokens: readonly Token[]): SyntaxNode | undefined;
  /** Of an expression, or of a declarator. */
  typeOf(expression: SyntaxNode): TypeDescription;
  /** What a name or a member access refers to: all its overloads, in every `#if` branch. None means unknown. */
  declarationsOf(name: SyntaxNode): DeclaredName[];
  /** Whether running a node changes anything that outlives it. Calls of the project's functions are followed. */
  hasEffect(node: SyntaxNode): Answer;
  /** `no` inside `sizeof`, `decltype` and their like. */
  isEvaluated(at: Span): Answer;
  /** Whether the compiler may run it, as in a `constexpr` function. */
  isConstantEvaluated(at: Span): Answer;
  functionAround(at: Span): EnclosingFunction | undefined;
  /** The loops of its own function that may run it again, from the inside out. */
  loopsAround(at: Span): SyntaxNode[];
  /** The jumps that leave a node: not those of its own loops, labels and lambdas. */
  jumpsLeaving(node: SyntaxNode): { readonly kind: JumpKind; readonly node: SyntaxNode }[];
  /** The loop or `switch` that a `break` or `continue` belongs to, if its tree holds it. */
  targetOf(jump: SyntaxNode): SyntaxNode | undefined;
  /** One expansion for each choice among the definitions involved. `isComplete` is false when there were more. */
  expansionsOf(macro: MacroUse | MacroDefinition): { expansions: MacroExpansion[]; isComplete: boolean };
  /** The definitions that a name may have at a place, the likeliest first. */
  definitionsAt(name: string, at: Span): readonly MacroDefinition[];
  /** The `#undef` in the same file that ends a definition in every build. */
  undefOf(definition: MacroDefinition): Span | undefined;
  /** The `#if` tests that decide whether a place is compiled, from the inside out. */
  conditionsAround(at: Span): EnclosingCondition[];
  /** Whether one build can compile all these places. */
  canHoldTogether(...places: Span[]): Answer;
}

export function semanticsOf(project: Project): Semantics {
  const nodesAt = (at: Span) =>
    at instanceof SyntaxNode ? [at] : project.file(at.path).nodesAt(at instanceof MacroUse ? at.nameToken : at);
  return {
    expressionOf: (tokens) => expressionOf(project, tokens),
    typeOf(node) {
      const declared = declarationNamedBy(node);
      return describeType(declared ? typeOfDeclaration(declared) : typeOf(node).type);
    },
    declarationsOf,
    hasEffect: (node) => hasEffect(node),
    isEvaluated: (at) =>
      at instanceof MacroUse
        ? anyOf(at.definitions.map((each) => isUseEvaluated(at, each)))
        : agreed(nodesAt(at).map(isEvaluated)),
    isConstantEvaluated: (at) => agreed(nodesAt(at).map((node) => isConstantEvaluated(node))),
    functionAround: (at) => nodesAt(at).flatMap(describeFunctionAround)[0],
    loopsAround: (at) => nodesAt(at).slice(0, 1).flatMap(loopsAround),
    jumpsLeaving: (node) => jumpsLeaving(withMacrosExpanded(node).root).map(({ kind, node }) => ({ kind, node })),
    targetOf: (jump) => targetOf(jump),
    expansionsOf: describeExpansions,
    definitionsAt: (name, { path, start }) => visibleDefinitions(project.file(path), name, start),
    undefOf({ file, path, name, undefinedAt }) {
      const undef = file.undefsOf(name).find(({ start }) => start === undefinedAt);
      return undef && { path, start: undef.start, end: undef.end };
    },
    conditionsAround({ path, start }) {
      const { tokens } = project.file(path);
      return requirementsOf(tokens.branchAt(start)).flatMap(({ branch }) => {
        const end = tokens.directiveAt(branch.start)?.end ?? branch.start;
        const { condition: text } = branch;
        return text === 'else' ? [] : [{ path, start: branch.start, end, text, holds: start < branch.end }];
      });
    },
    canHoldTogether: (...places) =>
      canHoldTogether(...places.map(({ path, start }) => ({ file: project.file(path), start }))),
  };
}

function declarationsOf(name: SyntaxNode): DeclaredName[] {
  const access = name.field === 'field' ? name.parent : name;
  const declared = declarationNamedBy(name);
  const found = access?.type === 'field_expression' ? membersNamedBy(access) : resolve(name).declarations;
  return (declared ? [declared] : found).map((each) => {
    return { kind: each.kind, name: each.name, node: each.node, type: describeType(typeOfDeclaration(each)) };
  });
}

function describeFunctionAround(inner: SyntaxNode): EnclosingFunction[] {
  const node = functionAround(inner);
  if (!node) return [];
  const declaration = declarationsIn(node).at(-1);
  if (!declaration) {
    const kind = node.type === 'lambda_expression' ? 'lambda' : 'function';
    const trailing = node.childForFieldName('declarator')?.children.find(({ type }) => type === 'trailing_return_type');
    const written = trailing?.firstNamedChild;
    return [{ kind, name: undefined, node, returnType: describeType(written ? typeOfDescriptor(written) : UNKNOWN) }];
  }
  const { name } = declaration;
  const kind = name.startsWith('~') ? 'destructor' : ownerOf(declaration)?.name === name ? 'constructor' : 'function';
  const returnType = describeType(kind === 'function' ? returnTypeOf(declaration) : { kind: 'void' });
  return [{ kind, name, node, returnType }];
}

function describeExpansions(macro: MacroUse | MacroDefinition): ReturnType<Semantics['expansionsOf']> {
  const all =
    macro instanceof MacroDefinition ? [bodiesOf(macro)] : macro.definitions.map((each) => expansionsOf(macro, each));
  const expansions = all.flatMap(({ variants }) =>
    variants.map((variant) => ({
      tokens: variant.tokens,
      macros: variant.nested,
      get root() {
        return variant.completed.syntax.root;
      },
    })),
  );
  return { expansions, isComplete: all.every(({ complete }) => complete) };
}
