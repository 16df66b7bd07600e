// The members of the standard classes that are commonly derived from, whose headers no project holds.
import type { Project } from '../../project/project.js';
import type { Answer } from '../answer.js';
import { STANDARD_MEMBERS } from '../known-names.js';
import { declarationsAt, type Site, sitesOf } from '../types/sites.js';
import { standardNameOf } from '../types/standard-library.js';
import type { Type } from '../types/type.js';

type Kind = (typeof STANDARD_MEMBERS)[number]['kind'];

function lists(kind: Kind, type: Type, name?: string): boolean {
  const own = standardNameOf(type) ?? '';
  return STANDARD_MEMBERS.some((row) => row.kind === kind && row.classes.has(own) && (!name || row.members.has(name)));
}

/** How a member of a standard class can be reached from outside. A name that starts with `_` is one library's own. */
export function standardAccessOf(type: Type, name: string): 'public' | 'protected' | 'unreachable' {
  if (name.startsWith('_') || lists('unreachable', type, name)) return 'unreachable';
  return lists('protected', type, name) ? 'protected' : 'public';
}

export function isStandardVirtual(type: Type, name: string): boolean {
  return lists('virtual', type, name);
}

export function hasStandardMember(type: Type, name: string): Answer {
  if ((['public', 'protected', 'unreachable'] as const).some((kind) => lists(kind, type, name))) return 'yes';
  return lists('public', type) ? 'no' : 'unknown';
}

/** Whether only a standard adaptor such as `std::stack` can have a member of a name, as no class of the project does. */
export function isOnlyOfAdaptors(project: Project, name: string): boolean {
  const isField = (site: Site) =>
    site.region.parent?.kind === 'class' && declarationsAt(site).some(({ kind }) => kind !== 'using');
  const isOfAdaptor = lists('protected', { kind: 'class', name: 'std::priority_queue' }, name);
  return isOfAdaptor && !project.filesWith('declaration', name).some((file) => sitesOf(file, name).some(isField));
}
