// A lifetime in words and as a table, for the terminal and the page alike.
import { present } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Model } from "../orbit/model.js";
import type { Lifetime } from "../predict/lifetime/lifetime.js";
import type { ReentryOdds } from "../predict/lifetime/odds.js";
import { clockTime, fixed, percent, plural, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";
import { burnInWords } from "./tables.js";
import type { Verdict } from "./verdict.js";

/** The limits that disposal rules set. */
const RULE_YEARS = [5, 25];

const dayOf = (time: string): string => time.slice(0, 10);
const intervalOf = ({ low, high }: ReentryOdds): string =>
  `${fixed(100 * low, 1)} to ${fixed(100 * high, 1)}%`;

/** The odds at each year, beside the orbit's own elements then. It stops once every sample is down. */
export function lifetimeTable(
  { evolution, reenteredBy, samples }: Lifetime,
  { earthRadiusKm }: Model,
): Table {
  const timesTtS = evolution.map(({ time }) => parseUtc(time));
  const start = { time: evolution[0].time, years: 0, probability: 0, low: 0, high: 0 };
  const rows = [start, ...reenteredBy]
    .filter((_, k, all) => k === 0 || all[k - 1].probability < 1)
    .map((odds) => {
      const ttS = parseUtc(odds.time);
      const next = timesTtS.findIndex((other) => other >= ttS);
      const isLastNearer = next > 0 && ttS - timesTtS[next - 1] < timesTtS[next] - ttS;
      return { odds, own: next < 0 ? null : evolution[isLastNearer ? next - 1 : next] };
    });
  return tableOf(rows, [
    ["year", ({ odds }) => rounded(odds.years)],
    ["date", ({ odds }) => dayOf(odds.time)],
    ["perigee (km)", ({ own }) => fixed(own && own.perigeeRadiusKm - earthRadiusKm, 0)],
    ["mean apogee (km)", ({ own }) => fixed(own && own.aKm * (1 + own.e) - earthRadiusKm, 0)],
    ["i (deg)", ({ own }) => fixed(own?.iDeg, 2)],
    ["down by then", ({ odds }) => percent(odds.probability)],
    ["95% interval", ({ odds }) => (samples > 0 && odds.years > 0 ? intervalOf(odds) : "-")],
  ]);
}

export function lifetimeVerdict(result: Lifetime, { earthRadiusKm, burns = [] }: Model): Verdict {
  const { evolution, reentry, reenteredBy, samples } = result;
  const last = reenteredBy[reenteredBy.length - 1];
  const lowest = evolution.reduce((a, b) => (b.perigeeRadiusKm < a.perigeeRadiusKm ? b : a));
  const endTime = evolution[evolution.length - 1].time;
  const window =
    reentry && samples > 0
      ? `The 95% window ${reentry.latest ? `is ${dayOf(reentry.earliest)} to ${dayOf(reentry.latest)}` : `opens on ${dayOf(reentry.earliest)}, and runs past ${dayOf(last.time)}`}.`
      : null;
  const chances = reenteredBy
    .filter((odds) => samples > 0 && (RULE_YEARS.includes(odds.years) || odds === last))
    .map(
      (odds) =>
        `Re-entry within ${plural(Number(odds.years.toPrecision(3)), "year")}: ${percent(odds.probability)} (95% interval ${intervalOf(odds)}).`,
    );
  return {
    isGood: reentry !== null || endTime === last.time,
    headline: reentry
      ? `The orbit comes down about ${dayOf(reentry.time)}.`
      : `The orbit is still up on ${dayOf(endTime)}. Its perigee is lowest, at ${fixed(lowest.perigeeRadiusKm - earthRadiusKm, 0)} km, about ${dayOf(lowest.time)}.`,
    findings: present([
      result.burn === null ? "No burn is needed: it comes down in time as it is." : null,
      result.burn &&
        `That is with the cheapest burn found: ${Math.abs(result.burn.deltaVMS)} m/s ${result.burn.deltaVMS < 0 ? "against" : "along"} the velocity at ${clockTime(result.burn.time)} UTC, which is --burn ${result.burn.time},${result.burn.deltaVMS}.`,
      burns.length > 0 ? `That is with ${burns.map(burnInWords).join(", and ")}.` : null,
      window,
      ...chances,
      samples === 0
        ? "No samples were run, so this is of the nominal orbit alone."
        : `From ${plural(samples, "sample")}${result.dragM2Kg > 0 ? `, with Cd A/m of ${rounded(result.dragM2Kg)} m2/kg uncertain by a factor of ${rounded(result.dragFactor)}` : ""}.`,
    ]),
    cautions: result.warnings,
  };
}
