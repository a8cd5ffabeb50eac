// Usage: npx tsx scripts/validation/reentries.ts DATA_FOLDER
// Scores forecasts of real re-entries under each candidate for the Monte Carlo priors, and cross-validates the choice among
// them by object. It takes some eight minutes on two cores, and redraws docs/figures/reentries.svg from the out-of-fold windows.
import "../../src/node/platform.js";

import { writeFileSync } from "node:fs";

import { DAY_S } from "../../src/astro/constants.js";
import { sum } from "../../src/astro/statistics.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { reentry } from "../../src/index.js";
import { BODY, DENSITY_ERROR } from "../../src/predict/forecast/priors.js";

import { drawChart } from "../../src/report/figures/chart.js";
import { figureFiles } from "../../src/report/files/files.js";
import { median, populationIn, type Case } from "./population-cases.js";
import { printByKind } from "./scores.js";
import { scoreInParallel } from "./two-processes.js";

const SETS = [
  ["reentries", 180],
  ["reentries", 45],
  ["decays", 180],
] as const;
/** One sigma of the logarithms of the density, and of a heated body's fall in Cd A/m. */
const CANDIDATES = [0.05, 0.09].flatMap((density) => [1.5, 2, 2.5].map((heating) => ({ density, heating })));
const [FOLDS, SAMPLES] = [5, 200];
/** A window that is still open counts as closing at so many times the real time left. */
const OPEN = 10;

/** Each time is in days from the cut-off. */
interface Scored {
  object: string;
  kind: string;
  set: string;
  real: number;
  slack: number;
  windows: { time: number; earliest: number; latest: number }[];
}

const { readJson, fitOf } = populationIn(process.argv[2]);

async function scored(item: Case, set: string): Promise<Scored> {
  const { orbit } = fitOf(item);
  const daysLeft = (time: string) => (parseUtc(time) - parseUtc(item.until)) / DAY_S;
  const real = daysLeft(item.reentry);
  const windows = [];
  for (const { density, heating } of CANDIDATES) {
    [DENSITY_ERROR.near, BODY.logHeatedDrag.down] = [density, heating];
    const found = (await reentry(orbit, { samples: SAMPLES, threads: 1 })).reentry;
    const [time, earliest, latest] = [found?.time, found?.earliest, found?.latest].map((edge) =>
      edge ? daysLeft(edge) : OPEN * real,
    );
    windows.push({ time, earliest, latest });
  }
  return { object: item.object, kind: item.kind, set, real, slack: item.plusMinusMinutes / 1440, windows };
}

function scoredCases(): Promise<Scored[]> {
  const cases = SETS.flatMap(([list, leadDays]) =>
    (readJson(`${list}.json`) as Case[]).map((item) => {
      const [from, until] = [item.from, item.until].map((date) =>
        formatUtc(parseUtc(date) + (180 - leadDays) * DAY_S + 60).slice(0, 10),
      );
      return [{ ...item, from, until }, `${list}, ${leadDays} days`] as const;
    }),
  );
  return scoreInParallel(cases, ([item, set]) => scored(item, set));
}

/** The interval score of a 95% window (Gneiting and Raftery, 2007), as a share of the time left. */
function intervalScore({ real, windows }: Scored, candidate: number): number {
  const { earliest, latest } = windows[candidate];
  return (latest - earliest + 40 * Math.max(0, earliest - real, real - latest)) / real;
}

function bestFor(rows: Scored[]): number {
  const totals = CANDIDATES.map((_, k) => sum(rows.map((row) => intervalScore(row, k))));
  return totals.indexOf(Math.min(...totals));
}

function outcomeOf(row: Scored, candidate: number) {
  const { time, earliest, latest } = row.windows[candidate];
  const holds = earliest - row.slack <= row.real && row.real <= latest + row.slack;
  return { ...row, time, earliest, latest, holds, error: time / row.real - 1 };
}
type Outcome = ReturnType<typeof outcomeOf>;

function print(title: string, outcomes: Outcome[]): void {
  console.log(title);
  for (const rows of [outcomes.map((row) => ({ ...row, kind: row.set })), outcomes])
    printByKind(rows, [
      ["median error", (own) => median(own.map((row) => Math.abs(row.error)))],
      ["window holds", (own) => own.filter((row) => row.holds).length],
      ["median width", (own) => median(own.map((row) => (row.latest - row.earliest) / row.real))],
    ]);
}

function draw(outcomes: Outcome[]): void {
  const [low, high] = [-70, 110];
  const ranked = outcomes.toSorted((a, b) => a.error - b.error).map((row, k) => ({ ...row, x: k + 1 }));
  const marks = (holds: boolean) =>
    ranked.filter((row) => row.holds === holds).map(({ x, time, real }) => ({ x, y: time - real }));
  const chart = drawChart({
    name: "reentries",
    title: `${outcomes.length} real re-entries, predicted 180 days ahead`,
    x: { label: "Object, in order of error", whole: true },
    y: { label: "Predicted − real (days)", extent: [low, high] },
    series: [
      ...ranked.map(({ x, earliest, latest, real }) => ({
        ...(x === 1 && { label: "95% window" }),
        colour: "grey" as const,
        shape: "line" as const,
        points: [earliest, latest].map((edge) => ({ x, y: Math.max(low, Math.min(high, edge - real)) })),
      })),
      { label: "holds the truth", colour: "blue", shape: "disc", points: marks(true) },
      { label: "misses it", colour: "orange", shape: "ring", points: marks(false) },
    ],
  });
  const path = new URL("../../docs/figures/reentries.svg", import.meta.url);
  writeFileSync(path, figureFiles([chart])["reentries.svg"] as string);
}

async function crossValidate(): Promise<void> {
  const rows = await scoredCases();
  const objects = [...new Set(rows.map(({ object }) => object))].sort();
  const foldOf = ({ object }: Scored) => objects.indexOf(object) % FOLDS;
  const chosen = Array.from({ length: FOLDS }, (_, k) => bestFor(rows.filter((row) => foldOf(row) !== k)));
  console.table(
    CANDIDATES.map((candidate, k) => ({
      ...candidate,

      meanScore: Number((sum(rows.map((row) => intervalScore(row, k))) / rows.length).toFixed(3)),
      holds: rows.filter((row) => outcomeOf(row, k).holds).length,
      foldsWon: chosen.filter((winner) => winner === k).length,
    })),
  );
  const outcomes = rows.map((row) => outcomeOf(row, chosen[foldOf(row)]));
  print("Out of fold", outcomes);
  draw(outcomes.filter(({ set }) => set.endsWith("180 days")));
}

await crossValidate();
