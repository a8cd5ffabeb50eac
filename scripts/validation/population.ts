// Usage: npx tsx scripts/validation/population.ts DATA_FOLDER [forecasts|live|reentries|decays ...] [--no-weather]
// Scores blind predictions of real objects, failures included. The re-entries redraw docs/figures/reentries.svg.
import "../../src/node/platform.js";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { DAY_S } from "../../src/astro/constants.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { figureFiles } from "../../src/report/files/files.js";
import { fit, openFile, perigees, readSpaceWeather, reentry, residuals } from "../../src/index.js";
import { drawChart } from "../../src/report/figures/chart.js";
import { overSgp4, printByKind, scoredS } from "./scores.js";

interface Case {
  object: string;
  kind: string;
  from: string;
  until: string;
  to: string;
  reentry: string;
  plusMinusMinutes: number;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { "no-weather": { type: "boolean" } },
});
const [data, ...asked] = positionals;
if (!data)
  throw new Error("Give the folder that holds population/ and space-weather/. See docs/validation.md.");
const readJson = (name: string) => JSON.parse(readFileSync(join(data, "population", name), "utf8"));
const [heading, ...days] = readFileSync(join(data, "space-weather", "SW-All.csv"), "utf8").split(/\r?\n/);
const share = (outcomes: boolean[]) => outcomes.filter(Boolean).length / outcomes.length;

/** The upper of two middle values. With some six perigees to a case, their mean would flatter longarc against SGP4. */
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

const observed = (object: string, from: string, to: string) =>
  perigees([openFile(join(data, "population", "tle", `${object}.3le`))], { from, to }).perigees;

/** It sees nothing from after the cut-off. */
function fitOf({ object, from, until }: Case) {
  const content = [heading, ...days.filter((day) => day && day < until)].join("\n");
  const model = flags["no-weather"] ? {} : { spaceWeather: readSpaceWeather({ name: "weather", content }) };
  return fit(observed(object, from, until), { model });
}

function scoreForecasts(list: string): void {
  const known = readJson("reference.json");
  const rows = (readJson(`${list}.json`) as Case[]).map((item) => {
    const { converged, orbit, diagnosis } = fitOf(item);
    const later = residuals(observed(item.object, item.until, item.to), orbit);
    const sigmas = later.residuals.flatMap(({ dtS, sigmaS }) =>
      dtS === null ? [] : Math.abs(dtS) / (sigmaS ?? 0),
    );
    const [errorS, sgp4S] = [
      median(later.residuals.flatMap(({ dtS }) => (dtS === null ? [] : Math.abs(dtS)))),
      known[`${item.object} ${item.until}`].sgp4S,
    ].map(scoredS);
    return { ...item, converged, sigmas, errorS, sgp4S, isSteered: diagnosis.manoeuvres.length > 0 };
  });
  console.log(list);
  printByKind(rows, [
    ["converged", (own) => own.filter((row) => row.converged).length],
    ["with a manoeuvre", (own) => own.filter((row) => row.isSteered).length],
    ["error (s)", (own) => median(own.map((row) => row.errorS))],
    ["SGP4 (s)", (own) => median(own.map((row) => row.sgp4S))],
    ["over SGP4", overSgp4],
    ["beats SGP4", (own) => own.filter((row) => row.errorS <= row.sgp4S).length],
    ["within 2 sigma", (own) => share(own.flatMap((row) => row.sigmas.map((count) => count <= 2)))],
    ["median sigmas", (own) => median(own.flatMap((row) => row.sigmas))],
  ]);
}

async function scoreReentries(): Promise<void> {
  const rows = [];
  for (const item of readJson("reentries.json") as Case[]) {
    const { converged, orbit } = fitOf(item);
    const found = (await reentry(orbit, { samples: 200, threads: 1 })).reentry;
    const daysLeft = (time?: string | null) =>
      time ? (parseUtc(time) - parseUtc(item.until)) / DAY_S : Infinity;
    const [real, predicted, earliest, latest] = [
      item.reentry,
      found?.time,
      found?.earliest,
      found?.latest,
    ].map(daysLeft);
    const slack = item.plusMinusMinutes / 1440;
    const holds = earliest - slack <= real && real <= latest + slack;
    rows.push({ ...item, converged, real, predicted, earliest, latest, holds, error: predicted / real - 1 });
  }
  console.log("reentries");
  printByKind(rows, [
    ["converged", (own) => own.filter((row) => row.converged).length],
    ["median error", (own) => median(own.map((row) => Math.abs(row.error)))],
    ["within 20%", (own) => own.filter((row) => Math.abs(row.error) <= 0.2).length],
    ["early", (own) => own.filter((row) => row.error < 0).length],
    ["window holds", (own) => own.filter((row) => row.holds).length],
    ["median width", (own) => median(own.map((row) => (row.latest - row.earliest) / row.real))],
  ]);
  const ranked = rows.toSorted((a, b) => a.error - b.error).map((row, k) => ({ ...row, x: k + 1 }));
  const marks = (holds: boolean) =>
    ranked.filter((row) => row.holds === holds).map(({ x, predicted, real }) => ({ x, y: predicted - real }));
  const chart = drawChart({
    name: "reentries",
    title: `${rows.length} real re-entries, predicted 180 days ahead`,
    x: { label: "Object, in order of error", whole: true },
    y: { label: "Predicted − real (days)", extent: [-70, 110] },
    series: [
      ...ranked.map(({ x, earliest, latest, real }) => ({
        ...(x === 1 && { label: "95% window" }),
        colour: "grey" as const,
        shape: "line" as const,
        points: [earliest, latest].map((edge) => ({ x, y: Math.max(-70, Math.min(110, edge - real)) })),
      })),
      { label: "holds the truth", colour: "blue", shape: "disc", points: marks(true) },
      { label: "misses it", colour: "orange", shape: "ring", points: marks(false) },
    ],
  });
  if (!flags["no-weather"])
    writeFileSync(
      new URL("../../docs/figures/reentries.svg", import.meta.url),
      figureFiles([chart])["reentries.svg"] as string,
    );
}

/** Eighteen months of each object that came down, ending so many days before it did. */
const DAYS_LEFT = [270, 180, 120, 60, 20, -1];

function scoreDecays(): void {
  const rows = (readJson("reentries.json") as Case[]).flatMap((item) =>
    DAYS_LEFT.map((days) => {
      const [from, until] = [days + 540, days].map((back) =>
        formatUtc(parseUtc(item.reentry) - back * DAY_S).slice(0, 10),
      );
      const { converged, diagnosis } = fitOf({ ...item, from, until });
      return { ...item, converged, isSteered: diagnosis.manoeuvres.length > 0 };
    }),
  );
  console.log("decays");
  printByKind(rows, [
    ["converged", (own) => own.filter((row) => row.converged).length],
    ["with a manoeuvre", (own) => own.filter((row) => row.isSteered).length],
  ]);
}

for (const list of asked.length > 0 ? asked : ["forecasts", "live", "reentries", "decays"])
  await (list === "reentries" ? scoreReentries() : list === "decays" ? scoreDecays() : scoreForecasts(list));
