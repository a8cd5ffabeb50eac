import { largest, rms, smallest } from "../astro/statistics.js";
import { linearise } from "../estimate/batch/observation-equations.js";
import type { Orbit } from "../orbit/orbit.js";
import { Coordinates, type QuantityName } from "../orbit/parameters.js";
import type { Relative } from "./member.js";

/** The time rms over a grid of a against one other quantity. */
export interface Valley {
  readonly parameter: QuantityName;
  readonly offsets: number[];
  readonly deltaAKm: number[];
  /** A row for each of `deltaAKm`, a column for each of `offsets`. Each is the least in its cell. */
  readonly timeRmsS: number[][];
}

const COLUMNS = 60;
const ROWS = 45;

const spaced = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Residuals are interpolated between the members along the valley, and follow their partial in a across it. */
export function valleyOf(
  members: readonly Relative[],
  parameter: QuantityName,
  centre: Orbit,
): Valley | null {
  const line = [...new Map(members.map((member) => [member.offset, member])).values()].sort(
    (a, b) => a.offset - b.offset,
  );
  if (line.length < 2) return null;
  const middle = line[line.length >> 1];
  const coordinates = new Coordinates(["a"]);
  const energyPerA = 1 / coordinates.jacobian(middle.computed.orbit).get(0, 0);
  const slopes = linearise(middle.computed, middle.rows, coordinates)?.flatMap((row) =>
    row.quantity === "time" ? row.partials[0] * energyPerA : [],
  );
  if (!slopes) return null;
  const floors = line.map(({ offset, computed, rows }) => ({
    offset,
    deltaAKm: computed.orbit.elements.aKm - centre.elements.aKm,
    timesS: rows.flatMap((row) => row.dtS ?? []),
  }));
  const [lowKm, highKm] = [smallest, largest].map((extreme) =>
    extreme(floors.map((floor) => floor.deltaAKm)),
  );
  // Wide enough for the walls to rise well above the floor, even where the floor is level.
  const marginKm = Math.max(
    (highKm - lowKm) / 5,
    (5 * largest(floors.map((floor) => rms(floor.timesS)))) / rms(slopes),
  );
  const offsets = spaced(floors[0].offset, floors[floors.length - 1].offset, COLUMNS);
  const deltaAKm = spaced(lowKm - marginKm, highKm + marginKm, ROWS);
  const halfCellKm = (deltaAKm[1] - deltaAKm[0]) / 2;
  const columns = offsets.map((offset) => {
    const upper = Math.max(
      1,
      floors.findIndex((floor, i) => floor.offset >= offset || i === floors.length - 1),
    );
    const [from, to] = [floors[upper - 1], floors[upper]];
    const blend = (a: number, b: number): number =>
      a + ((b - a) * (offset - from.offset)) / (to.offset - from.offset);
    const timesS = from.timesS.map((dtS, i) => blend(dtS, to.timesS[i]));
    return deltaAKm.map((aKm) => {
      const offFloorKm = aKm - blend(from.deltaAKm, to.deltaAKm);
      const nearestKm = Math.sign(offFloorKm) * Math.max(0, Math.abs(offFloorKm) - halfCellKm);
      return rms(timesS.map((dtS, i) => dtS - slopes[i] * nearestKm));
    });
  });
  return {
    parameter,
    offsets,
    deltaAKm,
    timeRmsS: deltaAKm.map((_, row) => columns.map((column) => column[row])),
  };
}
