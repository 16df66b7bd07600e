#!/usr/bin/env node
// Measures the parser's views on real code. Usage: node scripts/parse-check.js [--list] [--every N] FOLDER...
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { readSource } from '#dist/cli/files/read.js';
import { projectOf } from '#dist/core/project/project.js';
import { parseErrorsOf } from '#dist/core/syntax/parse-errors.js';

const SOURCE = /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inl|ipp|tpp|tcc|cu|cuh|ixx|cppm)$/i;
const COLUMNS = ['Folder', 'Files', 'Lines', 'Lines in errors', 'Class heads found', 'Tokens blanked', 'Regions alike'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { list: { type: 'boolean' }, every: { type: 'string', default: '1' } },
});
if (positionals.length === 0) {
  console.error('usage: node scripts/parse-check.js [--list] [--every N] FOLDER...');
  process.exit(2);
}
console.log(`| ${COLUMNS.join(' | ')} |\n|${' --- |'.repeat(COLUMNS.length)}`);
for (const folder of positionals) console.log(rowOf(path.basename(folder), await measure(path.resolve(folder))));

async function measure(root) {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile() && SOURCE.test(entry.name))
    .map((entry) => path.join(entry.parentPath, entry.name));
  const project = projectOf(root, new Map(paths.sort().map((file) => [file, readSource(file).text])));
  const totals = {};
  for (const file of paths.filter((_, index) => index % Number(values.every) === 0)) {
    const leave = project.visit(project.file(file));
    for (const [name, count] of Object.entries(measureFile(project.file(file))))
      totals[name] = (totals[name] ?? 0) + count;
    leave();
    // Native trees are freed only between turns of the event loop.
    await nextTurn();
  }
  return totals;
}

function measureFile(file) {
  const { code } = file.tokens;
  const trees = file.parse();
  const { lines, linesInErrors, errors } = parseErrorsOf(trees, file.lines);
  const heads = headsWithBases(code);
  const clauses = new Set(
    trees.flatMap(({ root }) => root.descendantsOfType('base_class_clause')).map(({ start }) => start),
  );
  const lost = heads.filter((colon) => !clauses.has(code.start(colon)));
  const blanked = blankedTokens(code, trees);
  const regions = leavesOf(file.outline).filter(({ from, to }) => to > from);
  const unlike = unlikeRegions(file, regions, trees);
  if (values.list) {
    const list = (what, line) => console.error(`${file.path}:${line}: ${what}`);
    const lineOf = (index) => file.lines.lineAt(code.start(index));
    for (const { line } of errors) list('error', line);
    for (const colon of lost) list('class head lost', lineOf(colon));
    for (const index of blanked) list(`blanked ${code.text(index)}`, lineOf(index));
    for (const { from } of unlike) list('region unlike the file', lineOf(from));
  }
  const sizes = { heads, lost, tokens: code, blanked, regions, unlike };
  return {
    files: 1,
    lines,
    linesInErrors,
    ...Object.fromEntries(Object.entries(sizes).map(([name, { length }]) => [name, length])),
  };
}

/** The `:` of each head, found from spellings alone: a class key, then no `;` or brace before a `:`, and later a `{`. */
function headsWithBases(code) {
  const colons = new Set();
  for (const key of ['class', 'struct'].flatMap((word) => code.indexesOf(word))) {
    if (/^(enum|[<,(])$/.test(code.text(key - 1))) continue;
    let colon = -1;
    for (let at = key + 1, depth = 0; at < Math.min(code.length, key + 2000) && depth >= 0; at++) {
      const text = code.text(at);
      if (text === '(' || text === '[') depth++;
      else if (text === ')' || text === ']') depth--;
      else if (depth > 0) continue;
      else if (text === ':' && colon < 0) colon = at;
      else if (text === '{' && colon >= 0) colons.add(colon);
      if (/^[;{}]$/.test(text) || (colon < 0 && /^(public|protected|private|class|struct|enum)$/.test(text))) break;
    }
  }
  return [...colons];
}

/** The tokens of which no view keeps a character or a stand-in. */
function blankedTokens(code, trees) {
  const indexes = Array.from({ length: code.length }, (_, index) => index);
  return indexes.filter((index) => trees.every(({ view }) => view.text[code.start(index)] === ' '));
}

function leavesOf(region) {
  return region.children.length > 0 ? region.children.flatMap(leavesOf) : [region];
}

/** The regions whose own parse has a node that the whole file's lacks, or lacks one that it has. */
function unlikeRegions(file, regions, trees) {
  const { code } = file.tokens;
  const nodesByRegion = (roots, wanted) => {
    const keys = new Map();
    const visit = (node) => {
      if (node.type.startsWith('preproc_')) return;
      const region = node.isNamed && node.end > node.start && file.regionAt(node.start);
      if (region && node.parent && (!wanted || region === wanted) && node.end <= code.end(region.to - 1)) {
        keys.set(region, (keys.get(region) ?? new Set()).add(`${node.type} ${node.start} ${node.end}`));
      }
      node.children.forEach(visit);
    };
    for (const { root } of roots) visit(root);
    return keys;
  };
  const whole = nodesByRegion(trees);
  return regions.filter((region) => {
    const own = nodesByRegion(file.treesOf(region), region).get(region) ?? new Set();
    const expected = whole.get(region) ?? new Set();
    return own.size !== expected.size || [...own].some((key) => !expected.has(key));
  });
}

function rowOf(name, { files, lines, linesInErrors, heads, lost, tokens, blanked, regions, unlike }) {
  const count = (number) => number.toLocaleString('en-US');
  const share = (part, whole, digits) => `${((100 * part) / whole).toFixed(digits)}%`;
  const cells = [
    name,
    count(files),
    count(lines),
    `${count(linesInErrors)} (${share(linesInErrors, lines, 3)})`,
    `${count(heads - lost)} of ${count(heads)}`,
    share(blanked, tokens, 1),
    share(regions - unlike, regions, 2),
  ];
  return `| ${cells.join(' | ')} |`;
}
