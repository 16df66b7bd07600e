import fs from 'node:fs';
import path from 'node:path';
import { digestOf } from '../digest.js';
import { compileFlags } from './compile-command.js';
import { isRecord, readDataFile } from './data.js';
import { causeOf, Place } from './place.js';
import { oldestStandard } from './standards.js';

/** What a `compile_commands.json` shows to hold for the whole project. */
export interface CompilationDatabase {
  digest: string;
  includePaths: readonly string[];
  /** Only those that every command defines alike: a header may be compiled under any of them. */
  macros: readonly string[];
  standardOf(filePath: string): string | undefined;
}

type Stated = Set<string | undefined>;

const NEITHER_C_NOR_CPP = /\.(s|sx|asm|rc|f|f\d\d|swift|rs)$/i;
const NEXT_STEP = 'generate it again, or delete it';

/** A database can be large, and a language server asks for it at every change. */
const lastRead = new Map<string, { stamp: string; database: CompilationDatabase }>();

export function compilationDatabase(file: string): CompilationDatabase {
  const { ctimeMs, size } = fs.statSync(file);
  const stamp = `${ctimeMs} ${size}`;
  let known = lastRead.get(file);
  if (known?.stamp !== stamp) {
    known = { stamp, database: readDatabase(file) };
    lastRead.set(file, known);
  }
  return known.database;
}

function readDatabase(file: string): CompilationDatabase {
  const includePaths = new Set<string>();
  let macros: [string, string][] | undefined;
  const byFile = new Map<string, Stated>();
  const byLanguage = { c: new Set() as Stated, cpp: new Set() as Stated };
  for (const { source, directory, command } of commandsIn(file)) {
    if (NEITHER_C_NOR_CPP.test(source)) continue;
    const flags = compileFlags(command, directory);
    for (const folder of flags.includePaths) includePaths.add(folder);
    macros = (macros ?? [...flags.macros]).filter(([name, definition]) => flags.macros.get(name) === definition);
    byFile.set(source, (byFile.get(source) ?? new Set()).add(flags.standard));
    const isCpp = flags.standard ? flags.standard.includes('++') : !source.endsWith('.c');
    byLanguage[isCpp ? 'cpp' : 'c'].add(flags.standard);
  }
  const standards = new Map([...byFile].map(([source, stated]) => [source, common(stated)]));
  const [c, cpp] = [common(byLanguage.c), common(byLanguage.cpp)];
  const shared = { includePaths: [...includePaths], macros: (macros ?? []).map(([, definition]) => definition) };
  return {
    ...shared,
    digest: digestOf(JSON.stringify([shared, [...standards], c, cpp])),
    standardOf(filePath) {
      if (standards.has(filePath)) return standards.get(filePath);
      return filePath.endsWith('.c') || (filePath.endsWith('.h') && byLanguage.cpp.size === 0) ? c : cpp;
    },
  };
}

/** A command with no `-std` gets its compiler's default, which could be older than any that is stated. */
function common(stated: Stated): string | undefined {
  return stated.has(undefined) ? undefined : oldestStandard(stated as Set<string>);
}

function* commandsIn(file: string): Iterable<{ source: string; directory: string; command: string | string[] }> {
  const place = new Place(file);
  let entries: unknown;
  try {
    entries = JSON.parse(readDataFile(file).trim() || '[]');
  } catch (error) {
    throw place.error(`cannot read this compilation database: ${causeOf(error)}; ${NEXT_STEP}`);
  }
  if (!Array.isArray(entries)) throw place.error(`expected a list of commands; ${NEXT_STEP}`);
  const realFolders = new Map<string, string>();
  for (const [index, entry] of entries.entries()) {
    const fields = isRecord(entry) ? entry : {};
    const command = Array.isArray(fields.arguments) ? fields.arguments.map(String) : fields.command;
    if (typeof fields.file !== 'string' || (typeof command !== 'string' && !Array.isArray(command))) {
      throw place.at(index).error(`expected 'file' with 'command' or 'arguments'; ${NEXT_STEP}`);
    }
    const directory = path.resolve(path.dirname(file), String(fields.directory ?? '.'));
    // Linted files are known by their real paths, and a build may have gone through a symlink.
    const { dir, base } = path.parse(path.resolve(directory, fields.file));
    const folder = realFolders.get(dir) ?? (fs.existsSync(dir) ? fs.realpathSync(dir) : dir);
    realFolders.set(dir, folder);
    yield { source: path.join(folder, base), directory, command };
  }
}
