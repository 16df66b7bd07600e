import type { Token } from '../../core/preprocessor/tokens.js';
import type { SourceFile } from '../../core/project/source-file.js';
import { listAt } from '../analysis/casts/spelling.js';
import {
  type ClassInfo,
  type Declaration,
  enclosingClassOf,
  isUnit,
  lineageOf,
  type Type,
  typeOf,
} from '../analysis/types/index.js';
import { Withheld } from './plan.js';

const MOST_FILES = 200;
const MOST_PARSED = 60;

/** The places that may call a method of a class as a method, in the order of the project. Nothing if there are too many. */
export function callersOf(owner: ClassInfo, declarations: readonly Declaration[]): Token[] | undefined {
  const { project, file: home } = owner;
  const { name } = declarations[0] as Declaration;
  const all = project.pathsWith('mention', name);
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
  return others.length > MOST_PARSED
    ? undefined
    : others.filter((token) => mayCall(project.file(token.path), token, owner));
}

function mayCall(file: SourceFile, token: Token, owner: ClassInfo): boolean {
  const list = listAt(file, token.start);
  const index = list.indexAt(token.start);
  const before = list.text(index - (list.text(index - 1) === 'template' ? 2 : 1));
  const isOwn = (type: Type) => lineageOf(type).some(({ definition }) => owner.is(definition));
  if (before === '::') {
    const isNamed = list.text(index - 2) === owner.name || list.text(index - 2) === '>';
    if (isNamed && list.text(index + 1) !== '(')
      throw new Withheld(`'${token.text}' is also named without being called`);
  }
  const [node] = file.nodesAt(token);
  if (!node || node.text !== token.text || list !== file.tokens.code) return true;
  if (before === '.' || before === '->') {
    const object = node.closest('field_expression')?.childForFieldName('argument');
    const { type } = object ? typeOf(object) : { type: undefined };
    const referred = before === '->' ? type?.target : type;
    return !referred || referred.kind === 'unknown' || referred.kind === 'dependent' || isOwn(referred);
  }
  const around = enclosingClassOf(node);
  const passesObject = /^(\*this|self\d*)$/.test(
    node.closest('call_expression')?.childForFieldName('arguments')?.firstNamedChild?.text ?? '',
  );
  return !!around && isOwn(around.type) && !passesObject;
}
