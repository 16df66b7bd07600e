import { builtInFormatters } from '../../formatters/index.js';
import { allFlags, type Flag, SECTIONS } from '../flags.js';
import type { Command } from '../invocation.js';
import { deliver } from '../output/streams.js';

export const command: Command = async ({ flags }) => {
  const usageOf = ([name, { short, value }]: [string, Flag]) =>
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`;
  const width = Math.max(...[...allFlags()].map((flag) => usageOf(flag).length));
  const sections = Object.entries(SECTIONS).map(([title, section]) => {
    const lines = Object.entries<Flag>(section).map((flag) => `  ${usageOf(flag).padEnd(width)}  ${flag[1].help}\n`);
    return `${title}:\n${lines.join('')}\n`;
  });
  const text = `Usage: cxxlint [options] [paths or globs...]

Lints the macros and casts of C and C++ code, with no build. The default path is '.'.

${sections.join('')}Formats:
  ${Object.keys(builtInFormatters).join(', ')},
  or the path or package of a module. The default is pretty.

Exit codes:
  0  no errors
  1  errors, too many warnings, or a file that could not be linted or written
  2  wrong usage or configuration, a report that could not be written, or a fault in cxxlint
`;
  await deliver(text, flags['output-file']);
};
