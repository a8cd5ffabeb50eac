import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { propagate } from "../../src/api/propagate.js";
import { parseUtc } from "../../src/astro/time.js";
import { parseOrbit, type Orbit } from "../../src/orbit/orbit.js";
import { drawChart } from "../../src/report/figures/chart.js";
import { rounded } from "../../src/report/format.js";
import { tableOf, terminalTable } from "../../src/report/table.js";
import { cowellPerigees } from "../baseline/cowell.js";
import { benchOotk } from "./ootk.js";
import { mediansMs } from "./timing.js";

const ORBITS = 190;
const GOAL_S = 0.1;
const TIGHTEST = 1e-15;
const TOLERANCES = [1e-8, 1e-9, 1e-10, 3e-11, 1e-11, 3e-12, 1e-12, 3e-13, 1e-13, 3e-14, 1e-14];

const explorer = parseOrbit(JSON.parse(readFileSync("fixtures/explorer28/orbit.json", "utf8")));
const variant = (model: object, elements = {}): Orbit =>
  parseOrbit({
    ...explorer,
    elements: { ...explorer.elements, ...elements },
    model: { ...explorer.model, ...model },
  });

const CASES: [string, Orbit][] = [
  ["Explorer 28", explorer],
  ["with a 4x4 field", variant({ gravityOrder: 4 })],
  ["with shadow", variant({ shadow: true })],
  ["12-hour orbit", variant({}, { aKm: 26560, e: 0.72, iDeg: 63.4, argpDeg: 270 })],
  ["200 km perigee with drag", variant({ dragM2Kg: 0.02 }, { aKm: 24400, e: 0.7305, iDeg: 7, argpDeg: 178 })],
];

type Program = (orbit: Orbit, tolerance?: number) => { lastS: number; evaluations: number };

const longarc: Program = (orbit, tolerance) => {
  const { perigees, forceEvaluations } = propagate(orbit, { orbits: ORBITS, tolerance });
  return { lastS: parseUtc(perigees[ORBITS - 1].time), evaluations: forceEvaluations };
};

const cowell: Program = (orbit, tolerance = TIGHTEST) => {
  const { perigees, forceEvaluations } = cowellPerigees(orbit, ORBITS, tolerance);
  return { lastS: perigees[ORBITS - 1].elapsedS, evaluations: forceEvaluations };
};

/** The error against the program's own tightest run, at each tolerance. */
function ladder(program: Program, orbit: Orbit, tolerances: (number | undefined)[] = TOLERANCES) {
  const tightestS = program(orbit, TIGHTEST).lastS;
  return tolerances.map((tolerance) => {
    const { lastS, evaluations } = program(orbit, tolerance);
    return { tolerance, evaluations, errorS: Math.abs(lastS - tightestS) };
  });
}

function drawCost(): void {
  const series = (
    [
      ["longarc", longarc, "blue", "disc"],
      ["Cowell DOP853", cowell, "orange", "ring"],
    ] as const
  ).map(([label, program, colour, shape]) => ({
    label,
    colour,
    shape,
    joined: true,
    // Times are written to the millisecond, so no smaller error shows.
    points: ladder(program, explorer).map(({ evaluations, errorS }) => ({
      x: evaluations / 1000,
      y: Math.log10(Math.max(errorS, 1e-3)),
    })),
  }));
  const { svg } = drawChart({
    name: "error-against-cost",
    title: "Explorer 28, 190 orbits: error against cost",
    x: { label: "Force evaluations (thousands)" },
    y: { label: "log10 of the error at perigee 190 (s)" },
    series,
  });
  mkdirSync("out/bench", { recursive: true });
  writeFileSync("out/bench/error-against-cost.svg", svg.source);
  console.log("Error against cost is drawn in out/bench/error-against-cost.svg\n");
}

export async function benchKernel(ootkFolder: string): Promise<void> {
  const rows = CASES.map(([name, orbit]) => {
    const [ours] = ladder(longarc, orbit, [undefined]);
    // The baseline gets the loosest tolerance that meets the goal, even if only by luck.
    const rungs = ladder(cowell, orbit);
    const theirs = rungs.find(({ errorS }) => errorS < GOAL_S) ?? rungs[rungs.length - 1];
    const [oursMs, theirsMs] = mediansMs(
      [() => longarc(orbit), () => cowell(orbit, theirs.tolerance)],
      21,
      4,
    );
    return { name, ours, theirs, oursMs, theirsMs };
  });
  console.log(
    `${ORBITS} orbits, warm, on one core. Errors are at the last perigee, against the program's own tightest run.`,
  );
  const table = tableOf(rows, [
    ["case", (row) => row.name],
    ["evaluations", (row) => row.ours.evaluations],
    ["error (s)", (row) => row.ours.errorS.toFixed(3)],
    ["ms", (row) => row.oursMs.toFixed(1)],
    ["Cowell: evaluations", (row) => row.theirs.evaluations],
    ["error (s)", (row) => row.theirs.errorS.toFixed(3)],
    ["ms", (row) => row.theirsMs.toFixed(0)],
    ["gain", (row) => rounded(row.theirsMs / row.oursMs, 2)],
  ]);
  console.log(`${terminalTable(table)}\n`);
  drawCost();
  await benchOotk(ootkFolder, explorer, ORBITS);
}
