import type { Token } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import type { MacroUse } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { Snippet } from '../../syntax/snippet.js';
import { isCPath } from '../../syntax/view-tokens.js';
import { LIMITS } from '../limits.js';
import { isEvaluated } from '../position/evaluated.js';
import { basesOf, type ClassInfo } from '../types/classes.js';
import { typeOfDescriptor } from '../types/declared-types.js';
import { typeOf, typeOfTokens, type Value } from '../types/expressions.js';
import { fileOf, lastNameOf } from '../types/names.js';
import { type Type, UNKNOWN } from '../types/type.js';
import { CAST_NODES, type Cast, castAt } from './cast.js';
import { copiesOf, usesAround } from './macro-arguments.js';
import { objectBehind, type ShownObject } from './objects.js';
import { isOtherRelative, isSameClass, type Relation, relationOf } from './relations.js';
import { isShownSound } from './sound-casts.js';

/** Where a cast stands that a macro's use expands to. */
interface Generated {
  readonly use: MacroUse;
  /** The cast's first token, in the macro that holds it. */
  readonly origin: Token;
  /** Whether the macro tests something first, which may be the object's tag. */
  readonly isGuarded: boolean;
}

/** An evaluated cast to a pointer or a reference to a subclass. Its operand is typed only when that is asked for. */
export class Downcast {
  private typed: Value | undefined;

  constructor(
    readonly cast: Cast,
    /** With the qualifiers that the cast gives it. */
    readonly target: Type,
    readonly definition: ClassInfo,
    readonly isPointer: boolean,
    readonly generated: Generated | undefined,
  ) {}

  get file(): SourceFile {
    return fileOf(this.cast.node);
  }

  /** What a finding marks: the subclass's name, or that of the macro whose expansion holds the cast. */
  get mark(): Span {
    return this.generated?.use ?? this.cast.typeName ?? this.cast.type;
  }

  /** The macro in whose replacement list it stands. */
  get enclosing(): MacroDefinition | undefined {
    return this.file.definitionAt(this.cast.node.start);
  }

  /** The target's first direct base. */
  get base(): Type {
    return basesOf(this.target)[0]?.type ?? UNKNOWN;
  }

  get operand(): Value {
    this.typed ??= valueOfOperand(this.cast.operand, this.enclosing);
    return this.typed;
  }

  /** What the operand is declared to refer or point to. */
  get source(): Type {
    return this.isPointer ? (this.operand.type.target ?? UNKNOWN) : this.operand.type;
  }

  get relation(): Relation {
    const isAddress = /^(pointer|array|unknown|dependent|foreign)$/.test(this.operand.type.kind);
    if (this.isPointer && !isAddress) return 'unrelated';
    const relation = relationOf(this.source, this.target);
    return relation === 'sibling' && this.cast.style === 'static_cast' ? 'unrelated' : relation;
  }

  /** The object, when it is shown to be of an ancestor or a sibling and so no object of the target. */
  get wrongObject(): ShownObject | undefined {
    const shown = this.generated?.isGuarded ? undefined : objectBehind(this.cast.operand, this.isPointer);
    if (!shown || !isOtherRelative(shown.type, this.target)) return undefined;
    // Between siblings, a `static_cast` builds only if it calls a conversion.
    const converts = this.cast.style === 'static_cast' && relationOf(this.source, this.target) === 'sibling';
    return converts ? undefined : shown;
  }
}

/** The names of the target and of the object's own class, with their namespaces where they would look the same. */
export function classNamesOf({ definition, wrongObject }: Downcast): { target: string; actual: string } {
  const { name = '', definition: own } = wrongObject?.type ?? UNKNOWN;
  if (name !== definition.name) return { target: definition.name, actual: name };
  return { target: [...definition.namespaces, name].join('::'), actual: [...(own?.namespaces ?? []), name].join('::') };
}

/**
 * A rule's handlers for each downcast of a file: in its code, in its macros, and in what its uses of macros expand to.
 * As with `downcastTriggers`, those that are plainly sound may be left out unless they are wanted.
 */
export function onDowncast(handle: (downcast: Downcast) => void, wantsSound = false) {
  const isWanted = (cast: Cast | undefined) => !!cast && (wantsSound || !isShownSound(cast));
  const visit = (node: SyntaxNode) => {
    const downcast = isWanted(castAt(node)) && downcastAt(node);
    if (downcast) handle(downcast);
  };
  const visitUse = (use: MacroUse) => {
    for (const { cast, generated } of use.file.project.memoBriefly(castsGeneratedBy, use)) {
      const downcast = isWanted(cast) && downcastOf(cast, generated);
      if (downcast) handle(downcast);
    }
  };
  return { ...Object.fromEntries(CAST_NODES.map((type) => [type, visit])), MacroUse: visitUse };
}

/** The downcast that a node of a file or of a replacement list is. */
export function downcastAt(node: SyntaxNode): Downcast | undefined {
  const cast = castAt(node);
  return cast && fileOf(node).project.memo(writtenDowncast, node);
}

function writtenDowncast(node: SyntaxNode): Downcast | undefined {
  const downcast = downcastOf(castAt(node));
  const use = downcast && usesAround(fileOf(node).project, node).at(-1);
  // A macro may drop its argument, only stringify it, or only ask for its size.
  const isDropped = use && copiesOf(node, use)?.every((copy) => isEvaluated(copy) === 'no');
  return isDropped ? undefined : downcast;
}

/** The same cast where its macro spells it out, if it is a downcast whatever the macro is given. */
export function downcastInMacro({ generated, file }: Downcast): Downcast | undefined {
  if (!generated) return undefined;
  const { origin } = generated;
  let node = file.project.file(origin.path).nodesAt(origin)[0] ?? null;
  while (node?.start === origin.start && !castAt(node)) node = node.parent;
  return node?.start === origin.start ? downcastAt(node) : undefined;
}

function castsGeneratedBy(use: MacroUse): { cast: Cast; generated: Generated }[] {
  const tokens = use.arguments && !use.directive && !isCPath(use.path) ? use.expand() : undefined;
  if (!tokens) return [];
  const expansion = new Snippet(use.file, tokens, { expanded: true });
  const { root } = expansion;
  const tests = root
    .descendantsOfType(['if', 'switch', '?', '&&', '||'])
    .filter((test) => expansion.tokensOf(test)[0]?.origin);
  return root.descendantsOfType(CAST_NODES).flatMap((node) => {
    const cast = castAt(node);
    const first = cast && expansion.tokensOf(node)[0];
    // A macro in an argument is a use of its own.
    const origin = first?.start === use.start ? first.origin?.token : undefined;
    const isGuarded = tests.some((test) => test.precedes(node));
    return cast && origin ? [{ cast, generated: { use, origin, isGuarded } }] : [];
  });
}

function downcastOf(cast: Cast | undefined, generated?: Generated): Downcast | undefined {
  if (!cast || cast.style === 'const_cast' || cast.style === 'dynamic_cast' || isCPath(cast.node.path))
    return undefined;
  const { project } = fileOf(cast.node);
  const name = lastNameOf(cast.typeName) ?? '';
  if (!(['subclass', 'alias', 'macro'] as const).some((role) => project.has(role, name))) return undefined;
  if (/^(null|\w+_literal)$/.test(cast.operand.type) || isEvaluated(cast.node) === 'no') return undefined;
  const written = typeOfDescriptor(cast.type);
  const isPointer = written.kind === 'pointer' && !written.reference;
  const target = isPointer ? written.target : written.reference && written;
  const hasBase = target?.definition?.node.children.some(({ type }) => type === 'base_class_clause');
  return target?.definition && hasBase
    ? new Downcast(cast, target, target.definition, isPointer, generated)
    : undefined;
}

/** A macro's parameter has the type that the arguments of all its uses agree on. */
function valueOfOperand(node: SyntaxNode, enclosing: MacroDefinition | undefined): Value {
  const own = typeOf(node);
  const parameters = enclosing?.parameters ?? [];
  if (!enclosing || own.type.kind !== 'unknown' || !node.tokens.some(({ text }) => parameters.includes(text)))
    return own;
  if (enclosing.uses.length > LIMITS.macros) return own;
  const values = enclosing.uses.map((use) => {
    const given = use.argumentsFor(enclosing);
    const place = { path: use.path, start: use.start, end: use.start + 1 };
    const tokens = node.tokens.flatMap((token): Token[] => {
      const argument = given?.[parameters.indexOf(token.text)];
      const around = (text: string): Token => ({ ...token, ...place, text, kind: 'punctuator' });
      return argument ? [around('('), ...argument, around(')')] : [{ ...token, ...place }];
    });
    return given ? typeOfTokens(enclosing.file.project, tokens) : own;
  });
  const [first] = values;
  if (!first) return own;
  const referred = ({ type }: Value) => type.target ?? type;
  const isAlike = (value: Value) =>
    value.type.kind === first.type.kind &&
    (isSameClass(referred(value), referred(first)) || referred(value).kind === 'void');
  if (!values.every(isAlike)) return own;
  return values.find((value) => referred(value).isConst || value.category !== first.category) ?? first;
}
