// Whether a build can notice that a fix changes what a function does, as it may where the function is `constexpr`.
import type { SyntaxNode } from '../../syntax/node.js';
import { consumerOf } from '../flow/consumers.js';
import { LIMITS } from '../limits.js';
import { type Declaration, declarationNamedBy, declarationsIn, hasSpecifier } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { fileOf } from '../types/names.js';
import { isConstantEvaluated } from './constant-evaluation.js';
import { functionAround } from './enclosing.js';
import { isNarrow } from './operand-types.js';

/** Whether the function around a node is an ordinary one, or each of its calls is in ordinary code of the same file. */
export function mayDoOtherwise(node: SyntaxNode, depth = 0): boolean {
  const owner = functionAround(node);
  const body = owner?.childForFieldName('body');
  if (!owner || !body || isConstantEvaluated(body) === 'no') return true;
  const declaration = declarationsIn(owner).at(-1);
  return (
    !!declaration &&
    /^\w+$/.test(declaration.name) &&
    !declaration.isQualified &&
    isReadWhileRunning(declaration, depth)
  );
}

function isReadWhileRunning(declaration: Declaration, depth: number): boolean {
  const isOrdinary = (node: SyntaxNode): boolean => {
    const { parent } = node;
    const consumer = consumerOf(node);
    if (!parent || ('types' in consumer && consumer.types.some(({ name }) => name !== 'bool' && isNarrow(name))))
      return false;
    if (/_expression$|^argument_list$/.test(parent.type)) return isOrdinary(parent);
    const variable = parent.type === 'init_declarator' ? declarationNamedBy(parent) : undefined;
    if (variable)
      return typeOfDeclaration(variable).isConst || hasSpecifier(variable, 'constexpr')
        ? isReadWhileRunning(variable, depth + 1)
        : mayDoOtherwise(node, depth + 1);
    const isTest = parent.type === 'condition_clause' && parent.previousSibling?.type !== 'constexpr';
    return (isTest || /^(expression|return)_statement$/.test(parent.type)) && mayDoOtherwise(node, depth + 1);
  };
  return depth < LIMITS.calls && !!mentionsOf(declaration)?.every(isOrdinary);
}

/** The other places that spell a declared name. Absent for a member, and where a macro or another file spells it. */
export function mentionsOf({ name, nameNode }: Declaration): SyntaxNode[] | undefined {
  const file = fileOf(nameNode);
  const { code, directiveTokens } = file.tokens;
  // Only the file's own trees show the class around a statement.
  const scopes = file.nodesAt(nameNode).map((each) => each.closest(['field_declaration_list', 'compound_statement']));
  const [scope] = scopes;
  if (directiveTokens.indexesOf(name).length > 0 || scopes.some((each) => each?.type === 'field_declaration_list'))
    return undefined;
  if (!scope && file.project.pathsWith('mention', name).some((path) => path !== file.path)) return undefined;
  const tokens = code.indexesOf(name).flatMap((index) => code.at(index) ?? []);
  const others = tokens.filter(
    ({ start }) => start !== nameNode.start && (!scope || (scope.start < start && start < scope.end)),
  );
  return others.length > LIMITS.steps ? undefined : others.flatMap((token) => file.nodesAt(token));
}
