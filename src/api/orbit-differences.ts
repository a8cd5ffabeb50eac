import { norm } from "../astro/vector.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";

export interface OrbitDifference {
  readonly orbit: number;
  readonly dtS: number;
  readonly dhKm: number;
}

/** How much later and higher each perigee comes than that of a reference orbit, for as long as both last. */
export function orbitDifferences(pair: {
  orbit: Orbit;
  reference: Orbit;
  orbits: number;
}): OrbitDifference[] {
  const reference = new ComputedOrbit(bareOrbit(pair.reference));
  const moved = new ComputedOrbit(pair.orbit, { like: reference });
  const rows: OrbitDifference[] = [];
  for (let orbit = 1; orbit <= pair.orbits; orbit++) {
    const [own, other] = [moved.at(orbit), reference.at(orbit)];
    if (!own || !other) break;
    rows.push({
      orbit,
      dtS: own.ttS - other.ttS,
      dhKm: norm(own.stateJ2000.positionKm) - norm(other.stateJ2000.positionKm),
    });
  }
  return rows;
}
