import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { defaultLoadersSync, type Loader, type PublicExplorer } from 'cosmiconfig';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { digestOf } from '../digest.js';
import { Lines } from '../source/lines.js';
import { UsageError } from '../usage-error.js';
import { isInCodePage } from './code-page.js';
import { readDataFile } from './data.js';
import { defaultExport, type FileDigests, importFile } from './modules.js';
import { causeOf, Place } from './place.js';

// The `cosmiconfig()` factory first loads a meta config from the working folder, which would run
// `.config/config.js` of an untrusted checkout. The class behind it does not; package.json pins the version.
const { Explorer } = createRequire(import.meta.url)('cosmiconfig/dist/Explorer.js') as {
  Explorer: new (options: object) => Pick<PublicExplorer, 'load'>;
};

/** The unchecked content of a config file. An empty file is an empty config. */
export async function readConfigFile(file: string, sources: FileDigests): Promise<unknown> {
  if (!fs.existsSync(file)) throw new Place(file).error('this link leads to no file; mend it or delete it');
  // The text that cosmiconfig hands to a loader is always decoded as UTF-8.
  const data = (parseText: (text: string, file: string) => unknown): Loader => {
    return (name) => {
      try {
        return parseText(readDataFile(name), name) ?? {};
      } catch (error) {
        // A wrong guess at the code page can take a bracket for the second half of a letter.
        throw isInCodePage(name)
          ? new UsageError(`${causeOf(error)}; this config is not in UTF-8, so save it as that`)
          : error;
      }
    };
  };
  const script: Loader = async (name) => {
    const config = await defaultExport(await importFile(fs.realpathSync(name), sources));
    if (config === undefined) throw new Place(name).error('there is no default export; export the config object');
    return config;
  };
  const loaders = {
    '.json': data(parseJson),
    '.jsonc': data(parseJson),
    '.yaml': data(parseYaml),
    '.yml': data(parseYaml),
    '.js': script,
    '.cjs': script,
    '.mjs': script,
    default: data((text, name) => (/^\s*(\{|\/[/*])/.test(text) ? parseJson : parseYaml)(text, name)),
  };
  const record = (name: string) => sources.set(name, digestOf(fs.readFileSync(name)));
  const explorer = new Explorer({
    moduleName: 'cxxlint',
    searchPlaces: [],
    mergeImportArrays: false,
    transform: (result: unknown) => result,
    loaders: Object.fromEntries(
      Object.entries(loaders).map(([extension, load]): [string, Loader] => [
        extension,
        (name, text) => record(name) && load(name, text),
      ]),
    ),
  });
  try {
    record(file);
    const result = await explorer.load(file);
    if (result) return result.config ?? {};
  } catch (error) {
    throw error instanceof UsageError ? error : new Place(file).error(`cannot load this config: ${causeOf(error)}`);
  }
  const isManifest = path.parse(file).name === 'package';
  throw new Place(file).error(isManifest ? "there is no config under the key 'cxxlint'" : 'expected an object');
}

function parseJson(text: string, source: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return value;
  const lines = new Lines(text);
  const problem = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
  const place = new Place(`${source}:${lines.lineAt(first.offset)}:${lines.columnAt(first.offset)}`);
  throw place.error(`invalid JSON: ${problem.toLowerCase()}`);
}

export function parseYaml(text: string, source: string): unknown {
  try {
    return defaultLoadersSync['.yaml'](source, text);
  } catch (error) {
    const { reason, mark } = error as { reason?: string; mark?: { line: number; column: number } };
    const place = new Place(mark ? `${source}:${mark.line + 1}:${mark.column + 1}` : source);
    throw place.error(`invalid YAML: ${reason ?? causeOf(error)}`);
  }
}
