// What relies on a method of a subclass being a method, and the only one of its name.
import type { Token } from '../../preprocessor/tokens.js';
import { isUnit } from '../../project/units.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { parenthesized } from '../position/statement-expressions.js';
import type { ClassInfo } from '../types/classes.js';
import { typeOf } from '../types/expressions.js';
import { definitionsOfFunction } from '../types/functions.js';
import { enclosingClassOf, ownerOf, resolve } from '../types/lookup.js';
import type { Member } from '../types/members.js';
import { nameOf } from '../types/names.js';
import { accessOn, localHolding } from './accesses.js';
import { isTakenAsBase } from './base-conversions.js';
import { castTo } from './cast.js';
import { downcastAt } from './downcast.js';
import { forwardsToStatic } from './forwarding.js';
import { leafAt, mentionsIn, placeOf, wholeNameOf } from './mentions.js';
import { isKindOf } from './relations.js';
import { isApartFrom } from './same-name.js';
import { usesOfLocal } from './variables.js';

/** Whether a class is defined in a source file that no other includes. */
function isLocalToFile({ file, project }: ClassInfo): boolean {
  return isUnit(file.path) && project.includersOf(file.path).length === 0;
}

/**
 * Whether no expression of a class's type gets out of its own file's casts and methods. One that does may have a method
 * called with no mention of its name here, as by a range `for` or a library's template.
 */
export function isConfined(owner: ClassInfo): boolean {
  return owner.project.memo(judgeConfined, owner);
}

function judgeConfined(owner: ClassInfo): boolean {
  const { file, project, name, members } = owner;
  const staysInside = (node: SyntaxNode, isPointer: boolean) =>
    !!accessOn(node, isPointer) || isTakenAsBase(node, isPointer, owner) === 'yes';
  const isFollowed = (word: SyntaxNode) => {
    const declared = word.parent?.type === 'declaration' ? word.parent.descendantsOfType('type_descriptor')[0] : word;
    const cast = declared && castTo(declared);
    const downcast = cast && downcastAt(cast.node);
    const local = downcast && localHolding(downcast);
    const uses = local ? usesOfLocal(local) : downcast && [downcast.cast.node];
    return !!downcast && !!uses?.every((use) => staysInside(use, downcast.isPointer));
  };
  const isHarmless = (token: Token) => {
    const leaf = leafAt(project, token);
    const word = leaf && wholeNameOf(leaf);
    return (
      !!word &&
      (/^(scope|name|declarator)$/.test(word.field ?? '') ||
        word.parent?.type === 'destructor_name' ||
        isFollowed(word))
    );
  };
  const bodies = members.all
    .filter((each) => each.kind === 'function' && !forwardsToStatic(each))
    .flatMap(definitionsOfFunction);
  return (
    isLocalToFile(owner) &&
    !owner.node.parent?.childForFieldName('declarator') &&
    mentionsIn(file, name).every(isHarmless) &&
    bodies.every(({ node }) => node.descendantsOfType('this').every((self) => staysInside(self, true)))
  );
}

/** The places in a class's own file that may call one of its methods on an object. */
export function callsOfMethod(owner: ClassInfo, methods: readonly Member[]): Token[] {
  const declared = methods.flatMap((each) => [each, ...definitionsOfFunction(each)]);
  const mayCall = (token: Token) => {
    const leaf = leafAt(owner.project, token);
    if (!leaf || owner.file.definitionAt(token.start)) return true;
    const name = wholeNameOf(leaf);
    const object = name.field === 'field' ? name.parent?.firstChild : undefined;
    if (object) {
      const { type } = typeOf(object);
      const referred = type.target ?? type;
      return /^(unknown|dependent)$/.test(referred.kind) || isKindOf(referred, owner.type);
    }
    // In a static function, a call with no object is of the static overload.
    const around = declared.find(({ node }) => node.start <= token.start && token.end <= node.end);
    const isOwn = around && methods.some((each) => each.name === around.name) && methods.some(forwardsToStatic);
    return !isOwn && owner.is(enclosingClassOf(leaf)) && !passesObject(name, methods);
  };
  const isDeclarator = ({ start }: Token) => declared.some(({ nameNode }) => nameNode.start === start);
  return mentionsIn(owner.file, methods[0]?.name ?? '').filter((token) => !isDeclarator(token) && mayCall(token));
}

/** Whether a call takes more arguments than any method of the name, and so is of a static overload. */
function passesObject(name: SyntaxNode, methods: readonly Member[]): boolean {
  const [first] = name.parent?.childForFieldName('arguments')?.namedChildren ?? [];
  const owner = methods[0] && ownerOf(methods[0]);
  return !!first && !!owner && methods.some(forwardsToStatic) && isKindOf(owner.type, typeOf(first).type);
}

/**
 * A place that relies on a method's signature: it takes the address, which an overload would make ambiguous, or declares
 * the method once more, as a friend or a specialisation.
 */
export function signatureUseOf(owner: ClassInfo, methods: readonly Member[]): Token | undefined {
  const { project, file: home } = owner;
  const name = methods[0]?.name ?? '';
  const all = project.pathsWith('mention', name);
  const paths = isLocalToFile(owner)
    ? project.reachedAmong(home, all)
    : all.filter((path) => !isApartFrom(project.entry(path), home));
  const definitions = methods.flatMap(definitionsOfFunction).map(({ nameNode }) => nameNode);
  const reliesOnIt = (token: Token) => {
    if (definitions.some(({ path, start }) => path === token.path && start === token.start)) return false;
    const leaf = leafAt(project, token);
    const whole = leaf && wholeNameOf(leaf);
    if (!whole) return true;
    const isDeclared = whole.field === 'declarator' && nameOf(whole)?.parts.at(-2)?.name === owner.name;
    if (!isDeclared && parenthesized(whole).parent?.type !== 'pointer_expression') return false;
    const { declarations, foreignName } = resolve(whole);
    // `&T::name` in a template may be of any class that gets there.
    if (declarations.length === 0) return isDeclared || (!foreignName && !isConfined(owner));
    return declarations.some((each) => owner.is(ownerOf(each)));
  };
  const mayRely = (token: Token) => {
    const { list, index } = placeOf(project.file(token.path), token);
    return (
      list.text(index - 1) === '::' &&
      (list.text(index + 1) !== '(' || [owner.name, '>'].includes(list.text(index - 2)))
    );
  };
  return paths
    .flatMap((path) => mentionsIn(project.file(path), name))
    .filter(mayRely)
    .find(reliesOnIt);
}
