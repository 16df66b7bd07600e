// Rewrites the body of a method so that it works on a parameter instead of `this`.
import {
  afterName,
  type ClassInfo,
  calleesOf,
  type Declaration,
  expand,
  fileOf,
  findMember,
  isConstMethod,
  isLocal,
  isSameClass,
  lastNameOf,
  lineageOf,
  listAt,
  lookup,
  ownerOf,
  parameterTypesOf,
  type SyntaxNode,
  signatureOf,
  spanOf,
  standardNameOf,
  type TokenList,
  type Type,
  typeOfDescriptor,
} from '../../core/api.js';
import { type Access, accessAt, accessOn, rewriteAccess } from './accesses.js';
import { type Plan, Withheld } from './plan.js';
import { checkPointerWithin, isStatic, type Route, routeOf } from './routes.js';
import { hasStandardMember, isStandardProtected } from './standard-members.js';

const KEYWORDS =
  /^(alignof|and|assert|auto|bool|break|case|catch|char|const|constexpr|continue|decltype|default|delete|do|double|else|false|float|for|goto|if|int|long|mutable|new|noexcept|not|nullptr|or|return|short|signed|sizeof|static|static_assert|switch|template|throw|true|try|typedef|typeid|typename|unsigned|using|namespace|void|volatile|while|\w+_cast|\w+_t|\w+_type|(const_)?iterator|[A-Z\d_]+|__\w+)$/;

/** Rewrites one definition. It collects the routes through other methods, which must be converted too. */
export class BodyRewrite {
  readonly needed: Route[] = [];
  usesObject = false;
  private readonly list: TokenList;

  constructor(
    private readonly plan: Plan,
    private readonly owner: ClassInfo,
    private readonly method: Declaration,
    private readonly self: string,
  ) {
    const { node, declarator } = method;
    this.list = listAt(fileOf(node), node.start);
    const parameters = signatureOf(declarator)?.childForFieldName('parameters') ?? node;
    for (let i = this.list.indexAt(parameters.end); this.list.start(i) < node.end; ) i = this.visit(i);
  }

  /** Gives the index of the next token to visit. */
  private visit(index: number): number {
    const { list } = this;
    const text = list.text(index);
    if (text === '=' && list.text(index - 1) === '[')
      this.refuse('has a lambda that captures by copy, which would copy the object');
    if (!list.isWord(index) || /^(\.|->|::)$/.test(list.text(index - 1))) return index + 1;
    if (/^(struct|class|operator)$/.test(text)) this.refuse(`uses '${text}' in a way that the fix cannot follow`);
    if (text === 'this') return this.visitThis(index);
    if (this.plan.project.has('macro', text)) this.checkMacro(index);
    const access = this.implicitAccessAt(index);
    return access ? this.rewrite(access) : index + 1;
  }

  private visitThis(index: number): number {
    const { list, plan, self } = this;
    const access = accessOn(fileOf(this.method.node), list, { from: index, to: index + 1 });
    if (access) return this.rewrite(access);
    const node = this.nodeAt(index);
    const isDereferenced = list.text(index - 1) === '*';
    if (node.parent?.type === 'lambda_capture_specifier') {
      if (isDereferenced || list.text(index - 2) === '&')
        this.refuse("captures 'this' in a way that the fix cannot follow");
    } else this.checkWhole(isDereferenced ? (node.parent ?? node) : node);
    this.usesObject = true;
    const parentheses = Number(
      isDereferenced && node.parent?.parent?.type === 'parenthesized_expression' && list.text(index + 2) === '[',
    );
    plan.replace(
      list,
      { from: index - Number(isDereferenced) - parentheses, to: index + 1 + parentheses },
      isDereferenced ? self : `&${self}`,
    );
    return index + 1;
  }

  /** As a whole, the object is now of the base. That must be all that the code around it asks for. */
  private checkWhole(whole: SyntaxNode): void {
    let node = whole;
    while (node.parent?.type === 'parenthesized_expression') node = node.parent;
    const { parent } = node;
    const hasOperators = this.owner.members.all.some(({ name }) => name.startsWith('operator'));
    if (hasOperators || findMember(this.owner, 'begin').owner?.definition?.is(this.owner))
      this.refuse("uses 'this' as a whole");
    if (/^(for_range_loop|subscript_expression|sizeof_expression)$/.test(parent?.type ?? '')) return;
    if (parent?.type === 'binary_expression' && whole.type === 'this') return;
    const receiver =
      parent?.type === 'return_statement' && parent.closest(['lambda_expression', 'function_definition']);
    const declared = (receiver || (parent?.type === 'init_declarator' ? parent.parent : null))?.childForFieldName(
      'type',
    )?.text;
    if (declared && /\b(auto|decltype)\b/.test(declared)) this.refuse("deduces a type from 'this'");
    if (declared === this.owner.name) this.refuse("uses 'this' as the subclass");
    if (declared) return;
    const call = parent?.type === 'argument_list' ? parent.parent : null;
    const callees = call ? calleesOf(call) : [];
    const types = callees.flatMap((callee) => parameterTypesOf(callee)).map((type) => type.target ?? type);
    if (types.some(({ definition }) => this.owner.is(definition))) this.refuse("passes 'this' on as the subclass");
    const isCast = lastNameOf(call?.childForFieldName('function'))?.endsWith('_cast');
    if (isCast && call?.text.includes(this.owner.name)) this.refuse("casts 'this' to the subclass");
    const isPlain =
      isCast || (callees.length > 0 && types.every(({ kind }) => kind !== 'dependent' && kind !== 'unknown'));
    if (!isPlain)
      this.plan.doubts(`'${this.method.name}' hands on 'this', which may be needed as a '${this.owner.name}'`);
  }

  private checkMacro(index: number): void {
    const { list } = this;
    const end = list.text(index + 1) === '(' ? list.partner(index + 1) : index;
    const tokens = expand(list.slice(index, end + 1), fileOf(this.method.node).macrosAt(list.start(index)));
    const bodies = this.plan.project
      .definitionsOf(list.text(index))
      .flatMap(({ body, parameters }) =>
        body.map((token) => (parameters?.includes(token.text) ? { ...token, text: '' } : token)),
      );
    const supplied = [...(tokens ?? []).map((token) => (token.origin ? token : { ...token, text: '' })), ...bodies];
    const usesMember = supplied.some(
      ({ text, kind }, at) =>
        kind === 'word' &&
        !/^(\.|->|::)$/.test(supplied[at - 1]?.text ?? '') &&
        (text === 'this' || text === this.self || this.isMember(text)),
    );
    if (!tokens || usesMember) this.refuse(`uses the object through the macro '${list.text(index)}'`);
  }

  private isMember(name: string): boolean {
    const { members } = findMember(this.owner, name);
    return members.length > 0
      ? members.some((each) => each.kind === 'using' || !isStatic(each))
      : this.isStandardMember(name);
  }

  private isStandardMember(name: string): boolean {
    const isDependent = (type: Type): boolean => type.kind === 'dependent' || !!type.arguments?.some(isDependent);
    return this.outside.some((type) => !isDependent(type) && hasStandardMember(type, name) === 'yes');
  }

  private get outside(): Type[] {
    return lineageOf(this.owner.type).filter(({ definition }) => !definition);
  }

  private implicitAccessAt(index: number): Access | undefined {
    const { list } = this;
    const name = list.text(index);
    const node = this.nodeAt(index);
    if (list.text(afterName(list, index)) === '::') return this.qualifiedAccessAt(index, node);
    const isDeclared =
      node.field === 'declarator' || /^(reference|structured_binding)_declarator$/.test(node.parent?.type ?? '');
    if (isDeclared || node.type === 'statement_identifier' || name === this.owner.name) return undefined;
    const { declarations } = lookup(name, node);
    if (declarations.some(isLocal) || declarations[0]?.node.parent?.type === 'template_parameter_list')
      return undefined;
    if (lineageOf(this.owner.type).some((type) => type.name === name)) return undefined;
    // A name with no qualifier is never a member of a dependent base.
    const isOutside =
      declarations.length > 0 &&
      declarations.every((each) => !ownerOf(each)) &&
      findMember(this.owner, name).members.length > 0;
    if (!isOutside && this.isMember(name)) return accessAt(list, index, index);
    if (
      KEYWORDS.test(name) ||
      node.type !== 'identifier' ||
      declarations.length > 0 ||
      this.plan.project.has('macro', name)
    )
      return undefined;
    const unseen = this.outside.filter(
      ({ kind, arguments: given }) => kind !== 'dependent' && !given?.some((each) => each.kind === 'dependent'),
    );
    if (unseen.some((type) => !standardNameOf(type))) return accessAt(list, index, index);
    if (unseen.some((type) => hasStandardMember(type, name) === 'unknown'))
      this.plan.doubts(`'${name}' may be a member of the base`);
    return undefined;
  }

  /** `Base::member`, but not `&Base::member` or a name in a namespace. */
  private qualifiedAccessAt(index: number, first: SyntaxNode): Access | undefined {
    const access = accessAt(this.list, index, index);
    let whole = first;
    while (/^(qualified_identifier|template_type)$/.test(whole.parent?.type ?? '')) whole = whole.parent as SyntaxNode;
    const isPointer = whole.parent?.type === 'pointer_expression' && whole.parent.firstChild?.type === '&';
    if (isPointer || whole.field === 'type') return undefined;
    const words = this.list.slice(index, access.to).map(({ text }) => text);
    const lineage = lineageOf(this.owner.type);
    const scope = whole.childForFieldName('scope');
    const isAlias = scope && lineage.some((type) => isSameClass(type, typeOfDescriptor(scope)));
    if (!isAlias && !lineage.some(({ name }) => words.slice(0, -1).includes(name?.split('::').at(-1) ?? '')))
      return undefined;
    const { members } = findMember(this.owner, access.name);
    const isData =
      members.length === 0 &&
      access.argumentCount === undefined &&
      !this.outside.some((type) => isStandardProtected(type, access.name));
    if (isData || (members.length > 0 && !this.isMember(access.name))) return undefined;
    if (words[0] === this.owner.name) this.refuse(`names '${access.name}' through the subclass`);
    return access;
  }

  private rewrite(access: Access): number {
    const route = routeOf(this.plan, { ...this.owner.type, isConst: isConstMethod(this.method) }, access);
    if (route.kind === 'method' || route.kind === 'forwarder') this.needed.push(route);
    if (route.kind === 'pointer') checkPointerWithin(this.owner, access.name);
    this.usesObject ||= route.kind !== 'static';
    const object = { selecting: `${this.self}.`, argument: this.self };
    rewriteAccess(
      this.plan,
      access,
      route,
      object,
      this.owner.name,
      route.kind === 'method' || access.from === access.member.from,
    );
    return access.to;
  }

  private nodeAt(index: number): SyntaxNode {
    const { node } = this.method;
    const span = spanOf(this.list, { from: index, to: index + 1 });
    // The method's own tree may not take the token's `#if` branch.
    return fileOf(node).nodesAt(span)[0] ?? node;
  }

  private refuse(what: string): never {
    throw new Withheld(`'${this.method.name}' ${what}`);
  }
}
