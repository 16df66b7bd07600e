import {
  Draft,
  fileOf,
  type MacroDefinition,
  ownLocalOf,
  type SyntaxNode,
  type TextEdit,
  typeOf,
  typeOfDeclaration,
  yieldedBy,
} from '../../core/api.js';

/** The statement expression as `[&] { ... }()`. `expanded` is the same block with its macros expanded. */
export function rewrite(block: SyntaxNode, expanded: SyntaxNode, definition: MacroDefinition | undefined): TextEdit[] {
  const group = block.parent as SyntaxNode;
  const whole = group.parent?.type === 'extension_expression' ? group.parent : group;
  const { text } = fileOf(block);
  const comments = (from: number, to: number) =>
    text
      .slice(from, to)
      .match(/\/\*[\s\S]*?\*\/|\/\/.*(?:\r\n?|\n)/g)
      ?.map((comment) => ` ${comment}`)
      .join('') ?? '';
  // `[[` starts an attribute, and `delete []` an array's deletion.
  const keepsParentheses = /(\[|\bdelete)\s*$/.test(text.slice(Math.max(0, whole.start - 80), whole.start));
  const [open, close] = keepsParentheses ? ['(', ')'] : ['', ''];
  const gap = /\w/.test(text[whole.start - 1] ?? '') ? ' ' : '';
  const edits = [
    { start: whole.start, end: block.start, text: `${gap}${open}[&]${comments(whole.start, block.start)} ` },
    ...returnEdits(block, expanded),
    { start: block.end, end: whole.end, text: `()${close}${comments(block.end, whole.end)}` },
  ];
  if (!definition) return edits.map((edit) => ({ ...edit, path: block.path }));
  return [edits.reduce((draft, edit) => draft.replace(edit, edit.text), new Draft(definition)).toEdit()];
}

function returnEdits(block: SyntaxNode, expanded: SyntaxNode): { start: number; end: number; text: string }[] {
  const [result, real] = [yieldedBy(block), yieldedBy(expanded)];
  if (!result || !real || typeOf(real).type.kind === 'void') return [];
  // A function moves its local by itself, and compilers warn of a `std::move` that stops the elision.
  const isMove =
    result.type === 'call_expression' &&
    /^(std::move|static_cast<decltype\(\w+\)&&>)$/.test(result.firstChild?.text ?? '');
  const operand = isMove ? result.lastChild?.firstNamedChild : null;
  const local = operand && ownLocalOf(block, operand);
  const { start, end } = result;
  const isIdle = local && !typeOfDeclaration(local).reference && !result.text.includes('/');
  return [isIdle ? { start, end, text: `return ${local.name}` } : { start, end: start, text: 'return ' }];
}
