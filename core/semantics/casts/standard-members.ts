// The members of the standard classes that are commonly derived from, whose headers no project holds.
import type { Answer } from '../answer.js';
import { STANDARD_MEMBERS } from '../known-names.js';
import { standardNameOf, type Type } from '../types/index.js';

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
