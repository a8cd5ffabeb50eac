// Zones named for a place, whose offset follows the date. The rules are those that the JavaScript engine carries.
import { InputError } from "../../astro/errors.js";
import { zoneMinutes } from "../../astro/time.js";
import { quote } from "./messages.js";

const UNIX_EPOCH_MJD = 40587;
const MINUTE_MS = 60_000;
const formats = new Map<string, Intl.DateTimeFormat>();

function offsetAtMinutes(place: string, unixMinutes: number): number {
  let format = formats.get(place);
  try {
    format ??= new Intl.DateTimeFormat("en-US", { timeZone: place, timeZoneName: "longOffset" });
  } catch {
    throw new InputError(`the time zone ${quote(place)} is not known. Give an offset, as in UTC-05:00.`);
  }
  formats.set(place, format);
  const offset = /[+-]\d\d:\d\d/.exec(format.format(unixMinutes * MINUTE_MS).replace("\u2212", "-"));
  return offset ? zoneMinutes(offset[0]) : 0;
}

/** Minutes east of Greenwich when a place's clocks read `minuteOfDay`. */
export function placeOffsetMinutes(place: string, dayMjd: number, minuteOfDay: number): number {
  const reading = (dayMjd - UNIX_EPOCH_MJD) * 1440 + minuteOfDay;
  const [before, after] = [-1440, 1440].map((away) => offsetAtMinutes(place, reading + away));
  if (before === after) return before;
  const possible = [before, after].filter((offset) => offsetAtMinutes(place, reading - offset) === offset);
  if (possible.length === 1) return possible[0];
  throw new InputError(
    `the clocks of ${place} ${possible.length > 1 ? "showed this time twice" : "skipped this time"}. ` +
      "Write the offset after it, as in 01:30:00-05:00.",
  );
}
