import {
  blocker,
  bodiesOf,
  bodyOf,
  callerUsing,
  canName,
  capturingLocalOf,
  checkRewrite,
  Draft,
  doubt,
  type ExpandedToken,
  type Expansion,
  freeNamesIn,
  freshName,
  gravest,
  isDeclaredAt,
  isMeantAt,
  isOneValue,
  localNamed,
  localsIn,
  type MacroDefinition,
  type MacroUse,
  type Obstacle,
  parameterAt,
  reachOf,
  type TextEdit,
  type Token,
  whereIs,
} from '../../core/api.js';

export interface Renaming {
  readonly edit: TextEdit;
  readonly obstacle: Obstacle | undefined;
}

/** Renames the locals of one name in a macro, where nothing outside it relies on that name. */
export function renamingOf(owner: MacroDefinition, name: string): Renaming {
  const { project } = owner.file;
  return project.memo(project.memo(renamer, owner), name);
}

function renamer(owner: MacroDefinition): (name: string) => Renaming {
  return (name) => {
    const { variants, complete } = bodiesOf(owner);
    const readings = variants.map((body) => referencesIn(body, name));
    const starts = new Set(readings.flatMap(({ references }) => references.map(({ start }) => start)));
    const fresh = freshName(owner, name);
    const draft = new Draft(owner);
    for (const token of owner.body) if (starts.has(token.start) && token.text === name) draft.replace(token, fresh);
    const edit = draft.toEdit();
    const obstacle = gravest([
      ...readings.map((reading) => reading.obstacle),
      obstacleAtCallers(
        owner,
        name,
        readings.some(({ leaks }) => leaks),
      ),
      complete ? undefined : doubt('the macros in it have too many definitions to check them all'),
      checkRewrite(owner, edit, 'inside').obstacle,
    ]);
    return { edit, obstacle };
  };
}

function referencesIn(
  written: Expansion,
  name: string,
): { references: Token[]; leaks: boolean; obstacle: Obstacle | undefined } {
  const body = written.completed;
  const { root, kind } = body.syntax;
  const locals = localsIn(root).filter((local) => local.name.text === name && body.isOwn(local.name));
  const nodes = root
    .descendantsOfType(['identifier', 'type_identifier'])
    .filter((node) => node.text === name && !body.isParameter(body.tokenOf(node)));
  const bound = nodes.filter((node) => {
    const local = localNamed(locals, node);
    return local && canName(node, local);
  });
  const references = bound.flatMap((node) => body.tokenOf(node) ?? []);
  // A loop's head leaves its variable to the body that the caller writes.
  const leaks = locals.some(
    ({ scope }) => scope === root || (body !== written && body.syntax.tokensOf(scope).at(-1) === body.tokens.at(-1)),
  );
  const isSpelled = (token: ExpandedToken): boolean =>
    !!token.madeFrom?.some((part) => (part.text === name && !part.origin) || isSpelled(part));
  // The parser is not shown what an attribute holds.
  const shown = root.descendantsOfType(['identifier', 'type_identifier', 'field_identifier', 'statement_identifier']);
  const isHidden = (token: ExpandedToken) =>
    token.text === name && !body.isParameter(token) && !shown.some((node) => body.tokenOf(node) === token);
  const foreign = references.find(({ origin }) => origin)?.origin?.macro.name;
  const obstacle = gravest([
    kind === 'fragment' ? blocker('it does not parse with every definition of the macros in it') : undefined,
    foreign ? blocker(`'${foreign}' refers to '${name}' by name`) : undefined,
    bound.some((node) => node.closest('field_declaration_list')) ? doubt(`a class in it names '${name}'`) : undefined,
    body.tokens.some(isHidden) ? doubt(`'${name}' also stands where the fix cannot tell what it means`) : undefined,
    body.tokens.some(isSpelled) ? doubt(`'${name}' is also turned into text or pasted`) : undefined,
    ...body.unknownMacros.map(({ text }) => doubt(`'${text}' may be a macro that refers to '${name}'`)),
  ]);
  return { references, leaks, obstacle };
}

function isOpaque(definition: MacroDefinition): boolean {
  return !definition.parameters || (bodyOf(definition)?.completed.syntax.kind ?? 'fragment') === 'fragment';
}

function obstacleAtCallers(owner: MacroDefinition, name: string, leaks: boolean): Obstacle | undefined {
  const { project } = owner.file;
  const later = leaks ? callerUsing(owner, name) : undefined;
  if (later === 'unknown') return doubt(`callers may use '${name}' after the macro`);
  if (later) return blocker(`${whereIs(project, later)} may use the macro's '${name}'`);
  const argumentsNaming = (use: MacroUse) => {
    const sees = (position: number) =>
      use.definitions.some((one) => capturingLocalOf(one, parameterAt(one, position) ?? '', name) || isOpaque(one));
    const names = (argument: Token[], position: number) =>
      sees(position) && freeNamesIn(use, argument).some(({ token }) => token.text === name);
    return use.arguments?.filter(names) ?? [];
  };
  return gravest(
    reachOf(owner).uses.map((use) => {
      const naming = argumentsNaming(use);
      if (naming.length === 0) return undefined;
      const meaning = `the use at ${whereIs(project, use)} may mean the macro's '${name}'`;
      if (!isDeclaredAt(use, name)) return blocker(meaning);
      if (!naming.every((argument) => isOneValue(use, argument))) return doubt(meaning);
      return isMeantAt(use, owner, name)
        ? undefined
        : doubt(`the caller's '${name}' at ${whereIs(project, use)} is not shown to suit the macro as the local does`);
    }),
  );
}
