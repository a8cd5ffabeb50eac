// The IAU's Astrometry Data Exchange Standard, as pipe-separated values or as XML.
import { InputError } from "../../astro/errors.js";
import type { Vec3 } from "../../astro/vector.js";
import type { Station } from "../../orbit/tracking.js";
import { FileContents } from "../file-contents.js";
import { TimeReader } from "../text/dates.js";
import { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { parseNumber, roundingSigma } from "../text/numbers.js";
import { parseXmlElement, xmlFragments } from "../text/xml.js";
import { TrackingRecords, type RowValues } from "./records.js";
import { checkedStation, stationAt } from "./stations.js";

type Fields = ReadonlyMap<string, string>;

const isHeader = (line: string): boolean => /(^|\|)\s*obsTime\s*(\||$)/i.test(line) && line.includes("|");

export const isAdesPsv = (opening: readonly string[]): boolean => opening.some(isHeader);

function siteOf(fields: Fields, number: (name: string) => number): Station | undefined {
  const system = fields.get("sys")?.toUpperCase();
  if (system === undefined) return undefined;
  if ((fields.get("ctr") ?? "399") !== "399" || !/^(WGS84|ITRF)$/.test(system))
    throw new InputError(`an observer in space (sys ${quote(system)}) is not supported.`);
  const position: Vec3 = [number("pos1"), number("pos2"), number("pos3")];
  return system === "ITRF"
    ? stationAt(position)
    : checkedStation({ longitudeDeg: position[0], latitudeDeg: position[1], heightM: position[2] });
}

function observationOf(fields: Fields): RowValues {
  const text = (name: string): string => {
    const value = fields.get(name.toLowerCase());
    if (value === undefined) throw new InputError(`${name} is missing.`);
    return value;
  };
  const number = (name: string): number => parseNumber(text(name), name);
  if (fields.has("delay") || fields.has("doppler"))
    throw new InputError("radar delay and Doppler are not supported.");
  if (fields.has("rastar")) throw new InputError("occultations are not supported.");
  if (fields.has("obscenter")) throw new InputError("offsets from another body are not supported.");
  if (fields.has("deprecated")) throw new InputError("it is marked as deprecated.");
  return {
    type: "radec",
    ttS: new TimeReader().read(text("obsTime")),
    station: text("stn"),
    site: siteOf(fields, number),
    values: [number("ra"), number("dec")],
    // rmsRA is already times the cosine of the declination.
    sigmas: fields.has("rmsra") && fields.has("rmsdec") ? [number("rmsRA"), number("rmsDec")] : undefined,
    sigmaTimeS: fields.has("rmstime")
      ? number("rmsTime")
      : roundingSigma(/:\d\d\.(\d*)/.exec(text("obsTime"))?.[1] ?? ""),
    isAstrometry: true,
  };
}

function addRow(records: TrackingRecords, entries: readonly (readonly [string, string])[]): void {
  const fields = new Map(
    entries.flatMap(([name, value]) => (value.trim() ? [[name.trim().toLowerCase(), value.trim()]] : [])),
  );
  records.add(() => [observationOf(fields)], {
    id: fields.get("permid") ?? fields.get("artsat"),
    label: fields.get("provid") ?? fields.get("trksub"),
  });
}

/** Each block has its own columns. */
export function readAdesPsv(lines: Lines, contents: FileContents): void {
  const records = new TrackingRecords(lines, contents);
  let names: string[] = [];
  for (let line = lines.next(); line !== null; line = lines.next()) {
    if (/^\s*([#!]|$)/.test(line)) continue;
    const cells = line.split("|");
    // A remark comes last, and may hold the separator.
    const isWhole =
      cells.length === names.length || (cells.length > names.length && /remarks/i.test(String(names.at(-1))));
    if (isHeader(line)) names = cells;
    else if (isWhole)
      addRow(
        records,
        names.map((name, k) => [name, cells[k]]),
      );
    else records.skip("it has not as many fields as its header.");
  }
  records.finish();
}

export function readAdesXml(lines: Lines, contents: FileContents): void {
  const records = new TrackingRecords(lines, contents);
  for (const { text, line } of xmlFragments(lines, (name) =>
    /^(optical|radar|offset|occultation)$/.test(name),
  )) {
    const { children } = parseXmlElement(text, (lineOffset) => (lines.number = line + lineOffset));
    addRow(
      records,
      children.map((child) => [child.name, child.text]),
    );
  }
  records.finish();
}
