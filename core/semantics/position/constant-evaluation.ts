import type { Token } from '../../preprocessor/tokens.js';
import type { Project } from '../../project/project.js';
import type { SyntaxNode } from '../../syntax/node.js';
import { type Answer, answerOf, anyOf } from '../answer.js';
import { LIMITS } from '../limits.js';
import { bodiesOf } from '../macros/expansion.js';
import { type Declaration, declarationsIn, hasSpecifier, initializerOf, isLocal } from '../types/declarations.js';
import { typeOfDeclaration } from '../types/declared-types.js';
import { resolve } from '../types/lookup.js';
import { fileOf } from '../types/names.js';
import { type Step, stepsOutFrom } from '../types/scopes.js';
import { evaluatedIn } from './evaluated.js';

const SPECIFIERS = ['constexpr', 'consteval', 'constinit'];

/** The nodes that need a constant, each with the field that must be one, or with `true` if all of it must. */
const NEEDS_CONSTANT: Readonly<Record<string, string | true>> = {
  static_assert_declaration: true,
  template_argument_list: true,
  template_parameter_list: true,
  requires_clause: true,
  concept_definition: true,
  bitfield_clause: true,
  alignas_qualifier: true,
  noexcept: true,
  explicit_function_specifier: true,
  enumerator: 'value',
  case_statement: 'value',
  array_declarator: 'size',
  abstract_array_declarator: 'size',
};

/**
 * Whether a compiler may be asked to evaluate a node: it lies where a constant is needed, in a `constexpr` function, or
 * in a lambda that such code calls. In a replacement list the answer may depend on the use, and is then unknown.
 */
export function isConstantEvaluated(node: SyntaxNode): Answer {
  return constantAt(node, new Set());
}

/**
 * Whether a build may depend on a node's value: it lies where a constant is needed, or in a constant or a `constexpr`
 * function that such code names.
 */
export function isNeededWhileCompiling(node: SyntaxNode): Answer {
  const followed = new Set<string>();
  const answerAt = (step: Step): Answer[] => {
    if (needsConstant(step)) return ['yes'];
    const { node: holder } = step;
    const isConstant =
      holder.type === 'function_definition'
        ? isDeclaredConstant(holder) !== 'no'
        : /^(field_)?declaration$/.test(holder.type);
    const declared = isConstant && isInFileTree(holder) ? declarationsIn(holder) : [];
    return declared.map((each) => isReadAsConstant(each, followed));
  };
  return anyOf([...stepsOutFrom(node)].flatMap(answerAt));
}

/** Whether a compiler may know an expression's value: it reads no variable that can change, and calls only `constexpr` code. */
export function mayBeConstant(expression: SyntaxNode, depth = 0): boolean {
  return evaluatedIn(expression).every((node) => {
    if (node.type === 'this') return false;
    if (!/^(qualified_)?identifier$/.test(node.type) || node.parent?.type === 'qualified_identifier') return true;
    const [declaration] = resolve(node).declarations;
    if (!declaration) return node.type !== 'identifier' || /^[A-Z_]/.test(node.text);
    if (declaration.kind === 'function') return isDeclaredConstant(declaration.node) !== 'no';
    if (declaration.kind === 'parameter') return declaration.node.parent?.type === 'template_parameter_list';
    if (declaration.kind !== 'variable') return declaration.kind !== 'field' && declaration.kind !== 'binding';
    const value = initializerOf(declaration);
    return (
      !!typeOfDeclaration(declaration).isConst && (!value || depth > LIMITS.calls || mayBeConstant(value, depth + 1))
    );
  });
}

/** `followed` holds the variables whose readers have been asked about already. */
function constantAt(start: SyntaxNode, followed: Set<string>): Answer {
  const answers: Answer[] = [];
  let isInLambda = false;
  for (const step of stepsOutFrom(start)) {
    const { node, child } = step;
    if (needsConstant(step)) return 'yes';
    if (node.isError || (node.type === 'translation_unit' && child?.type.endsWith('_statement'))) break;
    if (node.type === 'translation_unit') return anyOf(answers);
    if (node.type === 'function_definition') return anyOf([...answers, isDeclaredConstant(node)]);
    // Braces narrow only a constant, which a lambda's result may be.
    const isComputed = /^(call|binary|unary|conditional|parenthesized)_expression$/.test(child?.type ?? '');
    if (node.type === 'initializer_list' && isComputed && (isInLambda || followed.size > 0)) answers.push('unknown');
    if (node.type === 'lambda_expression') {
      isInLambda = true;
      answers.push(isDeclaredConstant(node));
    } else if (node.type === 'declaration' || node.type === 'field_declaration') {
      answers.push(isDeclaredConstant(node));
      // A lambda is `constexpr` without saying so, and so is a `const` integer. Only their readers show that it matters.
      if (isInLambda || followed.size > 0) {
        answers.push(...declarationsIn(node).map((variable) => isReadAsConstant(variable, followed)));
      }
    }
  }
  return anyOf([...answers, 'unknown']);
}

function needsConstant({ node, child }: Step): boolean {
  if (node.type === 'if_statement') return child?.field === 'condition' && node.child(1)?.type === 'constexpr';
  const part = NEEDS_CONSTANT[node.type];
  return part === true || (!!part && child?.field === part);
}

function isReadAsConstant(variable: Declaration, followed: Set<string>): Answer {
  const { name, nameNode, node } = variable;
  const key = `${nameNode.path}:${nameNode.start}`;
  const mayBeConstant =
    node.childForFieldName('type')?.text === 'auto' ||
    hasSpecifier(variable, 'const') ||
    isDeclaredConstant(node) !== 'no';
  if (!mayBeConstant || followed.has(key)) return 'no';
  if (followed.add(key).size > LIMITS.depth) return 'unknown';
  const readers = readersOf(variable);
  if (!readers) return 'unknown';
  return anyOf(readers.map((each) => (each.text === name ? constantAt(each, followed) : 'unknown')));
}

/** The other places that spell a variable's name and may see it. Absent when there are too many. */
function readersOf(variable: Declaration): SyntaxNode[] | undefined {
  const { name, nameNode, node } = variable;
  const file = fileOf(node);
  const { project } = file;
  const scope = isLocal(variable) ? node.parent?.tokens : undefined;
  const mentions = (scope?.filter(({ text }) => text === name) ?? project.mentionsOf(name)).filter(
    ({ path, start }) => (path !== file.path || start !== nameNode.start) && project.reaches(project.file(path), file),
  );
  return mentions.length > LIMITS.steps ? undefined : mentions.flatMap((each) => project.file(each.path).nodesAt(each));
}

/** Whether a function, a lambda or a variable is declared `constexpr`, also by way of a macro. */
function isDeclaredConstant(node: SyntaxNode): Answer {
  return fileOf(node).project.memo(readSpecifiers, node);
}

function readSpecifiers(node: SyntaxNode, project: Project): Answer {
  return anyOf(
    headOf(node).map(({ kind, text }) => {
      if (kind !== 'word' || SPECIFIERS.includes(text)) return answerOf(kind === 'word');
      if (project.has('macro', text)) return project.memo(expandsToSpecifier, text);
      // Another library's macro, such as Qt's `Q_DECL_CONSTEXPR`.
      return /CONSTE(XPR|VAL)/.test(text) ? 'unknown' : 'no';
    }),
  );
}

/** The tokens before its body or its value. The view blanks specifier macros, so some lie before the node starts. */
function headOf(node: SyntaxNode): Token[] {
  const value = node.childForFieldName('declarator')?.childForFieldName('value');
  const rest = node.childForFieldName('body') ?? value ?? node.childForFieldName('default_value');
  const tokens = node.tokens;
  const own = tokens.slice(0, tokens.length - (rest?.tokens.length ?? 0) - (rest?.nextSibling ? 1 : 0));
  const { parent, path, start } = node;
  if (node.type === 'lambda_expression' || !parent) return own;
  const from = node.previousSibling?.end ?? (parent.type === 'translation_unit' ? undefined : parent.start);
  const file = fileOf(node);
  if (!isInFileTree(node)) return own;
  const { code } = file.tokens;
  const first = Math.max(from ?? 0, code.start(file.regionAt(start).from));
  return [...code.within({ path, start: first, end: start }), ...own];
}

function isInFileTree(node: SyntaxNode): boolean {
  return !!node.closest('translation_unit');
}

/** Only the end of an expansion counts, since a macro such as `TEST` declares other things before the function. */
function expandsToSpecifier(name: string, project: Project): Answer {
  return anyOf(
    project.definitionsOf(name).flatMap((definition) =>
      bodiesOf(definition).variants.map(({ tokens }): Answer => {
        const last = tokens.slice(tokens.findLastIndex(({ text }) => text === ';' || text === '}') + 1);
        if (last.some(({ text }) => SPECIFIERS.includes(text))) return 'yes';
        return last.some(({ text }) => /CONSTE(XPR|VAL)/.test(text)) ? 'unknown' : 'no';
      }),
    ),
  );
}
