import type { ExpandedToken } from '../../preprocessor/expand.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { SourceFile } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import type { SyntaxNode } from '../../syntax/node.js';
import type { Landing } from '../position/landing.js';
import { landingsOf } from '../position/landings.js';
import { declarationsIn } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { hasVisibleDeath } from '../types/special-members.js';
import type { Expansion } from './expansion.js';
import { type Local, referencesTo } from './locals.js';
import { callerUsing } from './names.js';
import { shapeOf } from './shape.js';
import { traitsOf } from './traits.js';

/**
 * Whether a macro is there to declare something in its caller's scope: the caller names it, passes its declaration or
 * reads it, or it is a guard that the macro never reads.
 */
export function declaresForCaller(definition: MacroDefinition, body: Expansion): boolean {
  const { leaked, statements } = shapeOf(body.syntax);
  const isForCaller = (local: Local) => {
    const token = body.tokenOf(local.name);
    if (!token) return true;
    if (body.parametersIn(token).length > 0) return !landingsOf(definition).some(() => true);
    return (
      isGuard(local, body) ||
      hasPartner(definition, token.text) ||
      typeof callerUsing(definition, token.text) === 'object'
    );
  };
  if (leaked.some(isForCaller)) return true;
  const isNamedByCaller = (node: SyntaxNode) => body.parametersIn(body.tokenOf(node) as ExpandedToken).length > 0;
  const dependsOnUse = [...leaked.map(({ name }) => name), ...statements].some(
    (node) => body.tokenOf(node) && isNamedByCaller(node),
  );
  return dependsOnUse && landingsOf(definition).some(declaresArgument);
}

/** A local that the macro never reads, or an object with a destructor that it only sets going, as in `timer.start();`. */
function isGuard(local: Local, { syntax: { root } }: Expansion): boolean {
  const references = referencesTo(local, root).filter((node) => !silencesWarning(node));
  const isStarted = ({ parent }: SyntaxNode) =>
    parent?.type === 'field_expression' &&
    parent.field === 'function' &&
    parent.parent?.parent?.type === 'expression_statement';
  if (!references.every(isStarted)) return false;
  const declared = declarationsIn(local.declaration).find(({ nameNode }) => nameNode === local.name);
  return references.length === 0 || (!!declared && hasVisibleDeath(typeOfDeclaration(declared)) === 'yes');
}

/** Whether a body may use a variable that another macro of its file declares in a block which it leaves open. */
export function usesVariableOfOpener(definition: MacroDefinition): boolean {
  const { file } = definition;
  const offered = file.project.memo(declaredByOpeners, file);
  const { declared, mentioned } = traitsOf(definition);
  return mentioned.some((id) => offered.has(id) && !declared.includes(id));
}

/** Such a macro is a fragment, and has no tree. */
function declaredByOpeners(file: SourceFile): Set<number> {
  const list = file.tokens.directiveTokens;
  const leavesBraceOpen = ({ bodyRange: { from, to } }: MacroDefinition) => {
    for (let index = from; index < to; index++) if (list.partner(index) < 0 && list.text(index) === '{') return true;
    return false;
  };
  return new Set(file.definitions.filter(leavesBraceOpen).flatMap((opener) => traitsOf(opener).declared));
}

/** Whether a use declares a name that comes from an argument, other than one that is pasted to be unique. */
function declaresArgument({ call, definition, alone }: Landing): boolean {
  const isPassed = (token: ExpandedToken): boolean =>
    !!token.madeFrom?.some(isPassed) ||
    call.arguments.some((each) => each.some(({ start, text }) => start === token.start && text === token.text)) ||
    !!token.sources?.some((source) => source.call === call && definition.parameters?.includes(source.replaced.text));
  return shapeOf(alone).leaked.some(({ name }) => {
    const [token] = alone.tokensOf(name);
    return !!token && isPassed(token) && !/__LINE__|__COUNTER__/.test(token.text);
  });
}

/** In a header with no use in sight, another macro that mentions the name may be meant to follow this one. */
function hasPartner(definition: MacroDefinition, name: string): boolean {
  const mentions = (other: MacroDefinition) =>
    other.name !== definition.name && other.body.some(({ text }) => text === name);
  return definition.uses.length === 0 && !isUnit(definition.path) && definition.file.definitions.some(mentions);
}

/** `(void)guard` and `ignore_unused(guard)` read nothing. */
function silencesWarning({ parent }: SyntaxNode): boolean {
  if (parent?.type === 'parenthesized_expression') return silencesWarning(parent);
  if (parent?.type === 'cast_expression') return parent.child(1)?.text === 'void';
  return (
    parent?.type === 'argument_list' && /unused|^static_cast ?<void>$/i.test(parent.parent?.firstChild?.text ?? '')
  );
}
