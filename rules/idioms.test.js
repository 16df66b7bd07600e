// The fixtures of the rules on the idioms that statement expressions and forwarding macros stand in for.
import { testCases } from '#harness/cases.js';

testCases('idioms');
