import type { Token } from '../../core/preprocessor/tokens.js';
import type { SourceFile } from '../../core/project/source-file.js';
import { afterName, isInCode, listAt } from '../analysis/casts/spelling.js';
import {
  type ClassInfo,
  type Declaration,
  enclosingClassOf,
  isUnit,
  lineageOf,
  type Type,
  typeOf,
} from '../analysis/types/index.js';
import { type Plan, Withheld } from './plan.js';

const MOST_FILES = 200;
const MOST_PARSED = 60;

/** The places that may call a method of a class as a method, in the order of the project. Nothing if there are too many. */
export function callersOf(plan: Plan, owner: ClassInfo, declarations: readonly Declaration[]): Token[] | undefined {
  const { project, file: home } = owner;
  const { name } = declarations[0] as Declaration;
  const isConfined = isNamedOnlyAsScope(plan, owner);
  const all = project.pathsWith('mention', isConfined ? owner.name : name);
  const paths = all.filter((path) => {
    // A template in a header may call the method of a class that only its includer defines.
    if (isUnit(home.path)) return path === home.path || project.reachedAmong(home, [path]).length > 0;
    return !isUnit(path) || project.reaches(project.file(path), home);
  });
  if (paths.length > MOST_FILES) return undefined;
  const mentions = paths.flatMap((path) => {
    const { code, directiveTokens } = project.file(path).tokens;
    const found = [code, directiveTokens].flatMap((list) =>
      list.indexesOf(name).map((index) => list.at(index) as Token),
    );
    return found.sort((a, b) => a.start - b.start);
  });
  const others = mentions.filter(
    ({ path, start }) => !declarations.some(({ nameNode }) => nameNode.path === path && nameNode.start === start),
  );
  const near = isConfined ? others.filter((token) => isInMember(token, owner)) : others;
  return near.length > MOST_PARSED
    ? undefined
    : near.filter((token) => !plan.covers(token) && mayCall(project.file(token.path), token, owner, isConfined));
}

/** Whether the fix leaves no expression of the class's type outside it, however common the method's name is. */
function isNamedOnlyAsScope(plan: Plan, owner: ClassInfo): boolean {
  const { project, name, declaration } = owner;
  if (project.pathsWith('mention', name).length > MOST_FILES) return false;
  return project.mentionsOf(name).every((token) => {
    const list = listAt(project.file(token.path), token.start);
    const after = afterName(list, list.indexAt(token.start));
    const isHead = token.path === declaration?.nameNode.path && token.start === declaration.nameNode.start;
    return isHead || plan.covers(token) || list.text(after) === '::';
  });
}

/** In the class, in a function whose head names it, or right after its name. */
function isInMember({ path, start }: Token, { project, body, name }: ClassInfo): boolean {
  const file = project.file(path);
  const { code } = file.tokens;
  const { from, open } = file.regionAt(start);
  if (path === body.path && body.start < start && start < body.end) return true;
  const isQualified = code.text(code.indexAt(start) - 1) === '::';
  return isQualified || !!file.definitionAt(start) || code.slice(from, open).some(({ text }) => text === name);
}

function mayCall(file: SourceFile, token: Token, owner: ClassInfo, isConfined: boolean): boolean {
  const list = listAt(file, token.start);
  const index = list.indexAt(token.start);
  const before = list.text(index - (list.text(index - 1) === 'template' ? 2 : 1));
  const isOwn = (type: Type) => lineageOf(type).some(({ definition }) => owner.is(definition));
  if (before === '::') {
    const isNamed = list.text(index - 2) === owner.name || list.text(index - 2) === '>';
    const after = afterName(list, index);
    const isCalled = list.text(list.text(after) === ')' ? after + 1 : after) === '(';
    if (isNamed && !isCalled) throw new Withheld(`'${token.text}' is also named without being called`);
  }
  const [node] = file.nodesAt(token);
  if (!node || node.text !== token.text || !isInCode(file, list, index)) return true;
  if (before === '.' || before === '->') {
    const object = node.closest('field_expression')?.childForFieldName('argument');
    const { type } = object ? typeOf(object) : { type: undefined };
    const referred = before === '->' ? type?.target : type;
    if (referred && referred.kind !== 'unknown' && referred.kind !== 'dependent') return isOwn(referred);
    // Where the class is confined, only `this` can give an expression its type.
    return !isConfined || /\bthis\b/.test(node.closest('function_definition')?.text ?? 'this');
  }
  const around = enclosingClassOf(node);
  const passesObject = /^(\*this|self\d*)$/.test(
    node.closest('call_expression')?.childForFieldName('arguments')?.firstNamedChild?.text ?? '',
  );
  return !!around && isOwn(around.type) && !passesObject;
}
