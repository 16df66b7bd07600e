// The fix that keeps the idiom, behind a checked cast.
import {
  basesOf,
  type Downcast,
  fileOf,
  invariantOf,
  lineageOf,
  lookup,
  type SourceFile,
  stateAddedSince,
  unparenthesized,
} from '../../core/api.js';
import { checkMacrosAround } from './in-macros.js';
import { type Plan, Withheld } from './plan.js';

export function useExtendCast(plan: Plan, downcast: Downcast, header: string | undefined): void {
  checkAccepted(plan, downcast);
  const { file, cast } = downcast;
  const { node } = cast;
  checkMacrosAround(plan, node);
  if (cast.style !== 'c-style') plan.replace(node.tokens[0] ?? node, 'extend_cast');
  else {
    const target = plan.textOf(cast.type);
    const operand = unparenthesized(cast.operand);
    const text = `extend_cast<${target}>(${plan.textOf(operand.type === 'comma_expression' ? cast.operand : operand)})`;
    const group = node.parent?.type === 'parenthesized_expression' && node.parent.parent?.type === 'field_expression';
    plan.replace((group && node.parent) || node, target.includes(',') ? plan.protect(node, text) : text);
  }
  const offset = node.start;
  const isDeclared = lookup('extend_cast', node).declarations.some((each) =>
    each.node.path === file.path ? each.node.start < offset : file.project.reaches(file, fileOf(each.node)),
  );
  if (isDeclared) return;
  if (!header)
    throw new Withheld("'extend_cast' is not declared here, and the 'header' option does not say where it is");
  addInclude(plan, file, /^["<]/.test(header) ? header : `"${header}"`, offset);
}

function checkAccepted(plan: Plan, { target, source, relation, definition, cast }: Downcast): void {
  const refuse = (why: string) => {
    throw new Withheld(`extend_cast would be wrong here: ${why}`);
  };
  if (relation === 'sibling' || relation === 'unrelated')
    refuse(`'${definition.name}' does not derive from the operand's type`);
  if (source.isConst && !target.isConst) refuse("the cast also casts away 'const'");
  const addition = (relation === 'ancestor' && stateAddedSince(target, source)) || invariantOf(definition);
  if (addition) refuse(`'${definition.name}' adds ${addition.what}`);
  const steps = relation === 'ancestor' ? lineageOf(target) : [target];
  if (steps.some((each) => basesOf(each).some(({ access }) => access !== 'public'))) refuse('the base is not public');
  if (relation === 'unknown')
    plan.doubtsType(`the operand is not shown to be of the direct base of '${definition.name}'`, cast.operand);
}

function addInclude(plan: Plan, file: SourceFile, include: string, before: number): void {
  const { directives, directiveTokens, code, comments } = file.tokens;
  const [first, second] = directives;
  const isGuarded =
    first?.name === 'ifndef' &&
    second?.name === 'define' &&
    directiveTokens.text(first.from + 2) === directiveTokens.text(second.from + 2) &&
    first.start < code.start(0);
  const outermost = isGuarded ? second.branch : undefined;
  const usable = directives.filter(({ end, branch }) => end < before && branch === outermost);
  const includes = usable.filter(({ name }) => name === 'include');
  if (includes.some(({ from }) => directiveTokens.text(from + 2) === include)) return;
  const once = usable.find(({ name, from }) => name === 'pragma' && directiveTokens.text(from + 2) === 'once');
  // Every cast of the file must choose the same place, so that their fixes share the edit.
  const anchor = includes.findLast(({ end }) => end < code.start(0)) ?? once ?? (isGuarded ? second : undefined);
  const lineAfter = (offset: number) => file.lines.start(file.lines.lineAt(offset) + 1);
  if (anchor) {
    plan.insert(file.path, lineAfter(anchor.end), `#include ${include}\n`);
    return;
  }
  const start = Math.min(code.start(0), first?.start ?? file.text.length);
  const banner = comments.find(
    (end, index) =>
      index % 2 === 1 && end < start && /^([ \t]*(\r?\n|\r(?!\n))){2}/.test(file.text.slice(end, end + 80)),
  );
  plan.insert(file.path, banner === undefined ? 0 : lineAfter(lineAfter(banner)), `#include ${include}\n\n`);
}
