// Whether a cast's operand is an object of a class, rather than a `void *` context, a handle or raw bytes.
import { isKnownAs } from '../known-names.js';
import { type ClassInfo, lineageOf } from '../types/classes.js';
import { calleesOf, definitionsOfFunction, functionBodyOf } from '../types/functions.js';
import { standardNameOf } from '../types/standard-library.js';
import { isPolymorphic } from '../types/traits.js';
import { accessAt } from './accesses.js';
import { exposesMembers } from './additions.js';
import type { Downcast } from './downcast.js';
import { meaningInMethod } from './names-in-methods.js';

/** A library's typedef of raw memory. The name only keeps a cast quiet. */
const BYTES = /(char|byte|void|octet|int\d*|\b[us]\d+)(_t)?$/i;

/** Where the operand's type does not tell, the cast's style or the subclass may. */
export function isFromBase({ relation, definition, base, isPointer, cast, operand, source }: Downcast): boolean {
  if (relation !== 'unknown') return relation !== 'unrelated';
  if (exposesMembers(definition)) return true;
  if ((isPointer && operand.type.kind === 'foreign') || (source.kind === 'foreign' && BYTES.test(source.name ?? '')))
    return false;
  const hasVirtuals = lineageOf(base).some(
    (each) => standardNameOf(each) && isKnownAs(each.name, 'streamBuffer', 'stream', 'exception'),
  );
  if (hasVirtuals || isPolymorphic(base) === 'yes' || definition.project.memo(callsUnseenBase, definition)) return true;
  if (cast.style === 'reinterpret_cast' || cast.style === 'c-style') return false;
  const isUnseenCall = cast.operand.type === 'call_expression' && calleesOf(cast.operand).length === 0;
  return !isPointer || operand.type.kind === 'pointer' || !isUnseenCall;
}

/** A base that has methods is no C struct, which is what an overlay on bytes would derive from. */
function callsUnseenBase(definition: ClassInfo): boolean {
  if (lineageOf(definition.type).every((each) => each.definition)) return false;
  const methods = definition.members.all.filter(({ kind }) => kind === 'function');
  const calls = methods
    .flatMap(definitionsOfFunction)
    .flatMap((each) => functionBodyOf(each)?.descendantsOfType('call_expression') ?? []);
  return calls.some(({ firstChild: callee }) => {
    if (!callee || methods.some(({ name }) => name === accessAt(callee)?.name)) return false;
    if (callee.type === 'field_expression') return callee.firstChild?.type === 'this';
    return /^(qualified_)?identifier$/.test(callee.type) && meaningInMethod(callee, definition).endsWith('member');
  });
}
