import type * as Sarif from 'sarif';
import type { RuleMeta } from '../../core/runner/rule-meta.js';
import { wellFormed } from '../json-text.js';

const maxName = 255;
const maxDescription = 1024;
const maxTags = 20;
const tagOfType = { problem: 'correctness', suggestion: 'maintainability', layout: 'readability' };

/** GitHub needs every field here, while a plugin's or a custom rule may say nothing of itself. */
export function descriptorOf(
  id: string,
  meta: RuleMeta | undefined,
  reportedLevel: 'error' | 'warning' | undefined,
): Sarif.ReportingDescriptor {
  const docs = meta?.docs;
  const summary = wellFormed(docs?.description?.trim() || `Findings of the rule '${id}'`);
  const details = wellFormed(docs?.details?.trim() ?? '');
  const level = reportedLevel ?? (docs?.recommended === 'error' ? 'error' : 'warning');
  const helpUri = docs?.url && URL.canParse(docs.url) ? uriOf(docs.url) : undefined;
  const tags = new Set([...(meta?.type ? [tagOfType[meta.type]] : []), ...(docs?.tags ?? [])]);
  return {
    id,
    name: clipped(pascalCase(id) || id, maxName),
    shortDescription: { text: clipped(summary, maxDescription) },
    fullDescription: { text: clipped(firstParagraph(details) || summary, maxDescription) },
    help: {
      text: [details || summary, helpUri].filter(Boolean).join('\n\n'),
      markdown: [details || summary, helpUri && `[Documentation](<${helpUri}>)`].filter(Boolean).join('\n\n'),
    },
    helpUri,
    defaultConfiguration: { level },
    properties: {
      tags: [...tags].slice(0, maxTags),
      precision: docs?.precision ?? 'medium',
      'problem.severity': level,
    },
  };
}

function uriOf(url: string): string {
  return new URL(url).href.replace(/[ "<>\\^`{|}]/g, (character) => encodeURIComponent(character));
}

function pascalCase(id: string): string {
  return (id.match(/[a-z\d]+/gi) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

function firstParagraph(markdown: string): string {
  const paragraphs = markdown.replace(/^```.*?^```/gms, '').split(/\n\s*\n/);
  const prose = paragraphs.map((text) => text.trim()).find((text) => text && !text.startsWith('#'));
  return prose?.replace(/\s+/g, ' ') ?? '';
}

function clipped(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…`;
}
