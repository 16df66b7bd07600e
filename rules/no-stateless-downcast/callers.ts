import {
  afterName,
  type ClassInfo,
  type Declaration,
  enclosingClassOf,
  isInCode,
  isUnit,
  lineageOf,
  listAt,
  type Project,
  type SourceFile,
  type Token,
  type Type,
  typeOf,
} from '../../core/api.js';
import { type Plan, Withheld } from './plan.js';

const MOST_FILES = 200;
const MOST_PARSED = 60;

/** The places that may call a method of a class as a method. Nothing if there are too many. */
export function callersOf(plan: Plan, owner: ClassInfo, declarations: readonly Declaration[]): Token[] | undefined {
  const { project } = owner;
  const { name } = declarations[0] as Declaration;
  const isConfined = isNamedOnlyAsScope(plan, owner);
  const mentions = isConfined ? mentionsInMembers(owner, name) : mentionsInReach(owner, name, declarations.length);
  const others = mentions?.filter(
    ({ path, start }) => !declarations.some(({ nameNode }) => nameNode.path === path && nameNode.start === start),
  );
  if (!others || others.length > MOST_PARSED) return undefined;
  return others.filter((token) => !plan.covers(token) && mayCall(project.file(token.path), token, owner, isConfined));
}

function mentionsOf(name: string, project: Project): Token[] | undefined {
  return project.pathsWith('mention', name).length > MOST_FILES ? undefined : project.mentionsOf(name);
}

/** Whether the fix leaves no expression of the class's type outside it, however common the method's name is. */
function isNamedOnlyAsScope(plan: Plan, { project, name, declaration }: ClassInfo): boolean {
  const isHead = ({ path, start }: Token) =>
    path === declaration?.nameNode.path && start === declaration.nameNode.start;
  return !!project.memo(mentionsAsType, name)?.every((token) => isHead(token) || plan.covers(token));
}

/** The mentions of a class that no `::` follows. */
function mentionsAsType(name: string, project: Project): Token[] | undefined {
  return project.memo(mentionsOf, name)?.filter(({ path, start }) => {
    const list = listAt(project.file(path), start);
    return list.text(afterName(list, list.indexAt(start))) !== '::';
  });
}

/** In the class, in a function whose head names it, right after its name, or in a macro of a file that names it. */
function mentionsInMembers({ project, body, name: className }: ClassInfo, name: string): Token[] {
  const places = project.memo(mentionsOf, className) ?? [];
  const inHeads = places.flatMap(({ path, start }) => {
    const file = project.file(path);
    if (file.tokens.directiveAt(start)) return [];
    const { code } = file.tokens;
    const index = code.indexAt(start);
    const { kind, open, to } = file.regionAt(start);
    return code.slice(index, kind === 'function' && index < open ? to : afterName(code, index) + 3);
  });
  const inMacros = [...new Set(places.map(({ path }) => path))].flatMap((path) => {
    const list = project.file(path).tokens.directiveTokens;
    return list.indexesOf(name).map((index) => list.at(index) as Token);
  });
  const all = [...project.file(body.path).tokens.code.within(body), ...inHeads, ...inMacros];
  return [
    ...new Map(all.filter(({ text }) => text === name).map((each) => [`${each.path} ${each.start}`, each])).values(),
  ];
}

/** In every file that may see the class. Nothing if there are too many. */
function mentionsInReach({ project, file: home }: ClassInfo, name: string, declared: number): Token[] | undefined {
  const paths = project.pathsWith('mention', name).filter((path) => {
    // A template in a header may call the method of a class that only its includer defines.
    if (isUnit(home.path)) return path === home.path || project.reachedAmong(home, [path]).length > 0;
    return !isUnit(path) || project.reaches(project.file(path), home);
  });
  if (paths.length > MOST_FILES) return undefined;
  const mentions: Token[] = [];
  for (const path of paths) {
    const found = project.memo(project.memo(mentionFinder, project.file(path)), name);
    if (mentions.length + found.length > MOST_PARSED + declared) return undefined;
    mentions.push(...found);
  }
  return mentions;
}

function mentionFinder(file: SourceFile): (name: string) => Token[] {
  return (name) =>
    [file.tokens.code, file.tokens.directiveTokens].flatMap((list) =>
      list.indexesOf(name).map((index) => list.at(index) as Token),
    );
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
