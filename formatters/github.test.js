import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { awkwardName, awkwardProject, typicalProject } from '#harness/sample-results.js';

/** Reads commands as the runner does: up to the first `::`, then at each comma. */
function commandsIn(output) {
  return Array.from(output.matchAll(/^::(\w+) (.*?)::(.*)$/gm), ([, level, list, text]) => {
    const pairs = list.split(',').map((pair) => /^(\w+)=(.*)$/.exec(pair).slice(1).map(decodeURIComponent));
    return { level, ...Object.fromEntries(pairs), text: decodeURIComponent(text) };
  });
}

test('annotates each finding, with paths from the root whatever the working folder', async () => {
  const project = typicalProject();
  const commands = commandsIn(await project.format('github', { cwd: path.join(project.root, 'src') }));
  assert.deepEqual(
    commands.map(({ level }) => level),
    ['warning', 'error', 'warning', 'error'],
  );
  assert.deepEqual(commands[0], {
    level: 'warning',
    title: 'cxxlint (prefer-statement-expression)',
    file: 'src/net.h',
    line: '2',
    endLine: '2',
    col: '9',
    endColumn: '24',
    text: `src/net.h:2:9: 'return_if_false' evaluates 'a' twice when it fails
help: a statement expression evaluates it once
note: src/net.cpp:2:18: this argument has a side effect`,
  });
});

test('names and messages survive the escaping, each in one command', async () => {
  const output = await awkwardProject().format('github');
  const [first] = commandsIn(output);
  assert.equal(output.trimEnd().split('\n').length, 4);
  assert.equal(first.file, awkwardName);
  assert.ok(first.text.includes('%0A\n::error::'));
});

test('an annotation of several lines has no columns', async () => {
  const [{ line, endLine, col, endColumn }] = commandsIn(await awkwardProject().format('github'));
  assert.deepEqual([line, endLine, col, endColumn], ['1', '2', undefined, undefined]);
});
