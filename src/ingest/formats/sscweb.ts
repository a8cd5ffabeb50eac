// Locator listings from NASA's Satellite Situation Center (SSCWeb).
import { InputError, requireInRange } from "../../astro/errors.js";
import { FIXED_AXES, GSE_AXES, inertialAxes, type Axes } from "../ephemeris/axes.js";
import { EphemerisTable } from "../ephemeris/ephemeris-table.js";
import type { FileContents } from "../file-contents.js";
import { fullYear, ObjectChooser } from "../objects.js";
import { spansOf } from "../table/cells.js";
import { TimeReader } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { parseNumber } from "../text/numbers.js";

/** SSCWeb's own Earth radius. */
const EARTH_RADIUS_KM = 6378.16;
const AXES = new Map<string, Axes>([
  ["J2000", inertialAxes("J2000")],
  ["TOD", inertialAxes("TOD")],
  ["GEI", inertialAxes("TOD")],
  ["GEO", FIXED_AXES],
  ["GSE", GSE_AXES],
]);
const COLUMN_LINE = /^\s*((?:(?:y+|m+|d+)[ /-]+){2,3})(hh\S*)/i;

export const isSscweb = (opening: readonly string[]): boolean =>
  opening.some(
    (line) => /LOCATOR_\w+ OUTPUT/.test(line) || (COLUMN_LINE.test(line) && / X +Y +Z\b/.test(line)),
  );

interface Columns {
  /** The parts of a date, as in "yy", "mmm", "dd". */
  readonly dateParts: readonly string[];
  readonly timeWords: number;
  /** The place of X among a row's words. */
  readonly first: number;
  readonly km: number;
  readonly axes: Axes;
}

/** The upper header line names each frame, centred over its X, Y and Z in the lower. */
function columnsOf(upper: string, lower: string): Columns {
  const words = spansOf(lower);
  const labels = Array.from(upper.matchAll(/(?:GEI\/)?(\w+) +\((RE|km)\)/gi));
  const groups = words.flatMap((word, first) => {
    if (word.text !== "X" || words[first + 1]?.text !== "Y" || words[first + 2]?.text !== "Z") return [];
    const distance = (label: RegExpExecArray): number =>
      Math.abs(label.index + label[0].length / 2 - words[first + 1].start);
    const label = labels.toSorted((a, b) => distance(a) - distance(b))[0];
    return label
      ? [{ first, frame: label[1].toUpperCase(), km: /km/i.test(label[2]) ? 1 : EARTH_RADIUS_KM }]
      : [];
  });
  const date = COLUMN_LINE.exec(lower)?.[1].trim().toLowerCase() ?? "";
  for (const [frame, axes] of AXES) {
    const group = groups.find((candidate) => candidate.frame === frame);
    if (group)
      return { ...group, axes, dateParts: date.split(/[ /-]+/), timeWords: date.split(/ +/).length + 1 };
  }
  const found =
    groups.length > 0
      ? `the frame ${quote(groups[0].frame)} is not supported`
      : "this listing has no X, Y and Z";
  throw new InputError(`${found}. Ask SSCWeb for X, Y and Z in GEI/J2000, GEI/TOD, GEO or GSE.`);
}

function timeOf(words: readonly string[], { dateParts, timeWords }: Columns, times: TimeReader): number {
  const values = words
    .slice(0, timeWords - 1)
    .join(" ")
    .split(/[ /-]/);
  const part = (letter: string): string | undefined =>
    values[dateParts.findIndex((name) => name[0] === letter)];
  const year = part("y")?.replace(/^\d\d$/, (yy) => String(fullYear(yy)));
  const date = dateParts.includes("ddd")
    ? `${year}-${part("d")?.padStart(3, "0")}`
    : `${year}-${part("m")}-${part("d")}`;
  const clock = words[timeWords - 1] ?? "";
  if (clock.includes(":")) return times.readApart(date, clock);
  return (
    times.readApart(date, "00:00:00") +
    3600 * requireInRange("the hour", parseNumber(clock, "the hour"), 0, 24)
  );
}

export function readSscweb(lines: Lines, contents: FileContents): void {
  const ephemeris = new EphemerisTable(contents, lines);
  const chooser = new ObjectChooser(contents.options.object);
  const times = new TimeReader();
  const books = new Map<Axes, number>();
  let columns: Columns | null = null;
  let satellite = "unnamed";
  let previous = "";
  let hasTable = false;
  for (let line = lines.next(); line !== null; line = lines.next()) {
    const words = line.trim().split(/\s+/);
    if (COLUMN_LINE.test(line)) {
      hasTable = true;
      columns = chooser.wants({ id: satellite }) ? columnsOf(previous, line) : null;
      if (columns) contents.objectName = satellite;
    } else if (words.length === 1 && /^[a-z][\w-]*$/i.test(words[0])) {
      satellite = words[0];
    } else if (/^GROUP\b/.test(words[0])) {
      columns = null;
    } else if (columns && /^(\d|[A-Z][a-z]{2} +\d)/.test(line.trim())) {
      const { first, km, axes } = columns;
      const book = books.get(axes) ?? ephemeris.open({ kind: "listing", axes });
      books.set(axes, book);
      ephemeris.add(
        book,
        timeOf(words, columns, times),
        ["X", "Y", "Z"].map((name, i) => parseNumber(words[first + i] ?? "", name) * km),
      );
    }
    if (words[0] !== "") previous = line;
  }
  lines.number = 0;
  if (!hasTable)
    throw new InputError(
      'no line of headings such as "yyyy ddd hh:mm X Y Z" was found. Ask SSCWeb for that layout.',
    );
  chooser.confirm();
  ephemeris.finish();
}
