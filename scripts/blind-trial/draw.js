import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { groupBy } from '#dist/core/group-by.js';
import { inSeededOrder } from '../samples.js';
import * as debian from './debian.js';

const SETTINGS = ['seed', 'among', 'count', 'min-kb', 'max-kb'];
/** The programs of these need the C library too. */
const OTHER_COMPILERS =
  /\b(golang|dh-golang|cargo|dh-cargo|rustc|ghc|ocaml|dh-ocaml|fpc|gnat|gdc|ldc|valac|r-base-dev)\b/;
const BYTES_OF = {
  C: /\.c$/,
  'C++': /\.(C|cc|cpp|cxx|c\+\+|hh|hpp|hxx|tcc|ipp)$/,
  headers: /\.h$/,
  // Not `.ts`: beside C++ that is a translation for Qt, and those outweigh the code.
  other: /\.(py|pyx|pl|pm|rb|go|rs|java|cs|js|qml|php|lua|tcl|el|scm|lisp|ml|hs|erl|vala|m|f|f\d\d|pas|adb|d|r)$/i,
};
const MAX_MISSING = 5;
const MIN_CODE_BYTES = 50_000;
const MIN_SHARE = 2 / 3;

/** Goes through the candidates in the seed's order, until it has enough of which at least a third are C++. */
export function draw(trial, { debianIndexes, unpackSource } = debian) {
  const settings = Object.fromEntries(SETTINGS.map((name) => [name, trial.options[name]]));
  const drawn = trial.read('draw.json') ?? { ...settings, packages: [], rejected: [] };
  const changed = SETTINGS.find((name) => name in trial.given && trial.given[name] !== drawn[name]);
  if (changed) throw new Error(`this folder was drawn with --${changed} ${drawn[changed]}; name another folder`);
  if (!drawn.seed) throw new Error('the first draw needs --seed');
  if (trial.given.project) return copyProjects(trial, drawn);
  const { packages, rejected, count } = drawn;
  if (packages.length >= count || (packages.length > 0 && !drawn.release)) return;

  const indexes = debianIndexes();
  drawn.release = indexes.release;
  const seen = new Set([...packages, ...rejected].map(({ name }) => name));
  const hasRoomFor = (language) =>
    language === 'C++' || packages.filter((each) => each.language === 'C').length < Math.floor((count * 2) / 3);
  let missing = 0;
  for (const { likelyLanguage, ...source } of candidatesIn(indexes, drawn, triedPackages(), namesIn(drawn.among))) {
    if (seen.has(source.name) || !hasRoomFor(likelyLanguage)) continue;
    const folder = trial.at('packages', source.name);
    const isUnpacked = unpackSource(source, folder);
    const language = isUnpacked && languageOf(folder, trackAll(folder));
    let reason;
    if (!isUnpacked) reason = 'not on the mirror';
    else if (!language) reason = 'not mainly C or C++';
    else if (!hasRoomFor(language)) reason = 'enough are C';
    if (reason) {
      rejected.push({ name: source.name, reason });
      fs.rmSync(folder, { recursive: true, force: true });
    } else packages.push({ ...source, language });
    console.error(`draw: ${source.name} ${source.version}: ${reason ?? language}`);
    trial.write('draw.json', drawn);
    if (packages.length === count) return;
    missing = isUnpacked ? 0 : missing + 1;
    if (missing === MAX_MISSING)
      throw new Error(
        `the mirror lacks ${missing} packages in a row, so it may not carry all sources; see --among and --project`,
      );
  }
  throw new Error(`only ${packages.length} packages fit; widen the sizes, in another folder`);
}

/** Projects that the user chose take the place of a draw. */
function copyProjects(trial, drawn) {
  if (drawn.release) throw new Error('this folder holds a draw from Debian; name another folder for --project');
  for (const source of trial.given.project.map((folder) => fs.realpathSync(folder))) {
    const name = path.basename(source);
    const earlier = drawn.packages.find((each) => each.name === name);
    if (earlier && earlier.source !== source) throw new Error(`two projects are named '${name}'; rename one`);
    if (earlier) continue;
    const folder = trial.at('packages', name);
    fs.rmSync(folder, { recursive: true, force: true });
    const filter = (entry) => entry !== path.join(source, '.git');
    fs.cpSync(source, folder, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true, filter });
    drawn.packages.push({ name, source, language: languageOf(folder, trackAll(folder)) ?? 'mixed' });
    trial.write('draw.json', drawn);
  }
}

/** Makes a folder a git work tree in which every file is tracked, so that its `.gitignore` hides no source. Lists them. */
function trackAll(cwd) {
  const git = (...args) => execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });
  fs.rmSync(path.join(cwd, '.git'), { recursive: true, force: true });
  git('init');
  git('add', '--all', '--force');
  return git('ls-files', '-z').split('\0');
}

function triedPackages() {
  const text = fs.readFileSync(new URL('tried.txt', import.meta.url), 'utf8');
  return text.replace(/#.*/g, '').match(/\S+/g);
}

/** The names in a file, one a line. */
function namesIn(file) {
  return file && new Set(fs.readFileSync(file, 'utf8').split(/\s+/));
}

/** The libraries that a package's programs need tell its likely language, which spares most downloads of the others. */
function candidatesIn({ sources, binaries }, settings, tried, wanted) {
  const isTried = picomatch(tried);
  const bySource = groupBy(binaries, (binary) => (binary.Source ?? binary.Package).split(' ')[0]);
  const current = new Map(sources.filter((source) => !source['Extra-Source-Only']).map((each) => [each.Package, each]));
  const candidates = [...current].flatMap(([name, source]) => {
    const archives = source['Checksums-Sha256'].matchAll(/ (\d+) (\S+\.tar\.\w+)$/gm);
    const upstream = [...archives].filter(([, , file]) => !file.includes('.debian.tar.'));
    const kb = Math.round(upstream.reduce((sum, [, size]) => sum + Number(size), 0) / 1000);
    const needs = (bySource.get(name) ?? []).map((binary) => binary.Depends).join();
    const likelyLanguage = needs.includes('libstdc++') ? 'C++' : /\blibc6\b/.test(needs) && 'C';
    const buildDepends = source['Build-Depends'] ?? '';
    const fits = kb >= settings['min-kb'] && kb <= settings['max-kb'] && !OTHER_COMPILERS.test(buildDepends);
    const isWanted = !wanted || wanted.has(name) || bySource.get(name)?.some((binary) => wanted.has(binary.Package));
    return fits && isWanted && likelyLanguage && !isTried(name)
      ? [{ name, version: source.Version, kb, buildDepends, likelyLanguage }]
      : [];
  });
  return inSeededOrder(candidates, settings.seed, ({ name }) => name);
}

/** Nothing unless C and C++ are most of a work tree's code. Shell is not counted: `configure` alone can outweigh the rest. */
function languageOf(folder, files) {
  const sizeOf = (file) => fs.lstatSync(path.join(folder, file), { throwIfNoEntry: false })?.size ?? 0;
  const bytes = (kind) =>
    files.filter((file) => BYTES_OF[kind].test(file)).reduce((sum, file) => sum + sizeOf(file), 0);
  const ours = bytes('C') + bytes('C++') + bytes('headers');
  if (ours < MIN_CODE_BYTES || ours < MIN_SHARE * (ours + bytes('other'))) return undefined;
  return bytes('C++') > bytes('C') ? 'C++' : 'C';
}
