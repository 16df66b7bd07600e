// A mutation fuzzer for the lexer, the expander, the views and the fixer, fed by the fixtures.
// Usage: node scripts/fuzz.js [SECONDS [SEED]]. It prints each kind of failure once, with the input cut down.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { loadConfigs } from '#dist/core/config/load.js';
import { confined } from '#dist/core/fixer/confine.js';
import { fixAll } from '#dist/core/fixer/passes.js';
import { expand } from '#dist/core/preprocessor/expand.js';
import { lex, tokensOf } from '#dist/core/preprocessor/lexer.js';
import { SPLICE } from '#dist/core/preprocessor/tokens.js';
import { lintFile } from '#dist/core/runner/lint-file.js';
import { builtInRules } from '#dist/rules/index.js';
import { indexOf } from '#harness/project.js';
import { randomSource } from '#harness/random.js';

const FIXTURES = new URL('../fixtures/', import.meta.url);
const seeds = fs
  .readdirSync(FIXTURES, { recursive: true })
  .filter((name) => /\.(c|cpp|h|hpp)$/.test(name))
  .sort()
  .map((name) => ({ name: path.basename(name), text: fs.readFileSync(new URL(name, FIXTURES), 'utf8') }));

const PIECES = [
  ...'( ) { } [ ] < > ; , # ## ... __VA_ARGS__ __VA_OPT__( /* */ // " \' R"( )" ({ }) :: -> .* ++ = & * ? :'.split(' '),
  ...[
    'else',
    'return',
    'break',
    'continue',
    'const',
    'template',
    'this',
    'é',
    '😀',
    '\\\n',
    '\\ \r\n',
    '\r',
    '\n',
    '\t',
    '/* note */',
  ],
  ...['#if 0', '#if A', '#else', '#elif B', '#endif', '#define', '#undef'].map((directive) => `\n${directive} `),
];

function mutate(text, random) {
  const words = text.match(/\w+|\s+|./gs) ?? [];
  const at = random.below(words.length + 1);
  const stretch = (from) => {
    const start = random.below(from.length + 1);
    return from.slice(start, start + 1 + random.below(12));
  };
  const mutations = [
    () => words.splice(at, 1 + random.below(3)),
    () => words.splice(at, 0, random.pick(PIECES)),
    () => words.splice(at, 1, random.pick(words) ?? ''),
    () => words.splice(at, 0, ...stretch(words)),
    () => words.splice(at, 0, `\n${stretch(random.pick(seeds).text.split('\n')).join('\n')}\n`),
  ];
  random.pick(mutations)();
  return words.join('');
}

function checkLexer(text) {
  const { code, directiveTokens, comments } = lex('', text);
  const spans = [code, directiveTokens].flatMap((list) => list.slice(0, list.length));
  for (let index = 0; index < comments.length; index += 2)
    spans.push({ start: comments[index], end: comments[index + 1] });
  let at = 0;
  for (const { start, end } of [
    ...spans.sort((a, b) => a.start - b.start),
    { start: text.length, end: text.length + 1 },
  ]) {
    assert.ok(start >= at && end > start, 'tokens overlap');
    assert.ok(/^\s*$/.test(text.slice(at, start).replace(SPLICE, '')), 'the lexer lost text');
    at = end;
  }
}

function checkExpanderAndViews(file) {
  const { code } = file.tokens;
  for (const token of expand(code.slice(0, code.length), file.macrosAt()) ?? []) {
    if (token.kind === 'word') assert.ok(tokensOf(token.text).length === 1, 'an expanded word is not one token');
  }
  const lineEnds = (text) => [...text.matchAll(/[\r\n]/g)].map(({ index }) => index).join();
  for (const { view } of file.parse()) {
    assert.ok(
      view.text.length === file.text.length && lineEnds(view.text) === lineEnds(file.text),
      'a view moved text',
    );
  }
}

const commentsOf = ({ text, tokens: { comments } }) =>
  comments.flatMap((start, index) =>
    index % 2
      ? []
      : text
          .slice(start, comments[index + 1])
          .replace(SPLICE, '')
          .replace(/\s+/g, ''),
  );

async function checkFixer(project, filePath, config, mode) {
  const lint = async () => {
    const { messages } = lintFile(project.file(filePath), config);
    const failure = messages.find(({ fatal }) => fatal);
    assert.ok(!failure, failure?.message);
    return new Map([[filePath, messages.map((message) => confined(message, new Set([filePath]), project.root))]]);
  };
  const update = async (texts) => {
    for (const [changed, text] of texts) project.update(changed, text);
  };
  const before = commentsOf(project.file(filePath));
  const { unsettled } = await fixAll({ project, lint, update }, mode);
  assert.ok(unsettled.length === 0, `the fixes of ${unsettled} do not settle`);
  const after = commentsOf(project.file(filePath));
  assert.ok(
    before.every((comment) => after.includes(comment)),
    'a fix dropped a comment',
  );
  assert.ok((await fixAll({ project, lint, update }, mode)).changes.length === 0, 'a second run changed the code');
}

const options = { cwd: process.cwd(), lookup: false, overrideConfig: { extends: ['cxxlint:all'] } };
const config = (await loadConfigs([], options, builtInRules)).for('');

async function failureOf(name, text, mode) {
  try {
    checkLexer(text);
    const { project, file } = indexOf({ [name]: text });
    checkExpanderAndViews(file(name));
    await checkFixer(project, file(name).path, config, mode);
    return undefined;
  } catch (error) {
    return error.message;
  } finally {
    // Native trees are freed only between turns of the event loop.
    await new Promise(setImmediate);
  }
}

/** Drops lines, then words, for as long as the failure stays. */
async function shrink(text, stillFails) {
  let shortest = text;
  for (const unit of [/[^\n]*\n?/g, /\w+\s*|.\s*|\s+/gs]) {
    const parts = shortest.match(unit);
    for (let index = parts.length - 1; index >= 0; index--) {
      if (await stillFails(parts.toSpliced(index, 1).join(''))) parts.splice(index, 1);
    }
    shortest = parts.join('');
  }
  return shortest;
}

const [seconds = 60, seed = 1] = process.argv.slice(2).map(Number);
const random = randomSource(seed);
const failures = new Set();
let runs = 0;
for (const end = Date.now() + seconds * 1000; Date.now() < end; runs++) {
  let { name, text } = random.pick(seeds);
  for (let count = 1 + random.below(6); count > 0; count--) text = mutate(text, random);
  const mode = random.pick(['safe', 'unsafe']);
  const failure = await failureOf(name, text, mode);
  if (!failure || failures.has(failure)) continue;
  failures.add(failure);
  const shortest = await shrink(text, async (shorter) => (await failureOf(name, shorter, mode)) === failure);
  console.log(`${failure}\n  ${name}, ${mode} fixes: ${JSON.stringify(shortest)}`);
}
console.log(`${runs} inputs, ${failures.size} kinds of failure`);
process.exitCode = failures.size > 0 ? 1 : 0;
