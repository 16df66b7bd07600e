import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { digestOf } from '../../core/digest.js';
import { SPLICE } from '../../core/preprocessor/tokens.js';
import { differingSymbol, linesWithCode } from './assembly.js';
import type { Unit } from './command.js';
import type { CompilerOutput, Compilers, Overlay, Preprocessed } from './compilers.js';
import type { Diagnostics } from './diagnostics.js';
import { digestOfLines, withSameStringifiedText } from './preprocessed.js';

/** A compiler's output, of which only a digest stays in memory. */
export interface Compiled extends Diagnostics {
  digest: string;
}

export type CodeDifference = { kind: 'none' } | { kind: 'text' } | { kind: 'code'; symbol: string };

/** The compilations of one unit. None is made twice, so the last of one pass serves as the first of the next. */
export class UnitTrials {
  /** The real paths of all that it has been seen to read. */
  readonly files = new Set<string>();
  /** Why it does not build without the fixes, or cannot be made to see them, once that is known. */
  failure: string | undefined;
  /** Whether it has been compiled with some fix. */
  isCounted = false;
  private readonly known = new Map<string, Promise<Compiled>>();

  /** Assembly is kept in `folder`. */
  constructor(
    readonly unit: Unit,
    private readonly compilers: Compilers,
    private readonly folder: string,
  ) {}

  async preprocess(overlay: Overlay): Promise<Preprocessed> {
    const output = await this.compilers.preprocess(this.unit, overlay);
    for (const file of output.files) this.files.add(file);
    return output;
  }

  /** The digest is of the preprocessed code. */
  expansion(overlay: Overlay): Promise<Compiled> {
    const expand = async () => {
      const { error, warnings, text } = await this.preprocess(overlay);
      return { error, warnings, digest: digestOfLines(text) };
    };
    const key = () => `expansion ${this.digestOfOverlay(overlay)}`;
    // It may turn out to read more files, which changes the key.
    return this.once(key(), expand).then((expanded) => this.once(key(), async () => expanded));
  }

  /** With the build's own flags. */
  build(overlay: Overlay): Promise<Compiled> {
    return this.once(`build ${this.digestOfOverlay(overlay)}`, async () =>
      this.keep(await this.compilers.compile(this.unit, overlay)),
    );
  }

  /** The first symbol that differs between two builds. */
  differingSymbol(before: Compiled, after: Compiled): string | undefined {
    return before.digest === after.digest
      ? undefined
      : differingSymbol(this.assemblyOf(before), this.assemblyOf(after));
  }

  /**
   * Compares two overlays with all that is harmless taken away: unoptimised code differs for a mere temporary, and
   * sanitizers record columns. The caller has given their lines the same numbers.
   */
  async differenceAt(level: string, before: Overlay, after: Overlay): Promise<CodeDifference | undefined> {
    const [old, fresh] = await Promise.all([this.preprocess(before), this.preprocess(after)]);
    if (old.error || fresh.error) return undefined;
    const compare = async (texts: readonly [string, string]) => {
      const [first, second] = (await Promise.all(texts.map((text) => this.optimised(level, text)))) as [
        Compiled,
        Compiled,
      ];
      return first.error || second.error ? undefined : { symbol: this.differingSymbol(first, second) };
    };
    const alike = withSameStringifiedText(old.text, fresh.text, this.writtenIn(before, after));
    const compared = await compare(alike);
    if (!compared) return undefined;
    if (compared.symbol) return { kind: 'code', symbol: compared.symbol };
    return { kind: alike[0] === old.text && alike[1] === fresh.text ? 'none' : 'text' };
  }

  /** By real path. A template that nothing instantiates has none, nor has an inline function that nothing calls. */
  async linesWithCode(overlay: Overlay): Promise<Map<string, number[]>> {
    const { text } = await this.compilers.compile(this.unit, overlay, ['-O0', '-g1', '-w']);
    const byPath = new Map<string, number[]>();
    for (const [spelled, lines] of linesWithCode(text)) {
      const file = this.compilers.pathOf(this.unit, spelled);
      byPath.set(file, [...(byPath.get(file) ?? []), ...lines]);
    }
    return byPath;
  }

  private optimised(level: string, text: string): Promise<Compiled> {
    return this.once(`${level} ${digestOf(text)}`, async () =>
      this.keep(await this.compilers.compilePreprocessed(this.unit, text, [level, '-w', '-fno-sanitize=all'])),
    );
  }

  /** Tells whether a literal stands in the command or in a file that the unit reads. */
  private writtenIn(...overlays: Overlay[]): (literal: string) => boolean {
    let sources: string[] | undefined;
    return (literal) => {
      sources ??= [...this.files]
        .flatMap((file) => [...new Set(overlays.map((overlay) => this.compilers.contentOf(file, overlay)))])
        .map((content) => content.replace(SPLICE, ''))
        .concat(Buffer.from(this.unit.flags.join(' ')).toString('latin1'));
      return sources.some((source) => source.includes(literal));
    };
  }

  private digestOfOverlay(overlay: Overlay): string {
    return digestOf(JSON.stringify([...overlay].filter(([file]) => this.files.has(file)).sort()));
  }

  private once(key: string, work: () => Promise<Compiled>): Promise<Compiled> {
    const result = this.known.get(key) ?? work();
    this.known.set(key, result);
    return result;
  }

  private keep({ error, warnings, text }: CompilerOutput): Compiled {
    const digest = digestOf(text);
    fs.writeFileSync(
      path.join(this.folder, `${digest}.z`),
      zlib.deflateSync(Buffer.from(text, 'latin1'), { level: 1 }),
    );
    return { error, warnings, digest };
  }

  private assemblyOf({ digest }: Compiled): string {
    return zlib.inflateSync(fs.readFileSync(path.join(this.folder, `${digest}.z`))).toString('latin1');
  }
}
