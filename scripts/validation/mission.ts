// Launch maps against full propagations, and a disposal burn against INTEGRAL's real one.
// npm run build && npx tsx scripts/validation/mission.ts launch | disposal DATA_FOLDER
import "../../src/node/platform.js";
import { DAY_S, YEAR_S } from "../../src/astro/constants.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { launch, lifetime, openFile, propagate, readOrbit } from "../../dist/index.js";
import { injectedAt } from "../../src/predict/launch/launch.js";
import { percent } from "../../src/report/format.js";
import { fitIntegral } from "./cases.js";

const YEARS = 25;
/** A prime, so that the cells that are checked fall at every hour. */
const CHECK_EVERY = 29;
/** Up to the burns of early 2015, across them, and the last year of the file. */
const REVOLUTIONS = { before: [1370, 1490], across: [1370, 1628], after: [1710, 1849] } as const;

async function launchMap(): Promise<void> {
  const orbit = readOrbit(openFile("fixtures/explorer28/orbit.json"));
  const startMs = performance.now();
  const { cells } = await launch(orbit, { from: "1965-01-01", to: "1965-12-31", years: YEARS });
  const [seconds, peakMb] = [(performance.now() - startMs) / 1000, process.resourceUsage().maxRSS / 1024];
  console.log(`${cells.length} cells in ${seconds.toFixed(0)} s and ${peakMb.toFixed(0)} MB`);

  const agreements = cells
    .filter((_, k) => k % CHECK_EVERY === 0)
    .map(({ injection, lifetimeDays, end }) => {
      const ttS = parseUtc(injection);
      try {
        const { impact } = propagate(injectedAt(orbit, ttS), { until: formatUtc(ttS + YEARS * YEAR_S) });
        if (!impact || lifetimeDays === null) return !impact && lifetimeDays === null;
        return Math.abs((parseUtc(impact.time) - ttS) / DAY_S - lifetimeDays) < 30;
      } catch {
        // It hit the Moon or escaped.
        return end !== undefined;
      }
    });
  const share = agreements.filter(Boolean).length / agreements.length;
  console.log(`${percent(share)} of ${agreements.length} agree within 30 days with a full propagation`);
}

async function disposal(data: string): Promise<void> {
  const [before, across, after] = Object.values(REVOLUTIONS).map(([a, b]) => fitIntegral(data, a, b));
  console.log("ESA's burns, as fitted:");
  console.table(across.diagnosis.manoeuvres.filter(({ periodChangeS }) => Math.abs(periodChangeS) > 1000));
  console.log("From a later fit:", (await lifetime(after.orbit)).reentry);
  console.log("With no burn:", (await lifetime(before.orbit)).reentry);
  for (const downWithinYears of [14.5, 25]) {
    const { burn, reentry } = await lifetime(before.orbit, { downWithinYears });
    console.log(`Down within ${downWithinYears} years:`, burn, reentry);
  }
}

const [mode, data] = process.argv.slice(2);
if (mode === "launch") await launchMap();
else if (mode === "disposal" && data) await disposal(data);
else throw new Error("Give `launch`, or `disposal DATA_FOLDER`.");
