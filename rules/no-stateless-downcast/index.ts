import {
  classNamesOf,
  type Downcast,
  defineRule,
  downcastTriggers,
  gravest,
  located,
  nameSpanOf,
  offer,
  onDowncast,
  type Report,
  WAITS_A_PASS,
} from '../../core/api.js';
import { useExtendCast } from './extend-cast.js';
import { judge } from './judge.js';
import { Plan, Withheld } from './plan.js';
import { removeCast } from './rewrite.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid casting a base object to a subclass that only adds methods or access',
      details:
        'Casting a real `Base` to a subclass that only adds methods or access is undefined. It works by luck, and ' +
        'breaks silently once someone adds a field.\n\n' +
        'A pointer to member, `(object.*&Sub::member)`, reaches an exposed member with no cast, and an added method ' +
        'can be a static function that takes the real object.',
      recommended: 'error',
      tags: ['correctness', 'undefined-behavior'],
      precision: 'high',
      clangTidy: ['cppcoreguidelines-pro-type-static-cast-downcast'],
    },
    messages: {
      baseObject: "this object is of class '{{actual}}', so the cast to '{{target}}' is undefined",
      neverConstructed: "nothing in the project constructs '{{target}}', so a cast to it is undefined",
      stateless: "'{{target}}' adds no state, so a cast to it seems to work on any '{{base}}' but is undefined on one",
    },
    fixable: 'code',
    schema: [
      {
        type: 'object',
        properties: {
          strict: { type: 'boolean' },
          fix: { enum: ['rewrite', 'extend-cast'] },
          header: { type: 'string', pattern: '^(<[^<>"\\r\\n]+>|"[^<>"\\r\\n]+"|[^<>"\\r\\n]+)$' },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ strict: false, fix: 'rewrite' }],
  },
  triggers: downcastTriggers(([{ strict }]: readonly [{ strict: boolean }]) => strict),
  create(context) {
    const [{ strict, fix, header }] = context.options;
    const keepsIdiom = fix === 'extend-cast';
    return onDowncast((downcast) => {
      const reason = keepsIdiom && downcast.cast.style === 'extend_cast' ? undefined : judge(downcast, strict);
      if (!reason) return;
      const { definition, wrongObject, base, generated } = downcast;
      context.report({
        node: downcast.mark,
        messageId: reason,
        data: { ...classNamesOf(downcast), base: base.name ?? 'base' },
        help: keepsIdiom
          ? 'use extend_cast, which checks the layout'
          : `reach a member with '(object.*&${definition.name}::member)', or make a method a static function of the object`,
        related: [
          { node: nameSpanOf(definition), message: `'${definition.name}' adds no state to its base` },
          ...(wrongObject ? [{ node: wrongObject.origin, message: 'the object comes from here' }] : []),
          ...(generated ? [{ node: generated.origin, message: 'the macro casts it here' }] : []),
        ],
        ...fixOf(downcast, (plan) => (keepsIdiom ? useExtendCast(plan, downcast, header) : removeCast(plan, downcast))),
      });
    }, strict);
  },
});

function fixOf({ generated, file }: Downcast, write: (plan: Plan) => void): Partial<Report<never>> {
  if (generated) return { fixWithheld: 'the cast is written in a macro that other code may use rightly' };
  const plan = new Plan(file);
  try {
    write(plan);
  } catch (error) {
    if (error instanceof Withheld) return { fixWithheld: error.message };
    throw error;
  }
  const obstacle = located(file.project, gravest(plan.unshown));
  return { ...offer(() => plan.edits, obstacle), ...(plan.goesLast && WAITS_A_PASS) };
}
