// Locator listings from NASA's Satellite Situation Center (SSCWeb).
import { InputError } from "../../astro/errors.js";
import type { Findings } from "../findings.js";
import { ObjectChooser } from "../objects.js";
import { spansOf } from "../table/cells.js";
import { TimeReader } from "../text/dates.js";
import { quote, type Lines } from "../text/lines.js";
import { parseNumber } from "../text/numbers.js";
import { FIXED_AXES, GSE_AXES, inertialAxes, type Axes } from "../track/axes.js";
import { Track } from "../track/track.js";

/** SSCWeb's own Earth radius. */
const EARTH_RADIUS_KM = 6378.16;
const AXES = new Map<string, Axes>([
  ["J2000", inertialAxes("J2000")],
  ["TOD", inertialAxes("TOD")],
  ["GEI", inertialAxes("TOD")],
  ["GEO", FIXED_AXES],
  ["GSE", GSE_AXES],
]);
const COLUMN_LINE = /^\s*(yyyy +ddd|yy(yy)?\/mm\/dd) +hh/i;

export const isSscweb = (opening: readonly string[]): boolean =>
  opening.some(
    (line) => /LOCATOR_\w+ OUTPUT/.test(line) || (COLUMN_LINE.test(line) && / X +Y +Z\b/.test(line)),
  );

interface Columns {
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
  for (const [frame, axes] of AXES) {
    const group = groups.find((candidate) => candidate.frame === frame);
    if (group) return { ...group, axes, timeWords: /ddd/i.test(lower) ? 3 : 2 };
  }
  const found =
    groups.length > 0
      ? `the frame ${quote(groups[0].frame)} is not supported`
      : "this listing has no X, Y and Z";
  throw new InputError(`${found}. Ask SSCWeb for X, Y and Z in GEI/J2000, GEI/TOD, GEO or GSE.`);
}

export function readSscweb(lines: Lines, findings: Findings): void {
  const track = new Track(findings, lines);
  const chooser = new ObjectChooser(findings.options.object);
  const times = new TimeReader();
  const books = new Map<Axes, number>();
  let columns: Columns | null = null;
  let satellite = "unnamed";
  let previous = "";
  for (let line = lines.next(); line !== null; line = lines.next()) {
    const words = line.trim().split(/\s+/);
    if (COLUMN_LINE.test(line)) {
      columns = chooser.wants({ id: satellite }) ? columnsOf(previous, line) : null;
      if (columns) findings.objectName = satellite;
    } else if (words.length === 1 && /^[a-z][\w-]*$/i.test(words[0])) {
      satellite = words[0];
    } else if (/^GROUP\b/.test(words[0])) {
      columns = null;
    } else if (columns && /^\d/.test(words[0])) {
      const { timeWords, first, km, axes } = columns;
      const time = words
        .slice(0, timeWords)
        .join(" ")
        .replace(/^\d\d(?=\/)/, (yy) => (Number(yy) < 57 ? "20" : "19") + yy);
      const book = books.get(axes) ?? track.open({ kind: "listing", axes });
      books.set(axes, book);
      track.add(
        book,
        times.read(time),
        ["X", "Y", "Z"].map((name, i) => parseNumber(words[first + i] ?? "", name) * km),
      );
    }
    if (words[0] !== "") previous = line;
  }
  lines.number = 0;
  chooser.confirm();
  track.finish();
}
