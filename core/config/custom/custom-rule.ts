import type { Rule } from '../../runner/rule.js';
import { listOf } from '../data.js';
import { orderedPatterns } from '../patterns.js';
import { causeOf, type Place } from '../place.js';
import type { WrittenCustomRule } from '../schema.js';
import { customReportOf } from './custom-report.js';
import type { Finder } from './finder.js';
import { macroFinder } from './macro-finder.js';
import { patternFinder } from './pattern-finder.js';
import { queryFinder } from './query-finder.js';
import { surroundingsOf } from './surroundings.js';
import { TEMPLATE_NAME, withCheckedTemplates } from './templates.js';
import { whereTest } from './where.js';

/** Makes a rule from an entry of `customRules`. Its `files` are relative to `folder`. */
export function customRule(entry: WrittenCustomRule, place: Place, folder: string): Rule {
  const finder = finderOf(entry, place);
  if (entry.unsafe && entry.fix === undefined) throw place.error("'unsafe' describes a fix; add 'fix', or remove it");
  if (entry.where && entry.macro) throw place.error("'where' needs the parts of a 'pattern' or a 'query'");
  const [inside, notInside] = (['inside', 'notInside'] as const).map((key) =>
    entry[key] === undefined ? undefined : blaming(place.at(key), () => surroundingsOf(listOf(entry[key]))),
  );
  const names = [...new Set([...finder.names, ...(inside?.names ?? [])])];
  const holds = whereTest(entry.where ?? {}, names, place.at('where'));
  const written = withCheckedTemplates(entry, names, place);
  const covers = entry.files === undefined ? () => true : orderedPatterns(listOf(entry.files), folder);
  return {
    meta: {
      type: 'suggestion',
      docs: {
        description: written.message.replace(TEMPLATE_NAME, '...'),
        recommended: written.severity === 'error' || written.severity === 2 ? 'error' : 'warn',
      },
      messages: { found: written.message },
      ...(written.fix !== undefined && { fixable: 'code' }),
    },
    notice: finder.notice,
    triggers: { file: (file) => !!covers(file.path) && (finder.mayMatch?.(file) ?? true) },
    create({ file, report }) {
      if (!covers(file.path)) return {};
      return finder.visitor(file, (found) => {
        const bindings = (inside?.around(found, file) ?? [found.bindings]).find((each) => holds(each, file));
        if (!bindings || notInside?.around({ ...found, bindings }, file).length) return;
        report(customReportOf(written, { ...found, bindings }, file, names));
      });
    },
  };
}

function finderOf({ pattern, query, macro }: WrittenCustomRule, place: Place): Finder {
  if ([pattern, query, macro].filter((given) => given !== undefined).length !== 1) {
    throw place.error("give one of 'pattern', 'query' and 'macro'");
  }
  if (pattern !== undefined) return blaming(place.at('pattern'), () => patternFinder(pattern));
  if (query !== undefined) return blaming(place.at('query'), () => queryFinder(query));
  return blaming(place.at('macro'), () => macroFinder(listOf(macro)));
}

function blaming<Result>(place: Place, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw place.error(causeOf(error));
  }
}
