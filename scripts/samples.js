// Seeded samples, and findings as text for someone who must judge them.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { textOrEmpty } from '#dist/cli/files/read.js';
import { groupBy } from '#dist/core/group-by.js';

const MAX_LINES = 40;
const MAX_WIDTH = 160;
const MARGIN = 4;
const MAX_NOTES = 5;
const MAX_DEFINITIONS = 4;

/** An item's rank depends on its key and the seed alone, so a change to some items leaves the rest of a sample in place. */
export function inSeededOrder(items, seed, keyOf = String) {
  const rankOf = (item) =>
    createHash('sha256')
      .update(`${seed} ${keyOf(item)}`)
      .digest()
      .readUIntBE(0, 6);
  return items
    .map((item) => ({ item, rank: rankOf(item) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

/** The findings of a `json` report on the project in `root`. */
export function findingsOfProject(root, results) {
  let definitions;
  const project = {
    name: path.basename(root),
    placeOf: ({ filePath, line }) => `${path.relative(path.dirname(root), filePath)}:${line}`,
    definitionsOf(name) {
      definitions ??= groupBy(results.flatMap(definitionsIn), (definition) => definition.name);
      return definitions.get(name) ?? [];
    },
  };
  return results.flatMap(({ filePath, messages }) =>
    messages.map((message) => {
      const place = `${project.placeOf({ filePath, ...message })}:${message.column}`;
      return { ...message, filePath, project, place };
    }),
  );
}

/** The projects take turns, so that one with thousands of findings does not fill the sample. */
export function spreadSample(findings, seed, size) {
  const turns = new Map();
  return inSeededOrder(findings, seed, ({ place }) => place)
    .map((finding) => {
      turns.set(finding.project, (turns.get(finding.project) ?? 0) + 1);
      return { finding, turn: turns.get(finding.project) };
    })
    .sort((a, b) => a.turn - b.turn)
    .slice(0, size)
    .map(({ finding }) => finding);
}

/** A finding with its code, its notes, and the definitions of the macros that it names or that stand on its line. */
export function describeFinding(finding) {
  const { project, place, severity, message, help, related = [] } = finding;
  const shown = new Set();
  const section = (heading, where, margin) => {
    const rows = codeAt(where, margin);
    for (const { line } of rows) shown.add(`${where.filePath}:${line}`);
    const mark = (line) => (line === where.line ? '>' : ' ');
    return [heading, ...rows.map(({ line, text }) => `  ${mark(line)}${String(line).padStart(6)}  ${text}`)];
  };
  const lines = section(`${place}: ${severity === 2 ? 'error' : 'warning'}: ${message}`, finding, MARGIN);
  if (help) lines.push(`  help: ${help}`);
  for (const note of related.slice(0, MAX_NOTES)) {
    lines.push(...section(`  note: ${project.placeOf(note)}: ${note.message}`, note, 1));
  }
  if (related.length > MAX_NOTES) lines.push(`  and ${related.length - MAX_NOTES} more notes`);
  const quoted = message.match(/(?<=')\w+(?=')/g) ?? [];
  const onLine = linesOf(finding.filePath)[finding.line - 1]?.match(/\w+/g) ?? [];
  const definitions = [...new Set([...quoted, ...onLine])]
    .flatMap((name) => project.definitionsOf(name))
    .filter(({ filePath, line }) => !shown.has(`${filePath}:${line}`));
  for (const definition of definitions.slice(0, MAX_DEFINITIONS)) {
    lines.push(...section(`  definition: ${project.placeOf(definition)}`, definition, 0));
  }
  return lines.join('\n');
}

function linesOf(filePath) {
  return textOrEmpty(filePath).split(/\r\n?|\n/);
}

function definitionsIn({ filePath }) {
  return linesOf(filePath).flatMap((text, index) => {
    const name = /^\s*#\s*define\s+(\w+)/.exec(text)?.[1];
    return name ? [{ name, filePath, line: index + 1 }] : [];
  });
}

/** The line of a place, the lines that backslashes join to it, and `margin` more on each side. */
function codeAt({ filePath, line }, margin) {
  const lines = linesOf(filePath);
  const continues = (index) => /\\\s*$/.test(lines[index] ?? '');
  let from = line - 1;
  while (continues(from - 1) && line - from < MAX_LINES / 2) from--;
  let to = line;
  while (continues(to - 1) && to - from < MAX_LINES) to++;
  from = Math.max(0, from - margin);
  return lines.slice(from, to + margin).map((text, index) => ({
    line: from + index + 1,
    text: text
      .replaceAll('\t', '  ')
      .replace(/(?<=\S) {2,}/g, ' ')
      .trimEnd()
      .slice(0, MAX_WIDTH),
  }));
}
