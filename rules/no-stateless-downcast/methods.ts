// Turns methods of the subclass into static functions that take the real object.
import {
  basesOf,
  type ClassInfo,
  callsOfMethod,
  type Declaration,
  definitionsOfFunction,
  fileOf,
  findMember,
  forwardsToStatic,
  hasKnownMembers,
  isConfined,
  isConstMethod,
  type Member,
  membersNamed,
  needsObject,
  parametersOf,
  type SyntaxNode,
  signatureOf,
  signatureUseOf,
  spellDeclaration,
  type Token,
  templateOf,
  templateParametersOf,
  tokensWithin,
  whereIs,
} from '../../core/api.js';
import { forwarderFor, mayClashWithTwins } from './forwarders.js';
import { BodyRewrite } from './method-body.js';
import { Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';

type MethodRoute = Extract<Route, { kind: 'method' }>;

/** Makes the changes to the class that the routes need. The plan must already hold the rewritten calls. */
export function convertMethods(plan: Plan, routes: readonly Route[]): void {
  const atCalls = [...plan.edits];
  const pending = [...routes];
  const converted = new Map<string, MethodRoute>();
  const exposed = new Set<number>();
  for (const route of pending) {
    if (route.kind === 'forwarder' && !exposed.has(route.method.node.start)) {
      exposed.add(route.method.node.start);
      plan.replace(route.method.node, `using ${route.hidden};`);
    }
    const key = route.kind === 'method' && `${route.definition.name}::${route.methods[0]?.name}`;
    if (!key || converted.has(key)) continue;
    converted.set(key, route);
    if (!isConverted(route))
      for (const method of route.methods) pending.push(...addConversion(plan, route.definition, method));
  }
  const callers = [...converted.values()].map((route) => settleMethods(plan, route));
  // Fixes that share their edits to the class go in one pass, and each keeps the method for the others' calls. So the
  // fix of the last call waits, and then finds that it can remove the method.
  const isBefore = (call: Token) => atCalls.some(({ start }) => call.start < start);
  plan.goesLast = callers.some((others) => others.length > 0 && others.every(isBefore));
}

/** For a cast that drops `const`: a method that only reads its object needs no more than a `const` one. */
export function takingConstObject(plan: Plan, route: MethodRoute): Route {
  const [method, ...others] = route.methods;
  if (!method || others.length > 0) return route;
  const trial = new Plan(plan.file);
  const onlyReads = (each: Declaration) => new BodyRewrite(trial, route.definition, each, 'self').onlyReads;
  if (!definitionsOfFunction(method).every(onlyReads)) return route;
  plan.madeConst.add(method.name);
  return { ...route, onlyReads: true };
}

function isConverted({ methods }: MethodRoute): boolean {
  if (methods.every(needsObject)) return false;
  if (methods.every((each) => !needsObject(each) || forwardsToStatic(each))) return true;
  throw new Withheld(`'${methods[0]?.name}' has a static overload already`);
}

/** Keeps a method that may have other callers as a forwarder, and removes one that has none. Gives those callers. */
function settleMethods(plan: Plan, route: MethodRoute): Token[] {
  const { definition, methods } = route;
  const name = methods[0]?.name ?? '';
  const rigid = signatureUseOf(definition, methods);
  if (rigid) throw new Withheld(`'${name}' is also named without being called (${whereIs(plan.project, rigid)})`);
  const others = isConfined(definition)
    ? callsOfMethod(definition, methods).filter((call) => !plan.covers(call))
    : undefined;
  const isKept = others?.length !== 0;
  const instances = methods.filter(needsObject);
  if (isConverted(route)) {
    if (!isKept) for (const method of instances) removeMember(plan, templateOf(method) ?? method.node);
    return [];
  }
  if (!isKept) return [];
  if (mayClashWithTwins(instances, route.owner))
    throw new Withheld(`'${name}' has other callers, and a static overload would be ambiguous`);
  for (const method of instances) addForwarder(plan, method);
  return others ?? [];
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
  // An insertion would have no order against the `static` of a member that follows with no blank between.
  const last = { path: file.path, start: node.end + trailing.length - 1, end: node.end + trailing.length };
  plan.add({
    ...last,
    text: `${plan.textOf(last)}${startsLine ? `\n${indent ?? '  '}` : ' '}${forwarderFor(plan, method)}`,
  });
}

function removeMember(plan: Plan, node: SyntaxNode): void {
  if (/\/[/*]/.test(node.text)) return;
  const { text, path } = fileOf(node);
  const blank = /(\r?\n)?[ \t]*$/.exec(text.slice(Math.max(0, node.start - 200), node.start))?.[0] ?? '';
  const isAlone = !blank.includes('\n') || /^[ \t]*\r?\n/.test(text.slice(node.end, node.end + 200));
  plan.add({ path, start: node.start - (isAlone ? blank.length : 0), end: node.end, text: '' });
}

/** Gives the routes that the method's body needs in turn. Many casts call one method, which is converted once. */
function addConversion(plan: Plan, owner: ClassInfo, method: Member): readonly Route[] {
  if (plan.madeConst.has(method.name)) return makeStatic(plan, owner, method);
  const conversion = plan.project.memo(plan.project.memo(converterOf, owner), method.nameNode);
  if (conversion instanceof Withheld) throw conversion;
  for (const edit of conversion.own.edits) plan.add(edit);
  plan.unshown.push(...conversion.own.unshown);
  return conversion.routes;
}

function converterOf(owner: ClassInfo) {
  return (name: SyntaxNode) => {
    const method = membersNamed(owner, name.text).find(({ nameNode }) => nameNode.start === name.start) as Member;
    const own = new Plan(fileOf(definitionsOfFunction(method)[0]?.node ?? name));
    try {
      return { own, routes: makeStatic(own, owner, method) };
    } catch (error) {
      if (error instanceof Withheld) return error;
      throw error;
    }
  };
}

function makeStatic(plan: Plan, owner: ClassInfo, method: Member): Route[] {
  const definitions = definitionsOfFunction(method);
  checkConvertible(owner, method, definitions);
  const words = new Set(
    [method, ...definitions].flatMap(({ node }) => tokensWithin(plan.project, node).map(({ text }) => text)),
  );
  let self = 'self';
  for (
    let n = 2;
    words.has(self) || plan.project.definitionsOf(self).length > 0 || findMember(owner, self).members.length > 0;
    n++
  )
    self = `self${n}`;

  const first = method.node.children.find(({ type }) => !type.startsWith('attribute')) ?? method.node;
  plan.insert(first.path, first.start, 'static ');
  if (!definitions.includes(method)) addParameter(plan, owner, method, self);
  const routes = definitions.flatMap((definition) => {
    const { needed, uses } = new BodyRewrite(plan, owner, definition, self);
    addParameter(plan, owner, definition, uses.length > 0 ? self : '');
    return needed;
  });
  if (!hasKnownMembers(owner.type))
    plan.doubtsType(`'${method.name}' may override a virtual function that is not in sight`, method.nameNode);
  return routes;
}

function checkConvertible(owner: ClassInfo, method: Member, definitions: readonly Declaration[]): void {
  const refuse = (what: string) => {
    throw new Withheld(`'${method.name}' ${what}`);
  };
  if (method.macro || owner.file.definitionAt(method.node.start)) refuse('is written in a macro');
  if (definitions.length === 0) refuse('has no body in the project');
  const baseWords = basesOf(owner.type)[0]?.node.tokens ?? [];
  if (
    baseWords.some(({ text }) => text !== owner.name && membersNamed(owner, text).some(({ kind }) => kind !== 'using'))
  )
    refuse('is in a class that gives the name of its base another meaning');
  const qualifiers = signatureOf(method.declarator)?.children.filter(({ type }) => /^(ref|type)_qualifier$/.test(type));
  if (qualifiers?.length !== Number(isConstMethod(method))) refuse("has a reference or 'volatile' qualifier");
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

function addParameter(plan: Plan, owner: ClassInfo, declaration: Declaration, name: string): void {
  const signature = signatureOf(declaration.declarator);
  const parameters = signature?.childForFieldName('parameters');
  if (!signature || !parameters) throw new Withheld(`'${declaration.name}' has a declarator that the fix cannot read`);
  const file = fileOf(parameters);
  const { text, path } = file;
  const isConst = isConstMethod(declaration) || plan.madeConst.has(declaration.name);
  const parameter = spellDeclaration(
    file,
    `${isConst ? 'const ' : ''}${basesOf(owner.type)[0]?.node.text}`,
    '&',
    name,
  ).trimEnd();
  const [first] = parameters.children.slice(1, -1);
  if (first && parametersOf(declaration).length === 0 && first.text === 'void') plan.replace(first, parameter);
  else
    plan.insert(
      path,
      parameters.start + 1,
      `${parameter}${!first ? '' : /\s/.test(text[parameters.start + 1] ?? '') ? ',' : ', '}`,
    );
  const qualifier = signature.children.find(({ type }) => type === 'type_qualifier');
  if (!qualifier) return;
  const blank = /[ \t]*$/.exec(text.slice(parameters.end, qualifier.start))?.[0] ?? '';
  plan.add({ path, start: qualifier.start - blank.length, end: qualifier.end, text: '' });
}
