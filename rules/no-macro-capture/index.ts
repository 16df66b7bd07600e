import {
  capturingLocalOf,
  defineRule,
  faultInForce,
  freeNamesIn,
  isDeclaredAt,
  type MacroDefinition,
  mayCapture,
  offer,
  parameterAt,
  startsDeclaration,
} from '../../core/api.js';
import { renamingOf } from './rename.js';

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Forbid passing a variable to a macro that declares a local of the same name',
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
  triggers: { file: (file) => file.mayHold('macro call', 'macro body'), macroUse: mayCapture },
  create: (context) => ({
    MacroUse(use) {
      if (startsDeclaration(use)) return;
      const reported = new Set<string>();
      use.arguments?.forEach((argument, position) => {
        for (const { token, isRead } of freeNamesIn(use, argument)) {
          const local = token.text;
          const capturingIn = (definition: MacroDefinition) =>
            capturingLocalOf(definition, parameterAt(definition, position) ?? '', local);
          const found = reported.has(local) ? undefined : faultInForce(use, capturingIn)?.fault;
          // With no such name of its own, the caller means the macro's local.
          if (!found || !((found.initialisesItself && !use.enclosing && isRead()) || isDeclaredAt(use, local)))
            continue;
          reported.add(local);
          const { edit, obstacle } = renamingOf(found.owner, local);
          context.report({
            node: token,
            messageId: 'captured',
            data: { name: use.name, local },
            help: `rename the local in '${found.owner.name}'`,
            related: [{ node: found.declared, message: `'${found.owner.name}' declares '${local}' here` }],
            repairs: [{ node: token, message: `'${local}' now means the caller's variable` }],
            ...offer(() => edit, obstacle),
          });
        }
      });
    },
  }),
});
