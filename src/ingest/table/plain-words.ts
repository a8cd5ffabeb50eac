// Nearly every row of a listing is like the one before, and can be split with no pattern matching.

const [SPACE, HYPHEN, SLASH, COLON] = [32, 45, 47, 58];

/** Splits rows at their spaces, and tells what kinds of word it found. */
export class PlainWords {
  /**
   * A base-4 digit for each word of the last row: a number, a date, a clock reading, or a date with a clock.
   * NaN if a word starts with a letter or a quotation mark, since it may belong with its neighbour.
   */
  pattern = NaN;

  split(line: string): string[] {
    const words: string[] = [];
    let pattern = 1;
    for (let at = 0; at < line.length; at++) {
      let code = line.charCodeAt(at);
      if (code <= SPACE) continue;
      if (code < 43 || code > 57) pattern = NaN;
      const start = at;
      let kind = 0;
      while (++at < line.length && (code = line.charCodeAt(at)) > SPACE) {
        if (code === COLON) kind |= 2;
        else if (code === HYPHEN || code === SLASH) kind |= 1;
      }
      pattern = 4 * pattern + kind;
      words.push(line.slice(start, at));
    }
    this.pattern = pattern <= Number.MAX_SAFE_INTEGER ? pattern : NaN;
    return words;
  }
}
