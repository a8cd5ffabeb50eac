// The fields of a two-line element set (Hoots and Roehrich, Spacetrack Report 3; Vallado and others, AIAA 2006-6753).
// A line in its standard columns is cut by them. One whose spaces were changed is matched by the shape of its fields.
import { mjdFromDate } from "../../astro/calendar.js";
import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { ttFromDay } from "../../astro/time.js";
import type { MeanElements } from "../../orbit/observation.js";
import { catalogueNumber, fullYear } from "../objects.js";
import { quote } from "../text/messages.js";

const REMEDY = "Mend or remove the element set.";
/** The exponent may have lost its sign to a blank, a zero or a second digit. */
const EXPONENTIAL = String.raw`[+-]?\d{1,5}(?:[+-]\d\d?|[ 0]\d)`;
const ANGLE = String.raw`\d{1,3}\.\d{4}`;

/** A field's name, its shape, and its first and last columns. */
type Field = readonly [string, string, number, number];

const NUMBER: Field = ["catalogue number", String.raw`[A-Z]?\d{1,5}`, 3, 7];
const FIRST_FIELDS: readonly Field[] = [
  NUMBER,
  ["designator", String.raw`.{0,8}?`, 10, 17],
  ["epoch", String.raw`(?:\d{4,5}|\d\d? +\d\d?)\.\d{8}`, 19, 32],
  ["first derivative", String.raw`[+-]?\d?\.\d{8}`, 34, 43],
  ["second derivative", `(?:${EXPONENTIAL})?`, 44, 52],
  ["B*", `(?:${EXPONENTIAL})?`, 53, 61],
  ["ephemeris type", "[0-9A-Z]?", 62, 63],
];
const SECOND_FIELDS: readonly Field[] = [
  NUMBER,
  ["inclination", ANGLE, 8, 16],
  ["node", ANGLE, 17, 25],
  ["eccentricity", String.raw`\d{1,7}`, 26, 33],
  ["argument of perigee", ANGLE, 34, 42],
  ["mean anomaly", ANGLE, 43, 51],
  ["mean motion", String.raw`\d{0,2}\.\d{8}`, 52, 63],
];

interface LineLayout {
  readonly number: number;
  readonly fields: readonly Field[];
  readonly shapes: readonly RegExp[];
  readonly inColumns: RegExp;
  readonly loose: RegExp;
}

function layoutOf(
  number: number,
  fields: readonly Field[],
  inColumns: RegExp,
  loose: (shapes: string[]) => string,
): LineLayout {
  const shapes = fields.map(([, shape]) => new RegExp(`^${shape}$`));
  return {
    number,
    fields,
    shapes,
    inColumns,
    loose: new RegExp(loose(fields.map(([, shape]) => `(${shape})`))),
  };
}

const FIRST = layoutOf(
  1,
  FIRST_FIELDS,
  /^1 [^\t]{6} [^\t]{14}\.[^\t]{10}\.[^\t]{28} [ \d]{4}(\d( |$)|$)/,
  ([id, , epoch, rate]) =>
    String.raw`^1 ${id} ?[A-Z]? (?:(.{1,8}?) )??${epoch} ?${rate} ?(${EXPONENTIAL}) ?(${EXPONENTIAL}) ([0-9A-Z]) ?\d{1,5}$`,
);
const SECOND = layoutOf(
  2,
  SECOND_FIELDS,
  /^2 [^\t]{9}\.[^\t]{8}\.[^\t]{16}\.[^\t]{8}\.[^\t]{7}\.[^\t]{8}[ \d]{5}(\d( |$)|$)/,
  ([id, i, node, , argp, anomaly, motion]) =>
    String.raw`^2 ${id} ${i} ?${node} ?(\d{7}) ${argp} ?${anomaly} ?${motion}\d? ?\d{1,6}$`,
);

const CHECKSUM_COLUMN = 69;

/** Of a line's first 68 columns: the digits' sum, with 1 for each minus sign, modulo 10. */
export function tleChecksum(body: string): number {
  let total = 0;
  for (let at = 0; at < body.length; at++) {
    const digit = body.charCodeAt(at) - 48;
    total += digit >= 0 && digit <= 9 ? digit : body[at] === "-" ? 1 : 0;
  }
  return total % 10;
}

function requireChecksum(line: string): void {
  const checksum = tleChecksum(line.slice(0, -1));
  if (checksum !== Number(line.at(-1)))
    throw new InputError(
      `the TLE checksum is ${line.at(-1)}, but the line adds up to ${checksum}. ${REMEDY}`,
    );
}

function fieldsOf(line: string, layout: LineLayout, mayLackChecksum: boolean): string[] {
  if (layout.inColumns.test(line) && (mayLackChecksum || line.length >= CHECKSUM_COLUMN)) {
    const texts = layout.fields.map(([, , first, last]) => line.slice(first - 1, last).trim());
    const odd = texts.findIndex((text, i) => !layout.shapes[i].test(text));
    if (odd >= 0)
      throw new InputError(
        `the TLE's ${layout.fields[odd][0]} is ${quote(texts[odd])}, which cannot be read. ${REMEDY}`,
      );
    if (line.length >= CHECKSUM_COLUMN) requireChecksum(line.slice(0, CHECKSUM_COLUMN));
    return texts;
  }
  const collapsed = line.replace(/\s+/g, " ");
  const match = layout.loose.exec(collapsed);
  if (!match) throw new InputError(`this is not a whole line ${layout.number} of a TLE. ${REMEDY}`);
  requireChecksum(collapsed);
  return match.slice(1).map((text) => text ?? "");
}

/** Days are counted on from the year's start, since catalogues issue day 0, and day 366 of a common year. */
function epochTtSOf(field: string): number {
  const [, yy, day, fraction] = /^(\d\d?)(?: +|(?=\d{3}\.))(\d+)(\.\d+)$/.exec(field) ?? [];
  if (!(Number(day) <= 367))
    throw new InputError(`the TLE's epoch is ${quote(field)}, past the year's end. ${REMEDY}`);
  const year = fullYear(yy);
  return ttFromDay("UTC", mjdFromDate(year, 1, 1) + Number(day) - 1, Number(fraction) * DAY_S);
}

function exponentialValue(field: string): number {
  const [, mantissa = 0, exponent = 0] = /^([+-]?\d{1,5})([+-]\d\d?|[ 0]\d)$/.exec(field) ?? [];
  return Number(mantissa) * 10 ** (Number(exponent) - 5);
}

export interface FirstLine {
  readonly id: string;
  readonly designator: string | undefined;
  readonly epochTtS: number;
  readonly bstar: number;
  readonly ephemerisType: string;
  readonly hasChecksum: boolean;
}

export function parseFirstLine(line: string): FirstLine {
  const [id, designator, epoch, , , bstar, ephemerisType] = fieldsOf(line, FIRST, true);
  const [, year, launch, piece] = /^(\d\d) *(\d{1,3}) *([A-Z]*)$/.exec(designator) ?? [];
  return {
    id: catalogueNumber(id),
    designator: year ? year + launch.padStart(3, "0") + piece : designator || undefined,
    epochTtS: epochTtSOf(epoch),
    bstar: exponentialValue(bstar),
    ephemerisType,
    hasChecksum: line.length >= CHECKSUM_COLUMN || !FIRST.inColumns.test(line),
  };
}

export function parseSecondLine(line: string, first: FirstLine): MeanElements {
  // Alone, a short line 2 has more likely lost a digit than its checksum.
  const [id, i, node, e, argp, anomaly, motion] = fieldsOf(line, SECOND, !first.hasChecksum);
  if (catalogueNumber(id) !== first.id)
    throw new InputError(`this line 2 is of object ${id}, but its line 1 is of ${first.id}.`);
  return {
    revolutionsPerDay: Number(motion),
    e: Number(e) / 1e7,
    iDeg: Number(i),
    raanDeg: Number(node),
    argpDeg: Number(argp),
    meanAnomalyDeg: Number(anomaly),
  };
}
