// How to compile a package's sources, found without building it.
import fs from 'node:fs';
import path from 'node:path';
import { unitsOf } from '#dist/cli/verify/command.js';
import { compileCommandsIn } from '#dist/core/config/compile-command.js';
import { isUnit } from '#dist/core/project/units.js';
import { run } from '../processes.js';

const MAX_SECONDS = 180;
const COMPILERS = ['cc', 'gcc', 'c++', 'g++'];
/** Unpacking upsets the files' dates, and make would try to generate `configure` again. */
const NO_AUTOTOOLS = ['ACLOCAL', 'AUTOCONF', 'AUTOHEADER', 'AUTOMAKE'].map((name) => `${name}=:`);
/** Stands in for a compiler. It notes the command, and leaves an empty output so that make goes on. */
const RECORDER = `#!/bin/sh
printf '%s\\0' "$PWD" "\${0##*/}" "$@" >"$(mktemp "$COMMANDS/XXXXXXXX")"
previous=
for word; do
  case $previous in -o | -MF) [ -e "$word" ] || : >"$word" ;; esac
  previous=$word
done
`;

/**
 * One unit for each of `files` that is a source. Its command is the build's own where the package configures on this
 * machine, and otherwise a guess. `scratch` is an empty folder.
 */
export async function unitsIn(root, files, scratch) {
  const build = path.join(scratch, 'build');
  const options = { cwd: root, seconds: MAX_SECONDS, env: { ...process.env, HOME: scratch } };
  const sources = files.filter(isUnit);
  let commands = await fromCMake(root, build, options);
  if (commands.length === 0) commands = await fromMake(root, scratch, options);
  const known = new Map(unitsOf(commands).map((unit) => [unit.file, unit]));

  // Many sources need no more of the configuration than that its header exists.
  fs.writeFileSync(path.join(scratch, 'config.h'), '');
  const headers = files.filter((file) => /\.h\w*$/.test(file));
  const folders = headers.flatMap((file) => [path.dirname(file), path.dirname(path.dirname(file))]);
  const flags = [...new Set([root, build, ...folders, scratch])].flatMap((folder) => ['-idirafter', folder]);
  const guessed = (file) => {
    const program = [file.endsWith('.c') ? 'gcc' : 'g++'];
    return { file, source: file, directory: root, program, flags, isGuessed: true };
  };
  return sources.map((file) => known.get(file) ?? guessed(file));
}

async function fromCMake(root, build, options) {
  if (!fs.existsSync(path.join(root, 'CMakeLists.txt'))) return [];
  const settings = ['CMAKE_EXPORT_COMPILE_COMMANDS', 'FETCHCONTENT_FULLY_DISCONNECTED'].map((name) => `-D${name}=ON`);
  await run('cmake', ['.', `-B${build}`, ...settings], options);
  const database = path.join(build, 'compile_commands.json');
  return fs.existsSync(database) ? [...compileCommandsIn(database)] : [];
}

async function fromMake(root, scratch, options) {
  const has = (name) => fs.existsSync(path.join(root, name));
  if (!has('configure') && has('configure.ac')) await run('autoreconf', ['--install'], options);
  if (has('configure')) await run('./configure', [], options);
  const [programs, commands] = ['programs', 'commands'].map((name) => path.join(scratch, name));
  for (const folder of [programs, commands]) fs.mkdirSync(folder);
  for (const name of COMPILERS) fs.writeFileSync(path.join(programs, name), RECORDER, { mode: 0o755 });
  const env = { ...options.env, COMMANDS: commands, PATH: `${programs}:${process.env.PATH}` };
  await run('make', ['--keep-going', ...NO_AUTOTOOLS], { ...options, env });
  const recorded = fs.readdirSync(commands).map((name) => fs.readFileSync(path.join(commands, name), 'utf8'));
  return recorded.sort().flatMap((text) => {
    const [directory, ...words] = text.split('\0').slice(0, -1);
    const named = words.filter((word) => !word.startsWith('-') && isUnit(word));
    return named.map((source) => ({
      directory,
      file: path.resolve(directory, source),
      arguments: words,
      isMsvc: false,
    }));
  });
}
