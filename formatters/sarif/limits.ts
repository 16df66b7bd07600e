import type * as Sarif from 'sarif';

const maxResults = 25_000;
/** Of an upload that it accepts, GitHub keeps only so many, the most severe first. */
const keptResults = 5000;
const maxGzippedBytes = 10_000_000;

type Write = (results: Sarif.Result[], notice: string | undefined) => string;

/** Writes as much as GitHub accepts. Fixes go first, as it ignores them; then warnings; then errors. */
export async function withinLimits(all: Sarif.Result[], write: Write): Promise<{ text: string; notice?: string }> {
  let count = Math.min(all.length, maxResults);
  let fixesDropped = false;
  for (;;) {
    const kept = mostSevere(all, count);
    const notice = noticeOf(count, all.length, fixesDropped);
    const text = write(fixesDropped ? kept.map(({ fixes: _, ...rest }) => rest) : kept, notice);
    const excess = await excessOf(text);
    if (excess <= 1 || count === 0) return { text, notice };
    if (!fixesDropped && kept.some(({ fixes }) => fixes)) fixesDropped = true;
    else count = Math.floor((count / excess) * 0.98);
  }
}

/** In their first order. */
function mostSevere(results: Sarif.Result[], count: number): Sarif.Result[] {
  if (count === results.length) return results;
  const ranked = results.toSorted((a, b) => Number(b.level === 'error') - Number(a.level === 'error'));
  const kept = new Set(ranked.slice(0, count));
  return results.filter((result) => kept.has(result));
}

/** The size as a multiple of the limit; only a text that might pass the limit is compressed to find out. */
async function excessOf(text: string): Promise<number> {
  const plain = Buffer.byteLength(text) / maxGzippedBytes;
  if (plain < 0.99) return plain;
  const { gzipSync } = await import('node:zlib');
  return gzipSync(text).length / maxGzippedBytes;
}

function noticeOf(count: number, total: number, fixesDropped: boolean): string | undefined {
  const kept = count > keptResults ? `GitHub keeps only the ${keptResults} most severe of these ${count} results` : '';
  if (count === total && !fixesDropped) return kept || undefined;
  const findings = count < total ? `the ${count} most severe of ${total} findings` : 'every finding';
  const fixes = fixesDropped ? ', without fixes' : '';
  return `the SARIF holds ${findings}${fixes}: GitHub accepts ${maxResults} results and 10 MB gzipped${kept && `; ${kept}`}`;
}
