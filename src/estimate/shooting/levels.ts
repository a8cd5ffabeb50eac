// The noise levels of a fit to tracking, and a log-normal prior on each. They are wide, and the data soon overrule them.
import { isTracking } from "../../measure/from-tracking.js";
import type { Measurement, Row } from "../../measure/measurement.js";
import { USUAL_ERRORS, type ErrorLevels } from "../../measure/station-errors.js";
import type { WhiteNoise } from "../../orbit/history.js";
import type { Model } from "../../orbit/model.js";
import type { Levels } from "../filter/level-priors.js";

const PRIORS: Record<string, { median: number; spread: number }> = {
  shared: { median: USUAL_ERRORS.sharedFactor, spread: 0.7 },
  clock: { median: USUAL_ERRORS.clockSigmaS, spread: 1.2 },
  /** In m/s after a day. Solar pressure alone gives 0.01. */
  atPerigee: { median: 0.001, spread: 2.5 },
  atApogee: { median: 0.003, spread: 2.5 },
  /** A share of Cd A/m. */
  dragDaily: { median: 0.14, spread: 0.5 },
  /** In usual sigmas. A transponder's delay that was never calibrated is thousands. */
  bias: { median: 3, spread: 3 },
  /** A bias that was asked for is all but free. */
  freeBias: { median: 1e4, spread: 0 },
  /** White noise, over the sigma that was stated, that of astrometry, or that of anything else. */
  stated: { median: 1, spread: 0.5 },
  astrometry: { median: 1, spread: 0.7 },
  usual: { median: 1, spread: 1.5 },
};

/** A level's name starts with the kind of its prior. */
const levelPrior = (name: string): (typeof PRIORS)[string] => PRIORS[name.split(" ", 1)[0]];

export const levelAt = (levels: Levels, name: string): number => levels.get(name) ?? levelPrior(name).median;

const knownNames = new WeakMap<Measurement, string[]>();

/** The levels of a row's white noise, its night's offset, and its clock. */
export function levelNamesOf({ noise, station }: Row, measurement: Measurement): string[] {
  const white = (kind: string): string => `${noise.isStated ? "stated" : kind} ${noise.group}`;
  if (!station || !isTracking(measurement)) return [white("usual"), "shared", "clock"];
  const { isAstrometry, type } = measurement.tracking;
  const names = knownNames.get(measurement) ?? [
    white(isAstrometry ? "astrometry" : "usual"),
    `shared ${type}`,
    "clock",
  ];
  knownNames.set(measurement, names);
  return names;
}

export function errorsUnder(levels: Levels, row: Row, measurement: Measurement): ErrorLevels {
  const names = levelNamesOf(row, measurement);
  return {
    // Astrometry's scatter over minutes understates its errors, so its weights are capped (Veres and others, Icarus 296, 2017).
    noiseFactor: Math.max(names[0].startsWith("astrometry") ? 1 : 0, levelAt(levels, names[0])),
    sharedFactor: levelAt(levels, names[1]),
    clockSigmaS: levelAt(levels, names[2]),
  };
}

export const PROCESS_LEVELS = ["atPerigee", "atApogee", "dragDaily"];

export const whiteNoiseOf = (levels: Levels, { dragM2Kg }: Model): WhiteNoise => ({
  atPerigeeMS: levelAt(levels, "atPerigee"),
  atApogeeMS: levelAt(levels, "atApogee"),
  dragM2Kg: dragM2Kg * levelAt(levels, "dragDaily"),
});

/** The change of a level's logarithm over which the parabola is taken, and the most in one step. */
const PROBE = 0.3;
const MOST_CHANGE = 2;
const MOST_SWEEPS = 4;

/** The levels of greatest posterior, by Newton's method on one at a time. `devianceOf` is minus twice the log-likelihood. */
export function likeliestLevels(
  start: Levels,
  names: readonly string[],
  devianceOf: (levels: Levels) => number,
): Levels {
  const levels = new Map(start);
  let here = devianceOf(levels);
  let restless = names.filter((name) => levelPrior(name).spread > 0);
  for (let sweep = 0; sweep < MOST_SWEEPS && restless.length > 0; sweep++) {
    restless = restless.filter((name) => {
      const [{ median, spread }, value] = [levelPrior(name), levelAt(levels, name)];
      const penalty = (change: number): number => ((Math.log(value / median) + change) / spread) ** 2;
      const costAt = (change: number): number =>
        devianceOf(levels.set(name, value * Math.exp(change))) + penalty(change);
      const [below, middle, above] = [costAt(-PROBE), here + penalty(0), costAt(PROBE)];
      const newton = (PROBE * (below - above)) / (2 * Math.max(below + above - 2 * middle, 1e-9));
      const step = Math.max(-MOST_CHANGE, Math.min(MOST_CHANGE, newton));
      const [change, cost] = [
        [0, middle],
        [step, costAt(step)],
        [-PROBE, below],
        [PROBE, above],
      ].reduce((a, b) => (b[1] < a[1] ? b : a));
      levels.set(name, value * Math.exp(change));
      here = cost - penalty(change);
      return Math.abs(change) > PROBE / 3;
    });
  }
  return levels;
}
