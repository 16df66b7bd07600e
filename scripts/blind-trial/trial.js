import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../processes.js';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const MAX_SECONDS = 900;

/** One trial's folder, and the cxxlint that is on trial. */
export class Trial {
  #command;

  /** `given` holds the options that the user typed. */
  constructor(folder, given, defaults) {
    fs.mkdirSync(folder, { recursive: true });
    this.folder = fs.realpathSync(folder);
    this.given = given;
    this.options = { ...defaults, ...given };
  }

  /** A path in the trial's folder. The folder above it is made. */
  at(...names) {
    const place = path.join(this.folder, ...names);
    fs.mkdirSync(path.dirname(place), { recursive: true });
    return place;
  }

  /** Nothing for a file that has not been written. */
  read(name) {
    if (!fs.existsSync(this.at(name))) return undefined;
    try {
      return JSON.parse(fs.readFileSync(this.at(name), 'utf8'));
    } catch (error) {
      throw new Error(`${this.at(name)}: ${error.message}`);
    }
  }

  /** Whole or not at all, since a file's presence marks its work as done. */
  write(name, value) {
    fs.writeFileSync(this.at(`${name}.part`), `${JSON.stringify(value, null, 2)}\n`);
    fs.renameSync(this.at(`${name}.part`), this.at(name));
  }

  get drawn() {
    const drawn = this.read('draw.json');
    if (!drawn) throw new Error("there are no packages yet; run the step 'draw'");
    return drawn;
  }

  /** Writes `STEP/NAME.json` for each package that lacks it. */
  async forEachPackage(step, work) {
    for (const { name } of this.drawn.packages) {
      if (!this.options.again && this.read(`${step}/${name}.json`)) continue;
      console.error(`${step}: ${name}`);
      this.write(`${step}/${name}.json`, await work(name));
    }
  }

  /** Gives the results, the time and the exit code. `crashes` says what went wrong with cxxlint itself. */
  async cxxlint(cwd, args) {
    this.#command ??= await this.#install();
    const [program, ...script] = this.#command;
    const words = [...script, ...args, '--no-config-lookup', '--concurrency', `${this.options.jobs}`, '-f', 'json'];
    const started = performance.now();
    const { status, stdout, stderr } = await run(program, words, { cwd, seconds: MAX_SECONDS });
    const outcome = { status, seconds: (performance.now() - started) / 1000, stderr };
    if ((status !== 0 && status !== 1) || !/^\[.*\]\n$/s.test(stdout)) {
      return { ...outcome, results: [], crashes: [`ended with ${status}: ${stderr.trim().slice(-500)}`] };
    }
    const results = JSON.parse(stdout);
    const crashes = results.flatMap(({ filePath, messages }) =>
      messages.filter(({ fatal }) => fatal).map(({ message }) => `${path.relative(cwd, filePath)}: ${message}`),
    );
    return { ...outcome, results, crashes };
  }

  async #install() {
    const { cxxlint, again } = this.options;
    if (cxxlint && !fs.existsSync(cxxlint)) throw new Error(`--cxxlint: there is no file '${cxxlint}'`);
    if (cxxlint) return [...(/\.[cm]?js$/.test(cxxlint) ? [process.execPath] : []), path.resolve(cxxlint)];
    const prefix = this.at('cxxlint');
    const installed = path.join(prefix, 'node_modules/.bin/cxxlint');
    if (!again && fs.existsSync(installed)) return [installed];
    console.error('packing and installing cxxlint');
    fs.rmSync(prefix, { recursive: true, force: true });
    fs.mkdirSync(prefix);
    const npm = async (cwd, ...args) => {
      const { ok, stdout, stderr } = await run('npm', [...args, '--loglevel=error'], { cwd });
      if (!ok) throw new Error(`npm ${args[0]} failed: ${stderr}`);
      return stdout.trim();
    };
    const tarball = await npm(CHECKOUT, 'pack', '--pack-destination', prefix);
    await npm(prefix, 'install', '--no-audit', '--no-fund', '--prefix', prefix, path.join(prefix, tarball));
    return [installed];
  }
}
