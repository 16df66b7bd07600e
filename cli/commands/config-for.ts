import path from 'node:path';
import { loadConfigs } from '../../core/config/load.js';
import { builtInRules } from '../../rules/index.js';
import { realPath, statOf } from '../files/paths.js';
import type { Invocation } from '../invocation.js';

/** The config of a file, which need not exist, or that of any C++ file in a folder. */
export async function configFor(name: string, { cwd, config }: Invocation) {
  const place = realPath(path.resolve(cwd, name));
  const filePath = statOf(place)?.isDirectory() ? path.join(place, 'file.cpp') : place;
  const configs = await loadConfigs([filePath], config, builtInRules);
  return { configs, applied: configs.for(filePath), ignored: configs.isIgnored(filePath) };
}
