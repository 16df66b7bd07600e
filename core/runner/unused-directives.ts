import type { FileConfig } from '../config/resolved.js';
import type { MacroDefinition } from '../project/macro-definition.js';
import type { SourceFile } from '../project/source-file.js';
import type { Span } from '../source/span.js';
import { nearestSpelling, spellingAdvice } from '../spelling.js';
import { OWN_KEYWORDS } from './comment-directives.js';
import { regionOf } from './messages.js';
import type { LintMessage } from './results.js';
import { isOwn, type Silence, type Silences } from './silences.js';

/** The id that these warnings carry. It names no rule: it cannot be configured, nor silenced by a comment. */
export const UNUSED_DIRECTIVE = 'unused-directive';

/** Warns of `cxxlint-` directives that are shown to do nothing. `NOLINT` comments may be another tool's. */
export function unusedDirectives(
  file: SourceFile,
  { rules, rulesOff }: FileConfig,
  { directives, all, idle }: Silences,
  used: ReadonlySet<Silence>,
): LintMessage[] {
  const messages: LintMessage[] = [];
  const warn = (span: Span, messageId: string, message: string, help: string) => {
    if (isInDeadBranch(file, span)) return;
    messages.push({ ruleId: UNUSED_DIRECTIVE, severity: 1, message, messageId, ...regionOf(file, span), help });
  };
  const running = rules.map(({ id }) => id);
  const known = [...running, ...(rulesOff ?? [])];

  for (const silence of all) {
    const { directive, name } = silence;
    if (!isOwn(directive) || used.has(silence)) continue;
    if (name && !known.includes(name.text)) {
      // A plugin may be missing only from this run, as under `--no-config-lookup`.
      const prefix = name.text.slice(0, name.text.lastIndexOf('/') + 1);
      if (!rulesOff || !known.some((id) => id.startsWith(prefix))) continue;
      const nearest = nearestSpelling(name.text, known);
      const help = nearest ? `did you mean '${nearest}'?` : "remove it, or put ' -- ' before a reason";
      warn(name, 'unknownRule', `'${directive.keyword}' names the unknown rule '${name.text}'`, help);
    } else if ((name ? running.includes(name.text) : rulesOff) && !isUsedElsewhere(silence.macros)) {
      const what = name ? `no finding of '${name.text}'` : 'no finding';
      warn(name ?? directive, 'unused', `'${directive.keyword}' silences ${what}`, 'remove it');
    }
  }
  if (!rulesOff) return messages;
  for (const { directive, name } of idle) {
    const message = `'cxxlint-enable' follows no 'cxxlint-disable'${name ? ` of '${name.text}'` : ''}`;
    warn(name ?? directive, 'nothingDisabled', message, 'remove it');
  }
  for (const directive of directives) {
    const { keyword } = directive;
    if (!isOwn(directive) || OWN_KEYWORDS.includes(keyword)) continue;
    warn(directive, 'unknownDirective', `'${keyword}' is not a directive`, spellingAdvice(keyword, OWN_KEYWORDS));
  }
  return messages;
}

/** A use in another file may need the directive, and that file's findings are not at hand. */
function isUsedElsewhere(macros: readonly MacroDefinition[]): boolean {
  const reached = new Set(macros);
  for (const macro of reached) {
    for (const { path, enclosing } of macro.uses) {
      if (path !== macro.path) return true;
      if (enclosing) reached.add(enclosing);
    }
  }
  return false;
}

function isInDeadBranch(file: SourceFile, { start }: Span): boolean {
  return file.tokens.branchAt(start)?.dead ?? false;
}
