// The one place that knows the names of time scales and zones, wherever a file writes them.
import { zoneMinutes, type TimeScale } from "../../astro/time.js";
import { quote } from "./messages.js";

/** How to read a file's times: on which scale, and in which zone. */
export interface Clock {
  readonly scale: TimeScale;
  /** Minutes east of Greenwich, or a zone's name in the IANA database, such as Europe/Paris. */
  readonly zone: number | string;
  /** Set if the name leaves the times in doubt. It is the refusal to give if nothing else settles them. */
  readonly doubt?: string;
}

export const UTC_CLOCK: Clock = { scale: "UTC", zone: 0 };

/** The day 0 of a spreadsheet's serial dates, in each of its two systems. */
export const SERIAL_ZERO_MJD = { 1900: 15018, 1904: 16480 };

const SCALES: readonly (readonly [RegExp, TimeScale])[] = [
  [/^(Z|ZULU|UTCG?|UT1?|GMT|(COORDINATED )?UNIVERSAL|GREENWICH( MEAN)?)$/, "UTC"],
  [/^(TAIG?|(INTERNATIONAL )?ATOMIC)$/, "TAI"],
  [/^(TT|TDTG?|TERRESTRIAL( DYNAMICAL)?)$/, "TT"],
  [/^(TDBG?|BARYCENTRIC DYNAMICAL|EPHEMERIS)$/, "TDB"],
  [/^GPS[GT]?$/, "GPS"],
  [/^A\.?1$/, "A1"],
];

// prettier-ignore
const ZONE_HOURS = new Map(Object.entries({
  HST: -10, AKST: -9, AKDT: -8, PST: -8, PDT: -7, MST: -7, MDT: -6, CDT: -5, EST: -5, EDT: -4, ADT: -3, BRT: -3,
  WET: 0, WEST: 1, BST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, SAST: 2, EEST: 3, MSK: 3, AWST: 8, HKT: 8,
  SGT: 8, JST: 9, KST: 9, ACST: 9.5, AEST: 10, ACDT: 10.5, AEDT: 11, NZST: 12, NZDT: 13,
  "EASTERN STANDARD": -5, "EASTERN DAYLIGHT": -4, "CENTRAL STANDARD": -6, "CENTRAL DAYLIGHT": -5,
  "MOUNTAIN STANDARD": -7, "MOUNTAIN DAYLIGHT": -6, "PACIFIC STANDARD": -8, "PACIFIC DAYLIGHT": -7,
  "BRITISH SUMMER": 1, "CENTRAL EUROPEAN": 1, "CENTRAL EUROPEAN SUMMER": 2, "JAPAN STANDARD": 9,
  "CHINA STANDARD": 8, "INDIA STANDARD": 5.5, "INDIAN STANDARD": 5.5, МСК: 3, 北京时间: 8, 日本時間: 9,
}));

const ZONE_REMEDY =
  'Give the offset or the place in the heading, as in "time (UTC-05:00)" or "time (America/New_York)".';
const DOUBTS: readonly (readonly [RegExp, (name: string) => string])[] = [
  [/^(LOCAL|LT)$/, () => `the times are in local time, and no time zone is given. ${ZONE_REMEDY}`],
  [
    /^(CST|IST|AST|CT|PT|EASTERN|CENTRAL|MOUNTAIN|PACIFIC|MOSCOW)$/,
    (name) => `the time zone ${quote(name)} stands for more than one offset. ${ZONE_REMEDY}`,
  ],
  [
    /^ET$/,
    () => `"ET" may be ephemeris time or the Eastern time zone. Write TDB for the first. ${ZONE_REMEDY}`,
  ],
  [
    /^(TCB|TCG|UT2|BDT|GLONASS|GMST|SCLK)$/,
    (name) => `the time scale ${quote(name)} is not supported. Use UTC, TAI, TT, TDB or GPS.`,
  ],
];

const OFFSET = /^(?:UTC?|GMT)? ?([+-]\d\d?(?::?\d\d)?|[+-]\d\d?\.\d+)(?: ?H(?:OURS?|RS?)?)?$/;
export const PLACE_NAME = String.raw`(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Etc)(?:/[A-Za-z][\w+-]*){1,2}`;
/** The short names that may follow a time, as a pattern. */
export const CLOCK_WORD = [
  "UTCG?|UT1?|GMT|TAI|TT|TD[BT]|GPST?|TC[BG]|[ACI]ST|[ECPL]T|local",
  ...ZONE_HOURS.keys(),
]
  .filter((name) => !name.includes(" "))
  .join("|");
/** Those in other scripts, round which a pattern finds no word's edge. */
export const NON_LATIN_NAMES = [...ZONE_HOURS.keys()].filter((name) => !/\w/.test(name));
const WHOLE_PLACE_NAME = new RegExp(`^${PLACE_NAME}$`, "i");

export function timeScaleNamed(name: string): TimeScale | undefined {
  const upper = name.toUpperCase();
  return SCALES.find(([pattern]) => pattern.test(upper))?.[1];
}

/** The clock that a name such as TAI, EST, UTC+2, -05:00, Pacific Daylight Time or Asia/Tokyo stands for. */
export function clockNamed(text: string): Clock | undefined {
  const name = text
    .trim()
    .toUpperCase()
    .replace(/ TIME$/, "");
  const scale = timeScaleNamed(name);
  if (scale) return { scale, zone: 0 };
  const offset = OFFSET.exec(name)?.[1];
  if (offset) return { scale: "UTC", zone: zoneMinutes(offset) };
  const hours = ZONE_HOURS.get(name);
  if (hours !== undefined) return { scale: "UTC", zone: 60 * hours };
  if (WHOLE_PLACE_NAME.test(name)) return { scale: "UTC", zone: text.trim() };
  const doubt = DOUBTS.find(([pattern]) => pattern.test(name))?.[1](text.trim());
  return doubt === undefined ? undefined : { ...UTC_CLOCK, doubt };
}

export const isSameClock = (a: Clock, b: Clock): boolean =>
  a.scale === b.scale && a.zone === b.zone && a.doubt === b.doubt;

/** One clock from several names for it. A definite name settles a doubtful one, and a zone refines "UTC". */
export function agreedClock(clocks: readonly Clock[]): Clock | undefined {
  const definite = clocks.filter(({ doubt }) => doubt === undefined);
  const doubtful = clocks.find(({ doubt }) => doubt !== undefined);
  const telling = definite.filter((clock) => !isSameClock(clock, UTC_CLOCK));
  if (telling.length === 0) return doubtful ?? definite[0];
  // A place and one of its offsets, as in "Europe/Paris (UTC+1)".
  const chosen = telling.find(({ zone }) => typeof zone === "string") ?? telling[0];
  const agrees = (clock: Clock): boolean =>
    clock.scale === chosen.scale && (clock.zone === chosen.zone || typeof clock.zone !== typeof chosen.zone);
  if (telling.every(agrees) && (chosen.scale === "UTC" || telling.length === definite.length)) return chosen;
  const doubt =
    'more than one time scale or zone is named. Put the right one in the heading, as in "time (TAI)".';
  return { ...UTC_CLOCK, doubt };
}
