import type { Region } from '../syntax/outline.js';
import type { Project } from './project.js';
import type { SourceFile } from './source-file.js';

/**
 * The files whose findings a pass of fixes can alter, given each edited file's earlier text. They are the edited files,
 * those that use an edited macro, and those that define a macro or name a subclass that edited code names.
 */
export function reachOfFixes(project: Project, earlier: ReadonlyMap<string, string>): Set<string> {
  const [edited, named] = [new Set<string>(), new Set<string>()];
  for (const [path, text] of earlier) {
    const now = project.file(path);
    const [before, after] = [piecesOf(now.withText(text)), piecesOf(now)];
    for (const [spelling, macro] of [...before, ...after]) {
      if (before.has(spelling) && after.has(spelling)) continue;
      if (macro) edited.add(macro);
      for (const word of spelling.match(/[A-Za-z_]\w*/g) ?? []) named.add(word);
    }
  }
  const reached = new Set(earlier.keys());
  const reach = (paths: readonly string[]) => {
    for (const path of paths) reached.add(path);
  };
  for (const name of project.withMacrosLeadingTo(edited)) reach(project.pathsWith('mention', name));
  for (const name of named) {
    reach(project.pathsWith(project.has('subclass', name) ? 'mention' : 'macro', name));
    for (const { body } of project.definitionsOf(name)) {
      for (const { kind, text } of body) if (kind === 'word' && project.has('macro', text)) named.add(text);
    }
  }
  return reached;
}

/** The texts of a file's definitions, each with its macro's name, and of its innermost declarations. */
function piecesOf({ definitions, outline, text, tokens: { code } }: SourceFile): Map<string, string | undefined> {
  const pieces = new Map<string, string | undefined>(definitions.map((each) => [each.text, each.name]));
  const add = ({ from, to, children }: Region) => {
    if (children.length > 0) children.forEach(add);
    else if (to > from) pieces.set(withoutDefinitions(text.slice(code.start(from), code.end(to - 1))), undefined);
  };
  add(outline);
  return pieces;
}

function withoutDefinitions(text: string): string {
  return text.replace(/^[ \t]*#[ \t]*define\b(?:.*\\(?:\r\n?|\n))*.*/gm, '');
}
