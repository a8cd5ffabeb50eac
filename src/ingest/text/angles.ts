// Angles as observers write them.
import { InputError } from "../../astro/errors.js";
import { quote } from "./messages.js";
import { parseNumber } from "./numbers.js";

const SEXAGESIMAL =
  /^(\d+)(?:\s*[:hd°º]\s*|\s+)(?:(\d+(?:[.,]\d*)?)(?:(?:\s*[:m'′’]\s*|\s+)(?:(\d+(?:[.,]\d*)?)\s*(?:[s"″”]|'')?)?)?)?$/;

export const isSexagesimal = (text: string): boolean => /\d\s*[:hd°º ]\s*\d/.test(text.trim());

/** A decimal, or 12:34:56.7, 12 34 56.7, 12h34m56.7s or 12°34'56.7", in the unit of its first part. */
export function parseSexagesimal(text: string, what: string): number {
  const [, sign, digits] = /^\s*([-+\u2212]?)\s*(.*?)\s*$/s.exec(text) ?? [];
  const [, whole, minutes = "0", seconds = "0"] = SEXAGESIMAL.exec(digits) ?? [];
  const factor = sign === "" || sign === "+" ? 1 : -1;
  if (whole === undefined) {
    if (!/^[\d.]/.test(digits)) throw new InputError(`${what} is ${quote(text)}, which is not a number.`);
    return factor * parseNumber(digits.replace(/[°º]$/, ""), what);
  }
  const parts = [minutes, seconds].map((part) => Number(part.replace(",", ".")));
  if (parts[0] >= 60 || parts[1] > 60 || (parts[1] > 0 && !Number.isInteger(parts[0])))
    throw new InputError(`${what} is ${quote(text)}, whose minutes or seconds are out of range.`);
  return factor * (Number(whole) + parts[0] / 60 + parts[1] / 3600);
}

/** A latitude or a longitude in degrees, with a sign, or with one of two `letters` before or after it. The second is negative, and either overrules the sign of the heading's `factor`. */
export function parseCoordinate(text: string, letters: "NS" | "EW", what: string, factor = 1): number {
  // A small s after digits and an m is the seconds' own mark.
  const [, before, digits, after] =
    /^\s*([NSEW]?)\s*(.*?)\s*((?<!m\s*[\d.]+)s|[NEW]|(?<=[s\W])S|)\s*$/is.exec(text) ?? [];
  const letter = (before || after).toUpperCase();
  if (letter && (!letters.includes(letter) || /^[-+]/.test(digits) || (before && after)))
    throw new InputError(
      `${what} is ${quote(text)}. Give a sign, or one of ${letters[0]} and ${letters[1]}.`,
    );
  return (
    (letter ? (letter === letters[1] ? -1 : 1) * Math.abs(factor) : factor) * parseSexagesimal(digits, what)
  );
}
