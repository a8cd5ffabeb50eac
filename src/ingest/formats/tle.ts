// Two-line element sets (Hoots and Roehrich, Spacetrack Report 3; Vallado and others, AIAA 2006-6753).
// Fields are matched by shape and not by column, so lines whose spaces were collapsed still read.
import { mjdFromDayOfYear } from "../../astro/calendar.js";
import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { ttFromDay } from "../../astro/time.js";
import type { Findings } from "../findings.js";
import type { Lines } from "../text/lines.js";
import { checkElementSet, type ElementSet } from "./sgp4.js";

const EXPONENTIAL = String.raw`([+-]?\d{1,5})([+-]\d)`;
const ANGLE = String.raw`(\d{1,3}\.\d{4}) ?`;
const FIRST = new RegExp(
  String.raw`^1 ([A-Z]?\d{1,5})[A-Z]? (?:(\S{1,8}) )?(\d\d) ?(\d{1,3})(\.\d{8}) ?[+-]?0?\.\d{8} ?${EXPONENTIAL} ?${EXPONENTIAL} (\d) ?\d{1,5}$`,
);
const SECOND = new RegExp(
  String.raw`^2 ([A-Z]?\d{1,5}) ${ANGLE}${ANGLE}(\d{7}) ${ANGLE}${ANGLE}(\d{1,2}\.\d{8}) ?\d{1,6}$`,
);
const STARTS_FIRST = /^1\s+[A-Z]?\d{1,5}[A-Z]?\s.*\d\.\d{8}.*\d[+-]\d|^1\s+[A-Z]?\d{1,5}[UCS]\s/;
const STARTS_SECOND = /^2\s+[A-Z]?\d{1,5}\s+\d{1,3}\.\d{4}/;

const collapse = (line: string): string => line.trim().replace(/\s+/g, " ");

export const isTle = (opening: readonly string[]): boolean =>
  opening.some((line) => STARTS_FIRST.test(line.trim()));

function fieldsOf(line: string, pattern: RegExp, which: number): string[] {
  const fields = pattern.exec(line);
  if (!fields)
    throw new InputError(`this is not a whole line ${which} of a TLE. Mend or remove the element set.`);
  let total = 0;
  for (const character of line.slice(0, -1)) total += character === "-" ? 1 : Number(character) || 0;
  if (total % 10 !== Number(line.at(-1))) {
    throw new InputError(
      `the TLE checksum is ${line.at(-1)}, but the line adds up to ${total % 10}. Mend or remove the element set.`,
    );
  }
  return fields;
}

/** In the Alpha-5 form a letter, skipping I and O, stands for 10 to 33 ten-thousands. */
function catalogueNumber(field: string): string {
  const letter = "ABCDEFGHJKLMNPQRSTUVWXYZ".indexOf(field[0]);
  return String(letter < 0 ? Number(field) || field : (10 + letter) * 1e4 + Number(field.slice(1)));
}

function readSet(firstLine: string, lines: Lines, name: string | undefined): ElementSet {
  const line = lines.number;
  const [, id, designator, yy, day, fraction, , , mantissa, exponent, type] = fieldsOf(firstLine, FIRST, 1);
  if (type === "4") throw new InputError("this is an SGP4-XP element set (type 4), which is not supported.");
  const year = Number(yy) + (Number(yy) < 57 ? 2000 : 1900);
  const epochTtS = ttFromDay("UTC", mjdFromDayOfYear(year, Number(day)), Number(fraction) * DAY_S);
  let next = lines.next();
  while (next?.trim() === "") next = lines.next();
  if (next === null) {
    lines.number = line;
    throw new InputError("the file ends before line 2 of this TLE.");
  }
  const [, secondId, i, raan, e, argp, anomaly, motion] = fieldsOf(collapse(next), SECOND, 2);
  if (catalogueNumber(secondId) !== catalogueNumber(id)) {
    throw new InputError(`this line 2 is of object ${secondId}, but its line 1 is of ${id}.`);
  }
  return checkElementSet({
    id: catalogueNumber(id),
    name,
    designator,
    line,
    epochTtS,
    revolutionsPerDay: Number(motion),
    e: Number(e) / 1e7,
    iDeg: Number(i),
    raanDeg: Number(raan),
    argpDeg: Number(argp),
    meanAnomalyDeg: Number(anomaly),
    bstar: Number(mantissa) * 10 ** (Number(exponent) - 5),
  });
}

export function readTles(lines: Lines, findings: Pick<Findings, "warn">): ElementSet[] {
  const sets: ElementSet[] = [];
  const strays: number[] = [];
  let name: string | undefined;
  for (let raw = lines.next(); raw !== null; raw = lines.next()) {
    const line = collapse(raw);
    if (STARTS_FIRST.test(line)) {
      sets.push(readSet(line, lines, name));
      name = undefined;
    } else if (STARTS_SECOND.test(line)) {
      // A line 2 after a damaged line 1 would lose a record in silence. One in a name's place loses nothing.
      if (name !== undefined && /\d\.\d{4}/.test(name)) {
        lines.number--;
        throw new InputError("this is not a whole line 1 of a TLE. Mend or remove the element set.");
      }
      strays.push(lines.number);
      name = undefined;
    } else if (line !== "" && !line.startsWith("#")) {
      name = line.replace(/^0 /, "");
    }
  }
  if (strays.length > 0) {
    const others = strays.length > 1 ? `, and ${strays.length - 1} more like it` : "";
    findings.warn(strays[0], `skipped a TLE line 2 that follows no line 1${others}.`);
  }
  return sets;
}
