import type { Rule } from '../core/runner/rule.js';

export const builtInRules: Readonly<Record<string, Rule>> = {};
