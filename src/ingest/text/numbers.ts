import { InputError } from "../../astro/errors.js";
import { quote } from "./messages.js";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, k) => Number(`1e${k}`));

/**
 * The number from `start` to `end`, if it is only a sign and up to 15 digits with a point; otherwise NaN.
 * The digits and the power of ten are exact, so this rounds as `Number` does, in a fifth of the time.
 */
export function shortDecimal(text: string, start = 0, end = text.length): number {
  const isNegative = text.charCodeAt(start) === 45;
  let digits = 0;
  let count = 0;
  let point = -1;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      count++;
    } else if (digit === -2 && point < 0) point = count;
    else return NaN;
  }
  if (count === 0 || count > 15) return NaN;
  return (isNegative ? -digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : count - point];
}

/** A number as programs write it. `Number` alone would take "", "0x1F" and "Infinity". */
export function parseNumber(text: string, what: string): number {
  const short = shortDecimal(text);
  if (!Number.isNaN(short)) return short;
  const fortran = /^[+-]?[\d.]+[dD][+-]?\d+$/;
  const value = PLAIN.test(text) ? Number(text) : fortran.test(text) ? Number(text.replace(/d/i, "e")) : NaN;
  if (!Number.isFinite(value)) throw new InputError(`${what} is ${quote(text)}, which is not a number.`);
  return value;
}

/** The decimal mark that a table's cells show, if they agree. */
export type DecimalMark = "." | "," | null;

/** Could be one thousand and something, or one and something. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([ ',.\u2019])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

export function decimalMarkOf(cells: readonly string[], fallback: DecimalMark): DecimalMark {
  const clear = cells.filter((cell) => /^[+-]?[\d ',.]+$/.test(cell) && !EITHER.test(cell));
  const shows = (mark: string): boolean =>
    clear.some(
      (cell) => /[.,](?=\d*$)/.exec(cell)?.[0] === mark && cell.indexOf(mark) === cell.lastIndexOf(mark),
    );
  const [point, comma] = [shows("."), shows(",")];
  return point === comma ? (point ? null : fallback) : point ? "." : ",";
}

/** A number as people and spreadsheets write it: with a decimal comma, or with its thousands marked. */
export function parseLocalNumber(text: string, mark: DecimalMark, what: string): number {
  const short = mark === "," ? NaN : shortDecimal(text);
  if (!Number.isNaN(short)) return short;
  if (mark !== "," && PLAIN.test(text) && Number.isFinite(+text)) return +text;
  if (EITHER.test(text)) {
    if (mark === null) {
      throw new InputError(
        `${what} is ${quote(text)}: the comma could mark decimals or thousands. Use a point.`,
      );
    }
    if (!text.includes(mark)) return Number(text.replace(/[.,]/, ""));
  }
  const grouped = EITHER.test(text) ? null : GROUPED.exec(text);
  const plain = grouped
    ? `${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? ""}`
    : text.replace(",", ".");
  return parseNumber(PLAIN.test(plain) ? plain : text, what);
}

/** The sigma of rounding to these decimal digits, in the unit before the point. */
export const roundingSigma = (decimals: string): number => 10 ** -decimals.length / Math.sqrt(12);
