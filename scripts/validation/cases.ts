// The real cases, shared by scripts/validate and the tests. All use default settings.
import { join } from "node:path";
import { elementSets } from "../../src/ingest/catalogue.js";
import { DAY_S } from "../../src/astro/constants.js";
import { median } from "../../src/astro/statistics.js";
import { parseUtc } from "../../src/astro/time.js";
import { fit, openFile, perigees, readOrbit, reentry } from "../../src/index.js";
import { sgp4Path, sgp4PerigeeS } from "../../src/ingest/formats/sgp4.js";

export const PREDICTIONS = [
  { name: "ogo-1", from: "2018-01-01", fitUntil: "2020-01-01", to: "2020-08-01", targetS: 10 },
  { name: "astron", from: "2016-01-01", fitUntil: "2018-01-01", to: "2019-01-01", targetS: 40 },
  { name: "vela4-transtage", from: "2019-01-01", fitUntil: "2021-01-01", to: "2022-01-01", targetS: 15 },
  { name: "chandra", from: "2019-01-01", fitUntil: "2021-01-01", to: "2022-01-01", targetS: 250 },
];

export const REENTRIES = [
  { name: "prognoz-6", from: "2017-01-01", to: "2018-07-01", real: "2019-01-16T11:44:00Z" },
  { name: "ogo-1", from: "2018-01-01", to: "2020-01-01", real: "2020-08-29T20:43:00Z" },
];

const history = (data: string, name: string) => openFile(join(data, "tle", `${name}.3le`));

export function fitHistory(
  data: string,
  name: string,
  { from, to, ...options }: { from: string; to: string; fitUntil?: string },
) {
  return fit(perigees([history(data, name)], { from, to }).perigees, options);
}

/** The median size of the time residuals of the predicted perigees: longarc's, and SGP4's from the last fitted TLE. */
export function predict(data: string, { name, from, fitUntil, to }: (typeof PREDICTIONS)[number]) {
  const result = fitHistory(data, name, { from, fitUntil, to });
  const lastLine = result.residuals.findLast((row) => row.role === "fitted")?.line;
  const sets = [...elementSets(history(data, name), { onBadRecord: () => {} })];
  const [set] = sets.filter(({ line }) => line === lastLine);
  const path = sgp4Path(set);
  const reachS = DAY_S / set.revolutionsPerDay / 4;
  const missesS = result.residuals
    .filter((row) => row.role === "predicted")
    .map((row) => parseUtc(String(row.time)) - set.epochTtS)
    .map((observedS) => Math.abs(observedS - sgp4PerigeeS(path, observedS, reachS)));
  return {
    converged: result.converged,
    longarcS: Number(result.statistics.predicted.timeMedianS),
    sgp4S: median(missesS),
  };
}

export function fitIntegral(data: string, first: number, last: number) {
  const all = perigees([openFile(join(data, "integral", "orbit.dat"))], {
    columns: ["orbit", "time", "height"],
  }).perigees;
  const rows = all.filter(({ orbit }) => orbit >= first && orbit <= last);
  return fit(rows, {
    method: "full",
    initial: readOrbit(history(data, "integral"), { near: String(rows[0].time) }),
  });
}

export async function predictEnd(
  data: string,
  { name, from, to, real }: (typeof REENTRIES)[number],
  samples: number,
) {
  const { orbit } = fitHistory(data, name, { from, to });
  const { reentry: found } = await reentry(orbit, { samples, threads: 1 });
  if (!found?.latest) throw new Error(`${name} has no closed re-entry window.`);
  const [time, earliest, latest, actual] = [found.time, found.earliest, found.latest, real].map(parseUtc);
  return {
    ...found,
    errorS: time - actual,
    widthS: latest - earliest,
    holdsTruth: earliest <= actual && actual <= latest,
  };
}
