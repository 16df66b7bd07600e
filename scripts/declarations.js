// Part of the build. The compiler strips `@internal` members from its declarations, but still spells them out where a
// parameter is destructured, which would not compile for a user. Such a parameter gets a plain name instead.
import fs from 'node:fs';

const DESTRUCTURED = /(?<=\(|, )\{ (?:[^{}]|\{[^{}]*\})*\}(?=\??: )/g;

for (const name of fs.readdirSync('dist/core', { recursive: true })) {
  if (!name.endsWith('.d.ts')) continue;
  const file = `dist/core/${name}`;
  const text = fs.readFileSync(file, 'utf8');
  const named = text.replace(/^(?! *(?:\/?\*)).*/gm, (line) => {
    let count = 0;
    return line.replace(DESTRUCTURED, () => `parts${++count}`);
  });
  if (named !== text) fs.writeFileSync(file, named);
}
