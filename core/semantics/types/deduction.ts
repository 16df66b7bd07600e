import { type Declaration, declarationsIn, layersOf, templateParametersOf } from './declarations.js';

/**
 * Whether a parameter is `T value` or `auto value`, and its own argument alone decides the type. A class's template
 * parameter, or one that the rest of the signature names, may stand for a reference.
 */
export function isDeducedByValue({ node, declarator }: Declaration): boolean {
  const type = node.childForFieldName('type');
  const isPlain = layersOf(declarator).every((layer) => /^(identifier|variadic_declarator)$/.test(layer.type));
  if (!type || !isPlain || node.children.some((child) => child.type === 'type_qualifier')) return false;
  if (type.text === 'auto') return true;
  const owner = node.closest(['function_definition', 'lambda_expression']);
  if (!owner) return false;
  const ofLambda = owner.childrenForFieldName('template_parameters').flatMap(declarationsIn);
  const others = node.parent?.namedChildren.filter((other) => other !== node) ?? [];
  return (
    [...templateParametersOf({ node: owner }), ...ofLambda].some((each) => each?.name === type.text) &&
    !others.some(({ tokens }) => tokens.some(({ text }) => text === type.text))
  );
}
