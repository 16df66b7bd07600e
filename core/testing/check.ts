import assert from 'node:assert/strict';
import path from 'node:path';
import { Place } from '../config/place.js';
import { checkedRule } from '../config/plugins.js';
import type { FileConfig } from '../config/resolved.js';
import { checkedOptions } from '../config/rule-settings.js';
import { type Findings, fixAll, WOULD_NOT_PARSE } from '../fixer/passes.js';
import { type Project, projectOf } from '../project/project.js';
import { lintFile } from '../runner/lint-file.js';
import type { LintMessage } from '../runner/results.js';
import type { Rule } from '../runner/rule.js';
import { spellingAdvice } from '../spelling.js';
import { loadParser } from '../syntax/parser.js';
import type { ExpectedFinding, Files, InvalidCase, ValidCase } from './cases.js';

const ROOT = path.resolve('/project');
const VALID_KEYS = ['name', 'code', 'filename', 'files', 'options', 'settings', 'only'];
const INVALID_KEYS = [...VALID_KEYS, 'errors', 'output', 'unsafeOutput'];
const FINDING_KEYS = ['messageId', 'message', 'help', 'unsafe', 'file', 'line', 'column', 'endLine', 'endColumn'];

type Found = LintMessage & { file: string; unsafe: string | undefined };

export async function checkValid(id: string, rule: Rule, testCase: ValidCase): Promise<void> {
  checkKeys(testCase, VALID_KEYS);
  const found = (await Trial.of(id, rule, testCase)).findings();
  if (found.length > 0) assert.fail(`expected no finding, but got ${listed(found)}`);
}

export async function checkInvalid(id: string, rule: Rule, testCase: InvalidCase): Promise<void> {
  checkKeys(testCase, INVALID_KEYS);
  const { errors, output, unsafeOutput } = testCase;
  const count = typeof errors === 'number' ? errors : errors?.length;
  if (!count) assert.fail("an invalid case needs 'errors', with at least one");
  const trial = await Trial.of(id, rule, testCase);
  const found = trial.findings();
  if (found.length !== count) assert.fail(`expected ${count} finding${count > 1 ? 's' : ''}, but got ${listed(found)}`);
  if (typeof errors !== 'number') for (const [index, error] of errors.entries()) compare(found[index] as Found, error);

  await trial.checkFix('safe', 'output', output);
  if (unsafeOutput || found.some(({ unsafeFix }) => unsafeFix))
    await trial.checkFix('unsafe', 'unsafeOutput', unsafeOutput);
}

/** One case's project, in memory. */
class Trial {
  static async of(id: string, rule: Rule, testCase: ValidCase): Promise<Trial> {
    const { code, filename = 'main.cpp', files, options = [], settings } = testCase;
    const texts = { ...files, ...(code !== undefined && { [filename]: code }) };
    if (Object.keys(texts).length === 0) assert.fail("a case needs 'code' or 'files'");
    await loadParser();
    checkedRule(rule, new Place(`rule '${id}'`));
    const active = {
      id,
      rule,
      severity: 2,
      options: await checkedOptions(options, rule, new Place('options')),
    } as const;
    return new Trial(texts, filename, { includePaths: [], macros: [], ...settings, rules: [active] });
  }

  private constructor(
    private readonly files: Files,
    private readonly filename: string,
    private readonly config: FileConfig,
  ) {}

  findings(): Found[] {
    const [found = [], unhurried = []] = [true, false].map((triggers) =>
      [...this.lint(this.project(), triggers)].flatMap(([filePath, messages]) => {
        const file = path.relative(ROOT, filePath).replaceAll(path.sep, '/');
        return messages.map((message) => ({ ...message, file, unsafe: message.unsafeFix?.reason }));
      }),
    );
    assert.deepEqual(found, unhurried, `the triggers lose findings; without them there are ${listed(unhurried)}`);
    return found;
  }

  async checkFix(mode: 'safe' | 'unsafe', key: string, expected: InvalidCase['output']): Promise<void> {
    const project = this.project();
    const update = async (texts: ReadonlyMap<string, string>) => {
      for (const [filePath, text] of texts) project.update(filePath, text);
    };
    const fixed = await fixAll({ project, update, lint: async () => this.lint(project, true) }, mode);
    if (fixed.unsettled.length > 0) assert.fail('the fix does not settle: the rule goes on fixing its own output');
    const broken = [...fixed.findings.values()].flat().find(({ fixWithheld }) => fixWithheld === WOULD_NOT_PARSE);
    if (broken) assert.fail(`the fix for line ${broken.line} does not parse`);
    if (mode === 'unsafe' && fixed.changes.length === 0 && !expected) assert.fail('the unsafe fix does not parse');

    const wanted = { ...this.files, ...(typeof expected === 'string' ? { [this.filename]: expected } : expected) };
    for (const [name, text] of Object.entries(wanted)) {
      if (!(name in this.files)) assert.fail(`'${key}' names ${name}, which is not a file of the case`);
      const actual = project.file(path.join(ROOT, name)).text;
      if (actual !== text && text === this.files[name]) {
        assert.fail(`the rule fixes ${name}, but '${key}' does not assert it:\n${actual}`);
      }
      assert.equal(actual, text);
    }
  }

  private project(): Project {
    const texts = Object.entries(this.files).map(([name, text]) => [path.join(ROOT, name), text] as const);
    return projectOf(ROOT, new Map(texts), { macros: this.config.macros });
  }

  private lint(project: Project, triggers: boolean): Findings {
    const paths = Object.keys(this.files).map((name) => path.join(ROOT, name));
    return new Map(
      paths.sort().map((filePath) => {
        const { messages } = lintFile(project.file(filePath), this.config, { triggers });
        for (const { fatal, message } of messages) if (fatal) assert.fail(message);
        return [filePath, messages];
      }),
    );
  }
}

function compare(found: Found, expected: ExpectedFinding): void {
  checkKeys(expected, FINDING_KEYS);
  for (const [key, wanted] of Object.entries(expected)) {
    const actual = found[key as keyof ExpectedFinding];
    if (wanted instanceof RegExp ? actual !== undefined && wanted.test(String(actual)) : actual === wanted) continue;
    assert.fail(`expected ${key} to be ${wanted}, but it is ${actual} for ${described(found)}`);
  }
}

/** A misspelt key would assert nothing. */
function checkKeys(object: object, known: readonly string[]): void {
  if (typeof object !== 'object') assert.fail(`expected an object with keys such as '${known[1]}', not '${object}'`);
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown) assert.fail(`unknown key '${unknown}'; ${spellingAdvice(unknown, known)}`);
}

function described({ file, line, column, message }: Found): string {
  return `${file}:${line}:${column}: ${message}`;
}

function listed(found: readonly Found[]): string {
  return found.length === 0 ? 'none' : `${found.length}:\n${found.map(described).join('\n')}`;
}
