import {
  bodiesOf,
  callerUsing,
  doubt,
  type Expansion,
  gravest,
  isScalar,
  type Local,
  type MacroDefinition,
  type Obstacle,
  referencesTo,
  resolve,
  type SyntaxNode,
  shapeOf,
  TYPE_WORD,
  typeOfDeclaration,
} from '../../core/api.js';

const KEEPS_NO_POINTER =
  /^(?:std ?:: ?)?(v?(f|s|sn)?printf|f?puts|fwrite|mem(cpy|move|set|cmp)|str(len|n?cpy|n?cat|n?cmp))$/;

/** What a wrapper would end sooner: a local with a destructor, or one that something may still point to. */
export function doubtOnLifetimes(definition: MacroDefinition): Obstacle | undefined {
  return gravest(bodiesOf(definition).variants.map((body) => doubtOnLifetimesIn(definition, body)));
}

function doubtOnLifetimesIn(definition: MacroDefinition, body: Expansion): Obstacle | undefined {
  for (const local of shapeOf(body.syntax).leaked) {
    const name = local.name.text;
    if (callerUsing(definition, name)) return doubt(`callers may use '${name}', which a wrapper would hide`);
    if (!mayEndSooner(definition, local, body)) return doubt(`a wrapper would end the life of '${name}' sooner`);
  }
  const literal = body.syntax.root
    .descendantsOfType('compound_literal_expression')
    .find(
      (node) =>
        node.firstChild?.type === '(' && (node.parent?.type === 'pointer_expression' || node.text.includes('[')),
    );
  return literal && doubt('a wrapper would end the life of a compound literal sooner');
}

function mayEndSooner(definition: MacroDefinition, local: Local, body: Expansion): boolean {
  const { declaration, name } = local;
  const words = body.syntax.tokensOf(declaration).map(({ text }) => text);
  if (declaration.type !== 'declaration' || words.includes('static')) return true;
  if (words.some((word) => /cleanup/.test(word))) return false;
  const references = referencesTo(local, body.syntax.root);
  const isArray = name.parent?.type === 'array_declarator';
  const escapes = (node: SyntaxNode) => {
    const pointer =
      node.parent?.type === 'pointer_expression' && node.parent.firstChild?.type === '&'
        ? node.parent
        : isArray
          ? node
          : undefined;
    if (!pointer || pointer.parent?.type === 'subscript_expression' || pointer.closest('sizeof_expression'))
      return false;
    return !(
      pointer.parent?.type === 'argument_list' && KEEPS_NO_POINTER.test(pointer.parent.parent?.firstChild?.text ?? '')
    );
  };
  if (references.some(escapes)) return false;
  const type = declaration.childForFieldName('type')?.text ?? '';
  if (
    name.parent?.type === 'pointer_declarator' ||
    (type !== 'auto' && type.split(' ').every((word) => TYPE_WORD.test(word)))
  )
    return true;
  if (isSwapped(local, references) || isCopyOfNumber(local)) return true;
  const { project } = definition.file;
  // Looking a class up would open its headers only to learn that it is one.
  const [, typeName = type] = /(\w+) ?(?:<.*>)?$/.exec(type) ?? [];
  if (project.has('class', typeName) && !project.has('alias', typeName)) return false;
  const [declared] = resolve(references[0] ?? name).declarations;
  return !!declared && isScalar(typeOfDeclaration(declared)) === 'yes';
}

/** A temporary that is only ever copied out whole, as in a swap. */
function isSwapped({ name }: Local, references: readonly SyntaxNode[]): boolean {
  const source = name.parent?.childForFieldName('value')?.text;
  const targets = name
    .closest('snippet')
    ?.descendantsOfType('assignment_expression')
    .map((node) => node.firstChild?.text);
  return (
    !!targets?.includes(source) &&
    references.every(({ field, parent }) => field === 'right' && parent?.type === 'assignment_expression')
  );
}

function isCopyOfNumber({ name }: Local): boolean {
  return name.parent?.childForFieldName('value')?.type === 'number_literal';
}
