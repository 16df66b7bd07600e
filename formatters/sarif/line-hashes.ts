import { occurrenceCounter } from '../findings.js';

const windowLength = 100;

/**
 * GitHub's `primaryLocationLineHash` for each line up to `lastLine`. Its upload action computes the same from the
 * file, and warns about each result that differs.
 */
export function lineHashes(text: string, lastLine = Number.POSITIVE_INFINITY): string[] {
  const units = `${text.replace(/\r\n?/g, '\n').replace(/[ \t]+/g, '')}\uffff${'\0'.repeat(windowLength)}`;
  const occurrence = occurrenceCounter();
  const hashes: string[] = [];
  let start = 0;
  do {
    const hash = windowHash(units, start);
    hashes.push(`${hash}:${occurrence(hash)}`);
    start = units.indexOf('\n', start) + 1;
  } while (start > 0 && hashes.length < lastLine);
  return hashes;
}

/** `hash = hash * 37 + unit` modulo 2^64, kept in two halves to spare a BigInt for every unit. */
function windowHash(units: string, start: number): string {
  let high = 0;
  let low = 0;
  for (let at = start; at < start + windowLength; at++) {
    const sum = low * 37 + units.charCodeAt(at);
    high = (high * 37 + Math.floor(sum / 2 ** 32)) >>> 0;
    low = sum >>> 0;
  }
  return ((BigInt(high) << 32n) | BigInt(low)).toString(16);
}
