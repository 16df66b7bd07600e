// Part of the build, so that the schema which editors read always matches the rules.
import fs from 'node:fs';
import { editorSchema } from '#dist/core/config/schema.js';
import { builtInRules } from '#dist/rules/index.js';

const schema = JSON.stringify(editorSchema(builtInRules), null, 2);
fs.writeFileSync(new URL('../dist/config.schema.json', import.meta.url), `${schema}\n`);
