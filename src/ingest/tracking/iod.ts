// The Interactive Orbit Determination format of amateur satellite observers (satobs.org/position/IODformat.html).
import { YEAR_S } from "../../astro/constants.js";
import { InputError, requireInRange } from "../../astro/errors.js";
import { anglesOfDeg, sphericalAxes } from "../../astro/geodesy.js";
import { modFromJ2000 } from "../../astro/precession.js";
import { apply, transpose } from "../../astro/vector.js";
import { FileContents } from "../file-contents.js";
import { catalogueNumber } from "../objects.js";
import { parseSexagesimal } from "../text/angles.js";
import { TimeReader } from "../text/dates.js";
import { Lines } from "../text/lines.js";
import { roundingSigma } from "../text/numbers.js";
import { TrackingRecords, type RowValues } from "./records.js";

/** The object, its designator, the station, its status, and the time. */
const START =
  /^\s*(\w{5}) +(\d\d ?\d{3}[A-Z]{0,3}|[\w ]{0,9}?) +(\w{4}) +(?:[A-Z] +)?((?:19|20)\d{6,15})(?= |$)/;
/** The time's uncertainty, the format and the equinox, the two angles, and their uncertainty. */
const POSITION =
  /^ +(?:(\d\d) +)?([1-7])([0-6 ]) ?(\d[\d ]{0,6})([+-])(\d[\d ]{0,5}?)(?: +(\d\d)(?= |$)| +[A-Z]| *$| {3})/;
/** Where columns survive, the fields after the time are at these. */
const COLUMNS = /^.{41}(\d\d| {2}) ([1-7])([0-6 ]) (\d[\d ]{6})([+-])(\d[\d ]{5}) (\d\d| {2})/;

const plain = (line: string): string => line.replace(/[\u00a0\t]/g, " ");

export const isIod = (opening: readonly string[]): boolean =>
  opening.some((line) => START.test(plain(line)) && / [1-7][0-6 ] ?\d[\d ]{0,6}[+-]\d/.test(plain(line)));

/** For each format, the digits of its two angles, and the arcseconds in a unit of its uncertainty. */
const FORMATS: Record<string, readonly [string, string, number]> = {
  1: ["HHMMSSs", "DDMMSS", 1],
  2: ["HHMMmmm", "DDMMmm", 60],
  3: ["HHMMmmm", "DDdddd", 3600],
  4: ["DDDMMSS", "DDMMSS", 1],
  5: ["DDDMMmm", "DDMMmm", 60],
  6: ["DDDdddd", "DDdddd", 3600],
  7: ["HHMMSSs", "DDdddd", 3600],
};

const EQUINOX_YEARS = [NaN, 1855, 1875, 1900, 1950, 2000, 2050];

/** Blank digits are those that were not measured. */
function angleOf(digits: string, layout: string): { degrees: number; stepDeg: number } {
  const given = digits.trimEnd();
  if (given.includes(" ")) throw new InputError("an angle has a blank among its digits.");
  const padded = given.padEnd(layout.length, "0");
  const text = [...layout]
    .map(
      (letter, k) =>
        (k === 0 || letter === layout[k - 1] ? "" : /[a-z]/.test(letter) ? "." : " ") + padded[k],
    )
    .join("");
  const unitDeg = layout[0] === "H" ? 15 : 1;
  const last = layout[given.length - 1];
  const decade = /[a-z]/.test(last)
    ? layout.indexOf(last) - given.length
    : layout.lastIndexOf(last) + 1 - given.length;
  const stepDeg = (unitDeg * 10 ** decade) / (/M/i.test(last) ? 60 : /S/i.test(last) ? 3600 : 1);
  return { degrees: unitDeg * parseSexagesimal(text, "an angle"), stepDeg };
}

/** MX stands for M times ten to the X less eight. */
const uncertaintyOf = (code = ""): number | undefined =>
  /^[1-9]\d$/.test(code) ? Number(code[0]) * 10 ** (Number(code[1]) - 8) : undefined;

function observationOf(station: string, digits: string, position: readonly string[]): RowValues {
  const [, timeCode, format, equinox, first, sign, second, angleCode] = position;
  if (digits.length < 14) throw new InputError("its time is not given to the second.");
  const ttS = new TimeReader().read(
    digits.padEnd(17, "0").replace(/^(....)(..)(..)(..)(..)(..)(...)$/, "$1-$2-$3T$4:$5:$6.$7"),
  );
  const [firstLayout, secondLayout, unitArcsec] = FORMATS[format];
  const angles = [angleOf(first, firstLayout), angleOf(second, secondLayout)];
  const values = [angles[0].degrees, (sign === "-" ? -1 : 1) * angles[1].degrees];
  const statedArcsec = unitArcsec * (uncertaintyOf(angleCode) ?? 60 / unitArcsec);
  const sigmasArcsec = angles.map(({ stepDeg }) =>
    Math.hypot(statedArcsec, (3600 * stepDeg) / Math.sqrt(12)),
  );
  const common = { ttS, station, sigmaTimeS: uncertaintyOf(timeCode) ?? roundingSigma(digits.slice(14)) };
  if (firstLayout[0] === "D")
    return { ...common, type: "azel", values, sigmas: sigmasArcsec.map((sigma) => sigma / 3600) };

  requireInRange("the declination in degrees", values[1], -90, 90);
  requireInRange("the right ascension in degrees", values[0], 0, 360);
  const year = EQUINOX_YEARS[Number(equinox)];
  const toJ2000 = transpose(modFromJ2000(Number.isNaN(year) ? ttS : (year - 2000) * YEAR_S));
  const direction = apply(toJ2000, sphericalAxes(values[0], values[1])[0]);
  return { ...common, type: "radec", values: anglesOfDeg(direction), sigmas: sigmasArcsec };
}

export function readIod(lines: Lines, contents: FileContents): void {
  const records = new TrackingRecords(lines, contents);
  for (let raw = lines.next(); raw !== null; raw = lines.next()) {
    const line = plain(raw);
    const [start, id, label, station, digits] = START.exec(line) ?? [];
    if (start === undefined) {
      // A report of the station's weather names no object.
      if (/\d{12}/.test(line) && !/^(#| {15})/.test(line)) records.skip("it is not a whole IOD record.");
      continue;
    }
    const position = COLUMNS.exec(line.padEnd(64)) ?? POSITION.exec(line.slice(start.length));
    if (!position) records.skip("it gives no position.");
    else
      records.add(() => [observationOf(station, digits, position)], {
        id: catalogueNumber(id),
        label: label.replace(" ", ""),
      });
  }
  records.finish();
}
