import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { JD_MINUS_MJD } from "../../astro/time.js";
import { clockNamed, SERIAL_ZERO_MJD, UTC_CLOCK, type Clock } from "../text/clocks.js";
import { quote } from "../text/messages.js";
import { ANGLES, DURATIONS, lengthFactor, LENGTHS, SPEEDS, type Units } from "../text/units.js";
import { gmatHeading } from "./gmat.js";
import { headingClock, wordsOf } from "./heading-clock.js";

const positionNames = (axis: string): string =>
  "_|r_|r _|p_|pos _|pos_|_pos|_ pos|position _|_ position".replaceAll("_", axis);
const velocityNames = (axis: string): string =>
  "v_|v _|_dot|_ dot|vel _|vel_|_vel|_ vel|velocity _|_ velocity|d_ dt|d_dt".replaceAll("_", axis);

/** What a column can hold, with the names it goes by once units and filler words are gone. */
const NAMES = {
  orbit: "orbit|orb|rev|revolution|revno|orbitno|orbitnumber|pass|perigee",
  book: "book|arc",
  time: "time|datetime|date time|timestamp|epoch|tp|t|iso|isotime|hms|hh mm ss|time day",
  date: "date",
  jd: "jd|julian date|julian day|time jd|date jd|epoch jd",
  mjd: "mjd|modified julian date|modified julian day|time mjd|date mjd|epoch mjd",
  dayCount:
    "serial date|date serial|time serial|excel date|excel serial|serial date 1904|unix|unix time|time unix|posix time|unix timestamp|gmat mjd",
  year: "year|yr|yyyy",
  month: "month|mon|mo",
  day: "day",
  dayOfYear: "doy|ddd|day year|yday|dayofyear",
  hour: "hour|hr|hh",
  minute: "minute|min|mn",
  second: "second|sec|ss",
  radius: "radius|rmag|distance|dist|r|rp|radial distance",
  height: "height|altitude|alt|ht|hgt|h|hp",
  latitude: "latitude|lat",
  longitude: "longitude|long|lon|lng",
  x: positionNames("x"),
  y: positionNames("y"),
  z: positionNames("z"),
  vx: velocityNames("x"),
  vy: velocityNames("y"),
  vz: velocityNames("z"),
  anomaly: "mean anomaly|true anomaly|mean anom|true anom",
  e: "eccentricity|ecc|eccen",
  iDeg: "inclination|incl|inc|i",
  raanDeg: "raan|node|ascending node|asc node|ra asc node|ra ascending node|right ascension ascending node",
  argpDeg: "argp|argument|arg|aop|argper|arg per|arg peri|argument periapsis|arg periapsis|arg pericenter",
  sigmaTime: "sigma time|time sigma|sigma t|time error|time err|time uncertainty",
  sigmaHeight:
    "sigma height|height sigma|sigma h|sigma radius|radius sigma|sigma r|sigma distance|sigma altitude|" +
    "height error|height err|radius error|height uncertainty",
  sigmaDirection: "sigma direction|direction sigma|sigma angle",
} as const;

/** Fields that say how to read the times, with the patterns that their whole headings match. */
const ABOUT_TIME = {
  halfDay: /^(am ?(or )?pm|a m p m|meridiem)$/,
  timeScale: /^(time ?(scale|system|sys|standard|ref|reference)|scale|system)$/,
  timeZone: /^((time ?)?zone|tz(id)?)( (name|abbr|abbreviation))?$/,
  utcOffset:
    /^((utc|gmt|tz|(time ?)?zone|time) ?)?offset( (from|to))?( (utc|gmt))?( (h|hrs?|hours?|min|minutes|s|sec|seconds|hh mm))?$/,
  elapsed:
    /\belapsed\b|^(met|ep ?sec)\b|^(time|days|hours|minutes|seconds|secs?|t) (since|after|from|past)\b|^(time|t) (s|secs?|seconds|min|minutes|h|hrs?|hours)$/,
};

export type Field = keyof typeof NAMES | keyof typeof ABOUT_TIME | "event" | "perigeeDistance";

export const ELEMENT_FIELDS = ["e", "iDeg", "raanDeg", "argpDeg"] as const;

export const isAboutTime = (field: Field): boolean => field in ABOUT_TIME && field !== "elapsed";

export interface Column {
  readonly heading: string;
  readonly field: Field | null;
  /** Turns the column's values into km, km/s, degrees, seconds, or the days or hours of a time; "radii" if they are in Earth radii. */
  readonly factor: number | "radii";
  readonly geocentric: boolean;
  readonly hasUnit?: boolean;
  readonly clock?: Clock;
  /** The day 0 of a count of days. */
  readonly zeroMjd?: number;
  /** The frame of a position or a velocity. */
  readonly frame?: string;
  /** Set if it is measured from another body than the Earth. */
  readonly centre?: string;
  /** Set if the heading could as well mean something else, so that the cells must bear it out. */
  readonly isLoose?: boolean;
  /** Set if the heading names a field, but in a unit or on a time scale that is not understood. */
  readonly fault?: string;
  /** Set if the heading only starts like a field's, as "Lat Rate" does. */
  readonly resembles?: Field;
}

const FIELD_BY_NAME = new Map(
  Object.entries(NAMES).flatMap(([field, names]) =>
    names.split("|").map((name) => [name, field as Field] as const),
  ),
);
const FILLER =
  /^(perigee|of|at|in|and|the|passage|observed|obs|geodetic|geocentric|sub|subsatellite|satellite|above|from|ellipsoid|surface|wgs|84|wgs84|centre|center|no|nr|num|number|east|e|north|n|west|w|eci|inertial)$/;
const UNITS: Partial<Record<Field, Units>> = {
  radius: LENGTHS,
  height: LENGTHS,
  sigmaHeight: LENGTHS,
  x: LENGTHS,
  y: LENGTHS,
  z: LENGTHS,
  vx: SPEEDS,
  vy: SPEEDS,
  vz: SPEEDS,
  anomaly: ANGLES,
  iDeg: ANGLES,
  raanDeg: ANGLES,
  argpDeg: ANGLES,
  latitude: ANGLES,
  longitude: ANGLES,
  sigmaDirection: ANGLES,
  sigmaTime: DURATIONS,
};
const TIME_FIELDS: readonly Field[] = ["time", "date", "jd", "mjd", "dayCount", "hour"];
/** Words in brackets after a time that only describe its layout. */
const LAYOUT_WORD = /^(iso|8601|days?|[ymd]+|[hms]+|f+|z)$/;

export function isUnit(text: string): boolean {
  const name = wordsOf(text).join(" ");
  const known = [...LENGTHS, ...SPEEDS, ...ANGLES, ...DURATIONS].some(([pattern]) => pattern.test(name));
  return (
    known ||
    /^(UTC|GMT)[+-]\d/.test(text) ||
    (/^\p{L}/u.test(text) && clockNamed(text) !== undefined) ||
    /^[([].*[)\]]$/.test(text)
  );
}

/** The frame, as `axesNamed` knows it, that a word stands for. */
export function frameCalled(word: string): string | undefined {
  if (/^(m?j2000|j2k|eme2000|gcrf|icrf)$/i.test(word)) return "J2000";
  if (/^(itrf\d*|ecef|ecf|(earth[- ])?fixed)$/i.test(word)) return "ITRF";
  return /^(teme|tod|mod|gse)$/i.test(word) ? word.toUpperCase() : undefined;
}

/** What --columns calls a column that is not to be read. */
export const isSkipped = (heading: string): boolean => /^(_|-|skip|ignore)$/.test(heading);

/** GMAT's "modified Julian date" starts at noon on 5 January 1941. */
const GMAT_ZERO_MJD = 29999.5;
const UNIX_ZERO_MJD = 40587;

function countingOf(field: Field, words: readonly string[]): Partial<Column> {
  if (field === "jd") return { zeroMjd: -JD_MINUS_MJD };
  if (field !== "dayCount") return {};
  if (words.includes("gmat")) return { zeroMjd: GMAT_ZERO_MJD };
  if (words.includes("unix") || words.includes("posix"))
    return { zeroMjd: UNIX_ZERO_MJD, factor: 1 / DAY_S, clock: UTC_CLOCK };
  return { zeroMjd: SERIAL_ZERO_MJD[words.includes("1904") ? 1904 : 1900] };
}

function columnAboutTime(column: Column, name: string): Column | null {
  const field = (Object.keys(ABOUT_TIME) as (keyof typeof ABOUT_TIME)[]).find((key) =>
    ABOUT_TIME[key].test(name),
  );
  if (!field) return null;
  const hours = / min/.test(name) ? 1 / 60 : / s(ec|econds)?$/.test(name) ? 1 / 3600 : 1;
  const isLoose = /^(zone|scale|system|(time )?offset( \w+)?)$/.test(name) && !/utc|gmt/.test(name);
  return { ...column, field, factor: hours, isLoose };
}

/** Reads a heading such as "Lat (deg)", "height_km", "Time (TT)" or "Sat.EarthMJ2000Eq.X". */
export function parseHeading(heading: string): Column {
  const gmat = gmatHeading(heading);
  const text = (gmat && "plain" in gmat ? gmat.plain : heading).slice(0, 200);
  const allWords = wordsOf(text);
  const blank: Column = { heading, field: null, factor: 1, geocentric: allWords.includes("geocentric") };
  if (gmat && "centre" in gmat) return { ...blank, centre: gmat.centre };
  const aboutTime = columnAboutTime(blank, allWords.join(" "));
  if (aboutTime) return aboutTime;
  // Elsewhere the letter stands for east.
  if (allWords.join() === "e") return { ...blank, field: "e" };

  const { clock, rest } = headingClock(text);
  const [, outside, bracketed = ""] = /^([^([]*)(?:[([](.*))?$/s.exec(rest) ?? ["", ""];
  const isComponent = allWords.some((word) => /^(v|r|pos|vel)?[xyz](dot)?$/.test(word));
  const frame = isComponent ? allWords.map(frameCalled).find(Boolean) : undefined;
  const meaningful = (words: string[]): string[] =>
    words.filter((word) => !FILLER.test(word) && !(frame && frameCalled(word)));
  const words = meaningful(wordsOf(outside));
  const notes = meaningful(wordsOf(bracketed));
  const column: Column = { ...blank, clock, frame };
  if (/^peri(gee|apsis)$/.test(allWords[0]) && !clock) {
    const factor = lengthFactor(
      [...new Set([...words, ...notes])].filter((word) => word !== "periapsis").join(" "),
    );
    if (factor) return { ...column, field: "perigeeDistance", factor, hasUnit: true };
  }
  if (words.length === 0) {
    if (clock) words.push("time");
    else if (allWords[0] !== "perigee") return column;
    else words.push(notes.length > 0 ? "" : "perigee");
  }
  if (/^(m?jd|serial|unix)$/.test(notes[0]) && /^(time|date|epoch)$/.test(words.join(" ")))
    words.push(...notes.splice(0));

  // The longest run of leading words that names a field; what follows must be its unit.
  for (let length = words.length; length > 0; length--) {
    const field = FIELD_BY_NAME.get(words.slice(0, length).join(" "));
    if (!field) continue;
    const trailing = words.slice(length);
    // A row of units may say again what the heading says.
    const unit = [...new Set([...trailing, ...notes])].filter(
      (word) => !(TIME_FIELDS.includes(field) && LAYOUT_WORD.test(word)),
    );
    const known = UNITS[field]?.find(([pattern]) => pattern.test(unit.join(" ")));
    const sign = field === "longitude" && allWords.some((word) => /^w(est)?$/.test(word)) ? -1 : 1;
    if (known || unit.length === 0) {
      const factor = known?.[1] ?? 1;
      const scaled = factor === "radii" ? factor : sign * factor;
      return {
        ...column,
        field,
        factor: scaled,
        hasUnit: known !== undefined,
        ...countingOf(field, allWords),
      };
    }
    if (trailing.length > 0) return { ...column, resembles: field };
    if (!UNITS[field] && !TIME_FIELDS.includes(field)) return { ...column, field };
    const remedy = UNITS[field]
      ? "km, m, Re, nmi, mi, ft, km/s, m/s, deg or rad"
      : "UTC, UTC+hh:mm, a zone such as EST, TAI, TT, TDB or GPS";
    return {
      ...column,
      field,
      fault: `the heading ${quote(heading)} has a unit that is not supported. Use ${remedy}.`,
    };
  }
  return column;
}

/** Refuses columns that cannot be read for certain. */
export function checkColumns(columns: readonly Column[]): void {
  const seen = new Map<Field, Column>();
  for (const column of columns) {
    if (!column.field) continue;
    if (column.fault) throw new InputError(column.fault);
    const twin = seen.get(column.field);
    if (twin) {
      throw new InputError(
        `the columns ${quote(twin.heading)} and ${quote(column.heading)} both give the ${column.field}. ` +
          "Rename one, or name the columns with --columns.",
      );
    }
    seen.set(column.field, column);
  }
}

/** Whether the columns are enough for an observation: a time, or an orbit number and a distance. */
export function areUsable(columns: readonly Column[]): boolean {
  const has = (...fields: Field[]): boolean => columns.some(({ field }) => field && fields.includes(field));
  return (
    has("time", "date", "jd", "mjd", "dayCount", "year") ||
    (has("orbit", "elapsed") && has("radius", "height", "perigeeDistance", "x"))
  );
}

/** Where each field is among the columns, or -1. */
export function indexOfFields<F extends Field>(
  columns: readonly Column[],
  fields: readonly F[],
): Record<F, number> {
  const places = fields.map((field) => [field, columns.findIndex((column) => column.field === field)]);
  return Object.fromEntries(places);
}
