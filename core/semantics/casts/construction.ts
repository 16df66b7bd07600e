// Whether anything makes an object of a class. The answer is no only if every mention of the class is harmless.
import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { FileEntry } from '../../project/source-file.js';
import { isUnit } from '../../project/units.js';
import type { Answer } from '../answer.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { pastedPieceOf } from '../macros/pasting.js';
import { type ClassInfo, classAt } from '../types/classes.js';
import { type Declaration, isLocal, isSameDeclaration } from '../types/declarations.js';
import { fileOf } from '../types/names.js';
import { type ClassUse, meaningOfMention } from './class-mentions.js';
import { copiesOf, usesAround, wordsPastedIn } from './macro-arguments.js';
import { leafAt, mentionsIn, placeOf } from './mentions.js';
import { isMadeOutside } from './outside.js';
import { isApartFrom, mayName } from './same-name.js';
import { scopeOfLocal } from './variables.js';

/** Whether code in the project, or out of its sight, constructs a class or one derived from it. */
export function isConstructed(definition: ClassInfo): Answer {
  const { project, body, name } = definition;
  const key = `${body.path} ${body.start} ${definition.node.start} ${name}`;
  return project.memory.recall(
    searchConstruction,
    key,
    () => searchConstruction(definition, project),
    undefined,
    'small',
  );
}

function searchConstruction(start: ClassInfo, project: Project): Answer {
  if (!start.declaration) return 'unknown';
  /** The class, its aliases, and the classes derived from it. */
  const names = [start.declaration];
  for (const named of names) {
    const paths = pathsThatMaySee(named);
    if (names.length > LIMITS.depth || paths.length > LIMITS.files) return 'unknown';
    for (const word of likeliestFirst(project, paths, named)) {
      for (const found of meaningsAt(project, word, named, start)) {
        if (found === 'yes' || found === 'unknown') return found;
        if (found !== 'no' && !names.some((each) => isSameDeclaration(each, found))) names.push(found);
      }
    }
  }
  const classes = names.filter(({ kind }) => kind === 'class');
  const isOpen = (each: Declaration) => isMadeOutside(classAt(each.node)) || mayBePasted(each);
  return classes.some(isOpen) ? 'unknown' : 'no';
}

/** Whether `##` builds a class's name in a file that sees the class, or in a list of rows that such a file includes. */
function mayBePasted({ name, node }: Declaration): boolean {
  const home = fileOf(node);
  const { project } = home;
  if (!pastedPieceOf(project, name)) return false;
  const seeing = new Set([home.path]);
  for (const path of seeing) for (const includer of project.includersOf(path)) seeing.add(includer);
  const included = [...seeing].flatMap(
    (path) => project.factsOf(path)?.includes.flatMap((each) => project.resolveInclude(path, each)) ?? [],
  );
  const paths = [...new Set([...seeing, ...included])];
  return (
    paths.length > LIMITS.files ||
    paths.some((path) => project.memo(wordsPastedIn, project.file(path))?.has(name) ?? true)
  );
}

function pathsThatMaySee(named: Declaration): string[] {
  const home = fileOf(named.node);
  const { project } = home;
  if (isLocal(named) && !home.definitionAt(named.node.start)) return [home.path];
  const all = project.pathsWith('mention', named.name).filter((path) => path !== home.path);
  // A template in a header may name what only its includer declares.
  if (isUnit(home.path) && project.includersOf(home.path).length === 0)
    return [home.path, ...project.reachedAmong(home, all)];
  const rivals = project.pathsWith('class', named.name).filter((path) => path !== home.path);
  const seesOnlyRival = (file: FileEntry) =>
    !project.reaches(file, home) &&
    (isUnit(file.path) || !project.reaches(home, file)) &&
    project.reachedAmong(file, rivals).length > 0;
  const namespace = named.kind === 'class' ? classAt(named.node).namespaces.at(-1) : undefined;
  const cannotName = (file: FileEntry) => !!namespace && isApartFrom(file, home) && !file.mayMention(namespace);
  const isElsewhere = (file: FileEntry) => cannotName(file) || (rivals.length > 0 && seesOnlyRival(file));
  return [home.path, ...(named.kind === 'class' ? all.filter((path) => !isElsewhere(project.entry(path))) : all)];
}

/**
 * Most classes are constructed, and one parse shows it. So a mention before `*`, `&` or `::` is read last, and in each
 * file the shortest declaration first.
 */
function* likeliestFirst(project: Project, paths: readonly string[], named: Declaration): Generator<Token> {
  const scope = isLocal(named) && !fileOf(named.node).definitionAt(named.node.start) ? scopeOfLocal(named) : undefined;
  const later: Token[] = [];
  for (const path of paths) {
    const file = project.file(path);
    const isInScope = ({ start }: Token) =>
      !scope || (scope.start <= start && start < scope.end) || file.definitionAt(start);
    const cost = ({ start }: Token) => file.regionAt(start).to - file.regionAt(start).from;
    const likely: Token[] = [];
    for (const word of mentionsIn(file, named.name).filter(isInScope)) {
      const { list, index } = placeOf(file, word);
      const isOwn = path === named.node.path && word.start >= named.node.start && word.start < named.node.end;
      const isUnlikely =
        /^([*&:]|&&|::)$/.test(list.text(index + 1)) ||
        /^(~|class|struct)$/.test(list.text(index - 1)) ||
        list.text(index - 2) === word.text;
      (list.text(index - 1) !== 'new' && (isOwn || isUnlikely) ? later : likely).push(word);
    }
    yield* likely.sort((a, b) => cost(a) - cost(b));
  }
  yield* later;
}

function meaningsAt(project: Project, word: Token, named: Declaration, start: ClassInfo): ClassUse[] {
  const { list, index } = placeOf(project.file(word.path), word);
  if (list.text(index - 1) === '(' && isKnownAs(list.text(index - 2), 'onlyDeclaresMembers')) return [];
  const use = usesAround(project, word).at(-1);
  const written = leafAt(project, word);
  const copies = use && copiesOf(word, use);
  // Where the expansion has no tree, the argument is read as the file's tree has it.
  const leaves = copies ?? (written ? [written] : undefined);
  if (!leaves) return ['unknown'];
  return leaves.flatMap((leaf) => (mayName(leaf, named, start) ? meaningOfMention(leaf, start) : []));
}
