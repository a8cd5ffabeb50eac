// Orbit Mean-elements Messages (CCSDS 502.0-B-3, section 4), and the JSON and CSV forms that catalogues serve.
import { InputError } from "../../astro/errors.js";
import { splitDelimited } from "../table/cells.js";
import { isRecord } from "../text/json.js";
import { lineCounter, quote, type Lines } from "../text/lines.js";
import { Keywords } from "./keywords.js";
import { checkElementSet, type ElementSet } from "./sgp4.js";

/** What the catalogues leave unsaid. */
const DEFAULTS = { CENTER_NAME: "EARTH", REF_FRAME: "TEME", TIME_SYSTEM: "UTC", MEAN_ELEMENT_THEORY: "SGP4" };

export function ommElementSet(keywords: Keywords, lines: Lines): ElementSet {
  for (const [key, value] of Object.entries(DEFAULTS))
    if (!keywords.optional(key)) keywords.set({ key, value });
  keywords.requireEarth();
  const theory = keywords.text("MEAN_ELEMENT_THEORY");
  if (!/^(SGP\/)?S[GD]P4$/i.test(theory) || keywords.optional("EPHEMERIS_TYPE") === "4") {
    throw new InputError(
      `mean elements of ${/^S[GD]P4$/i.test(theory) ? "SGP4-XP" : quote(theory)} are not supported; only those of SGP4 are.`,
    );
  }
  const frame = keywords.text("REF_FRAME");
  if (!/^TEME$/i.test(frame)) throw new InputError(`SGP4 elements must be in TEME, not ${quote(frame)}.`);
  const name = keywords.optional("OBJECT_NAME");
  const designator = keywords.optional("OBJECT_ID");
  return checkElementSet({
    id: keywords.optional("NORAD_CAT_ID")?.replace(/^0+(?=\d)/, "") ?? designator ?? name ?? "unnamed",
    name,
    designator,
    revolutionsPerDay: keywords.number("MEAN_MOTION", "rev/day"),
    e: keywords.number("ECCENTRICITY"),
    iDeg: keywords.number("INCLINATION", "deg"),
    raanDeg: keywords.number("RA_OF_ASC_NODE", "deg"),
    argpDeg: keywords.number("ARG_OF_PERICENTER", "deg"),
    meanAnomalyDeg: keywords.number("MEAN_ANOMALY", "deg"),
    bstar: keywords.optional("BSTAR") ? keywords.number("BSTAR") : 0,
    epochTtS: keywords.times().read(keywords.text("EPOCH")),
    line: lines.number,
  });
}

function fromPairs(pairs: [string, string][], lines: Lines): ElementSet {
  const keywords = new Keywords(lines);
  for (const [key, value] of pairs)
    keywords.set({ key: key.trim().toUpperCase().replaceAll(" ", "_"), value: value.trim() });
  return ommElementSet(keywords, lines);
}

export function isOmmJson(value: unknown): boolean {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return isRecord(first) && Object.keys(first).some((key) => key.toUpperCase() === "MEAN_MOTION");
}

export function readOmmJson(value: unknown, text: string, lines: Lines): ElementSet[] {
  const lineAt = lineCounter(text);
  const epochs = text.matchAll(/"EPOCH"\s*:/gi);
  return (Array.isArray(value) ? value : [value]).map((record: unknown, index) => {
    lines.number = lineAt(epochs.next().value?.index ?? text.length);
    if (!isRecord(record)) throw new InputError(`item ${index + 1} of the list is not an OMM record.`);
    const asText = (field: unknown): string =>
      typeof field === "string" ? field : field === null ? "" : JSON.stringify(field);
    return fromPairs(
      Object.entries(record).map(([key, field]) => [key, asText(field)]),
      lines,
    );
  });
}

const isCsvHeader = (line: string): boolean =>
  /MEAN[_ ]MOTION"?\s*[,;\t]/i.test(line) && /ECCENTRICITY/i.test(line);

export const isOmmCsv = (opening: readonly string[]): boolean => opening.some(isCsvHeader);

export function readOmmCsv(lines: Lines): ElementSet[] {
  const sets: ElementSet[] = [];
  let keys: string[] = [];
  let delimiter = ",";
  for (let line = lines.next(); line !== null; line = lines.next()) {
    if (isCsvHeader(line)) {
      delimiter = /MEAN[_ ]MOTION"? *([,;\t])/i.exec(line)?.[1] ?? delimiter;
      keys = splitDelimited(line, delimiter);
    } else if (keys.length > 0 && /\w/.test(line) && !line.startsWith("#")) {
      const cells = splitDelimited(line, delimiter);
      if (cells.slice(keys.length).some(Boolean) || cells.length < keys.findLastIndex(Boolean) + 1) {
        throw new InputError(`this row has ${cells.length} cells, but the header has ${keys.length}.`);
      }
      const withPoint = (cell = ""): string => cell.replace(/^([+-]?\d*),(?=\d+(e[+-]?\d+)?$)/i, "$1.");
      sets.push(
        fromPairs(
          keys.map((key, i) => [key, withPoint(cells[i])]),
          lines,
        ),
      );
    }
  }
  return sets;
}
