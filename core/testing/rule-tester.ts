import { createRequire } from 'node:module';
import type { Rule } from '../runner/rule.js';
import type { InvalidCase, ValidCase } from './cases.js';

/** Declares a `node:test` suite for a rule. */
export class RuleTester {
  /** `defaults` lie under every case. */
  constructor(private readonly defaults: Pick<ValidCase, 'filename' | 'files' | 'options' | 'settings'> = {}) {}

  run(
    name: string,
    rule: Rule,
    cases: { valid: readonly (string | ValidCase)[]; invalid: readonly InvalidCase[] },
  ): void {
    // Every plugin imports the package's entry point, so what only tests need is loaded late.
    const { describe, it }: typeof import('node:test') = createRequire(import.meta.url)('node:test');
    const checks = () => import('./check.js');
    const declare = <Case extends ValidCase>(own: Case, check: (testCase: Case) => Promise<void>) => {
      const testCase = { ...this.defaults, ...own, files: { ...this.defaults.files, ...own.files } };
      const title = own.name ?? own.code ?? Object.keys(own.files ?? {}).join(', ');
      it(title.trim().replace(/\s+/g, ' '), own.only ? { only: true } : {}, () => check(testCase));
    };
    const suite = [...cases.valid, ...cases.invalid].some((own) => typeof own !== 'string' && own.only)
      ? { only: true }
      : {};
    describe(name, suite, () => {
      describe('valid', suite, () => {
        for (const own of cases.valid) {
          const testCase: ValidCase = typeof own === 'string' ? { code: own } : own;
          declare(testCase, async (whole) => (await checks()).checkValid(name, rule, whole));
        }
      });
      describe('invalid', suite, () => {
        for (const own of cases.invalid)
          declare(own, async (whole) => (await checks()).checkInvalid(name, rule, whole));
      });
    });
  }
}
