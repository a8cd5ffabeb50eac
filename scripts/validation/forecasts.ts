// Usage: npx tsx scripts/validation/forecasts.ts DATA_FOLDER monthly|monthly-wide|daily|weekly|daily-wide|weekly-wide|active|short [CUT_OFF] [KIND...]
// Scores blind forecasts of real objects' perigee times against SGP4 from the last TLE, failures included.
import "../../src/node/platform.js";

import { DAY_S, EARTH_MU_KM3_S2 } from "../../src/astro/constants.js";
import { axisOfPeriodKm } from "../../src/astro/elements.js";
import { unlessRefused } from "../../src/astro/errors.js";

import { parseUtc } from "../../src/astro/time.js";

import { fit, perigees, residuals } from "../../src/index.js";
import type { ElementSet } from "../../src/ingest/formats/sgp4.js";
import { parseFirstLine, parseSecondLine } from "../../src/ingest/formats/tle-fields.js";
import { historiesIn } from "./catalogue-histories.js";
import { median, populationIn, share } from "./population-cases.js";
import { FAILED_S, overSgp4, printByKind, sgp4ErrorS } from "./scores.js";
import { scoreInParallel } from "./two-processes.js";

const QUARTERS = [2003, 2005, 2007, 2009, 2011, 2018, 2019, 2020, 2021].flatMap((year) =>
  ["01", "04", "07", "10"].map((month) => `${year}-${month}-01`),
);
/** Every month from 2003 on, which tells dense from thinned far better than those few quarters. */
const MONTHS = Array.from({ length: 12 * 19 }, (_, k) =>
  new Date(Date.UTC(2003, k)).toISOString().slice(0, 10),
);
/** Objects share the Sun's future and the atmosphere's errors, so only many cut-offs can test the sigmas under drag. */
const HALF_YEARS = Array.from({ length: 15 }, (_, k) =>
  new Date(Date.UTC(2018, 2 + 6 * k)).toISOString().slice(0, 10),
);
const SUMMER = ["06-01", "06-15", "07-01", "07-15", "08-01"].map((day) => `2026-${day}`);
/** The file, the cut-offs, the days fitted and predicted, the fewest sets, and the least days between fitted sets. */
const SUITES: Record<string, readonly [string, string[], number, number, number, number]> = {
  monthly: ["dead-2015-2025", ["2025-03-01"], 730, 185, 15, 0],
  "monthly-wide": ["dead-2015-2025", HALF_YEARS, 730, 185, 15, 0],
  daily: ["daily", QUARTERS, 365, 120, 8, 0],
  weekly: ["daily", QUARTERS, 365, 120, 8, 7],
  "daily-wide": ["daily", MONTHS, 365, 120, 8, 0],
  "weekly-wide": ["daily", MONTHS, 365, 120, 8, 7],
  active: ["active-2026", SUMMER, 75, 21, 3, 0],
  short: ["short-2026", ["2026-05-15"], 30, 110, 3, 0],
};

type Issued = ElementSet & { text: string };

const [data, suite, ...choices] = process.argv.slice(2);
const cutOff = choices.find((choice) => /^\d/.test(choice));
const kinds = choices.filter((choice) => choice !== cutOff);
const { weatherBefore } = populationIn(data);
if (!(suite in SUITES)) throw new Error(`Name a suite: ${Object.keys(SUITES).join(", ")}.`);
const [file, usualCutOffs, fittedDays, aheadDays, fewest, gapDays] = SUITES[suite];
const cutOffs = cutOff ? [cutOff] : usualCutOffs;

function issued(text: string): Issued {
  const [one, two] = text.split("\n");
  const first = parseFirstLine(one);
  return { ...first, ...parseSecondLine(two, first), line: 1, text };
}

/** Going through the list, each set that is at least so far from the last one kept. */
function thinned(sets: Issued[], days: number): Issued[] {
  let lastTtS = NaN;
  return sets.filter(
    ({ epochTtS }) => !(Math.abs(epochTtS - lastTtS) < days * DAY_S) && (lastTtS = epochTtS),
  );
}

function kindOf(sets: Issued[]): string {
  const typical = (valueOf: (set: Issued) => number): number => median(sets.map(valueOf));
  const [iDeg, revolutionsPerDay] = [typical((set) => set.iDeg), typical((set) => set.revolutionsPerDay)];
  const heightKm =
    axisOfPeriodKm(DAY_S / revolutionsPerDay, EARTH_MU_KM3_S2) * (1 - typical((set) => set.e)) - 6378;
  if (revolutionsPerDay < 1.2) return "far";
  if (iDeg > 55 && iDeg < 75) return "molniya";
  return heightKm < 250 ? "low" : heightKm < 600 ? "middle" : "high";
}

const histories = historiesIn(data, file).map((own) =>
  own.flatMap((text) => unlessRefused(() => issued(text)) ?? []),
);
const cases = cutOffs.flatMap((until) =>
  histories.flatMap((sets) => {
    const daysOf = ({ epochTtS }: Issued): number => (epochTtS - parseUtc(until)) / DAY_S;
    const before = sets.filter((set) => daysOf(set) >= -fittedDays && daysOf(set) < 0);
    const fitted = thinned(before.toReversed(), gapDays).reverse();
    const later = thinned(
      sets.filter((set) => daysOf(set) >= 0 && daysOf(set) < aheadDays),
      0.1,
    );
    const isCase = fitted.length >= fewest && later.length >= 4 && fitted[fitted.length - 1].e >= 0.5;
    return isCase && (kinds.length === 0 || kinds.includes(kindOf(fitted))) ? [{ until, fitted, later }] : [];
  }),
);

const perigeesOf = (sets: Issued[]) =>
  perigees([{ name: "sets.tle", content: sets.map(({ text }) => text).join("") }]).perigees;

const scored = await scoreInParallel(cases, ({ until, fitted, later }) => {
  const result = unlessRefused(() =>
    fit(perigeesOf(fitted), { model: { spaceWeather: weatherBefore(until) } }),
  );
  const truths = unlessRefused(() => perigeesOf(later)) ?? [];
  const rows = (result && unlessRefused(() => residuals(truths, result.orbit).residuals)) ?? [];
  const errors = truths.map(({ time }) => {
    const { dtS, sigmaS = 0 } = rows.find((row) => row.time === time) ?? {};
    const errorS = Math.abs(dtS ?? FAILED_S);
    return {
      errorS,
      sigmas: errorS / sigmaS,
      sgp4S: sgp4ErrorS(fitted[fitted.length - 1], parseUtc(String(time))),
    };
  });
  return {
    kind: kindOf(fitted),
    converged: result?.converged ?? false,
    errorS: median(errors.map((own) => own.errorS)),
    sgp4S: median(errors.map((own) => own.sgp4S)),
    sigmas: errors.map((own) => own.sigmas),
  };
});

printByKind(
  scored.filter(({ sigmas }) => sigmas.length > 0),
  [
    ["converged", (own) => own.filter((row) => row.converged).length],
    ["over SGP4", overSgp4],
    ["within 2 sigmas", (own) => share(own.flatMap((row) => row.sigmas.map((count) => count <= 2)))],
    ["median sigmas", (own) => median(own.flatMap((row) => row.sigmas))],
  ],
);
