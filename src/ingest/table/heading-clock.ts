// The time scale or zone that a heading names.
import { agreedClock, clockNamed, PLACE_NAME, type Clock } from "../text/clocks.js";

const SPEAKS_OF_TIME = /^(time|datetime|timestamp|date|epoch|m?jd|hour|hr|t|tp)$/;
/** Names that are a whole heading for a column of times, and that mean nothing beside other fields. */
const STANDS_ALONE = /^(utcg?|ut1?|gmt|tai|tt|td[bt]|gps)$/;
const SPELT_OUT = new RegExp(
  String.raw`\b(?:UTC?|GMT) ?[+-]\d\d?(?::?\d\d|\.\d+)?|(?<=[([])[+-]\d\d:?\d\d|${PLACE_NAME}`,
  "i",
);

/** A heading's clock, and its text with the clock's name taken out. */
export function headingClock(heading: string): { clock: Clock | undefined; rest: string } {
  const clocks: Clock[] = [];
  const takeOut = (name: string): string => {
    const clock = clockNamed(name);
    if (clock) clocks.push(clock);
    return clock ? " " : name;
  };
  const words = wordsOf(heading);
  const isOfTime =
    words.some((word) => SPEAKS_OF_TIME.test(word) || STANDS_ALONE.test(word)) ||
    /^[A-Z]{1,3}[SDE]T$/.test(heading);
  if (!isOfTime) return { clock: undefined, rest: heading };
  const rest = spaced(heading.replace(SPELT_OUT, takeOut))
    .replace(/(?<=[([])[a-z ]+(?=[)\]])|^[a-z]+ (standard|daylight|summer|mean)(?= time)/gi, takeOut)
    .replace(/\p{L}[\p{L}\d]*/gu, (word) => (/^w(est)?$/.test(word) ? word : takeOut(word)));
  return { clock: agreedClock(clocks), rest };
}

const spaced = (text: string): string =>
  text
    .replaceAll("（", "(")
    .replaceAll("）", ")")
    .replace(/\b(JD|MJD)(?=[A-Z])/g, "$1 ")
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2");

/** Words in every script count, since one that was dropped might have been a unit or a zone. */
export function wordsOf(text: string): string[] {
  return spaced(text)
    .toLowerCase()
    .replace(/\bn\.? ?mi\b/, "nmi")
    .replace(/\br_e\b/, "re")
    .replace(/â?[°º]/g, " ")
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}
