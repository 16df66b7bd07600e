// How a class that is named only with `*` or `&` may still get an object: by deduction, by conversion, or from outside.

import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import type { Place } from '../macros/nesting.js';
import { parenthesized } from '../position/statement-expressions.js';
import type { ClassInfo } from '../types/classes.js';
import {
  type Declaration,
  declarationsIn,
  hasSpecifier,
  initializerOf,
  isLocal,
  templateOf,
} from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { typeOf } from '../types/expressions.js';
import { arityOf, calleesOf, definitionsOfFunction, parametersOf, parameterTypesOf } from '../types/functions.js';
import { ownerOf, resolveType } from '../types/lookup.js';
import { membersNamed } from '../types/members.js';
import { fileOf, lastNameOf } from '../types/names.js';
import { constructorsOf } from '../types/traits.js';
import { inheritsConstructors } from './additions.js';
import { castAt, castTo } from './cast.js';
import { downcastAt } from './downcast.js';
import { leafAt, mentionsIn, placeOf, wholeNameOf } from './mentions.js';
import { isFromBase } from './operands.js';
import { isDependent, isKindOf } from './relations.js';
import { usesOfLocal } from './variables.js';

/** For a variable, a parameter or a function that is declared as, or to return, a pointer or a reference to a class. */
export function mayGetObject(declared: Declaration, subject: ClassInfo): boolean {
  if (declared.kind === 'alias') return false;
  if (declared.kind === 'function') {
    const isOutside = !initializerOf(declared) && definitionsOfFunction(declared).length === 0;
    return !subject.is(ownerOf(declared))
      ? isOutside || !!usesOf(declared, mayBeMeasured)?.some(isMeasured)
      : isOutside && !declared.name.startsWith('operator');
  }
  const value = initializerOf(declared);
  if (hasSpecifier(declared, 'extern') || (value && bindsTemporary(declared) && mayConvert(value, subject)))
    return true;
  if (declared.node.type === 'for_range_loop') return bindsTemporary(declared) && hasConversion(subject);
  const cast = castAt(value);
  if (cast && !isNull(cast.operand)) {
    return !!(isLocal(declared) ? usesOfLocal(declared) : usesOf(declared, mayBeMeasured))?.some(isMeasured);
  }
  const uses = isLocal(declared) ? usesOfLocal(declared) : usesOf(declared, (place) => !isFollowed(place));
  return !uses || uses.some((use) => isMeasured(use) || isDeducedFrom(use)) || isFilledByCall(declared, uses);
}

/** For a parameter, named or not: whether a call may make its argument, or a template may deduce its class. */
export function mayBeGivenObject(parameter: SyntaxNode, subject: ClassInfo): boolean {
  const holder = parameter.closest([
    'declaration',
    'field_declaration',
    'function_definition',
    'lambda_expression',
    'catch_clause',
  ]);
  if (!holder || holder.type === 'lambda_expression' || holder.type === 'catch_clause')
    return holder?.type !== 'catch_clause';
  const owner = declarationsIn(holder).find(
    (each) => each.kind === 'function' && parametersOf(each).includes(parameter),
  );
  if (owner && subject.is(ownerOf(owner)) && (owner.name === subject.name || owner.name === 'operator=')) return false;
  const position = owner ? parametersOf(owner).indexOf(parameter) : -1;
  const type = owner && parameterTypesOf(owner)[position];
  const takesTemporary = type?.reference === 'rvalue' || (!!type?.reference && !!type.isConst);
  // Operators, constructors and pointers to functions are called with no mention of a name.
  if (!owner || !/^\w+$/.test(owner.name) || !owner.node.childForFieldName('type')) return hasConversion(subject);
  const mayMakeOne = (use: SyntaxNode) => {
    const callee = use.field === 'field' && use.parent ? use.parent : use;
    if (callee.field !== 'function') return !!callee.closest('argument_list');
    const argument = callee.parent?.lastChild?.namedChildren[position];
    return takesTemporary && !!argument && mayConvert(argument, subject);
  };
  const isCalled = ({ list, index }: Place) => list.text(index + 1) === '(';
  return usesOf(owner, (place) => takesTemporary || !isCalled(place))?.some(mayMakeOne) ?? true;
}

/** For `Sub *` or `Sub &` in a cast or as a template's argument. */
export function mayYieldObject(descriptor: SyntaxNode): boolean {
  if (descriptor.closest('decltype')) return true;
  const cast = castTo(descriptor);
  if (cast) {
    if (cast.style === 'dynamic_cast' || cast.style === 'const_cast') return false;
    // `make((Sub *)nullptr)` passes only a type.
    if (isNull(cast.operand)) return isMeasured(cast.node) || isDeducedFrom(cast.node);
    // What comes from raw memory or from a handle may be an object that was made out of sight.
    const downcast = downcastAt(cast.node);
    return !!downcast && !isFromBase(downcast) && !isKindOf(downcast.source, downcast.target);
  }
  const template = descriptor.parent?.type === 'template_argument_list' ? descriptor.parent.parent : null;
  if (!template?.firstChild?.text) return false;
  if (template.type !== 'template_type' || template.field === 'scope') return true;
  const { foreignName } = resolveType(wholeNameOf(template));
  const isContainer = isKnownAs(foreignName, 'sequence', 'map', 'otherContainer', 'wrapper');
  return !foreignName || (foreignName.startsWith('std::') && !isContainer);
}

/** For `Sub::method`: a template that is given its address can deduce the class. */
export function passesMethod(name: SyntaxNode, subject: ClassInfo): boolean {
  const isAddress = name.parent?.type === 'pointer_expression';
  const isOwn = membersNamed(subject, lastNameOf(name) ?? '').some(
    (each) => each.kind === 'function' && !hasSpecifier(each, 'static'),
  );
  return isAddress && isOwn && !!name.parent && parenthesized(name.parent).parent?.type === 'argument_list';
}

/**
 * The mentions of a name outside its declarations, in the files that see one. Absent if there are too many to read.
 * Only those that `mayMatter` are parsed.
 */
function usesOf({ name, node, kind }: Declaration, mayMatter: (place: Place) => boolean): SyntaxNode[] | undefined {
  const home = fileOf(node);
  const { project } = home;
  const paths = project.pathsWith('mention', name);
  if (paths.length > LIMITS.files) return undefined;
  const files = paths.filter((path) => project.reaches(project.entry(path), home)).map((path) => project.file(path));
  const mentions = files.flatMap((file) => mentionsIn(file, name));
  const words = mentions.filter((word) => mayMatter(placeOf(project.file(word.path), word)));
  if ((kind === 'function' ? mentions : words).length > LIMITS.macros) return undefined;
  const leaves = words.map((word) => leafAt(project, word));
  return leaves.every((leaf) => !!leaf)
    ? leaves.map(wholeNameOf).filter(({ field }) => field !== 'declarator')
    : undefined;
}

/** `p->member` and `p = value` tell nothing of what `p` points to, so they need no parse. */
function isFollowed({ list, index }: Place): boolean {
  return /^(->|\.|=|[=!]=)$/.test(list.text(index + 1));
}

function mayBeMeasured({ list, index }: Place): boolean {
  for (let at = index - 1; at >= 0 && !/^[;{}]$/.test(list.text(at)); at--) {
    if (/^(sizeof|decltype)$|typeof/.test(list.text(at))) return true;
  }
  return false;
}

/** The expression that a use is the pointer or the object of, after any `object.`, `()`, `*` and `&`. */
function wholeOperand(use: SyntaxNode): SyntaxNode {
  const node = parenthesized(use);
  const isPart = node.field === 'field' || node.field === 'function' || node.parent?.type === 'pointer_expression';
  return isPart && node.parent ? wholeOperand(node.parent) : node;
}

/** `decltype(*p)` names the class, and `malloc(sizeof *p)` makes room for it. */
function isMeasured(use: SyntaxNode): boolean {
  return /^(decltype|sizeof_expression)$/.test(wholeOperand(use).parent?.type ?? '');
}

function isDeducedFrom(use: SyntaxNode): boolean {
  const argument = wholeOperand(use);
  const call = argument.parent?.type === 'argument_list' ? argument.parent.parent : null;
  const position = argument.parent?.namedChildren.indexOf(argument) ?? -1;
  const deduces = (callee: Declaration) => {
    const type = parameterTypesOf(callee)[position] ?? parameterTypesOf(callee).at(-1);
    return (
      !type ||
      isDependent(type.target?.target ?? type.target ?? type) ||
      (type.kind === 'unknown' && !!templateOf(callee))
    );
  };
  const isCopied =
    argument.parent?.type === 'init_declarator' &&
    argument.firstChild?.type === '*' &&
    argument.parent.firstChild?.type === 'identifier';
  return (
    isCopied || (call?.type === 'call_expression' && calleesOf(call).some(deduces)) || call?.type === 'new_expression'
  );
}

/** `Sub *out; create(out);` lets a library hand one out, and so does `create(&out)` for a pointer of any kind. */
function isFilledByCall(pointer: Declaration, uses: readonly SyntaxNode[]): boolean {
  const isArgument = (use: SyntaxNode | undefined) => !!use && wholeOperand(use).parent?.type === 'argument_list';
  if (typeOfDeclaration(pointer).kind !== 'pointer') return false;
  if (uses.some((use) => isArgument(use) && wholeOperand(use).firstChild?.type === '&')) return true;
  const value = initializerOf(pointer);
  const isEmpty = pointer.kind === 'variable' && (!value || isNull(castAt(value)?.operand ?? value));
  return isEmpty && isLocal(pointer) && isArgument(uses[0]);
}

function isNull({ type }: SyntaxNode): boolean {
  return type === 'null' || type === 'number_literal';
}

function bindsTemporary(declared: Declaration): boolean {
  const { reference, isConst } = typeOfDeclaration(declared);
  return reference === 'rvalue' || (!!reference && !!isConst);
}

/** Whether binding a reference to a value may make an object of the class. */
function mayConvert(value: SyntaxNode, subject: ClassInfo): boolean {
  const isList = /^(initializer|argument)_list$/.test(value.type);
  const sole = isList && value.namedChildCount === 1 ? value.firstNamedChild : value;
  if (sole && isKindOf(typeOf(sole).type, subject.type)) return false;
  return isList || hasConversion(subject);
}

function hasConversion(subject: ClassInfo): boolean {
  const converts = (each: Declaration) =>
    !hasSpecifier(each, 'explicit') &&
    arityOf(each).least <= 1 &&
    arityOf(each).most >= 1 &&
    !subject.is(parameterTypesOf(each)[0]?.definition);
  return inheritsConstructors(subject) || constructorsOf(subject).some(converts);
}
