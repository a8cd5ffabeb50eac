// The Minor Planet Center's 80-column records, with the other forms of time and angle that Find_Orb reads. Fields are
// found by their shapes, since text that is copied from a web page loses its columns.
import { mjdFromDate } from "../../astro/calendar.js";
import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { JD_MINUS_MJD } from "../../astro/time.js";
import type { Station } from "../../orbit/tracking.js";
import { FileContents } from "../file-contents.js";
import { parseSexagesimal } from "../text/angles.js";
import { TimeReader } from "../text/dates.js";
import { Lines } from "../text/lines.js";
import { parseNumber, roundingSigma } from "../text/numbers.js";
import { TrackingRecords, type RowValues } from "./records.js";
import { checkedStation } from "./stations.js";

const DATE = String.raw`\d{4} +\d\d? +\d\d?\.\d{1,6}|[JK]\d{6}[.:]\d{1,9}|M0\d{5}\.\d{1,9}|24\d{5}\.\d{1,9}`;
/** The designation and notes, the time, the rest, and the station. */
const RECORD = new RegExp(String.raw`^(.{1,15}?)(${DATE})(.{8,}?)(\S{3})\s*$`);
const PART = String.raw`\d{1,3}(?: \d\d){0,2}(?:\.\d*)?|\d{7,12}`;
const ANGLES = new RegExp(String.raw`^ *(${PART}) *([+-])(${PART})(?= |$)`);
/** The declination's field, with its sign. A full one may touch the next. */
const ANGLE_COLUMNS = 12;

const partsOf = (line: string): string[] | null => RECORD.exec(line.replace(/[\u00a0\t]/g, " "));

export const isMpc = (opening: readonly string[]): boolean =>
  opening.some((line) => !/[,;|]/.test(line) && anglesIn(partsOf(line)?.[3] ?? "") !== null);

const anglesIn = (rest: string): string[] | null =>
  ANGLES.exec(rest.replace(new RegExp(String.raw`^([^+-]*[+-].{0,${ANGLE_COLUMNS - 1}}).*`), "$1"));

function timeOf(text: string): Pick<RowValues, "ttS" | "sigmaTimeS"> {
  const times = new TimeReader();
  const [whole, fraction] = text.split(/[.:]/);
  const ofDay = { sigmaTimeS: DAY_S * roundingSigma(fraction) };
  if (/^(M|24\d{5})/.test(whole)) {
    const dayMjd = Number(whole.replace("M", "")) - (whole[0] === "M" ? 0 : JD_MINUS_MJD);
    return { ttS: times.readDays(Number(`0.${fraction}`), dayMjd), ...ofDay };
  }
  const [year, month, day] = /^[JK]/.test(whole)
    ? [(whole[0] === "J" ? "19" : "20") + whole.slice(1, 3), whole.slice(3, 5), whole.slice(5)]
    : whole.split(/ +/);
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  if (text.includes(":")) {
    const [, hour, minute, second, decimals] = /^(\d\d)(\d\d)(\d\d)(\d*)$/.exec(fraction) ?? [];
    return {
      ttS: times.read(`${date}T${hour}:${minute}:${second}.${decimals}0`),
      sigmaTimeS: roundingSigma(decimals),
    };
  }
  // Reading the day's noon proves that the day exists.
  times.read(`${date}T12:00:00`);
  return {
    ttS: times.readDays(Number(`0.${fraction}`), mjdFromDate(Number(year), Number(month), Number(day))),
    ...ofDay,
  };
}

/** HHMMSSsss has no spaces and no point. */
const angleOf = (text: string, what: string): number =>
  parseSexagesimal(text.replace(/^(\d\d)(\d\d)(\d\d)(\d+)$/, "$1 $2 $3.$4"), what);

const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/[Rr]/, "radar delay and Doppler are not supported."],
  [/[Ss]/, "an observer in space is not supported."],
  [/O/, "offsets from another body are not supported."],
  [/[Xx]/, "it is marked as deleted."],
];

/** A roving observer's second line: east longitude, latitude and height in metres. */
function roverIn(line: string | undefined): Station {
  const [, head = "", , rest = ""] = partsOf(line ?? "") ?? [];
  const [, ...place] = /^ *1 +([\d.]+) +([-+]? ?[\d.]+) +(-?\d+)/.exec(rest) ?? [];
  if (!head.endsWith("v") || place.length === 0)
    throw new InputError("a roving observer's second line, with the place, is missing.");
  const [longitudeDeg, latitudeDeg, heightM] = place.map((text) =>
    parseNumber(text.replace(" ", ""), "the place"),
  );
  return checkedStation({ longitudeDeg, latitudeDeg, heightM });
}

export function readMpc(lines: Lines, contents: FileContents): void {
  const records = new TrackingRecords(lines, contents);
  for (let line = lines.next(); line !== null; line = lines.next()) {
    const [, head, date, rest, station] = (!line.startsWith("#") && partsOf(line)) || [];
    if (head === undefined) {
      // Headers such as COD and OBS, and comments, hold no observation.
      if (!/^(#|[A-Z][A-Z\d]{2} )/.test(line) && /\d \d\d\.\d|\d{6}[.:]\d/.test(line))
        records.skip("it is not a whole 80-column record.");
      continue;
    }
    const kind = head.slice(-1);
    if (kind === "v") continue;
    const read = (): RowValues[] => {
      const refusal = REFUSALS.find(([pattern]) => pattern.test(kind));
      if (refusal) throw new InputError(refusal[1]);
      const [, ra, sign, dec] = anglesIn(rest) ?? [];
      if (ra === undefined) throw new InputError("its right ascension and declination cannot be read.");
      // Three digits are degrees, and two are hours.
      const raDeg = (/^\d{3}(\D|$)/.test(ra) ? 1 : 15) * angleOf(ra, "the right ascension");
      const values = [raDeg, (sign === "-" ? -1 : 1) * angleOf(dec, "the declination")];
      const site = kind === "V" ? roverIn(lines.peek(1)[0]) : undefined;
      return [{ type: "radec", ...timeOf(date), station, site, values, isAstrometry: true }];
    };
    const label = (head.length === 15 ? head.slice(0, 12) : head.trim().split(/[ *]/)[0]).trim();
    records.add(read, { label: label || undefined });
  }
  records.finish();
}
