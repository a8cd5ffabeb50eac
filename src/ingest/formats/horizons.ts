// JPL Horizons vector tables, with or without CSV_FORMAT and VEC_LABELS.
import { AU_KM, DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { JD_MINUS_MJD } from "../../astro/time.js";
import { ECLIPTIC_J2000_AXES, inertialAxes, type Axes } from "../ephemeris/axes.js";
import { EphemerisTable } from "../ephemeris/ephemeris-table.js";
import type { FileContents } from "../file-contents.js";
import { ObjectChooser } from "../objects.js";
import { timeScaleNamed } from "../text/clocks.js";
import { TimeReader } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { parseNumber } from "../text/numbers.js";
import { UnreadParts } from "./unread-parts.js";

export const isHorizons = (opening: readonly string[]): boolean =>
  opening.some((line) => /^\s*(\$\$SOE|Center body name:)/.test(line));

/** Km per unit of length, and seconds per unit of time. */
const UNITS = new Map([
  ["KM-S", [1, 1]],
  ["KM-D", [1, DAY_S]],
  ["AU-D", [AU_KM, DAY_S]],
]);

class Header {
  private readonly text: string[] = [];
  private readonly firstLine: number;
  /** False if the file ended first. */
  readonly hasTable: boolean;

  constructor(private readonly lines: Lines) {
    this.firstLine = lines.number + 1;
    let line = lines.next();
    for (; line !== null && line.trim() !== "$$SOE"; line = lines.next()) this.text.push(line.trim());
    this.hasTable = line !== null;
  }

  field(name: string): string | undefined {
    const index = this.text.findLastIndex((line) => line.startsWith(name) && line.includes(":"));
    if (index < 0) return undefined;
    this.lines.number = this.firstLine + index;
    const line = this.text[index];
    return line
      .slice(line.indexOf(":") + 1)
      .split("{")[0]
      .trim();
  }

  /** The column names stand between the last two rules. */
  columnText(): string {
    const start = this.text.findLastIndex((line) => /^JD[A-Z]+\b/.test(line));
    return start < 0
      ? ""
      : this.text
          .slice(start)
          .filter((line) => !line.startsWith("*"))
          .join(" ");
  }
}

function axesOf(header: Header): Axes {
  const frame = header.field("Reference frame") ?? "";
  // Older output names the plane on a line of its own.
  const plane = header.field("Coordinate syst") ?? "";
  const supported = /^(ICRF|Ecliptic of J2000)/.test(frame) && /^$|Reference Epoch/.test(plane);
  if (!supported) {
    throw new InputError(
      `the frame ${quote(`${frame} ${plane}`.trim())} is not supported. Ask for ICRF, or its ecliptic.`,
    );
  }
  return /Ecliptic/.test(frame + plane) ? ECLIPTIC_J2000_AXES : inertialAxes("J2000");
}

/** What a header says about the records under it. */
interface Table {
  readonly axes: Axes;
  readonly times: TimeReader;
  readonly names: readonly string[];
  /** The places of X, Y, Z and any rates among the names. */
  readonly wanted: readonly number[];
  readonly isCsv: boolean;
  readonly km: number;
  readonly seconds: number;
}

function tableUnder(header: Header): Table {
  const centre = header.field("Center body name") ?? "not stated";
  if (!/\(399\)/.test(centre)) {
    throw new InputError(
      `the centre is ${quote(centre)}, so the table is not geocentric. Ask Horizons for the centre 500@399.`,
    );
  }
  const site = header.field("Center-site name") ?? "BODY CENTER";
  if (!/^(BODY CENTER|GEOCENTRIC)/i.test(site)) {
    throw new InputError(
      `the centre is the site ${quote(site)}, so the table is not geocentric. Ask Horizons for 500@399.`,
    );
  }
  const type = header.field("Output type") ?? "not stated";
  const isCsv = header.columnText().includes(",");
  const names = header
    .columnText()
    .split(isCsv ? "," : /\s+/)
    .map((name) => name.trim());
  const wanted = ["X", "Y", "Z", "VX", "VY", "VZ"]
    .map((name) => names.indexOf(name))
    .filter((index) => index > 0);
  if (!/GEOMETRIC cartesian/i.test(type) || !names.includes("Z")) {
    throw new InputError(
      `the output type is ${quote(type)}. Ask Horizons for a vector table of geometric states.`,
    );
  }
  const unitName = header.field("Output units") ?? "not stated";
  const [km, seconds = 1] = UNITS.get(unitName) ?? [];
  if (!km) throw new InputError(`the units ${quote(unitName)} are not supported. Use KM-S, KM-D or AU-D.`);
  const scale = timeScaleNamed(names[0].replace(/^JD/, "").replace(/^CT$/, "TDB"));
  if (!scale)
    throw new InputError(`the time scale of ${quote(names[0])} is not supported. Use TDB, TT or UT.`);
  return {
    axes: axesOf(header),
    times: new TimeReader({ scale, zone: 0 }),
    names,
    wanted,
    isCsv,
    km,
    seconds,
  };
}

/** Reads up to $$EOE. With no table, it only passes over the records. */
function readRecords(table: Table | null, lines: Lines, ephemeris: EphemerisTable): void {
  const nextLine = (): string => {
    for (let line = lines.next(); line !== null; line = lines.next()) if (line.trim()) return line.trim();
    throw new InputError("the table ends without $$EOE, so the file is cut short.");
  };
  if (!table) {
    while (nextLine() !== "$$EOE");
    return;
  }
  const { axes, times, names, wanted, isCsv, km, seconds } = table;
  const book = ephemeris.open({ kind: "ephemeris", axes });
  const count = names.filter((name) => !/^del/i.test(name)).length;
  for (let line = nextLine(); line !== "$$EOE"; line = nextLine()) {
    const start = lines.number;
    const cells = isCsv
      ? line.split(",").map((cell) => cell.trim())
      : names.slice(0, 1 + names.length - count).fill(line.split(/[ =]/)[0]);
    while (!isCsv && cells.length < names.length)
      cells.push(
        ...nextLine()
          .replace(/[A-Z_a-z]+ *=/g, " ")
          .trim()
          .split(/\s+/),
      );
    if (cells.length !== names.length)
      throw new InputError(`this record has ${cells.length} values, not ${names.length}.`);
    const components = wanted.map(
      (index, i) => (parseNumber(cells[index], names[index]) * km) / (i < 3 ? 1 : seconds),
    );
    ephemeris.add(book, times.readDays(parseNumber(cells[0], names[0]), -JD_MINUS_MJD), components, start);
  }
}

/** Downloads may be joined, each table under its own header. */
export function readHorizons(lines: Lines, contents: FileContents): void {
  const ephemeris = new EphemerisTable(contents, lines);
  const chooser = new ObjectChooser(contents.options.object);
  const unread = new UnreadParts(lines, contents);
  let [tables, anyWasRead] = [0, false];
  let header = new Header(lines);
  for (; header.hasTable; header = new Header(lines), tables++) {
    const current = header;
    const table = unread.attempt(() => {
      const target = current.field("Target body name") ?? "unnamed";
      const found = tableUnder(current);
      const [, name, id = target] = /^(.*?)(?: \(spacecraft\))? ?(?:\((-?\d+)\))?$/.exec(target) ?? [];
      if (![name, target].some((label) => chooser.wants({ id, name: label }))) return null;
      contents.objectName = current.field("Target body name");
      return found;
    });
    anyWasRead ||= table !== null;
    readRecords(table, lines, ephemeris);
  }
  if (tables === 0 || header.field("Target body name") !== undefined)
    unread.note(new InputError("this Horizons output has no $$SOE line, so it holds no table."));
  lines.number = 0;
  chooser.confirm();
  unread.report(anyWasRead);
  ephemeris.finish();
}
