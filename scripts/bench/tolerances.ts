// What a looser tolerance saves and costs, on orbits that meet every force.
import { DAY_S } from "../../src/astro/constants.js";
import { parseOrbit, type Orbit } from "../../src/orbit/orbit.js";
import { Propagator } from "../../src/propagate/propagator.js";
import { tableOf, terminalTable } from "../../src/report/table.js";
import { leastMs } from "./timing.js";

const MONTH_S = 30 * DAY_S;
const TOLERANCES = [1e-11, 1e-10, 1e-9, 1e-8, 1e-7];
const TIGHTEST = 1e-14;
/** Errors change sign with the geometry, so each kind of orbit is turned to several nodes. */
const NODES_DEG = [0, 45, 90, 135, 180, 225, 270, 315];
const KINDS = [
  { name: "transfer, 250 km", aKm: 24400, perigeeKm: 250, iDeg: 7, argpDeg: 178 },
  { name: "transfer, 140 km", aKm: 24400, perigeeKm: 140, iDeg: 27, argpDeg: 178 },
  { name: "Molniya, 600 km", aKm: 26560, perigeeKm: 600, iDeg: 63.4, argpDeg: 270 },
];

function orbitsOf({ aKm, perigeeKm, iDeg, argpDeg }: (typeof KINDS)[number]): Orbit[] {
  return NODES_DEG.map((raanDeg) =>
    parseOrbit({
      version: 1,
      epoch: "2020-03-01T00:00:00Z",
      frame: "J2000",
      elements: { aKm, e: 1 - (6378 + perigeeKm) / aKm, iDeg, raanDeg, argpDeg, meanAnomalyDeg: 180 },
      model: { srpM2Kg: 0.02, dragM2Kg: 0.02 },
    }),
  );
}

function month(orbit: Orbit, tolerance: number): Propagator {
  const trajectory = new Propagator(orbit, { tolerance });
  trajectory.extend(trajectory.epochTtS + MONTH_S);
  return trajectory;
}

function worstS(run: Propagator, reference: Propagator): number {
  const shared = run.perigees.slice(0, reference.perigees.length);
  return Math.max(...shared.map(({ ttS }, k) => Math.abs(ttS - reference.perigees[k].ttS)));
}

const sum = (values: number[]) => values.reduce((a, b) => a + b);

export function benchTolerances(): void {
  const rows = KINDS.flatMap((kind) => {
    const orbits = orbitsOf(kind);
    const runAll = (tolerance: number) => orbits.map((orbit) => month(orbit, tolerance));
    const references = runAll(TIGHTEST);
    const revolutions = sum(references.map(({ perigees }) => perigees.length));
    const times = leastMs(
      TOLERANCES.map((tolerance) => () => runAll(tolerance)),
      7,
    );
    return TOLERANCES.map((tolerance, k) => {
      const runs = runAll(tolerance);
      return {
        name: kind.name,
        tolerance,
        evaluations: sum(runs.map((run) => run.forceEvaluations)) / revolutions,
        microseconds: (1000 * times[k]) / revolutions,
        errorS: Math.sqrt(sum(runs.map((run, i) => worstS(run, references[i]) ** 2)) / runs.length),
      };
    });
  });
  console.log(
    "A revolution's cost, warm, and the rms over eight nodes of the worst perigee time in a month.",
  );
  const table = tableOf(rows, [
    ["orbit", (row) => row.name],
    ["tolerance", (row) => row.tolerance.toExponential()],
    ["evaluations", (row) => row.evaluations.toFixed(0)],
    ["microseconds", (row) => row.microseconds.toFixed(0)],
    ["error (s)", (row) => row.errorS.toPrecision(2)],
  ]);
  console.log(terminalTable(table));
}
