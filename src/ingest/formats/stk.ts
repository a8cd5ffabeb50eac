// STK ephemeris files (.e). Unless a file says otherwise, it is Earth-fixed and in metres.
import { InputError } from "../../astro/errors.js";
import type { Frame } from "../../astro/frames.js";
import { fixedFromGeodetic, WGS84, type Ellipsoid } from "../../astro/geodesy.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { FIXED_AXES, inertialAxes, type Axes } from "../ephemeris/axes.js";
import { EphemerisTable } from "../ephemeris/ephemeris-table.js";
import type { FileContents } from "../file-contents.js";
import { timeScaleNamed } from "../text/clocks.js";
import { TimeReader } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { parseNumber } from "../text/numbers.js";
import { lengthFactor } from "../text/units.js";
import { Keywords } from "./keywords.js";
import { UnreadParts } from "./unread-parts.js";

export const isStk = (opening: readonly string[]): boolean =>
  opening.some((line) => /^\s*stk\.v\.\d/i.test(line));

const FRAME_BY_PREFIX: Record<string, Frame> = { mean: "MOD", true: "TOD", teme: "TEME" };
/** Geocentric latitude, longitude and radius are geodetic ones on a sphere of no size. */
const POINT: Ellipsoid = { earthRadiusKm: 0, inverseFlattening: Infinity };
const TIME_WORDS = new Map([
  ["EPSEC", 1],
  ["ISO-YMD", 1],
  ["UTCG", 4],
]);

function requireEarth(keywords: Keywords): void {
  const body = keywords.optional("CENTRALBODY") ?? "Earth";
  if (!/^earth$/i.test(body))
    throw new InputError(`the centre is ${quote(body)}; longarc reads only Earth-centred orbits.`);
}

function axesOf(keywords: Keywords): Axes {
  const name = keywords.optional("COORDINATESYSTEM") ?? "Fixed";
  if (/^(J2000|ICRF|Inertial)$/i.test(name)) return inertialAxes("J2000");
  if (/^(Fixed|ITRF\d*)$/i.test(name)) return FIXED_AXES;
  const [, prefix, date] = /^(mean|true|teme)of(date|epoch)$/.exec(name.toLowerCase()) ?? [];
  if (!prefix) {
    throw new InputError(
      `the coordinate system ${quote(name)} is not supported. Use J2000, ICRF, Fixed or TrueOfDate.`,
    );
  }
  const frameTtS =
    date === "epoch" ? new TimeReader().read(keywords.text("COORDINATESYSTEMEPOCH")) : undefined;
  return inertialAxes(FRAME_BY_PREFIX[prefix], frameTtS);
}

/** The next line, without its comment. */
const nextLine = (lines: Lines): string | undefined => lines.next()?.replace(/#.*/, "").trim();

function readPoints(
  format: string,
  keywords: Keywords,
  boundaries: string[],
  lines: Lines,
  contents: FileContents,
  ephemeris: EphemerisTable,
): void {
  const formatLine = lines.number;
  const [known, angles, rates, accelerations] =
    /^ephemeris(lla|llr)?timepos(vel(acc)?)?$/i.exec(format) ?? [];
  if (!known) throw new InputError(`the format ${quote(format)} is not supported.`);
  const unit = keywords.optional("DISTANCEUNIT") ?? "Meters";
  const km = lengthFactor(unit.replace(/^nautical/i, "nautical "));
  if (typeof km !== "number") throw new InputError(`the distance unit ${quote(unit)} is not supported.`);
  const timeFormat = (keywords.optional("TIMEFORMAT") ?? "EpSec").toUpperCase();
  const timeWords = TIME_WORDS.get(timeFormat);
  if (!timeWords)
    throw new InputError(
      `the time format ${quote(timeFormat)} is not supported. Use EpSec, UTCG or ISO-YMD.`,
    );
  const scaleName = keywords.optional("TIMESCALE") ?? "UTC";
  const scale = timeScaleNamed(scaleName);
  if (!scale)
    throw new InputError(
      `the time scale ${quote(scaleName)} is not supported. Use UTC, TAI, TT, TDB or GPS.`,
    );
  const times = new TimeReader({ scale, zone: 0 });
  const epochTtS = timeFormat === "EPSEC" ? times.read(keywords.text("SCENARIOEPOCH")) : null;
  const readTime = (text: string): number =>
    epochTtS === null ? times.read(text) : requireSupportedDate(epochTtS + parseNumber(text, "the time"));
  const axes = angles ? FIXED_AXES : axesOf(keywords);
  const stated = keywords.optional("NUMBEROFEPHEMERISPOINTS")
    ? keywords.number("NUMBEROFEPHEMERISPOINTS")
    : Infinity;
  lines.number = formatLine;

  const boundariesTtS = boundaries.map(readTime).sort((a, b) => a - b);
  const width = timeWords + (accelerations ? 9 : rates ? 6 : 3);
  let book = ephemeris.open({ kind: "ephemeris", axes });
  let lastTtS = -Infinity;
  let count = 0;
  for (
    let line = nextLine(lines);
    line !== undefined && !/^(END|Covariance)/i.test(line);
    line = nextLine(lines)
  ) {
    if (line === "") continue;
    if (count === stated) {
      contents.warn(
        lines.number,
        `the file promises ${stated} points, so this row and those after it are not read.`,
      );
      break;
    }
    const words = line.split(/\s+/);
    if (words.length !== width)
      throw new InputError(`${format} has ${width} values a row; this row has ${words.length}.`);
    const ttS = readTime(words.slice(0, timeWords).join(" "));
    const values = words.slice(timeWords, timeWords + 6).map((word) => parseNumber(word, "a component"));
    // The two sides of a manoeuvre share a time, and must not be interpolated together.
    if (ttS === lastTtS || ttS > boundariesTtS[0]) book = ephemeris.open({ kind: "ephemeris", axes });
    while (boundariesTtS[0] < ttS || (boundariesTtS[0] === ttS && ttS === lastTtS)) boundariesTtS.shift();
    const place = { latitudeDeg: values[0], longitudeDeg: values[1], heightKm: values[2] * km };
    ephemeris.add(
      book,
      ttS,
      angles
        ? fixedFromGeodetic(place, /lla/i.test(angles) ? WGS84 : POINT)
        : values.map((value) => value * km),
    );
    lastTtS = ttS;
    count++;
  }
  if (count < stated && stated < Infinity)
    contents.warn(0, `the file promises ${stated} points, but has ${count}.`);
}

/** Files may be joined, each with its own keywords. */
export function readStk(lines: Lines, contents: FileContents): void {
  const ephemeris = new EphemerisTable(contents, lines);
  const unread = new UnreadParts(lines, contents);
  let keywords: Keywords | null = new Keywords(lines);
  let boundaries: string[] = [];
  let block = "";
  let anyWasRead = false;
  for (let line = nextLine(lines); line !== undefined; line = nextLine(lines)) {
    const [key, ...rest] = line.split(/\s+/);
    if (/^BEGIN\s+Ephemeris$/i.test(line)) [keywords, boundaries] = [keywords ?? new Keywords(lines), []];
    if (key === "" || !keywords) continue;
    if (/^(BEGIN|END)$/i.test(key)) block = /^BEGIN$/i.test(key) ? rest.join(" ").toUpperCase() : "";
    else if (block === "SEGMENTBOUNDARYTIMES") boundaries.push(line);
    else if (/^Ephemeris\w+$/i.test(key) && rest.length === 0) {
      const header = keywords;
      if (unread.attempt(() => requireEarth(header)) !== null) {
        readPoints(key, header, boundaries, lines, contents, ephemeris);
        anyWasRead = true;
      }
      keywords = null;
    } else if (/^[a-z]/i.test(key)) keywords.set({ key: key.toUpperCase(), value: rest.join(" ") });
  }
  unread.report(anyWasRead);
  if (!anyWasRead) throw new InputError("this STK file has no ephemeris table, such as EphemerisTimePosVel.");
  ephemeris.finish();
}
