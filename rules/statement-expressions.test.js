// The fixtures of the five rules that keep statement expressions and hidden exits safe.
import { testCases } from '#harness/cases.js';

testCases('statement-expression');
