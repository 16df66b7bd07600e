// Debian's source packages, from the mirror that this machine's apt uses. The system's own lists stay as they are.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { HOME } from '../corpus.js';

const STATE = path.resolve(HOME, '.debian-sources');
const OWN_STATE = [
  `Dir::Etc::SourceList=${STATE}/sources.list`,
  'Dir::Etc::SourceParts=-',
  `Dir::State::Lists=${STATE}/lists`,
  `Dir::Cache=${STATE}/cache`,
].flatMap((setting) => ['-o', setting]);

const outputOf = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 29, stdio: ['ignore', 'pipe', 'pipe'] });

/** The paragraphs of a Debian control file, each as an object of its fields. */
function paragraphsOf(text) {
  return text
    .split(/\n{2,}/)
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) =>
      Object.fromEntries(
        Array.from(paragraph.matchAll(/^(\S+?): *(.*(?:\n .*)*)/gm), ([, key, value]) => [key, value]),
      ),
    );
}

/** The indexes of the main part of this machine's release, each a list of paragraphs. */
export function debianIndexes() {
  const binaries = paragraphsOf(outputOf('apt-get', ['indextargets'])).find(
    ({ Identifier, Label, Component, Codename }) =>
      Identifier === 'Packages' && Label === 'Debian' && Component === 'main' && !Codename.includes('-'),
  );
  if (!binaries) throw new Error("apt knows no list of Debian's packages; run 'apt-get update' on Debian");
  const sourceIndex = () => paragraphsOf(outputOf('apt-get', [...OWN_STATE, 'indextargets']))[0];
  for (const folder of ['lists/partial', 'cache']) fs.mkdirSync(path.join(STATE, folder), { recursive: true });
  const key = '[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]';
  fs.writeFileSync(`${STATE}/sources.list`, `deb-src ${key} ${binaries['Repo-URI']} ${binaries.Release} main\n`);
  outputOf('apt-get', [...OWN_STATE, '--error-on=any', 'update']);
  const read = ({ Filename }) => paragraphsOf(outputOf('/usr/lib/apt/apt-helper', ['cat-file', Filename]));
  return {
    release: `Debian ${binaries.Version ?? binaries.Codename}`,
    sources: read(sourceIndex()),
    binaries: read(binaries),
  };
}

/**
 * Unpacks a package that `debianIndexes` listed, with Debian's patches and without its packaging.
 * Gives false if the mirror lacks it, and throws on any other failure.
 */
export function unpackSource({ name, version }, folder) {
  const download = fs.mkdtempSync(`${folder}.download-`);
  try {
    outputOf('apt-get', [...OWN_STATE, 'source', '--only-source', '--download-only', `${name}=${version}`], download);
    const description = fs.readdirSync(download).find((file) => file.endsWith('.dsc'));
    outputOf('dpkg-source', ['--extract', description, 'tree'], download);
    const tree = path.join(download, 'tree');
    for (const part of ['debian', '.pc']) fs.rmSync(path.join(tree, part), { recursive: true, force: true });
    fs.rmSync(folder, { recursive: true, force: true });
    fs.renameSync(tree, folder);
    return true;
  } catch (error) {
    if (/^E: Failed to fetch \S+ +404 /m.test(error.stderr ?? '')) return false;
    throw error;
  } finally {
    fs.rmSync(download, { recursive: true });
  }
}
