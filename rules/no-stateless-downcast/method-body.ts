// Rewrites the body of a method so that it works on a parameter instead of `this`.
import {
  accessAt,
  accessOn,
  type ClassInfo,
  type Declaration,
  fileOf,
  isAnyAlwaysCompiled,
  isConstMethod,
  isMisread,
  isNullTest,
  isTakenAsBase,
  type MemberAccess,
  macroUsesObject,
  meaningInMethod,
  nameOf,
  overloadsAddressOf,
  parenthesized,
  type SyntaxNode,
  signatureOf,
  staysMemberInMacros,
  tokensWithin,
} from '../../core/api.js';
import { rewriteAccess } from './accesses.js';
import { checkMacrosAround } from './in-macros.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointerWithin, type Route, routeOf } from './routes.js';

const NAMES = /^((qualified_|type_)?identifier|template_function)$/;

/** The kinds of node that mean the same in a static function, once their names have been rewritten. */
const PLAIN_NODES = new Set(
  `compound_statement expression_statement return_statement if_statement else_clause condition_clause init_statement
  while_statement do_statement for_statement for_range_loop switch_statement case_statement break_statement
  continue_statement try_statement catch_clause throw_statement
  declaration init_declarator pointer_declarator reference_declarator array_declarator function_declarator
  structured_binding_declarator parameter_list parameter_declaration storage_class_specifier type_qualifier noexcept
  primitive_type sized_type_specifier placeholder_type_specifier auto template_type template_argument_list
  type_descriptor abstract_pointer_declarator abstract_reference_declarator abstract_function_declarator
  dependent_type trailing_return_type
  call_expression argument_list field_expression subscript_expression subscript_argument_list pointer_expression
  unary_expression update_expression binary_expression assignment_expression conditional_expression comma_expression
  parenthesized_expression cast_expression sizeof_expression new_expression new_declarator delete_expression
  compound_literal_expression initializer_list lambda_expression lambda_capture_specifier lambda_default_capture
  number_literal char_literal string_literal raw_string_literal concatenated_string true false null`.split(/\s+/),
);

/** Rewrites one definition. It collects the routes through other methods, which must be converted too. */
export class BodyRewrite {
  readonly needed: Route[] = [];
  /** The places that use the object. */
  readonly uses: SyntaxNode[] = [];
  /** Whether the body would do the same with a `const` object. */
  onlyReads = true;
  /** Where the words start that some tree shows. */
  private readonly seen = new Set<number>();

  constructor(
    private readonly plan: Plan,
    private readonly owner: ClassInfo,
    private readonly method: Declaration,
    private readonly self: string,
  ) {
    const { node, nameNode, declarator, name } = method;
    const { end: from } = signatureOf(declarator)?.childForFieldName('parameters') ?? nameNode;
    // Each choice of `#if` branches in the body has a tree of its own.
    for (const each of fileOf(node).nodesAt(nameNode)) {
      const definition = each.closest('function_definition') ?? node;
      this.noteLeaves(definition);
      this.visit(definition, from);
    }
    const words = tokensWithin(plan.project, node).filter(({ kind, start }) => kind === 'word' && start >= from);
    const hidden = words.find(({ start }) => !this.seen.has(start));
    if (hidden) plan.doubts(`the fix cannot tell what '${hidden.text}' does in '${name}'`, hidden);
    const [first] = this.uses;
    if (first && !isAnyAlwaysCompiled(this.uses, node))
      plan.doubts(`some builds may leave the object of '${name}' unused, which draws a warning`, first);
  }

  private noteLeaves(node: SyntaxNode): void {
    if (node.childCount === 0 && node.text) this.seen.add(node.start);
    for (const child of node.children) this.noteLeaves(child);
  }

  private visit(node: SyntaxNode, from: number): void {
    if (node.end <= from || node.type.endsWith('_literal')) return;
    const access = node.type === 'this' && accessOn(node, true);
    if (access) this.rewrite(access);
    else if (node.type === 'this') this.visitThis(node);
    else if (node.childCount === 0 && this.plan.project.definitionsOf(node.text).length > 0) this.checkMacro(node);
    else if (node.start >= from && NAMES.test(node.type)) this.visitName(node);
    else {
      if (node.type === 'lambda_default_capture' && node.text === '=')
        this.refuse('has a lambda that captures by copy, which would copy the object');
      if (node.type === 'field_declaration_list') this.refuse('defines a class');
      if (node.start >= from && !PLAIN_NODES.has(node.type)) {
        const kind = node.type.replaceAll('_', ' ');
        this.plan.doubts(`'${this.method.name}' holds code that the fix does not follow: ${kind}`, node);
      }
      for (const child of node.namedChildren) {
        if (child.field === 'field') this.visitArguments(child);
        else this.visit(child, from);
      }
    }
  }

  private visitArguments(name: SyntaxNode): void {
    for (const part of nameOf(name)?.parts ?? []) if (part.arguments) this.visit(part.arguments, 0);
  }

  private visitThis(node: SyntaxNode): void {
    const { plan, self, owner } = this;
    const { parent } = node;
    const isCapture = parent?.type === 'lambda_capture_specifier';
    if (
      isCapture &&
      (node.previousSibling?.type === '*' || parent.descendantsOfType('lambda_default_capture').length > 0)
    )
      this.refuse("captures 'this' in a way that the fix cannot follow");
    const asBase = isNullTest(node) ? 'no' : isTakenAsBase(node, true, owner);
    if (asBase === 'no') this.refuse("needs 'this' as the subclass");
    if (asBase === 'unknown')
      plan.doubts(`'${this.method.name}' hands on 'this', which may be needed as a '${owner.name}'`, node);
    this.uses.push(node);
    this.onlyReads = false;
    checkMacrosAround(plan, node);
    if (parent?.type === 'pointer_expression' && parent.firstChild?.type === '*') {
      const grouped = parenthesized(parent);
      plan.replace(grouped.field === 'argument' ? grouped : parent, self);
      return;
    }
    if (!isCapture && overloadsAddressOf(owner)) this.refuse("uses 'this', and its class overloads '&'");
    plan.replace(node, `&${self}`);
  }

  private visitName(node: SyntaxNode): void {
    this.visitArguments(node);
    if (node.field === 'type' && isMisread(node)) this.refuse('has a statement that reads like a declaration');
    const isDeclared =
      node.field === 'declarator' || /^(reference|structured_binding)_declarator$/.test(node.parent?.type ?? '');
    if (isDeclared || !node.text) return;
    const meaning = meaningInMethod(node, this.owner);
    if (meaning === 'unknown')
      this.plan.doubtsType(`'${node.text}' is not shown to be independent of the object`, node);
    if (meaning === 'function name') this.plan.doubts(`the text of '${node.text}' would change`, node);
    const access = meaning === 'member' || meaning === 'likely member' ? accessAt(node) : undefined;
    if (!access) return;
    if (staysMemberInMacros(node) !== 'yes') this.plan.doubts(`a macro may take '${node.text}' for a bare name`, node);
    this.rewrite(access);
  }

  private checkMacro(name: SyntaxNode): void {
    const answer = macroUsesObject(name, this.owner, this.self);
    if (answer === 'yes') this.refuse(`uses the object through the macro '${name.text}'`);
    if (answer === 'unknown') this.plan.doubts(`the macro '${name.text}' may use the object`, name);
  }

  private rewrite(access: MemberAccess): void {
    const { plan, owner, self } = this;
    if (access.qualifier?.text === owner.name) this.refuse(`names '${access.name}' through the subclass`);
    const route = routeOf(plan, { ...owner.type, isConst: isConstMethod(this.method) }, access);
    if (route.kind === 'method' || route.kind === 'forwarder') this.needed.push(route);
    if (route.kind === 'pointer') checkPointerWithin(owner, access.name);
    if (route.kind !== 'static') this.uses.push(access.node);
    this.onlyReads &&= route.onlyReads;
    const isInside = route.kind === 'method' || access.node === access.member;
    rewriteAccess(plan, access, route, { selecting: `${self}.`, argument: self }, owner.name, isInside);
  }

  private refuse(what: string): never {
    throw new Withheld(`'${this.method.name}' ${what}`);
  }
}
