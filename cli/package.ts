import fs from 'node:fs';

/** A file that ships with cxxlint, by its path from the package's root. */
export function packagedUrl(name: string): URL {
  return new URL(`../../${name}`, import.meta.url);
}

export function packagedText(name: string): string {
  return fs.readFileSync(packagedUrl(name), 'utf8');
}

export function version(): string {
  return JSON.parse(packagedText('package.json')).version;
}
