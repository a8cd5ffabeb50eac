import { RAD_PER_DEG } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { zoneMinutes, type TimeScale } from "../../astro/time.js";
import { timeScaleNamed } from "../text/dates.js";
import { quote } from "../text/lines.js";

/** What a column can hold, with the names it goes by once units and filler words are gone. */
const NAMES = {
  orbit: "orbit|orb|rev|revolution|revno|orbitno|orbitnumber|pass|perigee",
  book: "book|arc",
  time: "time|datetime|date time|timestamp|epoch|tp|t|iso|isotime|hms|hh mm ss|time day",
  date: "date",
  jd: "jd|julian date|julian day|time jd|date jd|epoch jd",
  mjd: "mjd|modified julian date|modified julian day|time mjd|date mjd|epoch mjd",
  year: "year|yr|yyyy",
  month: "month|mon|mo",
  day: "day",
  dayOfYear: "doy|ddd|day year|yday|dayofyear",
  hour: "hour|hr|hh",
  minute: "minute|min|mn",
  second: "second|sec|ss",
  radius: "radius|distance|dist|r|rp|radial distance",
  height: "height|altitude|alt|ht|hgt|h|hp",
  latitude: "latitude|lat",
  longitude: "longitude|long|lon|lng",
  sigmaTime: "sigma time|time sigma|sigma t|time error|time err|time uncertainty",
  sigmaHeight:
    "sigma height|height sigma|sigma h|sigma radius|radius sigma|sigma r|sigma distance|sigma altitude|" +
    "height error|height err|radius error|height uncertainty",
  sigmaDirection: "sigma direction|direction sigma|sigma angle",
} as const;

export type Field = keyof typeof NAMES;

export interface Column {
  readonly heading: string;
  readonly field: Field | null;
  /** Turns the column's values into km, degrees or seconds; "radii" if they are in Earth radii. */
  readonly factor: number | "radii";
  readonly geocentric: boolean;
  readonly scale: TimeScale;
  readonly offsetMinutes: number;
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
  /^(perigee|of|at|in|and|the|passage|observed|obs|geodetic|geocentric|sub|subsatellite|satellite|above|from|ellipsoid|surface|wgs|84|wgs84|centre|center|no|nr|num|number|east|e|north|n|west|w)$/;

type Units = readonly (readonly [RegExp, number | "radii"])[];
const LENGTHS: Units = [
  [/^(km|kms|kilomet(er|re)s?)$/, 1],
  [/^(m|met(er|re)s?)$/, 1e-3],
  [/^(re|er|earth radii|earth radius|earthradii|radii)$/, "radii"],
  [/^(nm|nmi|mi nautical|nautical miles?|naut mi)$/, 1.852],
  [/^(mi|miles?|statute miles?)$/, 1.609344],
  [/^(ft|feet)$/, 3.048e-4],
];
const ANGLES: Units = [
  [/^(deg|degs|degrees?)$/, 1],
  [/^(rad|radians?)$/, 1 / RAD_PER_DEG],
];
const DURATIONS: Units = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^ms$/, 1e-3],
  [/^(min|minutes?)$/, 60],
];
const UNITS: Partial<Record<Field, Units>> = {
  radius: LENGTHS,
  height: LENGTHS,
  sigmaHeight: LENGTHS,
  latitude: ANGLES,
  longitude: ANGLES,
  sigmaDirection: ANGLES,
  sigmaTime: DURATIONS,
};
const TIME_FIELDS: readonly Field[] = ["time", "date", "jd", "mjd", "hour"];
/** Words in brackets after a time that only describe its layout. */
const LAYOUT_WORD = /^(iso|8601|days?|[ymd]+|[hms]+|f+|z)$/;

function wordsOf(text: string): string[] {
  return text
    .replace(/\b(JD|MJD)(?=[A-Z])/g, "$1 ")
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/\bn\.? ?mi\b/, "nmi")
    .replace(/\br_e\b/, "re")
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

export function isUnit(text: string): boolean {
  const name = wordsOf(text).join(" ");
  const known = [...LENGTHS, ...ANGLES, ...DURATIONS].some(([pattern]) => pattern.test(name));
  return known || timeScaleNamed(name) !== undefined || /^[([].*[)\]]$/.test(text);
}

export function lengthFactor(unit: string): number | "radii" | undefined {
  return LENGTHS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
}

/** Reads a heading such as "Lat (deg)", "height_km" or "Time (TT)". */
export function parseHeading(heading: string): Column {
  const zone = /\b(?:UTC?|GMT) ?([+-]\d\d?(?::?\d\d)?)/i.exec(heading);
  const text = zone ? heading.replace(zone[1], "") : heading;
  const [, outside, bracketed = ""] = /^([^([]*)(?:[([](.*))?$/s.exec(text.slice(0, 200)) ?? ["", ""];
  const allWords = wordsOf(text.slice(0, 200));
  const scale = allWords.map(timeScaleNamed).find(Boolean);
  const meaningful = (words: string[]): string[] =>
    words.filter((word) => !FILLER.test(word) && !timeScaleNamed(word));
  const words = meaningful(wordsOf(outside));
  const notes = meaningful(wordsOf(bracketed));
  const column: Column = {
    heading,
    field: null,
    factor: 1,
    geocentric: allWords.includes("geocentric"),
    scale: scale ?? "UTC",
    offsetMinutes: zone ? zoneMinutes(zone[1]) : 0,
  };
  if (words.length === 0) {
    if (scale && allWords[0] !== "z") return { ...column, field: "time" };
    if (allWords[0] !== "perigee") return column;
    words.push(notes.length > 0 ? "" : "perigee");
  }
  if (/^m?jd$/.test(notes[0]) && /^(time|date|epoch)$/.test(words.join(" "))) words.push(...notes.splice(0));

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
      return { ...column, field, factor: factor === "radii" ? factor : sign * factor };
    }
    if (trailing.length > 0) return { ...column, resembles: field };
    if (!UNITS[field] && !TIME_FIELDS.includes(field)) return { ...column, field };
    const remedy = UNITS[field]
      ? "km, m, Re, nmi, mi, ft, deg or rad"
      : "UTC, UTC+hh:mm, TAI, TT, TDB or GPS";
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
    if (column.fault) throw new InputError(column.fault);
    if (!column.field) continue;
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
  return has("time", "date", "jd", "mjd", "year") || (has("orbit") && has("radius", "height"));
}
