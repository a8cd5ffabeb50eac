// Transfer and Molniya orbits, through the averaged theory and the numerical propagator.
import { DAY_S, YEAR_S } from "../../src/astro/constants.js";
import { norm } from "../../src/astro/vector.js";
import { epochTtS, parseOrbit, type Orbit } from "../../src/orbit/orbit.js";
import { Propagator } from "../../src/propagate/propagator.js";

export const FLOOR_KM = 50;
const EARTH_KM = 6378.137;

function orbitOf(name, perigeeKm, aKm, iDeg, raanDeg, argpDeg): Orbit {
  return parseOrbit({
    version: 1,
    name: `${name} ${perigeeKm} km, i ${iDeg}, node ${raanDeg}, w ${argpDeg}`,
    epoch: "2015-03-01T00:00:00Z",
    frame: "J2000",
    elements: { aKm, e: 1 - (EARTH_KM + perigeeKm) / aKm, iDeg, raanDeg, argpDeg, meanAnomalyDeg: 180 },
    model: { srpM2Kg: 0.013, dragM2Kg: 0.02, atmosphere: "thermosphere" },
  });
}

const NODES_DEG = [0, 120, 240];

export const GRID: Orbit[] = [
  ...[250, 400, 650].flatMap((perigeeKm) =>
    [6, 28, 50].flatMap((iDeg) =>
      NODES_DEG.map((node) =>
        orbitOf("Transfer", perigeeKm, EARTH_KM + (perigeeKm + 35786) / 2, iDeg, node, 178),
      ),
    ),
  ),
  ...[600, 1200, 2500].flatMap((perigeeKm) =>
    [62, 63.4, 65].flatMap((iDeg) =>
      NODES_DEG.map((node) => orbitOf("Molniya", perigeeKm, 26555, iDeg, node, 280)),
    ),
  ),
];

export const endOf = (orbit: Orbit): number => epochTtS(orbit) + 25 * YEAR_S;

export interface Reference {
  /** The time and the distance of a perigee every 30 days. */
  readonly perigees: [number, number][];
  readonly downTtS: number | null;
}

export function integrate(orbit: Orbit): Reference {
  const trajectory = new Propagator(orbit, { floorKm: FLOOR_KM });
  trajectory.extend(endOf(orbit));
  const perigees: [number, number][] = [];
  for (const { ttS, stateJ2000 } of trajectory.perigees)
    if (ttS >= epochTtS(orbit) + perigees.length * 30 * DAY_S)
      perigees.push([ttS, norm(stateJ2000.positionKm)]);
  return { perigees, downTtS: trajectory.impact?.ttS ?? null };
}
