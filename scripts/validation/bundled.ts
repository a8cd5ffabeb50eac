// The figures that need only the fixtures. The tests hold each to its target; this prints how near it is.
import { skyValue } from "../../src/astro/sky.js";
import { ttFromMjd } from "../../src/astro/time.js";
import { norm, subtract, wrapDeg } from "../../src/astro/vector.js";
import { explore, fit, osculatingElements, propagate, reentry, type Fit } from "../../src/index.js";
import { rounded } from "../../src/report/format.js";
import { tableOf, terminalTable } from "../../src/report/table.js";
import {
  changed,
  fixture,
  observed,
  ORBIT,
  REFERENCE,
  ROUGH,
  rowsOf,
  secondsBetween,
  worst,
  worstRadiusKm,
  worstTimeS,
} from "../../test/support/explorer.js";
import { driftingErrors } from "./filter-simulation.js";
import { judge } from "./judge.js";
import { coverage } from "./simulation.js";
import { stiefelScheifeleMissKm } from "./stiefel-scheifele.js";

/** What is measured, its value, and the most and the least that it may be. */
type Figure = [string, number, number, number?];

const worstDtS = ({ residuals }: Fit) => worst(residuals.map((row) => row.dtS));

function* skyFigures(): Generator<Figure> {
  for (const [body, mostKm] of [
    ["sun", 100],
    ["moon", 0.2],
  ] as const) {
    const misses = rowsOf("fixtures/sun-moon-de405.csv").map((row) =>
      norm(
        subtract(skyValue(body, ttFromMjd("TDB", row.mjd_tdb)), [
          row[`${body}_x_km`],
          row[`${body}_y_km`],
          row[`${body}_z_km`],
        ]),
      ),
    );
    yield [`The ${body} against DE405 (km)`, worst(misses), mostKm];
  }
}

async function* propagationFigures(): AsyncGenerator<Figure> {
  yield ["Stiefel and Scheifele's problem (m)", 1000 * stiefelScheifeleMissKm(), 1];
  const { perigees } = propagate(ORBIT, { orbits: 193 });
  yield ["193 perigees against the reference (s)", worstTimeS(perigees, REFERENCE), 2];
  yield ["193 perigees against the reference (km)", worstRadiusKm(perigees, REFERENCE), 0.1];
  const end = (await reentry(ORBIT, { threads: 1 })).reentry;
  yield [
    "Descent through 100 km against the reference (s)",
    Math.abs(secondsBetween(end?.time, "1968-07-04T23:30:20Z")),
    60,
  ];
}

function* worldMapFigures(): Generator<Figure> {
  const [map, truth] = [observed("world-map.txt"), rowsOf(fixture("world-map-truth.csv"))];
  yield ["Simulated World Map: perigees read (s)", worstTimeS(map, truth), 0.5];
  yield ["Simulated World Map: perigees read (km)", worstRadiusKm(map, truth), 0.1];
  yield [
    "Simulated World Map: trend fit on 25 orbits, to orbit 120 (s)",
    worstDtS(fit(map, { initial: ROUGH })),
    3,
  ];
  const initial = changed(
    ORBIT,
    { aKm: 1000, e: 0.0005, iDeg: 0.3, raanDeg: 0.3, argpDeg: 0.3 },
    { srpM2Kg: 0.00725 },
  );
  yield [
    "Simulated World Map: full fit from a bad start (s)",
    worstDtS(fit(map, { initial, method: "full" })),
    3,
  ];
  const [set1, set2] = explore(map, ORBIT, { vary: "argp", offsets: [0.01, 0], orbits: 25 }).members;
  yield ["Set 1 less Set 2, in a (km)", set1.deltaAKm - set2.deltaAKm, 0.57, 0.45];
  yield ["Set 1 without that, at orbit 25 (s)", Number(set1.uncorrected?.lastDtS), 89, 85];
}

function* paperFigures(): Generator<Figure> {
  const published = observed("published-perigees.csv");
  const { orbit, statistics } = fit(published, { initial: ROUGH });
  yield [
    "The paper's 17 later times, from a fit on 25 orbits (s)",
    Number(statistics.predicted.timeMaxS),
    20,
  ];
  const ours = osculatingElements(orbit, { orbits: 190, every: 10 }).slice(1);
  const table = rowsOf(fixture("published-elements.csv"));
  const miss = (column: string, key: "aEarthRadii" | "e" | "iDeg" | "argpDeg" | "raanDeg") =>
    worst(table.flatMap((row, i) => (row[column] === null ? [] : wrapDeg(ours[i][key] - row[column]))));
  yield ["Table II: a (Earth radii)", miss("a_earth_radii", "aEarthRadii"), 3e-4];
  yield ["Table II: e", miss("e", "e"), 5e-5];
  yield [
    "Table II: angles (deg)",
    Math.max(miss("i_deg", "iDeg"), miss("argp_deg", "argpDeg"), miss("raan_deg", "raanDeg")),
    0.02,
  ];
  const initial = changed(ORBIT, {}, { srpM2Kg: 0 });
  const [without, solved] = [
    fit(published, { initial, solve: ["a", "e"] }),
    fit(published, { initial, solve: ["a", "e", "srp"] }),
  ];
  yield [
    "The paper's times without solar pressure, rms (s)",
    Number(without.statistics.fitted.timeRmsS),
    100,
    20,
  ];
  yield ["The same, solving for it, rms (s)", Number(solved.statistics.fitted.timeRmsS), 10];
  yield ["The solar pressure found (m2/kg)", solved.orbit.model.srpM2Kg, 0.016, 0.013];
}

function* coverageFigures(): Generator<Figure> {
  const shares = coverage(200, 60);
  yield ["95% intervals that hold the truth: worst parameter (%)", 100 * Math.min(...shares), 99, 90];
  yield ["95% intervals that hold the truth: best parameter (%)", 100 * Math.max(...shares), 99, 90];
  const runs = Array.from({ length: 24 }, (_, seed) => driftingErrors(seed));
  for (const part of ["along", "ahead"] as const) {
    const errors = runs.flatMap((run) => run[part]);
    const held = errors.filter((error) => Math.abs(error) < 2).length;
    yield [
      `Simulated varying forces and burns: truth within two sigmas, ${part} (%)`,
      (100 * held) / errors.length,
      99.5,
      90,
    ];
  }
}

export async function validateBundled(): Promise<void> {
  const figures: Figure[] = [];
  for (const group of [skyFigures, propagationFigures, worldMapFigures, paperFigures, coverageFigures])
    for await (const figure of group()) figures.push(figure);
  const table = tableOf(figures, [
    ["Explorer 28 and other bundled cases; the largest miss unless stated", ([what]) => what],
    ["longarc", ([, value]) => rounded(value)],
    ["target", ([, , most, least]) => (least === undefined ? `${most}` : `${least} to ${most}`)],
    ["", ([, value, most, least = 0]) => judge(value >= least && value <= most)],
  ]);
  console.log(`${terminalTable(table)}\n`);
}
