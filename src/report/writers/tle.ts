// Two-line element sets, in the fixed columns of the US catalogue.
import { dateFromMjd, mjdFromDate, pad } from "../../astro/calendar.js";
import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { parseUtc, utcDayFromTt } from "../../astro/time.js";
import { tleChecksum } from "../../ingest/formats/tle-fields.js";
import { ALPHA_5 } from "../../ingest/objects.js";
import type { ElementSetSeries } from "../../predict/element-sets/element-sets.js";

const YEARS = { first: 1957, last: 2056 };

function fiveCharacters(number: string): string {
  if (number.length <= 5) return number.padStart(5, "0");
  const letter = ALPHA_5[Number(number.slice(0, -4)) - 10];
  if (!letter)
    throw new InputError(`a TLE has no room for the catalogue number ${number}. Use --format omm.`);
  return letter + number.slice(-4);
}

function epochField(epoch: string): string {
  const { dayMjd, secondsOfDay } = utcDayFromTt(parseUtc(epoch) + 1e-5);
  const { year } = dateFromMjd(dayMjd);
  if (year < YEARS.first || year > YEARS.last)
    throw new InputError(
      `a TLE's two-digit year runs from ${YEARS.first} to ${YEARS.last}, so ${year} would be misread. Use --format omm.`,
    );
  const day = dayMjd - mjdFromDate(year, 1, 1) + 1 + secondsOfDay / DAY_S;
  return pad(year % 100, 2) + day.toFixed(8).padStart(12, "0");
}

/** " 12345-3" is 0.12345e-3. */
function exponentField(value: number): string {
  if (value === 0) return " 00000+0";
  const [digits, power] = Math.abs(value).toExponential(4).split("e");
  const exponent = Number(power) + 1;
  return `${value < 0 ? "-" : " "}${digits.replace(".", "")}${exponent < 0 ? "-" : "+"}${Math.abs(exponent)}`;
}

const withChecksum = (line: string): string => line + tleChecksum(line);

/** A title that no reader can take for a line of elements, or for a comment. */
function titleOf({ name = "", catalogueNumber }: ElementSetSeries): string {
  const plain = name.replace(/[^ -~]/g, "?").trim();
  return (/^([12] |#)/.test(plain) ? `OBJECT ${plain}` : plain || catalogueNumber).slice(0, 24).trimEnd();
}

/**
 * Element sets as TLEs, each under a line with the satellite's name.
 * @throws InputError for a number or a year that the format cannot hold.
 */
export function formatTle(series: ElementSetSeries): string {
  const [title, number] = [titleOf(series), fiveCharacters(series.catalogueNumber)];
  const angle = (valueDeg: number): string => valueDeg.toFixed(4).padStart(8);
  return series.elementSets
    .map((set, index) => {
      const count = String((index % 9999) + 1).padStart(4);
      const first = `1 ${number}U ${(series.designator ?? "").replace(/^\d\d(\d\d)-/, "$1").padEnd(8)} ${epochField(set.epoch)}  .00000000  00000+0 ${exponentField(set.bstar)} 0 ${count}`;
      const second =
        `2 ${number} ${angle(set.iDeg)} ${angle(set.raanDeg)} ${set.e.toFixed(7).slice(2)} ${angle(set.argpDeg)} ` +
        `${angle(set.meanAnomalyDeg)} ${set.revolutionsPerDay.toFixed(8).padStart(11)}    0`;
      return `${title}\n${withChecksum(first)}\n${withChecksum(second)}\n`;
    })
    .join("");
}
