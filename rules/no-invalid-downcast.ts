import {
  type Addition,
  classNamesOf,
  type Downcast,
  defineRule,
  downcastInMacro,
  downcastTriggers,
  invariantOf,
  isConstructed,
  isFromBase,
  lineageOf,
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
      unfinishedObject:
        "while '{{actual}}' is constructed or destroyed, the object lacks what '{{target}}' adds: {{addition}}",
      neverConstructed:
        "nothing in the project constructs '{{target}}', so this object lacks what it adds: {{addition}}",
      wrongExtension: "'{{target}}' is no plain extension: it adds {{addition}}, which extend_cast cannot supply",
    },
  },
  triggers: downcastTriggers(),
  create(context) {
    return onDowncast((downcast) => {
      const fault = faultOf(downcast);
      const written = fault && downcastInMacro(downcast);
      // A cast that is wrong whatever its macro is given is reported once, in the macro.
      if (!fault || (written && faultOf(written))) return;
      const { definition, generated, wrongObject: object } = downcast;
      const { messageId, addition } = fault;
      const origin = object?.isUnfinished ? 'the cast runs in here' : 'the object comes from here';
      context.report({
        node: downcast.mark,
        messageId,
        data: { ...classNamesOf(downcast), addition: addition.what },
        help: object?.isUnfinished
          ? `move this work to the constructor or the destructor of '${definition.name}'`
          : `construct the object as '${definition.name}', or keep that state outside the class`,
        related: [
          { node: nameSpanOf(definition), message: `'${definition.name}' is defined here` },
          ...(addition.isCertain ? [{ node: addition.node, message: `it adds ${addition.what}` }] : []),
          ...(object ? [{ node: object.origin, message: origin }] : []),
          ...(generated ? [{ node: generated.origin, message: 'the macro casts it here' }] : []),
        ],
      });
    });
  },
});

function faultOf(downcast: Downcast) {
  const { cast, target, definition, wrongObject: object } = downcast;
  const fault = <Id extends string>(messageId: Id, addition: Addition | undefined) =>
    addition && { messageId, addition };
  if (cast.style === 'extend_cast') return fault('wrongExtension', faultOfExtension(downcast));
  if (object)
    return fault(object.isUnfinished ? 'unfinishedObject' : 'baseObject', stateAddedSince(target, object.type));
  const addition = isFromBase(downcast) && isConstructed(definition) === 'no' ? stateAddedBy(target) : undefined;
  return fault('neverConstructed', addition?.isCertain ? addition : undefined);
}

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
