import {
  type Addition,
  type Downcast,
  defineRule,
  invariantOf,
  lineageOf,
  MAY_DOWNCAST,
  nameSpanOf,
  onDowncast,
  stateAddedBy,
  stateAddedSince,
} from '../core/api.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid casting a base object to a subclass that adds state',
      details:
        'An object of a base class has none of the fields, bases or virtual functions that a subclass adds. Code that ' +
        'casts it to the subclass reads and writes memory that belongs to something else. Construct the subclass instead.\n\n' +
        'The rule also checks each `extend_cast` for what no `static_assert` can see: a field in tail padding, an ' +
        'override, and a constructor that sets an invariant.',
      recommended: 'error',
      tags: ['correctness', 'undefined-behavior'],
      precision: 'very-high',
      clangTidy: ['cppcoreguidelines-pro-type-static-cast-downcast'],
    },
    messages: {
      baseObject: "this object is of class '{{actual}}', so it lacks what '{{target}}' adds: {{addition}}",
      wrongExtension: "'{{target}}' is no plain extension: it adds {{addition}}, which extend_cast cannot supply",
    },
  },
  triggers: MAY_DOWNCAST,
  create(context) {
    return onDowncast((downcast) => {
      const { cast, definition, generated, wrongObject: object } = downcast;
      const isExtension = cast.style === 'extend_cast';
      if (isExtension && generated && !object) return;
      const addition = isExtension
        ? faultOfExtension(downcast)
        : object && stateAddedSince(downcast.target, object.type);
      if (!addition) return;
      context.report({
        node: downcast.mark,
        messageId: isExtension ? 'wrongExtension' : 'baseObject',
        data: { target: definition.name, actual: object?.type.name ?? '', addition: addition.what },
        help: `construct the object as '${definition.name}', or keep that state outside the class`,
        related: [
          { node: nameSpanOf(definition), message: `'${definition.name}' is defined here` },
          ...(addition.isCertain ? [{ node: addition.node, message: `it adds ${addition.what}` }] : []),
          ...(object ? [{ node: object.origin, message: 'the object comes from here' }] : []),
          ...(generated ? [{ node: generated.origin, message: 'the macro casts it here' }] : []),
        ],
      });
    });
  },
});

function faultOfExtension({ target, source, relation }: Downcast): Addition | undefined {
  if (relation === 'unrelated') return undefined;
  const isRelated = relation !== 'unknown';
  const state = isRelated ? stateAddedSince(target, source) : stateAddedBy(target);
  if (state?.isCertain) return state;
  const own = isRelated ? lineageOf(source) : lineageOf(target).slice(1);
  return lineageOf(target)
    .flatMap(({ definition }) =>
      definition && !own.some((each) => definition.is(each.definition)) ? [definition] : [],
    )
    .map(invariantOf)
    .find(Boolean);
}
