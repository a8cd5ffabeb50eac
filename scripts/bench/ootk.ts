// ootk is AGPL, so it is never a dependency. It is timed only where someone has installed it.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { propagate } from "../../src/api/propagate.js";
import { initialStateJ2000, type Orbit } from "../../src/orbit/orbit.js";
import { elapsedMs } from "./timing.js";

const ORBITS = 10;
const TOLERANCE = 1e-9;

export async function benchOotk(folder: string, orbit: Orbit, fullOrbits: number): Promise<void> {
  let path: string;
  try {
    path = createRequire(resolve(folder, "package.json")).resolve("ootk");
  } catch {
    console.log(
      "ootk: skipped, as it is not installed. Install it in a folder, and give that with --ootk.\n",
    );
    return;
  }
  const ootk = await import(pathToFileURL(path).href);
  const forces = new ootk.ForceModel();
  forces.setEarthGravity(4, 0);
  forces.setThirdBodyGravity({ moon: true, sun: true });
  let evaluations = 0;
  const acceleration = forces.acceleration.bind(forces);
  forces.acceleration = (state: unknown) => {
    evaluations++;
    return acceleration(state);
  };
  const { positionKm, velocityKmS } = initialStateJ2000(orbit);
  const at = (time: string) => ootk.EpochUTC.fromDateTime(new Date(time));
  const start = new ootk.J2000(
    at(orbit.epoch),
    new ootk.Vector3D(...positionKm),
    new ootk.Vector3D(...velocityKmS),
  );
  const end = at(propagate(orbit, { orbits: ORBITS }).perigees[ORBITS - 1].time);
  const ms = elapsedMs(() => new ootk.RungeKutta89Propagator(start, forces, TOLERANCE).propagate(end));
  const scale = fullOrbits / ORBITS;
  console.log(
    `ootk RK89 at its default tolerance, ${ORBITS} orbits scaled to ${fullOrbits}, perigees not located: ` +
      `${Math.round(evaluations * scale)} evaluations, ${((ms * scale) / 1000).toFixed(1)} s\n`,
  );
}
