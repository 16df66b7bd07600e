// Rewrites the body of a method so that it works on a parameter instead of `this`.
import {
  accessAt,
  accessOn,
  type ClassInfo,
  type Declaration,
  fileOf,
  isConstMethod,
  isTakenAsBase,
  type MemberAccess,
  meaningInMethod,
  nameOf,
  parenthesized,
  type SyntaxNode,
  signatureOf,
  withMacrosExpanded,
} from '../../core/api.js';
import { rewriteAccess } from './accesses.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointerWithin, type Route, routeOf } from './routes.js';

const NAMES = /^((qualified_|type_)?identifier|template_function)$/;

/** Rewrites one definition. It collects the routes through other methods, which must be converted too. */
export class BodyRewrite {
  readonly needed: Route[] = [];
  usesObject = false;

  constructor(
    private readonly plan: Plan,
    private readonly owner: ClassInfo,
    private readonly method: Declaration,
    private readonly self: string,
  ) {
    const { node, nameNode, declarator } = method;
    const head = signatureOf(declarator)?.childForFieldName('parameters') ?? nameNode;
    // Each choice of `#if` branches in the body has a tree of its own.
    for (const name of fileOf(node).nodesAt(nameNode))
      this.visit(name.closest('function_definition') ?? node, head.end);
  }

  private visit(node: SyntaxNode, from: number): void {
    if (node.end <= from) return;
    if (node.type === 'lambda_default_capture' && node.text === '=')
      this.refuse('has a lambda that captures by copy, which would copy the object');
    if (node.type === 'field_declaration_list') this.refuse('defines a class');
    const access = node.type === 'this' && accessOn(node, true);
    if (access) this.rewrite(access);
    else if (node.type === 'this') this.visitThis(node);
    else if (node.childCount === 0 && this.plan.project.definitionsOf(node.text).length > 0) this.checkMacro(node);
    else if (node.start >= from && NAMES.test(node.type)) this.visitName(node);
    else for (const child of node.namedChildren) if (child.field !== 'field') this.visit(child, from);
  }

  private visitThis(node: SyntaxNode): void {
    const { plan, self } = this;
    const isDereferenced = node.previousSibling?.type === '*' && node.parent?.type === 'pointer_expression';
    if (
      node.parent?.type === 'lambda_capture_specifier' &&
      node.parent.namedChildren.concat(node.parent.children).some(({ text }) => text === '*' || text === '&')
    )
      this.refuse("captures 'this' in a way that the fix cannot follow");
    const asBase = isTakenAsBase(node, true, this.owner);
    if (asBase === 'no') this.refuse("needs 'this' as the subclass");
    if (asBase === 'unknown')
      plan.doubts(`'${this.method.name}' hands on 'this', which may be needed as a '${this.owner.name}'`);
    this.usesObject = true;
    const whole = parenthesized(node.parent ?? node);
    if (!isDereferenced) plan.replace(node, `&${self}`);
    else plan.replace(whole.field === 'argument' ? whole : (node.parent ?? node), self);
  }

  private visitName(node: SyntaxNode): void {
    for (const part of nameOf(node)?.parts ?? []) if (part.arguments) this.visit(part.arguments, 0);
    const isDeclared =
      node.field === 'declarator' || /^(reference|structured_binding)_declarator$/.test(node.parent?.type ?? '');
    if (isDeclared || !node.text) return;
    const isPointerToMember = node.type === 'qualified_identifier' && node.previousSibling?.type === '&';
    const meaning = isPointerToMember ? 'other' : meaningInMethod(node, this.owner);
    if (meaning === 'unknown') this.plan.doubts(`'${node.text}' may be a member of the base`);
    const access = meaning === 'member' || meaning === 'likely member' ? accessAt(node) : undefined;
    if (access) this.rewrite(access);
  }

  private checkMacro(name: SyntaxNode): void {
    const use = name.field === 'function' && name.parent ? name.parent : name;
    const { root, isComplete } = withMacrosExpanded(use);
    const isSupplied = (node: SyntaxNode) => root !== use && node.start === use.start;
    const usesObject = (node: SyntaxNode) =>
      node.type === 'this' || node.text === this.self || meaningInMethod(node, this.owner) === 'member';
    if (!isComplete || root.descendantsOfType(['this', 'identifier']).filter(isSupplied).some(usesObject))
      this.refuse(`uses the object through the macro '${name.text}'`);
  }

  private rewrite(access: MemberAccess): void {
    const { plan, owner, self } = this;
    if (access.qualifier?.text === owner.name) this.refuse(`names '${access.name}' through the subclass`);
    const route = routeOf(plan, { ...owner.type, isConst: isConstMethod(this.method) }, access);
    if (route.kind === 'method' || route.kind === 'forwarder') this.needed.push(route);
    if (route.kind === 'pointer') checkPointerWithin(owner, access.name);
    this.usesObject ||= route.kind !== 'static';
    const isInside = route.kind === 'method' || access.node === access.member;
    rewriteAccess(plan, access, route, { selecting: `${self}.`, argument: self }, owner.name, isInside);
  }

  private refuse(what: string): never {
    throw new Withheld(`'${this.method.name}' ${what}`);
  }
}
