// What a title or a comment says about a file's times.
import {
  agreedClock,
  clockNamed,
  isSameClock,
  NON_LATIN_NAMES,
  PLACE_NAME,
  UTC_CLOCK,
  type Clock,
} from "./clocks.js";

const SPELT_OUT = String.raw`(?:[a-z]+ ){1,3}time\b|\b(?:local|eastern|pacific)\b(?= ?(?:$|[.,;)]))`;
const CANDIDATE = new RegExp(
  String.raw`\b${PLACE_NAME}|\b(?:UTC?|GMT) ?[+-] ?\d\d?(?::?\d\d|\.\d+)?(?![\d.]* ?(?:s|sec|seconds)\b)(?!\d)` +
    String.raw`|(?<=(?:zone|offset|tz)\b[^\w+-]{1,4})[+-]\d\d?(?::?\d\d|\.\d+)?\b|\bA\.1\b|\b[a-z][a-z\d]{1,6}\b` +
    String.raw`|(?<![а-я])(?:${NON_LATIN_NAMES.join("|")})(?![а-я])`,
  "gi",
);
/** Words that make a name beside them a statement about the times. */
const CUE_BEFORE =
  /\b(times?|epochs?|dates?|zone|timezone|tz|scale|timescale|system|timesys|clock|offset|timestamps?)\b\W*((is|are|in|given|expressed|all|the|on|to|here|below|above|as)\b\W*)*$/i;
const CUE_AFTER = /^\W{0,2}(times?|epochs?|dates?|zone|scale|timescale|gregorian|mod julian)\b/i;
const SPEAKS_OF_TIME = /\b(times?|epochs?|dates?|timestamps?)\b/i;
/** Names that are also words, or the names of other things. */
const HAS_OTHER_SENSES = /^(GPS|TT|ET|CT|PT|LT|WET|WEST|A1|AST|IST|MST|GLONASS|LOCAL|EASTERN|PACIFIC)$/i;
/** "not UTC", "ahead of UTC", "TAI - UTC", "UTC + 37 s", "magnetic local time". */
const SET_ASIDE_BEFORE =
  /(\b(not|from|behind|than|for|ahead of|instead of|minus|magnetic|solar|mean|sidereal) +|\b(TAI|TT|TDB|UT1|UTC|GPS) ?[-+] ?)$/i;
const SET_ASIDE_AFTER = /^ ?([-+] ?(\d|TAI|TT|TDB|UT|GPS)|&|minus\b)/;
const AFTER_A_READING = /\d:\d\d(:[\d.]+)? ?([ap]m ?)?\(?$/i;

export interface ClockRemark {
  /** The clock that the line gives the file's times. */
  readonly stated?: Clock;
  /** A clock that it only names, as that of the time of printing. */
  readonly named?: { readonly name: string; readonly clock: Clock };
}

function* namesIn(text: string): Generator<{ name: string; at: number; clock: Clock }> {
  let rest = text;
  for (const { 0: phrase, index } of text.matchAll(new RegExp(SPELT_OUT, "gi"))) {
    const words = phrase.split(" ");
    const name = words.map((_, i) => words.slice(i).join(" ")).find(clockNamed);
    const clock = name !== undefined && name.split(" ")[0].length > 4 ? clockNamed(name) : undefined;
    if (name === undefined || !clock) continue;
    const at = index + phrase.length - name.length;
    yield { name, at, clock };
    rest = rest.slice(0, at) + " ".repeat(name.length) + rest.slice(at + name.length);
  }
  for (const { 0: name, index } of rest.matchAll(CANDIDATE)) {
    const clock = /^(z|atomic|central|moscow)$/i.test(name)
      ? undefined
      : clockNamed(name.replace(/(?<=[+-]) /, ""));
    if (clock) yield { name, at: index, clock };
  }
}

export function clockRemark(line: string): ClockRemark {
  const text = line
    .slice(0, 500)
    .replace(/(TAI|TT|TDB|UTC|A1)(Gregorian|Mod(?=Julian))/g, "$1 $2 ")
    .replace(/(?<!\/\w*)_|(?<=time)(?=[A-Z])/g, " ")
    .replace(/\s+/g, " ")
    .replace(/[ ,;"]+$/, "");
  const stated: Clock[] = [];
  let named: ClockRemark["named"];
  const names = [...namesIn(text)];
  for (const { name, at, clock } of names) {
    const [before, after] = [text.slice(0, at), text.slice(at + name.length)];
    if (SET_ASIDE_BEFORE.test(before) || SET_ASIDE_AFTER.test(after)) continue;
    const isPhrase = / time$/i.test(name);
    const isCued =
      CUE_BEFORE.test(before) ||
      CUE_AFTER.test(after) ||
      (isPhrase && /(^\W*|\(|\bin |, |- )$/i.test(before));
    const isNonLatin = NON_LATIN_NAMES.includes(name.toUpperCase());
    const isPlain =
      isPhrase ||
      isNonLatin ||
      ((name === name.toUpperCase() || name.includes("/")) && !HAS_OTHER_SENSES.test(name));
    const standsOut = SPEAKS_OF_TIME.test(text) || /(^\W*|[(,:;[-] ?|\bin )$/i.test(before);
    const isOfOneReading = AFTER_A_READING.test(before);
    // Words in another language may tie the name to a reading, or set it aside for another.
    const isUnclear = isNonLatin && (names.length > 1 || /\d:\d\d/.test(text));
    if (!isOfOneReading && !isUnclear && (isCued || (isPlain && standsOut))) stated.push(clock);
    else if (isPlain && !isSameClock(clock, UTC_CLOCK)) named ??= { name, clock };
  }
  return { stated: agreedClock(stated), named };
}
