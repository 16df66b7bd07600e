import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SyntaxNode } from '../../syntax/node.js';
import {
  basesOf,
  type ClassInfo,
  expressionOf,
  lineageOf,
  nameOf,
  standardNameOf,
  type Type,
  typeOf,
  typeOfDescriptor,
  typeOfTokens,
  type Value,
} from '../types/index.js';
import { UNKNOWN } from '../types/type.js';
import { isSameClass } from './additions.js';
import type { Candidate } from './candidates.js';
import { objectBehind, type ShownObject } from './objects.js';

/** How the class that the operand is declared to refer to stands to the target. */
export type Relation =
  | 'base'
  /** An ancestor of the direct base. */
  | 'ancestor'
  /** Another subclass of one of the target's ancestors. */
  | 'sibling'
  /** `void`, bytes, a handle, or the target itself: the cast is no downcast. */
  | 'unrelated'
  | 'unknown';

/** A cast to a pointer or a reference to a subclass. */
export interface Downcast {
  readonly candidate: Candidate;
  /** With the qualifiers that the cast gives it. */
  readonly target: Type;
  readonly definition: ClassInfo;
  /** The target's first direct base. */
  readonly base: Type;
  readonly isPointer: boolean;
  /** Names resolve from it as they do at the cast. */
  readonly operandNode: SyntaxNode;
  readonly operand: Value;
  /** What the operand refers or points to. */
  readonly source: Type;
  readonly relation: Relation;
  /** The object, when it is shown to be of an ancestor or a sibling and so no object of the target. */
  readonly wrongObject: ShownObject | undefined;
}

const MOST_USES = 40;
/** The standard classes that derive from one another. */
const STANDARD_FAMILIES = [/buf$/, /stream$|ios(_base)?$/, /exception$|_error$/];

/** Parses and types a candidate. Nothing when its target is not shown to be a subclass. */
export function downcastOf(candidate: Candidate): Downcast | undefined {
  return candidate.file.project.memo(analyse, candidate);
}

function analyse(candidate: Candidate, project: Project): Downcast | undefined {
  const call = expressionOf(project, asNamedCast(candidate));
  const descriptor = nameOf(call?.childForFieldName('function'))?.parts[0]?.arguments?.firstNamedChild;
  const operandNode = call?.childForFieldName('arguments')?.lastNamedChild;
  if (!descriptor || !operandNode) return undefined;
  const written = typeOfDescriptor(descriptor);
  const isPointer = written.kind === 'pointer' && !written.reference;
  const target = isPointer ? written.target : written.reference && written;
  const base = target && basesOf(target)[0]?.type;
  if (!target?.definition || !base) return undefined;

  const operand = valueOfOperand(candidate, operandNode);
  const source = isPointer ? (operand.type.target ?? UNKNOWN) : operand.type;
  const isAddress = !isPointer || /^(pointer|array|unknown|dependent|foreign)$/.test(operand.type.kind);
  const shown = candidate.mayShowObject ? objectBehind(operandNode, isPointer) : undefined;

  const relation = isAddress ? relationOf(source, target) : 'unrelated';
  // Between siblings, a `static_cast` builds only if it calls a conversion.
  if (relation === 'sibling' && candidate.cast.style === 'static_cast') return undefined;
  const wrongObject = shown && isOtherRelative(shown.type, target) ? shown : undefined;
  return {
    candidate,
    target,
    definition: target.definition,
    base,
    isPointer,
    operandNode,
    operand,
    source,
    relation,
    wrongObject,
  };
}

/** Whatever its style, the cast is parsed as a `static_cast`, which has only one reading. */
function asNamedCast({ target, operand, mark, cast }: Candidate): Token[] {
  const made = (text: string): Token => ({
    ...mark,
    text,
    spaced: true,
    kind: /\w/.test(text) ? 'word' : 'punctuator',
  });
  const closing = cast.style !== 'c-style' && cast.list.text(cast.target.to) === '(' ? [] : [made('>')];
  return [made('static_cast'), made('<'), ...target, ...closing, made('('), ...operand, made(')')];
}

/** A macro's parameter has the type that the arguments of all its uses agree on. */
function valueOfOperand({ enclosing, operand, file }: Candidate, node: SyntaxNode): Value {
  const own = typeOf(node);
  const parameters = enclosing?.parameters ?? [];
  if (!enclosing || own.type.kind !== 'unknown' || !operand.some(({ text }) => parameters.includes(text))) return own;
  const values = enclosing.uses.slice(0, MOST_USES + 1).map((use) => {
    const given = use.argumentsFor(enclosing);
    const place = { path: use.path, start: use.start, end: use.start + 1 };
    const tokens = operand.flatMap((token): Token[] => {
      const argument = given?.[parameters.indexOf(token.text)];
      const around = (text: string): Token => ({ ...token, ...place, text, kind: 'punctuator' });
      return argument ? [around('('), ...argument, around(')')] : [{ ...token, ...place }];
    });
    return given ? typeOfTokens(file.project, tokens) : own;
  });
  const [first] = values;
  if (!first || values.length > MOST_USES) return own;
  const referred = ({ type }: Value) => type.target ?? type;
  const isAlike = (value: Value) =>
    value.type.kind === first.type.kind &&
    (isSameClass(referred(value), referred(first)) || referred(value).kind === 'void');
  if (!values.every(isAlike)) return own;
  return values.find((value) => referred(value).isConst || value.category !== first.category) ?? first;
}

/** Whether an object's class is akin to the target, and no class that it is built from could be the target. */
function isOtherRelative(type: Type, target: Type): boolean {
  if (!/^(base|ancestor|sibling)$/.test(relationOf(type, target))) return false;
  const ancestors = lineageOf(target).slice(1);
  return lineageOf(type).every((each) => each.definition || ancestors.some((other) => isSameClass(each, other)));
}

function relationOf(source: Type, target: Type): Relation {
  if (source.kind === 'unknown') return 'unknown';
  if (!/^(class|foreign|dependent)$/.test(source.kind)) return 'unrelated';
  const ancestors = lineageOf(target).slice(1);
  const found = ancestors.findIndex((each) => isSameClass(each, source));
  if (found >= 0) return found === 0 ? 'base' : 'ancestor';
  if (source.kind === 'dependent') return 'unknown';
  const own = lineageOf(source);
  if (own.some(({ definition }) => definition?.is(target.definition))) return 'unrelated';
  if (own.some((each) => ancestors.some((other) => isSameClass(each, other)))) return 'sibling';
  const belongsTo = (family: RegExp) => (type: Type) => family.test(standardNameOf(type) ?? '');
  if (STANDARD_FAMILIES.map(belongsTo).some((belongs) => own.some(belongs) && ancestors.some(belongs)))
    return 'unknown';
  const isOpen = (type: Type) => !type.definition && !standardNameOf(type);
  return ancestors.some(isOpen) && own.some(isOpen) ? 'unknown' : 'unrelated';
}
