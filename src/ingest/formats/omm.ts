// Orbit Mean-elements Messages (CCSDS 502.0-B-3, section 4), and the JSON and CSV forms that catalogues serve.
import { InputError } from "../../astro/errors.js";
import { catalogueNumber, type ObjectIdentity } from "../objects.js";
import { splitDelimited } from "../table/cells.js";
import { clockRemark } from "../text/clock-remarks.js";
import type { Clock } from "../text/clocks.js";
import { dateOrderOf, TimeReader, type DateOrder } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import type { Entry, Message } from "./ccsds-entries.js";
import { badRecord, isNearEarthType, type ElementRecord } from "./element-record.js";
import { Keywords } from "./keywords.js";
import { checkElementSet, type ElementSet } from "./sgp4.js";

/** What the catalogues leave unsaid. */
const DEFAULTS = { CENTER_NAME: "EARTH", REF_FRAME: "TEME", TIME_SYSTEM: "UTC", MEAN_ELEMENT_THEORY: "SGP4" };

function identityIn(keywords: Keywords): Partial<ObjectIdentity> {
  const [name, designator, number] = ["OBJECT_NAME", "OBJECT_ID", "NORAD_CAT_ID"].map(
    (key) => keywords.optional(key)?.replace(/^UNKNOWN$/i, "") || undefined,
  );
  return { id: number === undefined ? (designator ?? name) : catalogueNumber(number), name, designator };
}

function elementSetIn(keywords: Keywords, epochTtS: number, line: number): ElementSet {
  keywords.requireEarth();
  const theory = keywords.text("MEAN_ELEMENT_THEORY");
  if (!/^((SGP ?\/ ?)?S[GD]P4(\/SDP4)?|TLE)$/i.test(theory))
    throw new InputError(`mean elements of ${quote(theory)} are not supported; only those of SGP4 are.`);
  const isNearEarth = isNearEarthType(keywords.optional("EPHEMERIS_TYPE") ?? "");
  const frame = keywords.text("REF_FRAME");
  if (!/^TEME$/i.test(frame)) throw new InputError(`SGP4 elements must be in TEME, not ${quote(frame)}.`);
  const { id = "unnamed", name, designator } = identityIn(keywords);
  return checkElementSet({
    id,
    name,
    designator,
    revolutionsPerDay: keywords.number("MEAN_MOTION", "rev/day"),
    e: keywords.number("ECCENTRICITY"),
    iDeg: keywords.number("INCLINATION", "deg"),
    raanDeg: keywords.number("RA_OF_ASC_NODE", "deg"),
    argpDeg: keywords.number("ARG_OF_PERICENTER", "deg"),
    meanAnomalyDeg: keywords.number("MEAN_ANOMALY", "deg"),
    bstar: keywords.optional("BSTAR") ? keywords.number("BSTAR") : 0,
    isNearEarth,
    decayDate: /^\d{4}-\d\d-\d\d/.exec(
      keywords.optional("DECAY_DATE") ?? keywords.optional("USER_DEFINED_DECAY_DATE") ?? "",
    )?.[0],
    epochTtS,
    line,
  });
}

interface Dating {
  readonly order?: DateOrder | null;
  /** From a comment or a heading, for records with no TIME_SYSTEM. */
  readonly clock?: Clock;
}

function ommRecord(
  entries: () => Iterable<Entry>,
  lines: Lines,
  { order = null, clock }: Dating,
): ElementRecord {
  const keywords = new Keywords(lines);
  const resume = lines.number;
  let epochTtS: number | undefined;
  try {
    keywords.fill(entries());
    const hasOwnClock = keywords.optional("TIME_SYSTEM") !== undefined;
    for (const [key, value] of Object.entries(DEFAULTS))
      if (!keywords.optional(key)) keywords.set({ key, value });
    const times = hasOwnClock ? keywords.times() : new TimeReader(clock);
    times.order = order;
    const epoch = keywords.text("EPOCH");
    // Space-Track's older class keeps the fraction of a second apart.
    const hasFraction = keywords.optional("EPOCH_MICROSECONDS") && /:\d\d:\d\dZ?$/.test(epoch);
    epochTtS = times.read(epoch) + (hasFraction ? keywords.number("EPOCH_MICROSECONDS") / 1e6 : 0);
    return elementSetIn(keywords, epochTtS, lines.number);
  } catch (error) {
    return badRecord(error, { line: lines.number, epochTtS, ...identityIn(keywords) });
  } finally {
    lines.number = resume;
  }
}

export const ommMessageRecord = ({ entries }: Message, lines: Lines, order?: DateOrder): ElementRecord =>
  ommRecord(entries, lines, { order });

const entryOf = (key: string, value: string): Entry => ({
  key: key.trim().toUpperCase().replaceAll(" ", "_") || "_",
  value: value.trim(),
});

export const isOmmJson = (record: Record<string, unknown>): boolean =>
  Object.keys(record).some((key) => key.toUpperCase() === "MEAN_MOTION");

export function ommJsonRecord(
  record: Record<string, unknown>,
  line: number,
  lines: Lines,
  order?: DateOrder,
): ElementRecord {
  const asText = (field: unknown): string =>
    typeof field === "string" ? field : field === null ? "" : JSON.stringify(field);
  lines.number = line;
  return ommRecord(() => Object.entries(record).map(([key, field]) => entryOf(key, asText(field))), lines, {
    order,
  });
}

const isCsvHeader = (line: string): boolean =>
  /MEAN[_ ]MOTION"?\s*[,;\t]/i.test(line) && /ECCENTRICITY/i.test(line);

export const isOmmCsv = (opening: readonly string[]): boolean => opening.some(isCsvHeader);

function* csvEntries(row: string, keys: readonly string[], delimiter: string): Generator<Entry> {
  const cells = splitDelimited(row, delimiter);
  if (cells.slice(keys.length).some(Boolean) || cells.length < keys.findLastIndex(Boolean) + 1)
    throw new InputError(`this row has ${cells.length} cells, but the header has ${keys.length}.`);
  for (const [i, key] of keys.entries())
    if (key !== "") yield entryOf(key, (cells[i] ?? "").replace(/^([+-]?\d*),(?=\d+(e[+-]?\d+)?$)/i, "$1."));
}

/** Whether the day or the month comes first, if one of these rows shows it. */
function dateOrderIn(rows: readonly string[]): DateOrder | undefined {
  return rows
    .map((row) => dateOrderOf(/(?<![\d/-])\d\d?[-/]\d\d?[-/]\d{4}/.exec(row)?.[0] ?? ""))
    .find((order) => order === "dmy" || order === "mdy");
}

export function* ommCsvRecords(lines: Lines, givenOrder?: DateOrder): Generator<ElementRecord> {
  const order = givenOrder ?? dateOrderIn(lines.peek(5000));
  let keys: string[] = [];
  let delimiter = ",";
  let clock: Clock | undefined;
  for (let line = lines.next(); line !== null; line = lines.next()) {
    const row = line;
    if (isCsvHeader(row)) {
      delimiter = /MEAN[_ ]MOTION"? *([,;\t])/i.exec(row)?.[1] ?? delimiter;
      keys = splitDelimited(row.replace(/^\s*#+/, ""), delimiter).map((key) => {
        const stated = /^EPOCH\b./i.test(key) || /^EPOCH_/i.test(key) ? clockRemark(key).stated : undefined;
        clock = stated ?? clock;
        return stated ? "EPOCH" : key;
      });
    } else if (keys.length === 0 || row.startsWith("#")) {
      clock = clockRemark(row).stated ?? clock;
    } else if (/\w/.test(row)) {
      yield ommRecord(() => csvEntries(row, keys, delimiter), lines, { order, clock });
    }
  }
}
