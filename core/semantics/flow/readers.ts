// Whether any code that a build keeps can see a change.
import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { Span } from '../../source/span.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { isKnownAs } from '../known-names.js';
import { LIMITS } from '../limits.js';
import { bracketsAround, type Place } from '../macros/nesting.js';
import { functionAround, loopsAround } from '../position/enclosing.js';
import { type Declaration, declarationNamedBy, declarationsIn, isSameDeclaration } from '../types/declarations.js';
import { membersNamedBy } from '../types/expressions.js';
import { resolve } from '../types/lookup.js';
import { fileOf } from '../types/names.js';
import type { Effect } from './actions.js';
import { libraryNameOf } from './calls.js';
import { type Drop, isBuiltWith } from './drops.js';
import { hasEffect } from './effects.js';
import { operationOf } from './resources.js';
import { isAutomatic, isReference } from './storage.js';

/** Who reads a variable at one of its mentions. `offered` is a getter that nothing in the project calls. */
type Reader = 'kept' | 'dropped' | 'offered' | 'none';

/**
 * Whether the builds that drop an effect have other code that reads what it changes. That is false for a counter
 * that only assertions read, and for a local that nothing reads again. It is true of a stream and of the system.
 */
export function isMissedWithout(effect: Effect, drop: Drop): boolean {
  const { node, cause, target } = effect;
  const build = new DroppingBuild(node, drop);
  const { project } = build;
  const variable = target?.variable;
  if ((cause !== node && !build.compiles(cause)) || (variable && !build.compiles(variable.nameNode))) return false;
  if (variable && target.pointers === 0 && isAutomatic(variable) && !isReference(variable))
    return (
      !functionAround(node) || laterMentionsOf(variable.name, node).some((each) => build.readerAt(each) === 'kept')
    );
  // A list of arguments ends with its function, so only a later `va_arg` there can miss a step.
  const taker = cause === node ? libraryNameOf(node) : undefined;
  if (taker && isKnownAs(taker, 'takesNextArgument') && functionAround(node))
    return laterMentionsOf(taker, node).some((each) => build.readerAt(each) === 'kept');
  const fields = changedFieldsOf(effect);
  if (fields.length > 0 && !fields.some(({ nameNode }) => build.compiles(nameNode))) return false;
  const name = fields[0]?.name ?? sharedNameOf(effect);
  if (!name || project.pathsWith('mention', name).length > LIMITS.files) return true;
  const readers = new Set<Reader>();
  for (const mention of project.mentionsOf(name)) {
    if (fields.length > 0 && build.namesOtherThan(fields, mention)) continue;
    if (readers.add(build.readerThroughCallsAt(mention)).has('kept')) return true;
  }
  // A getter may be there for a library's users, unless assertions show what the variable is for.
  return readers.has('offered') && !readers.has('dropped');
}

/** The builds that do not evaluate `lost`. */
class DroppingBuild {
  readonly project: Project;

  constructor(
    private readonly lost: SyntaxNode,
    private readonly drop: Drop,
  ) {
    this.project = fileOf(lost).project;
  }

  compiles({ path, start }: Span): boolean {
    return isBuiltWith({ file: this.project.file(path), start }, this.drop);
  }

  readerAt(mention: Token): Reader {
    if (covers(this.lost, mention)) return 'none';
    const node = this.nodeAt(mention);
    if (node && (declarationNamedBy(node) || isOnlyWritten(node))) return 'none';
    const isDropped = isInDroppedCode(placeOf(this.project, mention), this.drop) || (node && this.guardsDropped(node));
    return isDropped || !this.compiles(mention) ? 'dropped' : 'kept';
  }

  /** The same, but a function that only dropped code calls is dropped code too. */
  readerThroughCallsAt(mention: Token): Reader {
    const reader = this.readerAt(mention);
    const node = reader === 'kept' ? this.nodeAt(mention) : undefined;
    const owner = node && functionAround(node);
    const name = owner && declarationsIn(owner)[0]?.name;
    if (!name || name === 'main' || !this.project.has('mention', name)) return reader;
    if (this.project.pathsWith('mention', name).length > LIMITS.files) return reader;
    const calls = this.project.mentionsOf(name).filter((each) => !covers(owner, each));
    if (calls.some((each) => this.readerAt(each) === 'kept')) return 'kept';
    if (calls.some((each) => this.readerAt(each) === 'dropped')) return 'dropped';
    if (calls.some((each) => covers(this.lost, each))) return 'none';
    return owner.childForFieldName('body')?.firstNamedChild?.type === 'return_statement' ? 'offered' : 'kept';
  }

  namesOtherThan(fields: readonly Declaration[], mention: Token): boolean {
    const node = this.nodeAt(mention);
    const named = node ? declarationsNamedBy(node.field === 'field' ? (node.parent ?? node) : node) : [];
    return named.length > 0 && !named.some((each) => fields.some((field) => isSameDeclaration(each, field)));
  }

  private nodeAt(mention: Token): SyntaxNode | undefined {
    return this.project.file(mention.path).nodesAt(mention)[0];
  }

  /** The `n` of `if (n < 8) TRACE(n++);` */
  private guardsDropped(node: SyntaxNode): boolean {
    const test = node.closest('if_statement');
    const body = test?.childForFieldName('consequence');
    if (!test || !body || !node.precedes(body) || test.childForFieldName('alternative')) return false;
    const statements = body.type === 'compound_statement' ? body.namedChildren : [body];
    const isOneCall = ({ firstNamedChild: call }: SyntaxNode) =>
      call?.type === 'call_expression' && dropsArguments(call.firstChild?.text ?? '', this.drop);
    return statements.every(isOneCall) && hasEffect(test.childForFieldName('condition') ?? test) === 'no';
  }
}

/** Whether a name is set or counted up, and the result is not used: `sum += n;`, `this->sum = 0;`, `: sum(0)`. */
function isOnlyWritten(name: SyntaxNode): boolean {
  const written = name.field === 'field' ? name.parent : name;
  const write = written?.parent;
  if (!write || write.firstNamedChild !== written) return false;
  if (write.type === 'field_initializer') return true;
  const statement = write.parent;
  return /^(assignment|update)_expression$/.test(write.type) && statement?.type === 'expression_statement';
}

function declarationsNamedBy(node: SyntaxNode): readonly Declaration[] {
  return node.type === 'field_expression' ? membersNamedBy(node) : resolve(node).declarations;
}

/** The field that an operator changes, as each `#if` branch declares it. */
function changedFieldsOf({ cause }: Effect): Declaration[] {
  const changed = cause.type === 'call_expression' ? null : cause.firstNamedChild;
  return changed ? declarationsNamedBy(changed).filter(({ kind }) => kind === 'field') : [];
}

/** The field or the global that an effect changes, or the function that gives access to it. */
function sharedNameOf({ cause, target }: Effect): string | undefined {
  const changed = cause.type === 'call_expression' ? null : cause.firstNamedChild;
  if (changed?.type === 'field_expression') return changed.lastChild?.text;
  if (target?.base.type === 'call_expression') return operationOf(target.base);
  return target?.variable && target.pointers === 0 && !isAutomatic(target.variable) ? target.variable.name : undefined;
}

/** Those in its function after a node, or anywhere in a loop around it. */
function laterMentionsOf(name: string, node: SyntaxNode): Token[] {
  const start = loopsAround(node).at(-1)?.start ?? node.end;
  const end = functionAround(node)?.end ?? start;
  return fileOf(node)
    .tokens.code.within({ path: node.path, start, end })
    .filter(({ text }) => text === name);
}

function covers(node: SyntaxNode, { path, start }: Token): boolean {
  return path === node.path && node.start <= start && start < node.end;
}

function placeOf(project: Project, { path, start }: Token): Place {
  const file = project.file(path);
  const list = file.tokens.directiveAt(start) ? file.tokens.directiveTokens : file.tokens.code;
  return { file, list, index: list.indexAt(start) };
}

/** In an assertion or the macro that drops, or in `(void)name`, which is only there to quiet a compiler. */
function isInDroppedCode(place: Place, drop: Drop): boolean {
  const { list, index } = place;
  return (
    (list.text(index - 2) === 'void' && list.text(index - 1) === ')') ||
    bracketsAround(place).some((open) => dropsArguments(list.text(open - 1), drop))
  );
}

function dropsArguments(name: string, { definitions }: Drop): boolean {
  return isKnownAs(name, 'assertsInDebug') || definitions.some((each) => each.name === name);
}
