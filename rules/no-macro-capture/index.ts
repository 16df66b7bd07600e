import { idOf } from '../../core/preprocessor/tokens.js';
import type { MacroDefinition } from '../../core/project/macro-definition.js';
import type { MacroUse } from '../../core/project/macro-use.js';
import { defineRule } from '../../core/runner/rule.js';
import { faultInForce } from '../analysis/macros/in-force.js';
import { macroAt, parameterAt } from '../analysis/macros/nesting.js';
import { offer } from '../analysis/macros/obstacles.js';
import { traitsByName, traitsOf } from '../analysis/macros/traits.js';
import { freeNamesIn, isDeclaredAt, trapOf } from './captures.js';
import { renamingOf } from './rename.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: "Forbid an argument that names one of the macro's own locals",
      details:
        'An argument is pasted into the scope of the locals that the macro declares. Where the caller has a variable ' +
        "of the same name, the argument silently means the macro's instead. Give the local a name that no caller uses.",
      recommended: 'error',
      tags: ['macros', 'correctness'],
      precision: 'very-high',
    },
    messages: { captured: "'{{local}}' here names a local of '{{name}}', which hides the caller's '{{local}}'" },
    fixable: 'code',
  },
  triggers: { macroUse: mayBeCaptured },
  create: (context) => ({
    MacroUse(use) {
      const hinted =
        use.closeIndex < 0 ? [] : use.definitions.map(traitsOf).filter(({ declared }) => declared.size > 0);
      const isHinted = (id: number) => hinted.some(({ declared }) => declared.has(id));
      if (hinted.length === 0 || !mayName(use, isHinted)) return;
      const reported = new Set<string>();
      use.arguments?.forEach((argument, position) => {
        for (const token of freeNamesIn(use, argument, (word) => isHinted(idOf(word)))) {
          const local = token.text;
          const trapIn = (definition: MacroDefinition) =>
            trapOf(definition, parameterAt(definition, position) ?? '', local);
          const trap = reported.has(local) ? undefined : faultInForce(use, trapIn)?.fault;
          // With no such name of its own, the caller means the macro's local.
          if (!trap || !(trap.initialisesItself || isDeclaredAt(use, local))) continue;
          reported.add(local);
          const { edit, obstacle } = renamingOf(trap.owner, local);
          context.report({
            node: token,
            messageId: 'captured',
            data: { name: use.name, local },
            help: `rename the local in '${trap.owner.name}'`,
            related: [{ node: trap.declared, message: `'${trap.owner.name}' declares '${local}' here` }],
            ...offer(() => edit, obstacle),
          });
        }
      });
    },
  }),
});

/** Whether the arguments hold a hinted word, or a macro whose replacement list does. */
function mayName({ file, list, index, closeIndex }: MacroUse, isHinted: (id: number) => boolean): boolean {
  for (let at = index + 2; at < closeIndex; at++) {
    if (!list.isWord(at)) continue;
    if (isHinted(list.id(at))) return true;
    const words = macroAt({ file, list, index: at })?.definitions.flatMap((inner) => [...traitsOf(inner).mentioned]);
    if (words?.some(isHinted)) return true;
  }
  return false;
}

function mayBeCaptured(use: MacroUse): boolean {
  if (use.closeIndex <= use.index + 2) return false;
  const declared = traitsByName(use)?.declared;
  return !declared || (declared.size > 0 && mayName(use, (id) => declared.has(id)));
}
