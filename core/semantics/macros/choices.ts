/** Picks one of several options. Choices with one key, such as those that one `#if` decides, go together. */
export type Choose = <Option>(key: string, options: readonly Option[]) => Option | undefined;

/**
 * Computes something with the first option of every choice, and then again for each other option. Every option is
 * tried, though not in every combination. `mayGoOn` is asked before each further turn.
 */
export function withEachChoice<Result>(
  compute: (choose: Choose) => Result,
  mayGoOn: (results: readonly Result[]) => boolean,
): { results: Result[]; complete: boolean } {
  const results: Result[] = [];
  const met = new Set<string>();
  const turns = [new Map<string, number>()];
  for (const picked of turns) {
    if (results.length > 0 && !mayGoOn(results)) return { results, complete: false };
    const choose: Choose = (key, options) => {
      if (options.length < 2) return options[0];
      if (!met.has(key))
        for (let other = 1; other < options.length; other++) turns.push(new Map(picked).set(key, other));
      met.add(key);
      return options[picked.get(key) ?? 0];
    };
    results.push(compute(choose));
  }
  return { results, complete: true };
}
