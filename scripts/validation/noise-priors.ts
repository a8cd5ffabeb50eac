// The noise levels that the filter finds across the catalogue, beside the priors in src/estimate/filter/noise-levels.ts.
// A prior is right when it stays where it is: that is a step of expectation-maximisation. No forecast is looked at.
// npx tsx scripts/validation/noise-priors.ts DATA [EVERY=7] [FIRST=3]
import { groupBy, mean, median, rms } from "../../src/astro/statistics.js";
import { priorOf } from "../../src/estimate/filter/noise-levels.js";
import { chooseAndCorrect } from "../../src/fit/choose.js";
import { deadObjects, weatherIn } from "./catalogue-histories.js";

const [folder, every = "7", first = "3"] = process.argv.slice(2);
const model = { spaceWeather: weatherIn(folder) };
const found: [string, number][] = [];
const pressuresM2Kg: number[] = [];
for (const rows of deadObjects(folder, "2021-03-01", Number(every), Number(first))) {
  const arc = rows.filter(({ time }) => String(time) < "2023-03-01");
  if (arc.length < 15) continue;
  // Drag's levels are shares of its variability at that height, so they should come out alike in every band.
  const lowestKm = Math.min(...arc.map(({ heightKm }) => Number(heightKm)));
  const band = lowestKm < 250 ? "low" : lowestKm < 400 ? "middle" : "high";
  const estimate = chooseAndCorrect(arc, { model, drift: "on" }).pass?.noiseEstimate;
  if (estimate && band !== "low") pressuresM2Kg.push(estimate.sizes.srp);
  for (const [name, level] of estimate?.levels ?? [])
    found.push([name.startsWith("drag") ? `${name}, ${band}` : name, level]);
}
for (const [name, own] of groupBy(found, ([name]) => name)) {
  const logs = own.map(([, level]) => Math.log(level));
  const prior = priorOf(name.split(",")[0]);
  const [centre, scatter] = [mean(logs), rms(logs.map((value) => value - mean(logs)))];
  console.log(
    `${name.padEnd(18)} ${logs.length} objects: ${Math.exp(centre).toPrecision(2)}, spread ${scatter.toFixed(2)}; the prior is ${prior.median}, ${prior.spread}`,
  );
}

// The catalogue parts here: intact stages and craft lie below, and debris is spread over two decades above.
const intact = pressuresM2Kg.filter((value) => value < 0.025);
console.log(
  `Cr A/m: ${intact.length} of ${pressuresM2Kg.length} objects are intact, with a median of ${median(intact).toPrecision(2)}`,
);
