// Usage: npx tsx scripts/validation/lifetime.ts [DATA_FOLDER]
// Prints the figures of averaging in docs/validation.md beside their targets, in a few minutes. Exits with 1 if one is missed.
import { readdirSync } from "node:fs";
import { YEAR_S } from "../../src/astro/constants.js";
import { largest, median, quantile, smallest, sum } from "../../src/astro/statistics.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm } from "../../src/astro/vector.js";
import { fit, lifetime, openFile, perigees, readOrbit, readSpaceWeather } from "../../src/index.js";
import type { Orbit } from "../../src/orbit/orbit.js";
import { LongArc, meanTrajectoryOf } from "../../src/propagate/averaged/long-arc.js";
import { AveragedTheory } from "../../src/propagate/averaged/theory.js";
import { Propagator } from "../../src/propagate/propagator.js";
import { fixed } from "../../src/report/format.js";
import { tableOf, terminalTable } from "../../src/report/table.js";
import { judge } from "./judge.js";
import { endOf, FLOOR_KM, GRID, integrate, type Reference } from "./lifetime-grid.js";

const SCORED = ["09921", "25788", "15952"];
const TARGET = { realKm: 30, gridKm: 50, speed: 30 };

async function printRealObjects(data: string): Promise<void> {
  console.log("From the first TLE of 2015: median error of the perigee distances of 2020 to 2025");
  for (const name of SCORED) {
    const source = openFile(`${data}/population/tle/${name}.3le`);
    const real = perigees([source], { from: "2020-01-01", to: "2026-01-01" }).perigees;
    const orbit = readOrbit(source, { near: "2015-01-01" });
    const averaged = async (assumeDrag: boolean): Promise<number[][]> =>
      (await lifetime(orbit, { until: "2026-02-01", samples: 0, assumeDrag })).evolution.map((row) => [
        parseUtc(row.time),
        row.perigeeRadiusKm,
      ]);
    const trajectory = new Propagator(orbit);
    trajectory.extend(parseUtc("2026-02-01"));
    const errorKm = (rows: number[][]): number =>
      median(
        real.map(({ time, radiusKm }) => {
          const ttS = parseUtc(String(time));
          const k = rows.findIndex(([rowTtS]) => rowTtS > ttS);
          const [[fromTtS, fromKm], [toTtS, toKm]] = [rows[k - 1], rows[k]];
          return Math.abs(
            fromKm + ((toKm - fromKm) * (ttS - fromTtS)) / (toTtS - fromTtS) - Number(radiusKm),
          );
        }),
      );
    const [averagedKm, asReadKm] = [errorKm(await averaged(true)), errorKm(await averaged(false))];
    const numericalKm = errorKm(trajectory.perigees.map((row) => [row.ttS, norm(row.stateJ2000.positionKm)]));
    console.log(
      `  ${name}: ${fixed(averagedKm, 1)} km over ${real.length} sets; with no drag assumed ${fixed(asReadKm, 1)} km, and numerically ${fixed(numericalKm, 1)} km: ${judge(averagedKm <= TARGET.realKm)}`,
    );
  }
}

/** The source of the drag that is assumed. The objects scored above are left out. */
function printTypicalDrag(data: string): void {
  const model = { spaceWeather: readSpaceWeather(openFile(`${data}/space-weather/SW-All.csv`)) };
  const names = readdirSync(`${data}/population/tle`).filter((name) => !SCORED.includes(name.slice(0, 5)));
  const dragsM2Kg = names.flatMap((name) => {
    const recent = perigees([openFile(`${data}/population/tle/${name}`)]).perigees.slice(-30, -2);
    if (recent.length < 15 || recent.filter(({ radiusKm }) => Number(radiusKm) < 6378 + 450).length < 4)
      return [];
    const { converged, orbit } = fit(recent, { model: { ...model, atmosphere: "thermosphere" } });
    return converged && orbit.model.dragM2Kg > 0 ? [orbit.model.dragM2Kg] : [];
  });
  const [low, middle, high] = [0.16, 0.5, 0.84].map((share) => fixed(quantile(dragsM2Kg, share), 3));
  console.log(
    `Fitted Cd A/m of ${dragsM2Kg.length} objects below 450 km: median ${middle}, two thirds from ${low} to ${high}`,
  );
}

/** By processor time, which other work on the machine disturbs least. */
function timed<T>(work: () => T, repeats: number): { result: T; ms: number } {
  const runs = Array.from({ length: repeats }, () => {
    const before = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(before);
    return { result, ms: (user + system) / 1000 };
  });
  return { result: runs[0].result, ms: smallest(runs.map(({ ms }) => ms)) };
}

function apartKm(one: Reference, other: Reference): number {
  const shared = one.perigees.slice(0, other.perigees.length);
  return largest(shared.map(([, radiusKm], k) => Math.abs(radiusKm - other.perigees[k][1])));
}

/** How far the numerical propagator parts from itself when a moves by 100 m or drag by 1%: far less than is ever known. */
function twinsOf(orbit: Orbit, reference: Reference) {
  const { elements, model } = orbit;
  const twins = [1, -1].flatMap((sign) => [
    { ...orbit, elements: { ...elements, aKm: elements.aKm + 0.1 * sign } },
    { ...orbit, model: { ...model, dragM2Kg: model.dragM2Kg * (1 + 0.01 * sign) } },
  ]);
  const runs = twins.map(integrate);
  return { km: largest(runs.map((run) => apartKm(reference, run))), downTtS: runs.map((run) => run.downTtS) };
}

function compare(orbit: Orbit) {
  const numerical = timed(() => integrate(orbit), 2);
  const reference = numerical.result;
  const averaged = timed(() => {
    const arc = new LongArc(orbit, endOf(orbit), FLOOR_KM);
    const times = reference.perigees.map(([ttS]) => ttS).filter((ttS) => ttS < arc.endTtS);
    return {
      perigees: times.map((ttS): [number, number] => [ttS, arc.shapeAt(ttS).perigeeRadiusKm]),
      downTtS: arc.downTtS,
    };
  }, 4);
  const errorKm = apartKm(reference, averaged.result);
  const endsS = [reference, averaged.result].map(({ downTtS }) => downTtS ?? endOf(orbit));
  // Two runs that come down years apart have parted, however close their perigees were until then.
  const hasParted = errorKm > TARGET.gridKm || Math.abs(endsS[0] - endsS[1]) > YEAR_S;
  const twins = hasParted ? twinsOf(orbit, reference) : null;
  return {
    name: String(orbit.name),
    errorKm,
    downTtS: [reference.downTtS, averaged.result.downTtS],
    ms: [numerical.ms, averaged.ms],
    twinKm: twins?.km ?? null,
    twinsDownTtS: twins?.downTtS ?? [],
  };
}

function printGrid(): void {
  const rows = GRID.map(compare);
  const day = (ttS: number | null): string => (ttS === null ? "-" : formatUtc(ttS).slice(0, 10));
  const table = tableOf(rows, [
    ["orbit", (row) => row.name],
    ["largest error (km)", (row) => fixed(row.errorKm, 1)],
    ["down, numerically", (row) => day(row.downTtS[0])],
    ["by averaging", (row) => day(row.downTtS[1])],
    ["ms", (row) => fixed(row.ms[0], 0)],
    ["ms by averaging", (row) => fixed(row.ms[1], 0)],
    ["twins part by (km)", (row) => fixed(row.twinKm, 0)],
    ["twins down", (row) => row.twinsDownTtS.map((ttS) => day(ttS).slice(0, 4)).join(" ")],
    ["", ({ twinKm }) => (twinKm !== null && twinKm > TARGET.gridKm ? "chaotic" : judge(twinKm === null))],
  ]);
  console.log(`\n${terminalTable(table)}\n`);
  const regular = rows.filter(({ twinKm }) => twinKm === null);
  const errorsKm = regular.map(({ errorKm }) => errorKm);
  console.log(
    `${regular.length} of ${rows.length} keep together: median ${fixed(median(errorsKm), 1)} km, worst ${fixed(largest(errorsKm), 1)} km`,
  );
  const missDays = regular.flatMap(({ downTtS: [a, b] }) =>
    a !== null && b !== null ? [Math.abs(a - b) / 86400] : [],
  );
  console.log(
    `${missDays.length} of those come down: median ${fixed(median(missDays), 1)} days apart, worst ${fixed(largest(missDays), 0)}`,
  );
  const ratios = (isUp: boolean): number[] =>
    rows.filter(({ downTtS }) => (downTtS[0] === null) === isUp).map(({ ms }) => ms[0] / ms[1]);
  const [up, down] = [ratios(true), ratios(false)];
  console.log(
    `Speed over 25 years: median ${fixed(median(up), 0)} times, least ${fixed(smallest(up), 0)}: ${judge(smallest(up) >= TARGET.speed)}`,
  );
  console.log(
    `Where it comes down sooner: median ${fixed(median(down), 0)} times, least ${fixed(smallest(down), 0)}`,
  );
  console.log(
    `The whole grid: ${fixed(sum(rows.map(({ ms }) => ms[0])) / sum(rows.map(({ ms }) => ms[1])), 0)} times`,
  );
}

/** Averaging with no hand-over, which shows where the limit should lie. */
function printReach(): void {
  console.log(
    "\nLargest error over 25 years by apogee distance, with perigee at 16,000 km and i of 10, 40 and 70 degrees",
  );
  for (const apogeeKm of [60000, 100000, 120000, 150000, 190000]) {
    const errorsKm = [10, 40, 70].map((iDeg) => {
      const aKm = (apogeeKm + 16000) / 2;
      const orbit = { ...GRID[0], elements: { ...GRID[0].elements, aKm, e: apogeeKm / aKm - 1, iDeg } };
      const theory = new AveragedTheory(orbit.model);
      const path = meanTrajectoryOf(orbit, theory);
      return largest(
        integrate(orbit).perigees.map(([ttS, radiusKm]) => {
          while (path && path.ttS < ttS && path.heightKm > 200) path.advance();
          return path && path.ttS >= ttS ? Math.abs(theory.perigeeRadiusKm(ttS, path.at(ttS)) - radiusKm) : 0;
        }),
      );
    });
    console.log(`  ${apogeeKm} km: ${fixed(largest(errorsKm), 0)} km`);
  }
}

if (process.argv[2]) {
  await printRealObjects(process.argv[2]);
  printTypicalDrag(process.argv[2]);
} else console.log("Skipped the real satellites: give the folder of their files. See docs/validation.md.");
printGrid();
printReach();
