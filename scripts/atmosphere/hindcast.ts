// Forecasts the flux from cut-offs between 1959 and 2016, and compares with what followed up to the end of 2018.
// npx tsx scripts/atmosphere/hindcast.ts SW-All.csv
import { fitLine, mean, rms } from "../../src/astro/statistics.js";
import { readSpaceWeather } from "../../src/ingest/space-weather.js";
import { openFile } from "../../src/node/files.js";
import { dateOfDay, dayOfDate, encodeSeries } from "../../src/orbit/space-weather.js";
import {
  anomalySigma,
  KNOWN_CYCLE,
  MEMORY_DAYS,
  UNKNOWN_CYCLE,
} from "../../src/propagate/atmosphere/flux-forecast.js";
import {
  CYCLES,
  FLOOR_SFU,
  MEAN_CYCLE,
  meanActivitySfu,
} from "../../src/propagate/atmosphere/solar-cycle.js";
import { WeatherRecord } from "../../src/propagate/atmosphere/weather-record.js";

const LEADS_DAYS = [30, 90, 180, 365, 730];
const END_MJD = dayOfDate("2018-12-31");

const truth = new WeatherRecord(readSpaceWeather(openFile(process.argv[2])));
const range = (first: number, last: number, step = 1) =>
  Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);
const cuts = range(truth.startMjd + 730, END_MJD - 770, 23);

function cutAt(lastMjd: number) {
  const days = range(lastMjd - MEMORY_DAYS - 10, lastMjd);
  return {
    start: dateOfDay(days[0]),
    observedUntil: dateOfDay(lastMjd),
    f107: encodeSeries(days.map((day) => truth.givenFluxSfu(day))),
    ap: encodeSeries(days.map((day) => truth.givenAp(day))),
  };
}

const centred = (value: (day: number) => number, dayMjd: number) =>
  mean(range(dayMjd - 40, dayMjd + 40).map(value));
const meanFluxSfu = (record: WeatherRecord, dayMjd: number) =>
  FLOOR_SFU + centred((day) => record.activitySfu(day), dayMjd);
const meanHeating = (record: WeatherRecord, dayMjd: number) => centred((day) => record.heating(day), dayMjd);
const rounded = (value: number) => Number(value.toFixed(3));

for (const [title, cycles, slow] of [
  [
    "Sizes withheld, as for cycle 25 and later",
    CYCLES.map((cycle) => ({ ...cycle, size: MEAN_CYCLE.size })),
    UNKNOWN_CYCLE,
  ],
  ["Sizes known, as up to cycle 24", CYCLES, KNOWN_CYCLE],
] as const) {
  const records = cuts.map((cut) => new WeatherRecord(cutAt(cut), cycles, () => slow));
  const noFile = new WeatherRecord(undefined, cycles);
  const errorsAt = (lead: number, forecastSfu: (k: number, dayMjd: number) => number) =>
    cuts.map((cut, k) => Math.log(meanFluxSfu(truth, cut + lead) / forecastSfu(k, cut + lead)));
  const forecast = (k: number, dayMjd: number) => meanFluxSfu(records[k], dayMjd);
  const row = (
    label: number | string,
    lead: number,
    sigma: number,
    recordAt: (k: number) => WeatherRecord,
  ) => {
    const errors = errorsAt(lead, (k, day) => meanFluxSfu(recordAt(k), day));
    const z = errors.map(
      (error, k) => error / (sigma * (1 - FLOOR_SFU / meanFluxSfu(recordAt(k), cuts[k] + lead))),
    );
    return {
      "lead, days": label,
      "rms of ln flux": rounded(rms(errors)),
      mean: rounded(mean(errors)),
      frozen: lead > 0 ? rounded(rms(errorsAt(lead, (k) => meanFluxSfu(truth, cuts[k] - 40)))) : null,
      "rms z": rounded(rms(z)),
      "within 2 sigma": rounded(mean(z.map((value) => Number(Math.abs(value) <= 2)))),
      "rms of heating": rounded(
        rms(cuts.map((cut, k) => meanHeating(truth, cut + lead) - meanHeating(recordAt(k), cut + lead))),
      ),
    };
  };
  console.log(`${title}: ${cuts.length} cut-offs`);
  console.table([
    ...LEADS_DAYS.map((lead) => row(lead, lead, anomalySigma(lead, slow), (k) => records[k])),
    row("no file", 0, anomalySigma(Infinity, slow), () => noFile),
  ]);
  const correlation = (a: number[], b: number[]) =>
    rounded(mean(a.map((value, k) => value * b[k])) / (rms(a) * rms(b)));
  const early = errorsAt(90, forecast);
  const lags = [45, 90, 180, 365];
  console.log(
    "Correlation of the error at 90 days with that",
    lags,
    "days later:",
    lags.map((lag) => correlation(early, errorsAt(90 + lag, forecast))),
  );
}

const days = range(truth.startMjd, END_MJD);
console.log(
  "Heating against the mean cycle's activity:",
  fitLine(
    days.map((day) => meanActivitySfu(CYCLES, day)),
    days.map((day) => truth.heating(day)),
  ),
);
