// Writes fixtures/simulated/history.tle: element sets of a made-up satellite, for the manual and the tests.
// Each set is adjusted until SGP4's perigee is the true one, plus the short-period bias of real sets and noise.
// One is spoilt, as real ones can be.
import "../src/node/platform.js";
import { writeFileSync } from "node:fs";
import { EARTH_MU_KM3_S2 } from "../src/astro/constants.js";
import { elementsFromState } from "../src/astro/elements.js";
import { frameFromJ2000 } from "../src/astro/frames.js";
import { formatUtc, parseUtc } from "../src/astro/time.js";
import { rotateState, wrapDeg, type State } from "../src/astro/vector.js";
import { openFile, perigees, readOrbit } from "../src/index.js";
import { shortPeriodErrorAt } from "../src/measure/short-periodics.js";
import { runArc } from "../src/predict/ephemeris/perigees.js";
import { displaced, perigeeStateOf, stateAtPerigee } from "../src/propagate/perigee-state.js";
import { gaussianFrom } from "./validation/simulation.js";

const EVERY_ORBITS = 10;
const SPOILT = { index: 11, lateS: 600 };
const NOISE = { timeS: 3, radiusKm: 3 };
const ANGLES = ["iDeg", "raanDeg", "argpDeg"] as const;

const withChecksum = (line: string) =>
  line + ([...line].reduce((sum, mark) => sum + (mark === "-" ? 1 : Number(mark) || 0), 0) % 10);
const angle = (deg: number) => (((deg % 360) + 360) % 360).toFixed(4).padStart(8);

function tleText(
  ttS: number,
  periodS: number,
  mean: Record<(typeof ANGLES)[number] | "e" | "meanAnomalyDeg", number>,
) {
  const year = formatUtc(ttS).slice(0, 4);
  const day = (1 + (ttS - parseUtc(`${year}-01-01`)) / 86400).toFixed(8).padStart(12, "0");
  const shape = `${angle(mean.iDeg)} ${angle(mean.raanDeg)} ${mean.e.toFixed(7).slice(2)} ${angle(mean.argpDeg)}`;
  const motion = `${angle(mean.meanAnomalyDeg)} ${(86400 / periodS).toFixed(8).padStart(11)}`;
  const first = withChecksum(`1 99999U 00000A   ${year.slice(2)}${day}  .00000000  00000-0  00000-0 0  999`);
  return `SIMULATED HEO\n${first}\n${withChecksum(`2 99999 ${shape} ${motion}    0`)}\n`;
}

function tleThrough(ttS: number, radiusKm: number, stateJ2000: State, periodS: number): string {
  const inTeme = (state: State) =>
    elementsFromState(rotateState(frameFromJ2000("TEME", ttS), state), EARTH_MU_KM3_S2);
  const wanted = inTeme(stateJ2000);
  const mean = { ...wanted, meanAnomalyDeg: 0 };
  for (let pass = 0; pass < 20; pass++) {
    const [seen] = perigees([{ name: "trial", content: tleText(ttS, periodS, mean) }]).perigees;
    const found = inTeme(seen.stateJ2000 as State);
    for (const key of ANGLES) mean[key] += wrapDeg(wanted[key] - found[key]);
    mean.e += (Number(seen.radiusKm) - radiusKm) / wanted.aKm;
    mean.meanAnomalyDeg += (360 * (parseUtc(String(seen.time)) - ttS)) / periodS;
  }
  return tleText(ttS, periodS, mean);
}

const gaussian = gaussianFrom(0);
const orbit = readOrbit(openFile("fixtures/simulated/truth.json"));
const truth = runArc(orbit, { until: "2023-07-01" }).perigees;
const sets = truth.flatMap(({ ttS, stateJ2000 }, k) => {
  if (k % EVERY_ORBITS !== 0 || !truth[k + EVERY_ORBITS]) return [];
  const lateS = NOISE.timeS * gaussian() + (k === SPOILT.index * EVERY_ORBITS ? SPOILT.lateS : 0);
  const perigee = perigeeStateOf({ ttS, stateJ2000 }, orbit.model);
  const biased = displaced(perigee, shortPeriodErrorAt(perigee));
  const radiusKm = biased.radiusKm + NOISE.radiusKm * gaussian();
  return tleThrough(
    ttS + lateS,
    radiusKm,
    stateAtPerigee(biased, orbit.model),
    (truth[k + EVERY_ORBITS].ttS - ttS) / EVERY_ORBITS,
  );
});
writeFileSync("fixtures/simulated/history.tle", sets.join(""));
