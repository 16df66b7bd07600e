import {
  bodiesOf,
  bodyOf,
  canHoldTogether,
  codeUsesWith,
  defineRule,
  type Expansion,
  isKnownAs,
  type Landing,
  looksLikeMacro,
  type MacroDefinition,
  type MacroUse,
  mayDifferFromSiblings,
  mayDifferInForm,
  namesTestedAround,
  type SyntaxNode,
  shapeOf,
  siblingsOf,
  typeOf,
  unusualLandingsOf,
  whereIs,
} from '../core/api.js';

/** What a macro expands to. A `statement` needs the caller's `;`, and a `closed` one brings its own `;` or `}`. */
type Form = 'nothing' | 'value' | 'void' | 'statement' | 'closed';

const HELP = {
  count: 'give both definitions the same parameters',
  value: 'let this definition yield a value too, such as 0',
  semicolon: "write the ';' at the use, and let neither definition bring its own",
  takesNext: "define both as 'do { ... } while (0)', and write the ';' at the use",
  else: "define it as 'do { ... } while (0)'",
};

interface Clash {
  fault: keyof typeof HELP;
  use: MacroUse;
}

export default defineRule({
  meta: {
    type: 'problem',
    docs: {
      description: 'Require each use of a macro to work with its definition in every `#if` branch',
      details:
        'A compiler sees one `#if` branch. In another branch the macro may take other arguments, yield no value or ' +
        "bring its own `;`. A use that builds for you then fails in someone else's build, or means something else " +
        'there.',
      recommended: 'warn',
      tags: ['macros', 'conditionals', 'correctness'],
      precision: 'high',
    },
    wrongToday: true,
    messages: {
      count: "this '{{name}}' does not take the arguments that {{place}} passes, so that does not build with it",
      value: "this '{{name}}' yields no value and {{place}} needs one, so that does not build with it",
      semicolon: "this '{{name}}' needs a ';' that {{place}} leaves out, so that does not build with it",
      takesNext: "this '{{name}}' is empty, so the branch or loop at {{place}} takes the next statement as its body",
      else: "this '{{name}}' ends the 'if' at {{place}}, so the 'else' there does not build with it",
    },
  },
  triggers: { file: (file) => file.mayHold('conditional'), macroDefinition: mayDifferFromSiblings },
  create: (context) => ({
    MacroDefinition(definition) {
      for (const sibling of siblingsOf(definition)) {
        const clash = clashOfCount(definition, sibling) ?? clashOfForm(definition, sibling);
        if (!clash) continue;
        context.report({
          node: definition,
          messageId: clash.fault,
          data: { name: definition.name, place: whereIs(context.project, clash.use) },
          help: HELP[clash.fault],
          related: [
            { node: clash.use, message: 'the use is here' },
            { node: sibling, message: 'it suits the definition in this branch' },
          ],
        });
        return;
      }
    },
  }),
});

function clashOfCount(definition: MacroDefinition, sibling: MacroDefinition): Clash | undefined {
  const isAlike =
    definition.parameters?.length === sibling.parameters?.length && definition.variadic === sibling.variadic;
  if (!definition.parameters || isAlike) return undefined;
  // Where each definition has uses of its own, the build's switches keep them apart in a way that is not in sight.
  const hasOwnUses = definition.uses.some((each) => each.argumentsFor(definition) && !each.argumentsFor(sibling));
  const use = definition.uses.find((each) => {
    const { enclosing } = each;
    if (hasOwnUses && namesTestedAround(each).some((name) => !namesTestedAround(definition).includes(name)))
      return false;
    // A macro in the same branch was written for this definition, and may pass it an argument that expands to several.
    if (enclosing && canHoldTogether(enclosing, sibling) === 'no') return false;
    // `__VA_ARGS__` stands for any number of arguments.
    const rest = enclosing?.variadic ? enclosing.parameters?.at(-1) : undefined;
    const texts = each.arguments?.map((tokens) => tokens.map(({ text }) => text));
    if (!texts || texts.some((words) => words.includes(rest ?? ''))) return false;
    // Code that passes `A<B, C>` as one argument relies on variadic macros, which the other branch is there to do without.
    if (
      sibling.variadic &&
      texts.some((words) => words.lastIndexOf('<') > words.findLastIndex((word) => word.startsWith('>')))
    )
      return false;
    if (each.argumentsFor(definition) || !each.definitions.includes(sibling) || !each.argumentsFor(sibling))
      return false;
    return !codeUsesWith(each, definition).next().done;
  });
  return use && { fault: 'count', use };
}

function clashOfForm(definition: MacroDefinition, sibling: MacroDefinition): Clash | undefined {
  if (!definition.parameters !== !sibling.parameters || !mayDifferInForm(definition, sibling)) return undefined;
  const [own, other] = [definition, sibling].map((each) => formOf(bodyOf(each)));
  if (!own || !other || !mayClash(own, other)) return undefined;
  for (const landing of unusualLandingsOf(sibling, definition)) {
    const fault = faultAt(landing, own, other);
    if (fault) return alwaysHas(definition, own) && alwaysHas(sibling, other) ? { fault, use: landing.use } : undefined;
  }
  return undefined;
}

function mayClash(own: Form, other: Form): boolean {
  if (own === other || other === 'nothing') return false;
  return own === 'closed' || other === 'closed' || other === 'value' || (other === 'void' && own !== 'value');
}

function faultAt(landing: Landing, own: Form, other: Form): Clash['fault'] | undefined {
  const { node, lead, after } = landing;
  if (!node) return undefined;
  if (lead === 'operand') {
    const isExpression = landing.isWhole && (other === 'value' || other === 'void');
    return isExpression && own !== 'value' && lacksOperand(node, own) && !isInUnseenMacro(node) ? 'value' : undefined;
  }
  if (landing.scope !== 'block' || lead === 'unknown') return undefined;
  if (after?.text === ';') {
    return own === 'closed' && other !== 'closed' && lead === 'if' && landing.elseFollows ? 'else' : undefined;
  }
  if (other !== 'closed' || !(after?.kind === 'word' || after?.text === '}')) return undefined;
  if (own !== 'nothing') return 'semicolon';
  return lead === 'statement' ? undefined : /^(}|else)$/.test(after.text) ? 'semicolon' : 'takesNext';
}

/** Whether the code around an expression breaks when that is replaced by something of another form. */
function lacksOperand(expression: SyntaxNode, form: Form): boolean {
  const { parent, field } = expression;
  switch (parent?.type) {
    case 'parenthesized_expression':
      return form !== 'void' || lacksOperand(parent, form);
    case 'comma_expression':
      return form !== 'void' || (field === 'right' && lacksOperand(parent, form));
    case 'conditional_expression':
      return form !== 'void' || field === 'condition';
    case 'cast_expression':
      return form !== 'void' || parent.childForFieldName('type')?.text !== 'void';
    case 'argument_list':
      return form !== 'nothing' || parent.namedChildCount > 1;
    case 'return_statement':
      return form === 'statement' || (form !== 'closed' && !/^(void|unknown)$/.test(typeOf(expression).type.kind));
    case 'init_declarator':
    case 'assignment_expression':
      return form !== 'closed';
    default:
      return /^(binary|unary|field|pointer|subscript)_expression$|^condition_clause$/.test(parent?.type ?? '');
  }
}

/** `assert` or a macro from outside the project may drop the use in the same builds. */
function isInUnseenMacro(node: SyntaxNode): boolean {
  const call = node.closest('call_expression');
  const name = call?.firstChild?.text ?? '';
  return !!call && (looksLikeMacro(name) || isKnownAs(name, 'asserts') || isInUnseenMacro(call));
}

/** Whether it has that form in every branch of the macros that it uses. */
function alwaysHas(definition: MacroDefinition, form: Form): boolean {
  const { variants, complete } = bodiesOf(definition);
  return complete && variants.every((body) => formOf(body) === form);
}

function formOf(body: Expansion | undefined): Form | undefined {
  if (!body) return undefined;
  const { tokens } = body;
  if (tokens.length === 0) return 'nothing';
  // What a parameter or an unseen macro stands for is not known.
  const isOpen = body.isParameter(tokens.at(-1)) || body.unknownMacros.some((name) => name === tokens[0]);
  const { kind, ending, statements } = shapeOf(body.syntax);
  const [only] = statements;
  if (isOpen || kind === 'other' || !only) return undefined;
  if (ending !== 'open') return 'closed';
  if (kind !== 'expression' && kind !== 'statement-expression') return 'statement';
  const { type } = typeOf(only);
  // A lone word that nothing declares is rather a compiler's keyword, such as `__cdecl`.
  if (only.type === 'identifier' && type.kind === 'unknown') return undefined;
  return type.kind === 'void' ? 'void' : 'value';
}
