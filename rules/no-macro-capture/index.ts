import {
  defineRule,
  faultInForce,
  idOf,
  isOversized,
  type MacroDefinition,
  type MacroUse,
  MEMBER,
  mayFollowDeclaration,
  offer,
  parameterAt,
  startsDeclaration,
  traitsAt,
} from '../../core/api.js';
import { freeNamesIn, isDeclaredAt, isUnread, trapOf } from './captures.js';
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
  triggers: { file: (file) => file.mayHold('macro call', 'macro body'), macroUse: (use) => suspectsIn(use).length > 0 },
  create: (context) => ({
    MacroUse(use) {
      const suspects = suspectsIn(use).filter((id) => mayBeCallers(use, id));
      if (suspects.length === 0) return;
      const reported = new Set<string>();
      let from = use.index + 2;
      use.arguments?.forEach((argument, position) => {
        const isSuspect = suspectsIn(use, from, from + argument.length).some((id) => suspects.includes(id));
        from += argument.length + 1;
        if (!isSuspect) return;
        for (const token of freeNamesIn(use, argument, (word) => suspects.includes(idOf(word)))) {
          const local = token.text;
          const trapIn = (definition: MacroDefinition) =>
            trapOf(definition, parameterAt(definition, position) ?? '', local);
          const trap = reported.has(local) ? undefined : faultInForce(use, trapIn)?.fault;
          // With no such name of its own, the caller means the macro's local.
          if (!trap || !((trap.initialisesItself && !isUnread(argument, local)) || isDeclaredAt(use, local))) continue;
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

/** The ids of the words that the macro may declare and that its arguments may hold, themselves or through a macro. */
function suspectsIn(use: MacroUse, from = use.index + 2, to = use.closeIndex): number[] {
  const { file, list } = use;
  if (to <= from || isOversized(use) || (use.enclosing && !mayFollowDeclaration(use))) return [];
  const { declared } = traitsAt(use);
  const suspects: number[] = [];
  for (let at = from; declared.length > 0 && at < to; at++) {
    if (!list.isWord(at)) continue;
    if (MEMBER.has(list.id(at - 1)) || use.enclosing?.parameters?.includes(list.text(at))) continue;
    if (declared.includes(list.id(at))) suspects.push(list.id(at));
    for (const id of traitsAt({ file, list, index: at }).mentioned) if (declared.includes(id)) suspects.push(id);
  }
  return suspects;
}

/** In a replacement list, only a name that comes before the use can be shown to be the caller's. */
function mayBeCallers(use: MacroUse, id: number): boolean {
  const { enclosing, list, index } = use;
  if (!enclosing) return !startsDeclaration(use);
  for (let at = enclosing.bodyRange.from; at < index; at++) if (list.id(at) === id) return true;
  return false;
}
