// What `propagate` makes besides its table of perigees.
import { InputError } from "../astro/errors.js";
import type { Orbit } from "../orbit/orbit.js";
import {
  osculatingElements,
  states,
  type ElementsOptions,
  type StatesOptions,
} from "../predict/ephemeris.js";
import { perigeeHistory } from "../predict/perigee-history.js";
import { perigeeHistoryFigures } from "../report/figures/perigee-history.js";
import { fixed } from "../report/format.js";
import { tableOf, terminalTable } from "../report/table.js";
import { formatOem, formatOpm } from "../report/writers/ccsds.js";
import { csvOf, perigeesCsv } from "../report/writers/csv.js";
import { formatWorldMap, worldMapRows } from "../report/writers/world-map.js";
import type { Format } from "./ephemeris-formats.js";
import { figureFiles } from "./figure-files.js";
import type { Files } from "./out-folder.js";
import { paragraphs } from "./terminal.js";

type Options = ElementsOptions & StatesOptions;

interface Product {
  readonly json: () => object;
  readonly text: () => string | Iterable<string>;
  readonly files: () => Files;
}

/** One JSON document has to fit in a string. */
function collected<T>(rows: Iterable<T>): T[] {
  const list: T[] = [];
  for (const row of rows)
    if (list.push(row) > 1e6)
      throw new InputError("over a million rows is too many for --json. Use --out, or a longer --step.");
  return list;
}

function* statesCsv(orbit: Orbit, options: Options): Generator<string> {
  let heading = "time,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\n";
  for (const { time, positionKm, velocityKmS } of states(orbit, options)) {
    yield `${heading}${time},${positionKm.map((value) => value.toFixed(6))},${velocityKmS.map((value) => value.toFixed(10))}\n`;
    heading = "";
  }
}

function elementsProduct(orbit: Orbit, options: Options): Product {
  const elements = osculatingElements(orbit, options);
  const angles = [
    ["i", "iDeg"],
    ["argp", "argpDeg"],
    ["raan", "raanDeg"],
    ["m", "meanAnomalyDeg"],
  ] as const;
  type Row = (typeof elements)[number];
  const table = tableOf(elements, [
    ["orbit", (row) => row.orbit ?? "-"],
    ["time (UTC)", (row) => row.time],
    ["t (h)", (row) => fixed(row.elapsedH, 4)],
    ["a (km)", (row) => fixed(row.aKm, 3)],
    ["a (radii)", (row) => fixed(row.aEarthRadii, 6)],
    ["e", (row) => fixed(row.e, 8)],
    ...angles.map(([name, key]) => [`${name} (deg)`, (row: Row) => fixed(row[key], 5)] as const),
  ]);
  return {
    json: () => ({ elements }),
    text: () =>
      paragraphs(`Osculating elements in the ${orbit.frame} frame of ${orbit.epoch}.`, terminalTable(table)),
    files: () => ({
      "elements.csv": csvOf(elements, [
        ["orbit", "orbit"],
        ["time", "time"],
        ["elapsed_h", "elapsedH", 6],
        ["a_km", "aKm", 5],
        ["a_earth_radii", "aEarthRadii", 8],
        ["e", "e", 10],
        ...angles.map(([name, key]) => [`${name}_deg`, key, 7] as const),
      ]),
    }),
  };
}

export function productOf(format: Exclude<Format, "perigees">, orbit: Orbit, options: Options): Product {
  const created = new Date().toISOString();
  const listing = (name: string, text: Product["text"], json: Product["json"]): Product => ({
    json,
    text,
    files: () => ({ [name]: text() }),
  });
  const statesJson = (): object => ({ states: collected(states(orbit, options)) });
  switch (format) {
    case "elements":
      return elementsProduct(orbit, options);
    case "states":
      return listing("states.csv", () => statesCsv(orbit, options), statesJson);
    case "oem":
      return listing("trajectory.oem", () => formatOem(orbit, { ...options, created }), statesJson);
    case "world-map":
      return listing(
        "world-map.txt",
        () => formatWorldMap(orbit, options),
        () => ({ worldMap: collected(worldMapRows(orbit, options)) }),
      );
    case "opm":
      return listing(
        "orbit.opm",
        () => formatOpm(orbit, { created }),
        () => ({ opm: formatOpm(orbit, { created }) }),
      );
  }
}

export function perigeeHistoryFiles(orbit: Orbit, options: Options): Files {
  const history = perigeeHistory(orbit, options);
  return history.perigees.length === 0
    ? {}
    : {
        "perigees.csv": perigeesCsv(history.perigees),
        ...figureFiles(perigeeHistoryFigures(history, orbit.epoch)),
      };
}
