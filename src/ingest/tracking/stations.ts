// Lists of stations: the Minor Planet Center's observatory codes, Find_Orb's rovers.txt, the sites.txt of satellite
// observers, and tables.
import { InputError, requireInRange } from "../../astro/errors.js";
import { geodeticFromFixed, sphericalAxes, WGS84 } from "../../astro/geodesy.js";
import { present } from "../../astro/statistics.js";
import { scale, type Vec3 } from "../../astro/vector.js";
import type { Station } from "../../orbit/tracking.js";
import type { KnownStations } from "../file-contents.js";
import { NothingToReadError } from "../nothing-to-read.js";
import { readEach } from "../packed/unpack.js";
import type { Source } from "../source.js";
import { spacedHeadings, spansOf, splitDelimited } from "../table/cells.js";
import { checkColumns, indexOfFields, parseHeading } from "../table/columns.js";
import { wordsOf } from "../table/heading-clock.js";
import { DELIMITERS, isFiller } from "../table/layout.js";
import { parseCoordinate, parseSexagesimal } from "../text/angles.js";
import { Lines } from "../text/lines.js";
import { place } from "../text/messages.js";
import { decimalMarkOf, parseLocalNumber } from "../text/numbers.js";
import { STATION_HEADING } from "./table.js";

const HIGHEST_M = 50000;

/** @throws InputError for a place that is not on the Earth. */
export function checkedStation(station: Station): Station {
  requireInRange("the station's latitude", station.latitudeDeg, -90, 90);
  requireInRange("the station's longitude", station.longitudeDeg, -360, 360);
  requireInRange("the station's height in metres", station.heightM, -1000, HIGHEST_M);
  return station;
}

export function stationAt(fixedKm: Vec3): Station {
  const { latitudeDeg, longitudeDeg, heightKm } = geodeticFromFixed(fixedKm, WGS84);
  return { latitudeDeg, longitudeDeg, heightM: 1000 * heightKm };
}

/** The parallax constants are the distances from the axis and from the equator's plane, in Earth radii. */
function fromParallax(longitudeDeg: number, cos: number, sin: number): Station {
  const [x, y] = scale(sphericalAxes(longitudeDeg, 0)[0], cos);
  return stationAt(scale([x, y, sin], WGS84.earthRadiusKm));
}

type Listed = readonly [name: string, station: Station];

/** The columns run together, so each number is known by its one digit before the point. */
const OBSERVATORY = /^(\S{3}) +(\d{1,3}\.\d*?) *([01]\.\d+) *([+-] ?[01]\.\d+)(?![\d.])/;
const ROVER = /^(\S{3}[\S ])! *([-+]?[\d.]+) +([-+]?[\d.]+) +([-+]?[\d.]+)\?? *(@\d+)?/;
const OBSERVER = /^(\d{4})\s+[A-Za-z]\S?\s+([-+]?[\d.]+)\s+([-+]?[\d.]+)\s+([-+]?[\d.]+)(?:\s|$)/;

/** rovers.txt may pack an angle as DDDMMSS.ss. */
const roverAngleDeg = (text: string): number =>
  parseSexagesimal(text.replace(/^([-+]?\d{1,3})(\d\d)(\d\d(?:\.\d*)?)$/, "$1 $2 $3"), "an angle");

function listedIn(line: string): Listed | null {
  const [, rover, east, north, height, body = "@3"] = ROVER.exec(line) ?? [];
  if (rover !== undefined) {
    // The list has other bodies too, and the places of meteors.
    if (body !== "@3" || Number(height) > HIGHEST_M) return null;
    const isParallax = Math.abs(Math.hypot(Number(north), Number(height)) - 1) < 0.01 && height.includes(".");
    const longitudeDeg = roverAngleDeg(east);
    return [
      rover.trim(),
      isParallax
        ? fromParallax(longitudeDeg, Number(north), Number(height))
        : checkedStation({ longitudeDeg, latitudeDeg: roverAngleDeg(north), heightM: Number(height) }),
    ];
  }
  const [, code, longitude, cos, sin] = OBSERVATORY.exec(line) ?? [];
  if (code !== undefined) {
    const [axial, polar] = [Number(cos), Number(sin.replace(" ", ""))];
    // Code 500 is the Earth's centre.
    if (Math.abs(Math.hypot(axial, polar) - 1) < 0.01 || Math.hypot(axial, polar) === 0)
      return [code, fromParallax(Number(longitude), axial, polar)];
  }
  const [, number, ...place] = OBSERVER.exec(line) ?? [];
  const [latitudeDeg, longitudeDeg, heightM] = place.map(Number);
  return number === undefined ? null : [number, checkedStation({ latitudeDeg, longitudeDeg, heightM })];
}

/** The reader of the rows under a header that names a station, a latitude and a longitude; null for any other line. */
function tableReader(header: string): ((line: string) => Listed) | null {
  const delimiter = DELIMITERS.find((mark) => header.includes(mark));
  const unmarked = header.replace(/^\s*#/, "");
  if (!/lat/i.test(header) || !/lon/i.test(header) || header.length > 500) return null;
  const headings = delimiter
    ? splitDelimited(unmarked, delimiter)
    : spacedHeadings(unmarked).map(({ text }) => text);
  const columns = headings.map((heading) => parseHeading(heading.replace(/^elev(ation)?/i, "height")));
  const { latitude, longitude, height } = indexOfFields(columns, ["latitude", "longitude", "height"]);
  const name = [STATION_HEADING, /^(name|id)$/]
    .map((pattern) => headings.findIndex((heading) => pattern.test(wordsOf(heading).join(" "))))
    .find((index) => index >= 0);
  if (name === undefined || latitude < 0 || longitude < 0) return null;
  if (columns.some(({ field }) => field === "time" || field === "date")) return null;
  checkColumns(columns);
  if (columns[latitude].geocentric) throw new InputError("a station's latitude must be geodetic.");

  return (line) => {
    const cells = delimiter ? splitDelimited(line, delimiter) : spansOf(line).map(({ text }) => text);
    if (cells.length !== headings.length)
      throw new InputError(`this row has ${cells.length} cells, but the header has ${headings.length}.`);
    const angleDeg = (k: number, letters: "NS" | "EW"): number =>
      parseCoordinate(
        cells[k].replace(/^([^,.]*),(\d+\D*)$/, "$1.$2"),
        letters,
        headings[k],
        Number(columns[k].factor),
      );
    // A station's height is in metres unless its heading says otherwise.
    const unitM = columns[height]?.hasUnit ? 1000 * Number(columns[height].factor) : 1;
    const mark = delimiter === ";" ? decimalMarkOf(cells, ",") : decimalMarkOf(cells, ".");
    const heightM = height < 0 ? 0 : unitM * parseLocalNumber(cells[height], mark, headings[height]);
    return [
      cells[name],
      checkedStation({
        latitudeDeg: angleDeg(latitude, "NS"),
        longitudeDeg: angleDeg(longitude, "EW"),
        heightM,
      }),
    ];
  };
}

function stationsIn(lines: Lines, onWarning?: (message: string) => void): Listed[] {
  const found: Listed[] = [];
  let readRow: ((line: string) => Listed) | null = null;
  for (let line = lines.next(); line !== null; line = lines.next()) {
    // sites.txt has a header too, but its last column holds spaces.
    const table = OBSERVER.test(lines.peek(1)[0] ?? "") ? null : tableReader(line);
    if (table) readRow = table;
    else if (readRow && !isFiller(line)) found.push(readRow(line));
    else {
      try {
        found.push(...present([listedIn(line.replace(/\u00a0/g, " "))]));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onWarning?.(`${place(lines.name, lines.number)}: skipped this station: ${error.message}`);
      }
    }
  }
  lines.number = 0;
  if (found.length > 0) return found;
  throw new NothingToReadError(
    "no station was recognised. Give the MPC's ObsCodes, rovers.txt, sites.txt, or a table of station, latitude, longitude and height.",
  );
}

export const WHERE_STATIONS_ARE_LISTED =
  "Give its place with --stations: a table of station, latitude, longitude and height_m; the MPC's list " +
  "(minorplanetcenter.net/iau/lists/ObsCodes.html); Find_Orb's rovers.txt; or the sites.txt of sattools.";

/** A later entry replaces an earlier one, as rovers.txt corrects the MPC's list. */
export class StationList implements KnownStations {
  private readonly byName: Map<string, Station>;

  constructor(sources: readonly Source[] = [], onWarning?: (message: string) => void) {
    this.byName = new Map(
      sources.flatMap((source) => [...readEach(source, (lines) => stationsIn(lines, onWarning), onWarning)]),
    );
  }

  get names(): string[] {
    return [...this.byName.keys()];
  }

  /** Codes differ by their case, so that is passed over only where it leaves one match. A spreadsheet drops leading zeros. */
  find(name: string): Station | undefined {
    const loose = (text: string): string => text.toLowerCase().replace(/^0+(?=\d+$)/, "");
    const near = this.byName.has(name) ? [name] : this.names.filter((other) => loose(other) === loose(name));
    return near.length === 1 ? this.byName.get(near[0]) : undefined;
  }
}
