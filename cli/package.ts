import fs from 'node:fs';

/** The text of a file that ships with cxxlint, by its path from the package's root. */
export function packagedText(name: string): string {
  return fs.readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
}

export function version(): string {
  return JSON.parse(packagedText('package.json')).version;
}
