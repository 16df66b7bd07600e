// A cast whose result is held in a local: the local becomes one of the base, and each use is rewritten.
import {
  calleesOf,
  type Declaration,
  type Downcast,
  declarationsIn,
  indexesWithin,
  isLocal,
  isSameDeclaration,
  layersOf,
  lookup,
  macroUsing,
  parameterTypesOf,
  type SyntaxNode,
  spanOf,
  type TokenList,
  typeOfDeclaration,
} from '../../core/api.js';
import { type Access, accessOn } from './accesses.js';
import { baseName, type Operand } from './operand.js';
import { type Plan, Withheld } from './plan.js';

/** The local pointer or reference that the cast initialises, if that is all it does. */
export function localHolding({ candidate, isPointer }: Downcast): Declaration | undefined {
  const { file, cast } = candidate;
  const { list } = cast;
  const isList = /^[({]$/.test(list.text(cast.from - 1)) && list.partner(cast.from - 1) === cast.to;
  if (!isList && (list.text(cast.from - 1) !== '=' || !/^[;)]$/.test(list.text(cast.to)))) return undefined;
  const name = spanOf(list, { from: cast.from - 2, to: cast.from - 1 });
  const declaration = file.nodesAt(name)[0]?.closest('declaration');
  const [local, ...others] = declaration ? declarationsIn(declaration) : [];
  if (!local || others.length > 0 || local.nameNode.start !== name.start || !isLocal(local) || declaration?.hasError)
    return undefined;
  const isReference = layersOf(local.declarator).some(({ type }) => type === 'reference_declarator');
  return isPointer !== isReference ? local : undefined;
}

/** The member accesses on a local. Any other use must work as well with a pointer or a reference to the base. */
export function accessesOf(local: Declaration, downcast: Downcast): Access[] {
  const { file, cast } = downcast.candidate;
  const { list } = cast;
  const { parent } = local.node;
  const scope = /^(compound_statement|snippet)$/.test(parent?.type ?? '')
    ? parent
    : local.node.closest(['if_statement', 'while_statement', 'for_statement', 'compound_statement']);
  if (!scope || scope.type === 'snippet') throw new Withheld(`'${local.name}' outlives the macro that declares it`);
  const accesses: Access[] = [];
  const range = { from: cast.to, to: list.indexAt(scope.end) };
  const macro = macroUsing(file.project, list, range, local.name);
  if (macro) throw new Withheld(`the macro '${macro}' uses '${local.name}'`);
  for (const i of indexesWithin(list, range, local.name)) {
    const [node] = file.nodesAt(spanOf(list, { from: i, to: i + 1 }));
    if (/^(\.|->|::)$/.test(list.text(i - 1)) || (node && isShadowed(local, node))) continue;
    const access = accessOn(file, list, { from: i, to: i + 1 });
    if (access) accesses.push(access);
    else if (!suitsBase(list, i, node, downcast)) throw new Withheld(`the result escapes through '${local.name}'`);
  }
  return accesses;
}

function isShadowed(local: Declaration, node: SyntaxNode): boolean {
  if (node.field === 'declarator' || node.parent?.type === 'reference_declarator') return true;
  const { declarations } = lookup(local.name, node);
  return (
    declarations.length > 0 &&
    declarations.every(
      (each) => isLocal(each) && !isSameDeclaration(each, local) && each.nameNode.start > local.nameNode.start,
    )
  );
}

function suitsBase(
  list: TokenList,
  index: number,
  node: SyntaxNode | undefined,
  { definition, isPointer }: Downcast,
): boolean {
  const around = list
    .slice(index - 3, index + 3)
    .map(({ text }, at) => (at === 3 ? '@' : text))
    .join(' ');
  if (/\( void \) @|(Q_UNUSED|UNUSED) \( @ \)/.test(around) || node?.parent?.type === 'lambda_capture_specifier')
    return true;
  if (
    isPointer &&
    /! @|@ [!=]= (nullptr|NULL|0)|(if|while|assert) \( @ \)|[^=] @ (&&|\|\||\?)|= @ (&&|\|\||\?)|(&&|\|\|) @ [);]/.test(
      around,
    )
  )
    return true;
  const argument = node?.parent?.type === 'pointer_expression' ? node.parent : node;
  const call = argument?.parent?.type === 'argument_list' ? argument.parent.parent : null;
  const [callee, ...overloads] = call ? calleesOf(call) : [];
  const type = callee && parameterTypesOf(callee)[argument?.parent?.namedChildren.indexOf(argument) ?? -1];
  const referred = type?.target ?? type;
  return overloads.length === 0 && referred?.kind === 'class' && !definition.is(referred.definition);
}

/** Whether the local is `const` whatever it is given. */
export function declaresConst(local: Declaration): boolean {
  const isIndirect = layersOf(local.declarator).length > 1;
  const type = typeOfDeclaration(local);
  return isIndirect && !!(type.target ?? type).isConst;
}

/** Replaces the cast by the operand, and the subclass in the local's type by the base or `auto`. */
export function retypeLocal(plan: Plan, local: Declaration, downcast: Downcast, operand: Operand): void {
  const { cast } = downcast.candidate;
  const { list } = cast;
  const specifier = local.node.childForFieldName('type') as SyntaxNode;
  const isAuto = specifier.text === 'auto';
  const isIndirect = layersOf(local.declarator).length > 1;
  const declared = typeOfDeclaration(local);
  if (!isAuto && (!isIndirect || !downcast.definition.is((declared.target ?? declared).definition))) {
    throw new Withheld(`the type of '${local.name}' is not written as a pointer or a reference to the subclass`);
  }
  if (
    !isAuto &&
    specifier.text !== plan.textOf(list, cast.className) &&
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
  const range = { from: list.indexAt(specifier.start), to: list.indexAt(specifier.end) };
  plan.replace(list, range, `${needsConst ? 'const ' : ''}${base ?? 'auto'}`);
  if (needsConst && !isIndirect) plan.insert(list.path, local.nameNode.start, '*');
  plan.replace(list, cast, operand.whole);
}
