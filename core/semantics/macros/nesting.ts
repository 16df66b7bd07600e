import type { TokenList } from '../../preprocessor/tokens.js';
import type { MacroDefinition } from '../../project/macro-definition.js';
import { type MacroUse, useAt } from '../../project/macro-use.js';
import type { SourceFile } from '../../project/source-file.js';
import { lastAtOrBefore } from '../../source/lines.js';
import { LIMITS } from '../limits.js';

/** A token by its place in a file's code or directive tokens. */
export interface Place {
  readonly file: SourceFile;
  readonly list: TokenList;
  readonly index: number;
}

/** The macro use whose argument holds a token. */
export interface Holder {
  readonly use: MacroUse;
  /** Which argument, counting every comma. */
  readonly position: number;
  /** The argument's range in `use.list`. */
  readonly from: number;
  readonly to: number;
}

interface Brackets {
  opens: Int32Array;
  /** For each of `opens`, the number of the one around it, or -1. */
  parents: Int32Array;
}

const [PAREN, COMMA, SQUARE, BRACE] = [40, 44, 91, 123];

/** Whether a use is too long to look into. Uses nest, so reading each one whole would be quadratic. */
export function isOversized({ index, closeIndex }: MacroUse): boolean {
  return closeIndex - index > LIMITS.tokens;
}

/** Whether `bracketsAround` gave up before the outermost bracket. */
export function isTooDeep(around: readonly number[]): boolean {
  return around.length === LIMITS.macros;
}

/** The indexes of the open brackets around a token, from the inside out. See `isTooDeep`. */
export function bracketsAround({ file, list, index }: Place): number[] {
  const { opens, parents } = file.project.memo(list === file.tokens.code ? codeBrackets : directiveBrackets, file);
  const around: number[] = [];
  for (let at = lastAtOrBefore(opens, index - 1); at >= 0 && !isTooDeep(around); at = parents[at] as number) {
    if (list.partner(opens[at] as number) > index) around.push(opens[at] as number);
  }
  return around;
}

/** The use of a visible macro whose name stands at a place. */
export function macroAt({ file, list, index }: Place): MacroUse | undefined {
  const use = list.isWord(index) && file.project.mayBeMacro(list.id(index)) ? useAt(file, list, index) : undefined;
  return use && use.definitions.length > 0 ? use : undefined;
}

/** The macro uses whose arguments hold a token, from the inside out. */
export function holdersOf(place: Place | MacroUse): Holder[] {
  return bracketsAround(place).flatMap((open) => holderAt(place, open) ?? []);
}

/** The macro use, if any, whose arguments start at one of the brackets around a token. */
export function holderAt({ file, list, index }: Place, open: number): Holder | undefined {
  const use = list.id(open) === PAREN ? macroAt({ file, list, index: open - 1 }) : undefined;
  if (!use?.definitions.some(({ parameters }) => parameters)) return undefined;
  const close = list.partner(open);
  let from = open + 1;
  let position = 0;
  let at = from;
  for (; at < close; at++) {
    if (list.id(at) === PAREN) at = Math.max(at, list.partner(at));
    else if (list.id(at) === COMMA) {
      if (at > index) break;
      from = at + 1;
      position++;
    }
  }
  return { use, position, from, to: at };
}

/** The parameter that takes the argument at a position. */
export function parameterAt({ parameters, variadic }: MacroDefinition, position: number): string | undefined {
  return parameters?.[variadic ? Math.min(position, parameters.length - 1) : position];
}

function codeBrackets(file: SourceFile): Brackets {
  return bracketsOf(file.tokens.code);
}

function directiveBrackets(file: SourceFile): Brackets {
  return bracketsOf(file.tokens.directiveTokens);
}

function bracketsOf(list: TokenList): Brackets {
  const opens: number[] = [];
  const parents: number[] = [];
  for (let index = 0, top = -1; index < list.length; index++) {
    const id = list.id(index);
    if ((id !== PAREN && id !== SQUARE && id !== BRACE) || list.partner(index) < 0) continue;
    while (top >= 0 && list.partner(opens[top] as number) < index) top = parents[top] as number;
    parents.push(top);
    top = opens.push(index) - 1;
  }
  return { opens: Int32Array.from(opens), parents: Int32Array.from(parents) };
}
