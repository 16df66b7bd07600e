import {
  type Downcast,
  downcastInMacro,
  invariantOf,
  isConstructed,
  isFromBase,
  lineageOf,
  stateAddedBy,
  stateAddedSince,
} from '../../core/api.js';

export type Reason = 'baseObject' | 'neverConstructed' | 'stateless';

/** Why a cast is reported, if it is. One that is wrong whatever its macro is given is reported once, in the macro. */
export function judge(downcast: Downcast, isStrict: boolean): Reason | undefined {
  const reason = reasonAgainst(downcast, isStrict);
  const written = reason && downcastInMacro(downcast);
  return written && reasonAgainst(written, isStrict) ? undefined : reason;
}

function reasonAgainst(downcast: Downcast, isStrict: boolean): Reason | undefined {
  const { target, definition, wrongObject, cast } = downcast;
  if (cast.style === 'extend_cast' && invariantOf(definition)) return undefined;
  if (wrongObject) return stateAddedSince(target, wrongObject.type) ? undefined : 'baseObject';
  if (!isFromBase(downcast)) return undefined;
  const isNeverMade = isConstructed(definition) === 'no';
  if ((!isNeverMade && !isStrict) || stateAddedBy(target)) return undefined;
  if (isNeverMade) return 'neverConstructed';
  const isRecurring = lineageOf(target)
    .slice(1)
    .some((each) => each.arguments?.some((given) => definition.is(given.definition)));
  return isRecurring ? undefined : 'stateless';
}
