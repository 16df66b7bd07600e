import fs from 'node:fs';
import path from 'node:path';
import { digestOf } from '../digest.js';
import { oldestStandard } from '../semantics/dialect/editions.js';
import { UsageError } from '../usage-error.js';
import { type CompileCommand, compileCommandsIn } from './compile-command.js';
import { compileFlags } from './compile-flags.js';
import { isFile } from './data.js';
import type { CompilationDatabase } from './resolved.js';

type Stated = Set<string | undefined>;

const NEITHER_C_NOR_CPP = /\.(s|sx|asm|rc|f|f\d\d|swift|rs)$/i;

/** A database can be large, and a language server asks for it at every change. */
const lastRead = new Map<string, { stamp: string; database: CompilationDatabase }>();

/** One that cannot be read counts as empty, and has a `problem`. */
export function compilationDatabase(file: string): CompilationDatabase {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  const stamp = `${stats?.ctimeMs} ${stats?.size}`;
  let known = lastRead.get(file);
  if (known?.stamp !== stamp) {
    known = { stamp, database: readDatabase(file) };
    lastRead.set(file, known);
  }
  return known.database;
}

function readDatabase(file: string): CompilationDatabase {
  try {
    return summaryOf(file, compileCommandsIn(file));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { ...summaryOf(file, []), problem: `${error.message}; it is not used, so generate it again or delete it` };
  }
}

function summaryOf(file: string, commands: Iterable<CompileCommand>): CompilationDatabase {
  const includePaths = new Set<string>();
  const forcedIncludes = new Map<string, string[]>();
  let macros: [string, string][] | undefined;
  const macroNames = new Set<string>();
  let hasMsvc = false;
  const byFile = new Map<string, Stated>();
  const byLanguage = { c: new Set() as Stated, cpp: new Set() as Stated };
  for (const command of commands) {
    const { file: source, directory } = command;
    if (NEITHER_C_NOR_CPP.test(source)) continue;
    const flags = compileFlags(command);
    hasMsvc ||= command.isMsvc;
    for (const folder of flags.includePaths) includePaths.add(folder);
    for (const name of flags.forcedIncludes) {
      const found = [directory, ...flags.includePaths].map((folder) => path.resolve(folder, name)).find(isFile);
      forcedIncludes.set(source, [...(forcedIncludes.get(source) ?? []), `"${found ? fs.realpathSync(found) : name}"`]);
    }
    for (const name of flags.macros.keys()) macroNames.add(name);
    macros = (macros ?? [...flags.macros]).filter(([name, definition]) => flags.macros.get(name) === definition);
    byFile.set(source, (byFile.get(source) ?? new Set()).add(flags.standard));
    byLanguage[flags.isCpp ? 'cpp' : 'c'].add(flags.standard);
  }
  const standards = new Map([...byFile].map(([source, stated]) => [source, common(stated)]));
  const [c, cpp] = [common(byLanguage.c), common(byLanguage.cpp)];
  const shared = {
    includePaths: [...includePaths],
    macros: (macros ?? []).map(([, definition]) => definition),
    macroNames: [...macroNames],
    hasMsvc,
  };
  return {
    ...shared,
    file,
    forcedIncludes,
    digest: digestOf(JSON.stringify([shared, [...forcedIncludes], [...standards], c, cpp])),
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
