import path from 'node:path';
import { printedTrees } from '../../core/project/printed-trees.js';
import { UsageError } from '../../core/usage-error.js';
import { printable } from '../../formatters/terminal-text.js';
import { Workspace } from '../engine/workspace.js';
import { statOf } from '../files/paths.js';
import { gatherInput } from '../input.js';
import type { Command } from '../invocation.js';
import { deliver } from '../output/streams.js';

/** The project is read too, since the tree depends on what its macros stand for. */
export const command: Command = async (invocation) => {
  const { cwd, flags, paths, config } = invocation;
  const name = flags['print-ast'] ?? '-';
  if (paths.length > 0 || (name !== '-' && !statOf(path.resolve(cwd, name))?.isFile())) {
    throw new UsageError(
      `--print-ast needs one file, or '-' for standard input, and '${paths[0] ?? name}' is not that`,
    );
  }
  const { request, piped } = await gatherInput({
    ...invocation,
    flags: { ...flags, stdin: name === '-' || undefined },
    paths: [name],
    config: { ...config, ignore: false },
  });
  for (const target of request.targets) {
    const workspace = await Workspace.open(target, request);
    workspace.close();
    for (const filePath of workspace.linted) {
      const problem = piped?.problem ?? workspace.problems.get(filePath);
      if (problem) throw new UsageError(`cannot parse '${name}': ${problem}`);
      const lines = printedTrees(workspace.project.file(filePath));
      await deliver(`${lines.map(printable).join('\n')}\n`, flags['output-file']);
    }
  }
};
