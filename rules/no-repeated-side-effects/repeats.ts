import {
  bodiesOf,
  type Evaluations,
  type Expansion,
  evaluationsIn,
  evaluationsOf,
  expansionsOf,
  faultInVariants,
  holdersOf,
  isWidelyUsed,
  type MacroDefinition,
  type MacroUse,
  macroAt,
  PLACEHOLDER,
  parameterAt,
  type Span,
  type SyntaxNode,
} from '../../core/api.js';

const MAX_HOPS = 24;

/** How an argument is evaluated again. */
export interface Repeat {
  /** On one path; absent when a loop repeats it. */
  readonly times: number | undefined;
  /** Whether only a loop's body or the way to an abort repeats it, where a second call is meant or harmless. */
  readonly sparesCalls: boolean;
  /** The repeated evaluation, where the definition itself shows it. */
  readonly again: Span | undefined;
}

/** Whether the argument at a position reaches two places or a loop, as far as can be told without the use. */
export function mayRepeatAt(definition: MacroDefinition, position: number): boolean {
  const { project } = definition.file;
  return project.memo(project.memo(repeatHints, definition), position) && !isShownToEvaluateOnce(definition, position);
}

/** For a macro with uses in many files, one parse of its body costs less than a look at each argument. */
function isShownToEvaluateOnce(definition: MacroDefinition, position: number): boolean {
  return !dependsOnUse(definition, position) && isWidelyUsed(definition) && !repeatOfParameter(definition, position);
}

/** Where an alias or variadic arguments lead depends on the use. */
function dependsOnUse({ parameters, variadic }: MacroDefinition, position: number): boolean {
  return !parameters || (variadic && position >= parameters.length - 1);
}

function repeatHints(definition: MacroDefinition): (position: number) => boolean {
  return (position) => {
    const pending: [MacroDefinition, number][] = [[definition, position]];
    for (const [macro, at] of pending) {
      const {
        file,
        bodyRange: { from, to },
        parameters = [],
      } = macro;
      const list = file.tokens.directiveTokens;
      const parameter = parameterAt(macro, at);
      const targets = macro.parameters ? [] : (macroAt({ file, list, index: to - 1 })?.definitions ?? []);
      pending.push(
        ...targets
          .filter((target) => !pending.some(([other]) => other === target))
          .map((target): [MacroDefinition, number] => [target, at]),
      );
      if (!parameter) continue;
      const places = macro.body.flatMap(({ text }, index) =>
        text === parameter && list.text(from + index - 1) !== '#' ? [from + index] : [],
      );
      const [index] = places;
      if (index === undefined) continue;
      if (places.length > 1 || macro.body.some(({ text }) => text === 'for')) return true;
      const offset = macro.variadic ? Math.max(0, at - parameters.length + 1) : 0;
      for (const holder of holdersOf({ file, list, index })) {
        const next = holder.position + (holder.to === index + 1 ? offset : 0);
        for (const callee of holder.use.definitions) {
          if (pending.length < MAX_HOPS && !pending.some(([other, place]) => other === callee && place === next))
            pending.push([callee, next]);
        }
      }
    }
    return false;
  };
}

/** How a use of a definition repeats its argument at a position, if it does. */
export function repeatOf(use: MacroUse, definition: MacroDefinition, position: number): Repeat | undefined {
  if (definition.parameters && !use.argumentsFor(definition)) return undefined;
  return dependsOnUse(definition, position)
    ? repeatInUse(use, definition, position)
    : repeatOfParameter(definition, position);
}

function repeatOfParameter(definition: MacroDefinition, position: number): Repeat | undefined {
  const repeats = definition.file.project.memo(repeatsByParameter, definition);
  return repeats.get(parameterAt(definition, position) ?? '')?.();
}

function repeatsByParameter(definition: MacroDefinition): Map<string, () => Repeat | undefined> {
  const { project } = definition.file;
  const compute = (parameter: string) =>
    faultInVariants(bodiesOf(definition), (body) => {
      const count = body.tokens.filter((token) => token.text === parameter && body.isParameter(token)).length;
      return mayRepeat(body, count) ? repeatIn(body.completed, evaluationsOf(body.completed, parameter)) : undefined;
    });
  return new Map(definition.parameters?.map((name) => [name, () => project.memo(compute, name)]));
}

function repeatInUse(use: MacroUse, definition: MacroDefinition, position: number): Repeat | undefined {
  const repeat = faultInVariants(expansionsOf(use, definition, position), (body) => {
    const counts = ({ text }: { text: string }) => text === PLACEHOLDER;
    return mayRepeat(body, body.tokens.filter(counts).length)
      ? repeatIn(body.completed, evaluationsIn(body.completed, counts))
      : undefined;
  });
  return repeat && { ...repeat, again: undefined };
}

function mayRepeat({ tokens }: Expansion, count: number): boolean {
  return count > 1 || (count === 1 && tokens.some(({ text }) => text === 'for'));
}

function repeatIn(body: Expansion, evaluations: Evaluations | undefined): Repeat | undefined {
  if (!evaluations) return undefined;
  const opaque = new Set(body.unknownMacros);
  // An unseen macro may stringify or drop what it is given.
  const isSeen = (leaf: SyntaxNode) => {
    for (let call = leaf.closest('call_expression'); call; call = call.closest('call_expression')) {
      const callee = body.tokenOf(call);
      if (callee && opaque.has(callee)) return false;
    }
    return true;
  };
  const path = evaluations.longest.filter(isSeen);
  if (path.length > 1 && !path.every(isStatement) && !isRetried(path, evaluations)) {
    return {
      times: path.length,
      sparesCalls: evaluations.surviving.length < 2,
      again: body.tokenOf(path[1] as SyntaxNode),
    };
  }
  const looped = evaluations.looped.filter((leaf) => isSeen(leaf) && isOperandInCountedLoop(leaf));
  const [first] = looped;
  return first && { times: undefined, sparesCalls: !looped.some(isInLoopHead), again: body.tokenOf(first) };
}

function outermostGroup(leaf: SyntaxNode): SyntaxNode {
  let node = leaf;
  while (
    node.parent?.type === 'parenthesized_expression' ||
    (node.parent?.type === 'cast_expression' && node.parent.child(1)?.text === 'void')
  )
    node = node.parent;
  return node;
}

/** A parameter that is a whole statement is code to run, as often as the macro says. */
function isStatement(leaf: SyntaxNode): boolean {
  const { parent } = outermostGroup(leaf);
  return (
    parent?.type === 'expression_statement' ||
    parent?.type === 'snippet' ||
    (parent?.type === 'for_statement' && leaf.field !== 'condition')
  );
}

/** A macro that polls or retries evaluates its argument again on purpose. */
function isRetried(path: readonly SyntaxNode[], { looped }: Evaluations): boolean {
  return path.some((leaf) => looped.includes(leaf) && !isOperandInCountedLoop(leaf));
}

function isOperandInCountedLoop(leaf: SyntaxNode): boolean {
  const { parent, field } = outermostGroup(leaf);
  const isOperand =
    parent?.type === 'binary_expression'
      ? !/^(&&|\|\|)$/.test(parent.child(1)?.type ?? '')
      : parent?.type === 'subscript_expression' ||
        parent?.type === 'field_expression' ||
        (parent?.type === 'assignment_expression' && (field === 'left' || parent.child(1)?.type !== '='));
  return isOperand && !!leaf.closest('for_statement')?.childForFieldName('update');
}

function isInLoopHead(leaf: SyntaxNode): boolean {
  const loop = leaf.closest('for_statement');
  return !!loop && leaf.viewEnd <= (loop.childForFieldName('body')?.viewStart ?? 0);
}
