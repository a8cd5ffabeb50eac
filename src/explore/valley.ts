import { scaleLinear } from "d3-scale";
import { largest, rms, smallest } from "../astro/statistics.js";
import { linearise } from "../estimate/batch/observation-equations.js";
import { Coordinates, type QuantityName } from "../orbit/parameters.js";
import { residualsOf, responseTo, type LinearResponse } from "./linear-response.js";
import type { Family, Relative } from "./member.js";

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

interface Walls {
  /** The time rms at an offset, where the floor is at `floorKm` and the place is `offKm` from it. */
  readonly rmsAt: (offset: number, floorKm: number, offKm: number) => number;
  /** Wide enough for the walls to rise well above the floor. */
  readonly marginKm: number;
}

/** Linear interpolation between the members. */
function between(line: readonly Relative[], values: readonly number[]): (offset: number) => number {
  return scaleLinear(
    line.map(({ offset }) => offset),
    values,
  );
}

/** Residuals are interpolated between the members along the valley, and follow their partial in a across it. */
function batchWalls(line: readonly Relative[]): Walls | null {
  const { computed, rows } = line[line.length >> 1];
  const coordinates = new Coordinates(["a"]);
  const energyPerA = 1 / coordinates.jacobian(computed.orbit).get(0, 0);
  const slopes = linearise(computed, rows, coordinates)?.flatMap((row) =>
    row.quantity === "time" ? row.partials[0] * energyPerA : [],
  );
  if (!slopes) return null;
  const floors = line.map((member) => residualsOf(member.rows, "dtS"));
  const timesS = slopes.map((_, i) =>
    between(
      line,
      floors.map((floor) => floor[i]),
    ),
  );
  return {
    rmsAt: (offset, _, offKm) => rms(timesS.map((dtS, i) => dtS(offset) - slopes[i] * offKm)),
    marginKm: (5 * largest(floors.map((floor) => rms(floor)))) / rms(slopes),
  };
}

function filterWalls(response: LinearResponse): Walls {
  return {
    rmsAt: (offset, floorKm, offKm) => Number(response.at(floorKm + offKm, offset).timeRmsS),
    marginKm: 10 * response.sigmas[0],
  };
}
export function valleyOf(
  members: readonly (Relative & { deltaAKm: number })[],
  parameter: QuantityName,
  family: Family,
): Valley | null {
  const line = [...new Map(members.map((member) => [member.offset, member])).values()].sort(
    (a, b) => a.offset - b.offset,
  );
  if (line.length < 2) return null;
  const walls = line[0].computed.orbit.history
    ? filterWalls(responseTo(family.linear([]), "a", parameter))
    : batchWalls(line);
  if (!walls) return null;
  const floorsKm = line.map(({ deltaAKm }) => deltaAKm);
  const [lowKm, highKm] = [smallest(floorsKm), largest(floorsKm)];
  const marginKm = Math.max((highKm - lowKm) / 5, walls.marginKm);
  const offsets = spaced(line[0].offset, line[line.length - 1].offset, COLUMNS);
  const deltaAKm = spaced(lowKm - marginKm, highKm + marginKm, ROWS);
  const halfCellKm = (deltaAKm[1] - deltaAKm[0]) / 2;
  const columns = offsets.map((offset) => {
    const floorKm = between(line, floorsKm)(offset);
    return deltaAKm.map((aKm) =>
      walls.rmsAt(
        offset,
        floorKm,
        Math.sign(aKm - floorKm) * Math.max(0, Math.abs(aKm - floorKm) - halfCellKm),
      ),
    );
  });
  return {
    parameter,
    offsets,
    deltaAKm,
    timeRmsS: deltaAKm.map((_, row) => columns.map((column) => column[row])),
  };
}
