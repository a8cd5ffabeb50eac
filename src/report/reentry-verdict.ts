import { present } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Reentry, ReentryPrediction } from "../predict/reentry.js";
import { clockTime, coordinates, duration, percent, plural } from "./format.js";
import { tableOf, type Table } from "./table.js";
import type { Verdict } from "./verdict.js";

export function reentryVerdict({
  reentry,
  altitudeKm,
  until,
  samples,
  dragFactor,
  warnings,
}: ReentryPrediction): Verdict {
  if (!reentry) {
    const [headline, ...cautions] = warnings;
    return {
      isGood: true,
      headline,
      findings: samples > 0 ? [`This rests on ${plural(samples, "sample")}.`] : [],
      cautions,
    };
  }
  const { earliest, latest, candidates } = reentry;
  const end = latest
    ? `${clockTime(latest)}, ${duration(parseUtc(latest) - parseUtc(earliest))} wide`
    : `some time after ${until.slice(0, 10)}`;
  const likeliest = candidates.reduce((a, b) => (b.probability > a.probability ? b : a), candidates[0]);
  return {
    isGood: true,
    headline: `Re-entry through ${altitudeKm} km on ${clockTime(reentry.time)} UTC, near ${coordinates(reentry)}, on revolution ${reentry.orbit}.`,
    findings:
      samples === 0
        ? ["Nothing in the orbit is marked as uncertain, so there is no window."]
        : present([
            `The 95% window, from ${plural(samples, "sample")}, runs from ${clockTime(earliest)} to ${end}.`,
            likeliest &&
              `The likeliest revolution is ${likeliest.orbit}, at ${percent(likeliest.probability)}.`,
            dragFactor === null
              ? null
              : `Drag is taken as uncertain by a factor of ${dragFactor} at one sigma, for the satellite and the air together.`,
          ]),
    cautions: warnings,
  };
}

const MOST_CANDIDATES = 20;

export function candidateTable({ candidates }: Reentry): Table {
  const likeliest = new Set(
    candidates.toSorted((a, b) => b.probability - a.probability).slice(0, MOST_CANDIDATES),
  );
  return tableOf(
    candidates.filter((row) => likeliest.has(row)),
    [
      ["revolution", (row) => row.orbit],
      ["median time (UTC)", (row) => clockTime(row.time)],
      ["probability", (row) => percent(row.probability)],
    ],
  );
}
