// A cast whose result is held in a local: the local becomes one of the base, and each use is rewritten.
import {
  accessOn,
  type Declaration,
  type Downcast,
  isLocal,
  isNullTest,
  isTakenAsBase,
  layersOf,
  lookup,
  type MemberAccess,
  macroSupplying,
  type SyntaxNode,
  scopeOfLocal,
  typeOfDeclaration,
  usesOfLocal,
} from '../../core/api.js';
import type { Operand } from './operand.js';
import { type Plan, Withheld } from './plan.js';
import { baseName } from './type-names.js';

/** The member accesses on a local. Any other use must work as well with a pointer or a reference to the base. */
export function accessesOf(local: Declaration, { definition, isPointer, file }: Downcast) {
  const { name } = local;
  const scope = scopeOfLocal(local);
  if (!scope || scope.type === 'snippet') throw new Withheld(`'${name}' outlives the macro that declares it`);
  const macro = macroSupplying(file.project, name, scope);
  if (macro) throw new Withheld(`the macro '${macro}' uses '${name}'`);
  const uses = usesOfLocal(local);
  const wholes = uses?.filter((use) => !accessOn(use, isPointer));
  if (!uses || wholes?.some((use) => isTakenAsBase(use, isPointer, definition) !== 'yes'))
    throw new Withheld(`the result escapes through '${name}'`);
  const accesses: MemberAccess[] = uses.flatMap((use) => accessOn(use, isPointer) ?? []);
  return { accesses, isUsedWhole: !!wholes?.some((use) => !isNullTest(use)) };
}

/** Whether the local is `const` whatever it is given. */
export function declaresConst(local: Declaration): boolean {
  const isIndirect = layersOf(local.declarator).length > 1;
  const type = typeOfDeclaration(local);
  return isIndirect && !!(type.target ?? type).isConst;
}

/** Replaces the cast by the operand, and the subclass in the local's type by the base or `auto`. */
export function retypeLocal(plan: Plan, local: Declaration, downcast: Downcast, operand: Operand): void {
  const { cast } = downcast;
  const specifier = local.node.childForFieldName('type') as SyntaxNode;
  const isAuto = specifier.text === 'auto';
  const isIndirect = layersOf(local.declarator).length > 1;
  const declared = typeOfDeclaration(local);
  if (!isAuto && (!isIndirect || !downcast.definition.is((declared.target ?? declared).definition))) {
    throw new Withheld(`the type of '${local.name}' is not written as a pointer or a reference to the subclass`);
  }
  if (
    !isAuto &&
    specifier.text !== cast.typeName?.text &&
    lookup(specifier.text, specifier).declarations.some(isLocal)
  ) {
    throw new Withheld(`the alias '${specifier.text}' would be left unused`);
  }
  const saysConst =
    isIndirect && local.node.children.some(({ type, text }) => type === 'type_qualifier' && text === 'const');
  const needsConst =
    (declared.target ?? declared).isConst && !saysConst && (!isAuto || !(downcast.source.isConst || operand.isCast));
  if (needsConst && !isIndirect && local.node.children.some(({ type }) => type === 'type_qualifier')) {
    throw new Withheld(`'${local.name}' would lose the 'const' that the cast adds`);
  }
  const base = !isAuto && (downcast.relation === 'base' || operand.isCast) ? baseName(downcast) : undefined;
  plan.replace(specifier, `${needsConst ? 'const ' : ''}${base ?? 'auto'}`);
  if (needsConst && !isIndirect) plan.insert(specifier.path, local.nameNode.start, '*');
  plan.replace(cast.node, operand.whole);
}
