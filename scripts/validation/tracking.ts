// Orbit determination from raw tracking: the real cases beside their outside results, and a simulated population.
// npx tsx scripts/validation/tracking.ts real DATA_FOLDER | simulated [CASES=120]
import "../../src/node/platform.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { largest, median, rms } from "../../src/astro/statistics.js";
import { parseUtc, ttFromMjd } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import { fit, openFile, reentry, type Fit, type FitOptions } from "../../src/index.js";
import { initialStateJ2000 } from "../../src/orbit/orbit.js";
import { statesAt } from "../../src/propagate/computed-orbit.js";
import { positionSigmaKm, stateRoots } from "../../src/propagate/partials/state-covariance.js";
import { percent, rounded } from "../../src/report/format.js";
import { KINDS, type Kind } from "./simulated-tables.js";
import { trackingTrial } from "./simulated-tracking.js";

/** The estimator was developed on lower seeds. */
const FIRST_SEED = 5000;
/** Orekit's solution, in its orbit determination tests. */
const W3B_POSITION_KM = [-40541.446, -9905.357, 206.777] as const;

const rowsOf = (result: Fit, type: string, role = "fitted") =>
  (result.tracking ?? []).filter((row) => row.type === type && row.role === role);
const medianArcsec = (rows: ReturnType<typeof rowsOf>): string =>
  rounded(median(rows.map((row) => Math.hypot(Number(row.dRaArcsec), Number(row.dDecArcsec)))));

/** The distance from Horizons, and the fit's sigma, at each whole hour that has an observation. */
function tessErrorsKm({ orbit, tracking = [] }: Fit, folder: string): [number, number][] {
  const lines = readFileSync(join(folder, "tess-positions.csv"), "utf8").trim().split("\n").slice(2);
  const rows = lines.map((line) => line.split(",").map(Number));
  const startTtS = ttFromMjd("TT", rows[0][0] - 2400000.5);
  const hours = [...new Set(tracking.map(({ time }) => Math.round((parseUtc(time) - startTtS) / 3600)))];
  const known = hours.filter((hour) => hour >= 0 && hour < rows.length);
  const timesTtS = known.map((hour) => startTtS + 3600 * hour);
  const [states, roots] = [statesAt(orbit, timesTtS), stateRoots(orbit, timesTtS)];
  return known.map((hour, k) => {
    const [state, root, [, x, y, z]] = [states[k], roots?.[k], rows[hour]];
    return state && root ? [norm(subtract(state.positionKm, [x, y, z])), positionSigmaKm(root)] : [NaN, NaN];
  });
}

async function real(folder: string): Promise<void> {
  const file = (name: string) => openFile(join(folder, name));
  const stations = ["ObsCodes.htm", "rovers.txt", "w3b-stations.csv"].map(file);
  const fitted = (name: string, options: FitOptions = {}): Fit => {
    const startMs = performance.now();
    const result = fit([file(name)], { stations, ...options });
    const seconds = rounded((performance.now() - startMs) / 1000, 2);
    console.log(`${name}, ${result.converged ? "converged" : "NOT CONVERGED"} in ${seconds} s:`);
    return result;
  };

  const july = fitted("2025-010D.psv", { from: "2026-07-01" });
  const errors = (["dRaArcsec", "dDecArcsec"] as const).map((key) =>
    rounded(rms(rowsOf(july, "radec").map((row) => Number(row[key]))), 2),
  );
  console.log(`  from July, rms ${errors.join(" and ")} arcsec`, (await reentry(july.orbit)).lunarImpact);

  const spring = fitted("2025-010D.psv", { from: "2026-04-01", fitUntil: "2026-06-01" });
  const ahead = rowsOf(spring, "radec", "predicted").filter(({ time }) => time.startsWith("2026-07"));
  const inside = ahead.filter(({ mahalanobis }) => Number(mahalanobis) < 2.5).length / ahead.length;
  console.log(`  April and May predict July to ${medianArcsec(ahead)} arcsec, ${percent(inside)} within 2.5`);

  const tess = fitted("tess.obs");
  const misses = tessErrorsKm(tess, folder);
  const distancesKm = misses.map(([km]) => km);
  console.log(
    `  median ${medianArcsec(rowsOf(tess, "radec"))} arcsec; from Horizons ${rounded(median(distancesKm))} km at the median, ` +
      `at most ${rounded(largest(distancesKm))} km and ${rounded(largest(misses.map(([km, sigma]) => km / sigma)), 2)} sigmas`,
  );

  const w3b = fit([file("w3b.tdm")], {
    stations,
    initial: file("w3b-first-guess.json"),
    solve: ["a", "e", "i", "raan", "argp", "m", "drag", "biases", "acceleration"],
  });
  const ranges = rowsOf(w3b, "range").map(({ dRangeKm }) => 1000 * Number(dRangeKm));
  const apartKm = norm(subtract(initialStateJ2000(w3b.orbit).positionKm, W3B_POSITION_KM));
  console.log(
    `w3b.tdm: ${ranges.length} ranges to ${rounded(rms(ranges))} m; ${rounded(apartKm)} km from Orekit`,
  );
}

function simulated(cases: number): void {
  const kinds = Object.keys(KINDS) as Kind[];
  const trials = Array.from({ length: cases }, (_, k) => {
    const [kind, seed, nights] = [kinds[k % kinds.length], FIRST_SEED + k, 2 + (k % 4)];
    const { result, ...trial } = trackingTrial(kind, seed, nights);
    if (!result.converged || !trial.isTrue)
      console.log(`${kind} ${seed}, ${nights} nights: ${result.converged ? "WRONG" : result.reason}`);
    return { kind, converged: result.converged, ...trial };
  });
  console.table(
    [...kinds, "all"].map((kind) => {
      const own = trials.filter((trial) => kind === "all" || trial.kind === kind);
      const found = own.filter(({ converged, isTrue }) => converged && isTrue);
      const sigmas = found.flatMap(({ sigmasOff }) => sigmasOff);
      return {
        kind,
        cases: own.length,
        found: found.length,
        wrong: own.filter(({ converged, isTrue }) => converged && !isTrue).length,
        withinTwoSigmas: percent(sigmas.filter((off) => off < 2).length / sigmas.length),
      };
    }),
  );
}

const [mode, argument] = process.argv.slice(2);
if (mode === "real" && argument) await real(join(argument, "tracking"));
else if (mode === "simulated") simulated(Number(argument ?? 120));
else throw new Error("Give `real DATA_FOLDER`, or `simulated [CASES]`.");
