/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearestSpelling(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  const limit = Math.max(typed.length > 3 ? 2 : 1, Math.floor(typed.length / 3));
  let nearest: string | undefined;
  let best = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const distance = editDistance(typed, known);
    const isPart = Math.min(typed.length, known.length) > 3 && (known.includes(typed) || typed.includes(known));
    if (distance < best && (distance <= limit || isPart)) {
      nearest = candidate;
      best = distance;
    }
  }
  return nearest;
}

/** The next step after an unknown word: the nearest spelling, or else all the choices. */
export function spellingAdvice(word: string, candidates: readonly string[]): string {
  const nearest = nearestSpelling(word, candidates);
  if (nearest !== undefined) return `did you mean '${nearest}'?`;
  return candidates.length > 0 ? `use one of ${candidates.join(', ')}` : 'remove it';
}

/** Two swapped neighbours count as one edit, since that is the commonest slip. */
export function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  const at = (row: number[], column: number) => row[column] ?? Number.POSITIVE_INFINITY;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = at(above, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(twoAbove, j - 2) + 1 : replaced;
      row.push(Math.min(at(above, j) + 1, at(row, j - 1) + 1, replaced, swapped));
    }
    twoAbove = above;
    above = row;
  }
  return at(above, b.length);
}
