import type { MacroDefinition } from '../project/macro-definition.js';
import { languageOfMacro } from '../semantics/dialect/language.js';
import { consumerOf } from '../semantics/flow/consumers.js';
import { canDieSooner } from '../semantics/flow/lifetimes.js';
import { isKnownAs } from '../semantics/known-names.js';
import { bodiesOf } from '../semantics/macros/expansion.js';
import type { Local } from '../semantics/macros/locals.js';
import { callerUsing } from '../semantics/macros/names.js';
import { shapeOf } from '../semantics/macros/shape.js';
import { landingsOf } from '../semantics/position/landings.js';
import { declarationsIn } from '../semantics/types/declarations.js';
import { typeOf } from '../semantics/types/expressions.js';
import type { SyntaxNode } from '../syntax/node.js';
import type { Snippet } from '../syntax/snippet.js';
import { doubt, type Obstacle } from './obstacles.js';

/**
 * What a block around a macro's statements would hide, or end sooner: a name that callers use, an object with a
 * destructor, or one that something may still point to. `isHandedOn` exempts a local whose value the fix moves out.
 */
export function doubtOnScope(definition: MacroDefinition, isHandedOn = (_: Local) => false): Obstacle | undefined {
  const isC = languageOfMacro(definition) === 'c';
  const { landings } = landingsOf(definition);
  const endedIn = (syntax: Snippet) =>
    shapeOf(syntax).leaked.find((local) => !isHandedOn(local) && !mayEndSooner(local, isC));
  const ends = ({ name }: Local) => `a block would end the life of '${name.text}' sooner`;
  let dependsOnUse = false;
  for (const { syntax } of bodiesOf(definition).variants) {
    const used = shapeOf(syntax).leaked.find(({ name }) => callerUsing(definition, name.text));
    if (used) return doubt(`callers may use '${used.name.text}', which a block would hide`);
    if (lendsLiteral(syntax)) return doubt('a block would end the life of a compound literal sooner');
    // Leaving the scope of an array of variable length frees what `alloca` gave since.
    const framed = shapeOf(syntax).leaked[0] && syntax.tokens.find(({ text }) => isKnownAs(text, 'needsFrame'));
    if (framed) return doubt(`a block may end what '${framed.text}' sets up sooner`);
    const ended = endedIn(syntax);
    if (ended && landings.length === 0) return doubt(ends(ended));
    dependsOnUse ||= !!ended;
  }
  for (const first of landings) {
    const passed = shapeOf(first.alone).leaked.find(
      (local) => !isHandedOn(local) && !first.alone.tokensOf(local.name)[0]?.origin,
    );
    if (passed) return doubt(`a block would hide '${passed.name.text}'`, first.use);
    if (lendsLiteral(first.alone)) return doubt('a block would end the life of a compound literal sooner', first.use);
    for (const { alone, use } of dependsOnUse || endedIn(first.alone) ? first.alike : []) {
      const ended = endedIn(alone);
      if (ended) return doubt(ends(ended), use);
    }
  }
  return undefined;
}

function mayEndSooner({ declaration, name }: Local, isC: boolean): boolean {
  const declared = declarationsIn(declaration).find(({ nameNode }) => nameNode === name);
  return !!declared && canDieSooner(declared, isC) === 'yes';
}

/** A compound literal lives as long as the block around it, which cannot matter if it is a value that is copied at once. */
function lendsLiteral({ root }: Snippet): boolean {
  const isCopied = (node: SyntaxNode) =>
    /^(class|scalar|enum|pointer)$/.test(typeOf(node).type.kind) && 'types' in consumerOf(node);
  return root
    .descendantsOfType('compound_literal_expression')
    .some((node) => node.firstChild?.type === '(' && !node.closest('compound_statement') && !isCopied(node));
}
