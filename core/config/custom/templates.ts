// A custom rule's `message`, `help` and `fix`.
import { spellingAdvice } from '../../spelling.js';
import { placeIn } from '../../syntax/pattern.js';
import type { Place } from '../place.js';
import type { WrittenCustomRule } from '../schema.js';

export const TEMPLATE_NAME = /\{\{\s*([\w.-]+)\s*\}\}/g;

/** Wider than a pattern's metavariables, so that a slip such as `$a` or `$A_v2` is not written into the code. */
const DOLLAR_NAME = /\$+([A-Za-z_]\w*)|\$\$\$/g;

/** The rule with each `$A` spelt as `{{A}}`. It throws on a name that nothing binds. */
export function withCheckedTemplates(
  entry: WrittenCustomRule,
  names: readonly string[],
  place: Place,
): WrittenCustomRule {
  const written = { ...entry };
  for (const key of ['message', 'help', 'fix'] as const) {
    const template = entry[key];
    if (template === undefined) continue;
    for (const [, name = ''] of template.matchAll(TEMPLATE_NAME)) {
      if (names.includes(name)) continue;
      throw place.at(key).error(`there is no capture '${name}'; ${spellingAdvice(name, names)}`);
    }
    if (entry.pattern === undefined) continue;
    written[key] = template.replace(DOLLAR_NAME, (whole, name: string | undefined, offset: number) => {
      if (name && names.includes(name)) return `{{${name}}}`;
      const known = names.map((each) => `$${each}`);
      const advice = name ? spellingAdvice(`$${name}`, known) : "give it a name, as in '$$$REST'";
      throw place.at(key).error(`nothing binds '${whole}' (at ${placeIn(template, offset)}); ${advice}`);
    });
  }
  return written;
}

export function filled(template: string, texts: Readonly<Record<string, string>>): string {
  return template.replace(TEMPLATE_NAME, (_, name: string) => texts[name] ?? '');
}
