/** Levenshtein distance. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** The known word closest to a mistyped one. A word that starts the same way counts as close. */
export function nearestWord(word: string, known: readonly string[]): string {
  const typed = word.toLowerCase().slice(0, 40);
  const cost = (candidate: string): number => {
    const lower = candidate.toLowerCase();
    const distance = editDistance(typed, lower);
    return lower.startsWith(typed) || typed.startsWith(lower) ? distance / 10 : distance;
  };
  return known.reduce((best, candidate) => (cost(candidate) < cost(best) ? candidate : best));
}

export function listInWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}` : items[0];
}
