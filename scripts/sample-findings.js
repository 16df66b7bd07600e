// Draws a seeded sample of each default rule's findings, with their code, for judging precision.
// Usage: node scripts/sample-findings.js SEED FOLDER..., where a saved `-f json` report may stand for a folder.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { lintFiles } from '#dist/index.js';
import { builtInRules } from '#dist/rules/index.js';

const SAMPLE_SIZE = 40;
const MAX_LINES = 12;
const MAX_WIDTH = 160;

async function findingsIn(source) {
  const results = fs.statSync(source).isFile()
    ? JSON.parse(fs.readFileSync(source, 'utf8'))
    : await lintFiles('.', { cwd: path.resolve(source), config: {} });
  return results.flatMap(({ filePath, messages }) => messages.map((message) => ({ filePath, ...message })));
}

/** A finding's rank depends on it and the seed alone, so a change to a rule leaves the rest of a sample in place. */
function rankOf(seed, { filePath, line, column }) {
  const tail = filePath.split(path.sep).slice(-3).join('/');
  return createHash('sha256').update(`${seed} ${tail} ${line} ${column}`).digest().readUIntBE(0, 6);
}

/** The line of a place with the lines that backslashes join to it, cut to a window around the place. */
function codeAt({ filePath, line }) {
  const lines = fs.readFileSync(filePath, 'utf8').split(/\r\n?|\n/);
  const continues = (index) => /\\\s*$/.test(lines[index] ?? '');
  let from = line - 1;
  while (continues(from - 1) && line - from < MAX_LINES / 2) from--;
  let to = line;
  while (continues(to - 1) && to - from < MAX_LINES) to++;
  return lines.slice(from, to).map((text) => `    ${text.trim().replace(/\s+/g, ' ').slice(0, MAX_WIDTH)}`);
}

function describe(finding, number) {
  const { filePath, line, message, related = [] } = finding;
  const notes = related.flatMap((note) => [
    `  note: ${note.filePath}:${note.line}: ${note.message}`,
    ...(fs.existsSync(note.filePath) ? codeAt(note) : []),
  ]);
  return [`${number + 1}. ${filePath}:${line}: ${message}`, ...codeAt(finding), ...notes].join('\n');
}

const [seed, ...sources] = process.argv.slice(2);
if (sources.length === 0) {
  console.error('usage: node scripts/sample-findings.js SEED FOLDER...');
  process.exit(2);
}
let findings = [];
for (const source of sources) findings = findings.concat(await findingsIn(source));
for (const [id, { meta }] of Object.entries(builtInRules)) {
  if (!meta.docs.recommended || meta.docs.recommended === 'off') continue;
  const all = findings.filter(({ ruleId }) => ruleId === id);
  const sample = all
    .map((finding) => ({ finding, rank: rankOf(seed, finding) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, SAMPLE_SIZE);
  console.log(`## ${id}: ${all.length} findings, ${sample.length} sampled`);
  for (const [number, { finding }] of sample.entries()) console.log(describe(finding, number));
}
