import type { Formatter } from './formatter.js';
import { jsonText } from './json-text.js';

export const json: Formatter = (results) => jsonText(results);
