// Turns methods of the subclass into static functions that take the real object.
import {
  basesOf,
  type ClassInfo,
  type Declaration,
  definitionsOfFunction,
  fileOf,
  findMember,
  isConstMethod,
  listAt,
  type Member,
  parametersOf,
  type SourceFile,
  type SyntaxNode,
  signatureOf,
  type TextEdit,
  type Token,
  templateOf,
  templateParametersOf,
} from '../../core/api.js';
import { callersOf } from './callers.js';
import { forwarderFor, forwardsToStatic, hasPlainQualifiers, mayClashWithTwins } from './forwarders.js';
import { isConstructible } from './judge.js';
import { BodyRewrite } from './method-body.js';
import { type Plan, Withheld } from './plan.js';
import { isStatic, type Route } from './routes.js';

type MethodRoute = Extract<Route, { kind: 'method' }>;

/** Makes the changes to the class that the routes need. The plan must already hold the rewritten calls. */
export function convertMethods(plan: Plan, routes: readonly Route[]): void {
  const atCalls = plan.edits.length;
  const pending = [...routes];
  const converted = new Map<string, MethodRoute>();
  const exposed = new Set<number>();
  for (const route of pending) {
    if (route.kind === 'forwarder' && !exposed.has(route.method.node.start)) {
      exposed.add(route.method.node.start);
      replaceNode(plan, route.method.node, `using ${route.hidden};`);
    }
    const key = route.kind === 'method' && `${route.definition.name}::${route.methods[0]?.name}`;
    if (!key || converted.has(key)) continue;
    converted.set(key, route);
    if (!isConverted(route))
      for (const method of route.methods) pending.push(...makeStatic(plan, route.definition, method));
  }
  const callers = [...converted.values()].map((route) => settleMethods(plan, route));
  const isLast = (others: Token[]) =>
    others.length > 0 && others.every((other) => plan.edits.slice(0, atCalls).some((edit) => isBefore(other, edit)));
  if (callers.some(isLast)) yieldToOtherFixes(plan, atCalls);
}

function isBefore(token: Token, edit: TextEdit): boolean {
  return token.path === edit.path ? token.start < edit.start : token.path < edit.path;
}

/**
 * Fixes with identical edits go in one pass, and none of them could then remove the method, as each sees the others'
 * calls. So the last call's fix spells one edit differently, waits a pass, and finds itself the only caller.
 */
function yieldToOtherFixes({ edits, project }: Plan, from: number): void {
  const edit = edits[from];
  if (!edit || edits.some((other) => other !== edit && other.path === edit.path && other.end === edit.start)) return;
  const before = project.file(edit.path).text[edit.start - 1] ?? '\n';
  const after = project.file(edit.path).text[edit.end] ?? '\n';
  if (!/[\r\n]/.test(before)) edits[from] = { ...edit, start: edit.start - 1, text: before + edit.text };
  else if (!edits.some((other) => other !== edit && other.start === edit.end) && !/[\r\n]/.test(after))
    edits[from] = { ...edit, end: edit.end + 1, text: edit.text + after };
}

function isConverted({ methods }: MethodRoute): boolean {
  if (!methods.some(isStatic)) return false;
  if (methods.every((each) => isStatic(each) || forwardsToStatic(each))) return true;
  throw new Withheld(`'${methods[0]?.name}' has a static overload already`);
}

/** Keeps a method that may have other callers as a forwarder, and removes one that has none. Gives those callers. */
function settleMethods(plan: Plan, route: MethodRoute): Token[] {
  const { definition, methods } = route;
  const declarations = methods.flatMap((each) => [each, ...definitionsOfFunction(each)]);
  const others = callersOf(plan, definition, declarations);
  const isShared = !others || isConstructible(definition);
  const isKept = isShared || others.length > 0;
  const instances = methods.filter((each) => !isStatic(each));
  if (isConverted(route)) {
    if (!isKept) for (const method of instances) removeMember(plan, templateOf(method) ?? method.node);
    return [];
  }
  if (!isKept) return [];
  if (mayClashWithTwins(instances, route.owner))
    throw new Withheld(`'${methods[0]?.name}' has other callers, and a static overload would be ambiguous`);
  for (const method of instances) addForwarder(plan, method);
  return isShared ? [] : others;
}

function addForwarder(plan: Plan, method: Member): void {
  const { node } = method;
  const file = fileOf(node);
  if (node.type !== 'function_definition' && /auto/.test(node.childForFieldName('type')?.text ?? '')) {
    throw new Withheld(`'${method.name}' has other callers, and its return type is deduced elsewhere`);
  }
  const { start } = templateOf(method) ?? node;
  const lineStart = file.text.lastIndexOf('\n', start - 1) + 1;
  const indent = /^[ \t]*$/.exec(file.text.slice(lineStart, start))?.[0];
  // A comment at the end of the line belongs to the function before it.
  const trailing = /^;?([ \t]*\/\/[^\r\n\\]*(?=\r?\n))?/.exec(file.text.slice(node.end, node.end + 400))?.[0] ?? '';
  const startsLine = indent !== undefined || trailing.includes('//');
  plan.insert(
    file.path,
    node.end + trailing.length,
    `${startsLine ? `\n${indent ?? '  '}` : ' '}${forwarderFor(method, file.text)}`,
  );
}

function replaceNode(plan: Plan, node: SyntaxNode, text: string): void {
  const list = listAt(fileOf(node), node.start);
  plan.replace(list, { from: list.indexAt(node.start), to: list.indexAt(node.end) }, text);
}

function removeMember(plan: Plan, node: SyntaxNode): void {
  if (/\/[/*]/.test(node.text)) return;
  const { text, path } = fileOf(node);
  const blank = /(\r?\n)?[ \t]*$/.exec(text.slice(Math.max(0, node.start - 200), node.start))?.[0] ?? '';
  const isAlone = !blank.includes('\n') || /^[ \t]*\r?\n/.test(text.slice(node.end, node.end + 200));
  plan.edits.push({ path, start: node.start - (isAlone ? blank.length : 0), end: node.end, text: '' });
}

/** Gives the routes that the method's body needs in turn. */
function makeStatic(plan: Plan, owner: ClassInfo, method: Member): Route[] {
  const definitions = definitionsOfFunction(method);
  checkConvertible(owner, method, definitions);
  const words = new Set([method, ...definitions].flatMap(({ node }) => node.tokens.map(({ text }) => text)));
  let self = 'self';
  for (let n = 2; words.has(self) || plan.project.has('macro', self) || findMember(owner, self).members.length > 0; n++)
    self = `self${n}`;

  const first = method.node.children.find(({ type }) => !type.startsWith('attribute')) ?? method.node;
  plan.insert(first.path, first.start, 'static ');
  if (!definitions.includes(method)) addParameter(plan, owner, method, self);
  return definitions.flatMap((definition) => {
    const { needed, usesObject } = new BodyRewrite(plan, owner, definition, self);
    addParameter(plan, owner, definition, usesObject ? self : '');
    return needed;
  });
}

function checkConvertible(owner: ClassInfo, method: Member, definitions: readonly Declaration[]): void {
  const refuse = (what: string) => {
    throw new Withheld(`'${method.name}' ${what}`);
  };
  if (method.macro || owner.file.tokens.directiveAt(method.node.start)) refuse('is written in a macro');
  if (definitions.length === 0) refuse('has no body in the project');
  if (!hasPlainQualifiers(method)) refuse("has a reference or 'volatile' qualifier");
  if (definitions.some(({ node }) => node.hasError || !node.childForFieldName('body')))
    refuse('has a body that the fix cannot read');
  const head = method.node.tokens.filter(({ start }) => start < method.nameNode.start);
  const trailing =
    signatureOf(method.declarator)?.children.find(({ type }) => type === 'trailing_return_type')?.tokens ?? [];
  if ([...head, ...trailing].some(({ text }) => text === owner.name)) refuse('returns the subclass itself');
  const isOutOfLine = !definitions.includes(method);
  if (isOutOfLine && trailing.some(({ text }) => text === 'decltype'))
    refuse('has a return type that may depend on the object');
  const names = templateParametersOf(owner)
    .map((each) => each?.name)
    .join();
  if (
    isOutOfLine &&
    names &&
    definitions.some(
      (each) =>
        templateParametersOf(each)
          .map((one) => one?.name)
          .join() !== names,
    )
  ) {
    refuse("is defined with other names for the class's template parameters");
  }
  const isOverloaded = findMember(owner, method.name).members.length > 1;
  if (isOverloaded && definitions.length > 1) refuse('has overloads whose definitions cannot be told apart');
}

/** Whether a file's style is `T& name`. */
function writesMarksLeft({ text }: SourceFile): boolean {
  return /\w[&*] \w/.test(text) && !/\w [&*]\w/.test(text);
}

function addParameter(plan: Plan, owner: ClassInfo, declaration: Declaration, name: string): void {
  const signature = signatureOf(declaration.declarator);
  const parameters = signature?.childForFieldName('parameters');
  if (!signature || !parameters) throw new Withheld(`'${declaration.name}' has a declarator that the fix cannot read`);
  const file = fileOf(parameters);
  const { text, path } = file;
  const isConst = isConstMethod(declaration);
  const bindsLeft = plan.project.memo(writesMarksLeft, file);
  const base = basesOf(owner.type)[0]?.node.text;
  const parameter = `${isConst ? 'const ' : ''}${base}${bindsLeft ? `& ${name}`.trimEnd() : ` &${name}`}`;
  const [first] = parameters.children.slice(1, -1);
  if (first && parametersOf(declaration).length === 0 && first.text === 'void') replaceNode(plan, first, parameter);
  else
    plan.insert(
      path,
      parameters.start + 1,
      `${parameter}${!first ? '' : /\s/.test(text[parameters.start + 1] ?? '') ? ',' : ', '}`,
    );
  const qualifier = signature.children.find(({ type }) => type === 'type_qualifier');
  if (!qualifier) return;
  const blank = /[ \t]*$/.exec(text.slice(parameters.end, qualifier.start))?.[0] ?? '';
  plan.edits.push({ path, start: qualifier.start - blank.length, end: qualifier.end, text: '' });
}
