import {
  basesOf,
  type Candidate,
  type ClassInfo,
  type ClassSite,
  calleesOf,
  candidatesIn,
  classSitesOf,
  type Downcast,
  downcastOf,
  invariantOf,
  isPolymorphic,
  isUnit,
  lastNameOf,
  lineageOf,
  MOST_CLASSES,
  mayBeConstructed,
  plainlyAddsState,
  stateAddedBy,
  stateAddedSince,
} from '../../core/api.js';

export type Reason = 'baseObject' | 'neverConstructed' | 'stateless';

/** Why a cast is reported, if it is. Tokens are asked first, since most casts need no parse. */
export function judge(candidate: Candidate, isStrict: boolean): { downcast: Downcast; reason: Reason } | undefined {
  const { project } = candidate.file;
  const isSuspect = (site: ClassSite) =>
    !project.memo(plainlyAddsState, site) && (isStrict || candidate.mayShowObject || !mayBeConstructed(site));
  const { classes } = candidate;
  const downcast = classes.length >= MOST_CLASSES || classes.some(isSuspect) ? downcastOf(candidate) : undefined;
  const reason = downcast && reasonAgainst(downcast, isStrict);
  return downcast && reason && !isFaultOfMacro(candidate, isStrict) ? { downcast, reason } : undefined;
}

function reasonAgainst(downcast: Downcast, isStrict: boolean): Reason | undefined {
  const { target, definition, wrongObject, candidate } = downcast;
  if (candidate.cast.style === 'extend_cast' && invariantOf(definition)) return undefined;
  if (wrongObject) return stateAddedSince(target, wrongObject.type) ? undefined : 'baseObject';
  const isMade = isConstructible(definition);
  if ((isMade && !isStrict) || !isFromBase(downcast) || stateAddedBy(target)) return undefined;
  if (!isMade) return 'neverConstructed';
  const isRecurring = lineageOf(target)
    .slice(1)
    .some((each) => each.arguments?.some((given) => definition.is(given.definition)));
  return isRecurring ? undefined : 'stateless';
}

export function isConstructible(definition: ClassInfo): boolean {
  const site = classSitesOf(definition.file).get(definition.body.start);
  // A header's class whose constructor does work is meant to be made, if only by the header's users.
  const isForUsers = () => !isUnit(definition.file.path) && !exposesMembers(definition) && !!invariantOf(definition);
  return !site || mayBeConstructed(site) || isForUsers();
}

function exposesMembers({ members, type }: ClassInfo): boolean {
  const inheritsConstructors = (name: string) => basesOf(type).some(({ node }) => lastNameOf(node) === name);
  return (
    members.friends.length > 0 || members.all.some(({ kind, name }) => kind === 'using' && !inheritsConstructors(name))
  );
}

/** An operand of unknown type may be a `void *` context, a handle or raw bytes, unless the cast or the class says not. */
function isFromBase({ relation, definition, base, isPointer, candidate, operand, operandNode }: Downcast): boolean {
  if (relation !== 'unknown') return relation !== 'unrelated';
  if (exposesMembers(definition)) return true;
  if (isPointer && operand.type.kind === 'foreign') return false;
  if (isPolymorphic(base) === 'yes') return true;
  const { style } = candidate.cast;
  if (style === 'reinterpret_cast' || style === 'c-style') return false;
  return (
    !isPointer ||
    operand.type.kind === 'pointer' ||
    operandNode.type !== 'call_expression' ||
    calleesOf(operandNode).length > 0
  );
}

/** A cast that is wrong whatever the macro is given is reported once, in the macro. */
function isFaultOfMacro({ origin, file }: Candidate, isStrict: boolean): boolean {
  const written = origin && candidatesIn(file.project.file(origin.path));
  return !!written?.some(
    (each) => each.enclosing && each.cast.list.start(each.cast.from) === origin?.start && judge(each, isStrict),
  );
}
