// Turns one method into a static function that takes the real object.

import {
  basesOf,
  type ClassInfo,
  type Declaration,
  definitionsOfFunction,
  fileOf,
  findMember,
  hasKnownMembers,
  isConstMethod,
  isVirtualIn,
  type Member,
  membersNamed,
  parametersOf,
  type SyntaxNode,
  signatureOf,
  spellDeclaration,
  templateParametersOf,
  tokensWithin,
} from '../../core/api.js';
import { BodyRewrite } from './method-body.js';
import { Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';
import { needsTypename } from './type-names.js';

/** Gives the routes that the method's body needs in turn. Many casts call one method, which is converted once. */
export function addConversion(plan: Plan, owner: ClassInfo, method: Member): readonly Route[] {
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
  if (method.node.childrenForFieldName('declarator').length > 1) refuse('shares its declaration with another member');
  if (isVirtualIn(owner.type, method.name))
    refuse('has the name of a virtual function, which a static one may not hide');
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
    `${isConst ? 'const ' : ''}${needsTypename(owner) ? 'typename ' : ''}${basesOf(owner.type)[0]?.node.text}`,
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
