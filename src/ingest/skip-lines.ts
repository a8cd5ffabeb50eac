// Leaves out perigees by the lines that they were read from.
import { InputError } from "../astro/errors.js";
import { groupBy } from "../astro/statistics.js";
import type { ReadOptions } from "./source.js";
import { quote } from "./text/messages.js";

interface Located {
  readonly file: string;
  readonly line: number;
}

function namedBy<Row extends Located>(entry: string, rows: readonly Row[]): Row[] {
  const [, file, line, nth] = /^(?:(.+):)?(\d+)(?:\.(\d+))?$/s.exec(entry) ?? [];
  if (line === undefined)
    throw new InputError(`--skip-lines takes LINE or FILE:LINE, as in 35,40; not ${quote(entry)}.`);
  const onLine = rows.filter((row) => row.line === Number(line) && row.file.endsWith(file ?? ""));
  const exact = onLine.filter((row) => row.file === file);
  const found = exact.length > 0 ? exact : onLine;
  if (found.some((row) => row.file !== found[0].file))
    throw new InputError(
      `--skip-lines ${entry} fits several files. Name one, as in ${found[0].file}:${line}.`,
    );
  const named = nth === undefined ? found : found.filter((_, k) => k + 1 === Number(nth));
  if (named.length > 0) return named;
  throw new InputError(`--skip-lines ${entry} names no perigee. \`perigees --json\` gives the line of each.`);
}

export function withoutLines<Row extends Located>(
  rows: Row[],
  entries: ReadOptions["skipLines"] = [],
): Row[] {
  const skipped = new Set(entries.flatMap((entry) => namedBy(String(entry), rows)));
  if (skipped.size > 0 && skipped.size === rows.length)
    throw new InputError("--skip-lines leaves no perigee.");
  return rows.filter((row) => !skipped.has(row));
}

/** For each row, the entry that names it and no other. */
export function skipEntries(rows: readonly Located[]): string[] {
  const hasSeveralFiles = rows.some(({ file }) => file !== rows[0].file);
  const placeOf = ({ file, line }: Located): string =>
    // A comma would end the entry, and the end of a name is enough.
    hasSeveralFiles ? `${file.slice(file.lastIndexOf(",") + 1).trim()}:${line}` : String(line);
  const places = groupBy(rows, placeOf);
  return rows.map((row) => {
    const sharing = places.get(placeOf(row)) ?? [];
    return sharing.length > 1 ? `${placeOf(row)}.${sharing.indexOf(row) + 1}` : placeOf(row);
  });
}
