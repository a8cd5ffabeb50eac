// Real satellites, from third-party files.
import { InputError } from "../../src/index.js";
import { clockTime, duration, rounded } from "../../src/report/format.js";
import { tableOf, terminalTable } from "../../src/report/table.js";
import { fitHistory, fitIntegral, predict, predictEnd, PREDICTIONS, REENTRIES } from "./cases.js";
import { judge } from "./judge.js";

const REVOLUTIONS_OF_2014_AND_2015 = [1370, 1628] as const;

function printPredictions(data: string): void {
  console.log("Median absolute time residual of the predicted perigees");
  const predictions = tableOf(
    PREDICTIONS.map((item) => ({ ...item, ...predict(data, item) })),
    [
      ["file", (row) => `tle/${row.name}.3le`],
      ["fitted", (row) => `${row.from} to ${row.fitUntil}`],
      ["predicted to", (row) => row.to],
      ["target (s)", (row) => row.targetS],
      ["longarc (s)", (row) => rounded(row.longarcS)],
      ["SGP4 (s)", (row) => Math.round(row.sgp4S)],
      ["", (row) => judge(row.converged && row.longarcS <= row.targetS)],
    ],
  );
  console.log(`${terminalTable(predictions)}\n`);
}

function printWindows(data: string): void {
  // A window starts on each 1 January, and counts if the history has anything in it.
  const windows = PREDICTIONS.flatMap(({ name }) =>
    Array.from({ length: 10 }, (_, k) => 2016 + k).flatMap((year) => {
      try {
        const { converged, reason } = fitHistory(data, name, {
          from: `${year}-01-01`,
          to: `${year + 2}-01-01`,
        });
        return [{ name, year, converged, reason }];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return error.message.startsWith("no perigee lies")
          ? []
          : [{ name, year, converged: false, reason: error.message }];
      }
    }),
  );
  console.log(
    `Two-year windows from 2016 on: ${windows.filter(({ converged }) => converged).length} of ${windows.length} converge`,
  );
  for (const { name, year, reason } of windows.filter(({ converged }) => !converged))
    console.log(`  ${name} from ${year}: ${reason}`);
}

function printFaultyArcs(data: string): void {
  const prognoz = fitHistory(data, "prognoz-6", { from: "2016-01-01", to: "2018-01-01" });
  const badLines = prognoz.residuals.filter(({ role }) => role === "rejected").map(({ line }) => line);
  const medianS = Number(prognoz.statistics.fitted.timeMedianS);
  console.log(
    `Prognoz 6, 2016 and 2017: median ${rounded(medianS)} s (target 10), lines ${badLines.join(", ")} rejected: ${judge(medianS < 10 && badLines.length > 0)}`,
  );

  const quiet = fitIntegral(data, 500, 525);
  const rmsS = Number(quiet.statistics.fitted.timeRmsS);
  console.log(
    `INTEGRAL, revolutions 500 to 525: time rms ${rounded(rmsS)} s (target 30), ${quiet.statistics.rejected.count} rejected: ${judge(quiet.converged && rmsS < 30)}`,
  );
  const manoeuvring = fitIntegral(data, ...REVOLUTIONS_OF_2014_AND_2015);
  const { fitted, rejected } = manoeuvring.statistics;
  const burns = manoeuvring.diagnosis.manoeuvres.map(
    ({ time, periodChangeS }) => `${time.slice(0, 10)} (${rounded(periodChangeS)} s)`,
  );
  const isGood = manoeuvring.converged && Number(fitted.timeRmsS) < 5 && rejected.count < fitted.count / 20;
  console.log(
    `INTEGRAL, 2014 and 2015: time rms ${rounded(Number(fitted.timeRmsS))} s (target 5), innovations of ${rounded(Number(manoeuvring.innovationRmsS))} s, ` +
      `${rejected.count} rejected, manoeuvres on ${burns.join(", ")}: ${judge(isGood && burns.length > 0)}\n`,
  );
}

async function printReentries(data: string): Promise<void> {
  for (const item of REENTRIES) {
    const end = await predictEnd(data, item, 500);
    const isClose = item.name === "prognoz-6" ? Math.abs(end.errorS) < 15 * 60 : end.widthS <= 4 * 86400;
    console.log(
      `${item.name} came down on ${clockTime(item.real)}. Predicted ${clockTime(end.time)} (${duration(end.errorS)}), ` +
        `window ${clockTime(end.earliest)} to ${clockTime(String(end.latest))} (${duration(end.widthS)}): ${judge(isClose && end.holdsTruth)}`,
    );
  }
}

export async function validateReal(data: string): Promise<void> {
  printPredictions(data);
  printWindows(data);
  printFaultyArcs(data);
  await printReentries(data);
}
