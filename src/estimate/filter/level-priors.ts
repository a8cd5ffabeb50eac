// A prior on each noise level. The medians and spreads are those of the catalogue's eccentric objects;
// scripts/validation/noise-priors.ts finds them.
import { tabulated, zeros } from "../../astro/linear-algebra.js";

/** A prior on the logarithm of a level. */
interface LevelPrior {
  readonly median: number;
  readonly spread: number;
  /** A level that moves this one's median in proportion. */
  readonly follows?: string;
}

/** All are shares of the force's own size. White noise is a share of what solar pressure could do in a day. */
const FORCE_PRIORS: Record<string, LevelPrior> = {
  srpLevel: { median: 1, spread: 0.5 },
  // Most objects are within a fifth of the usual ratio to solar pressure, but in heavy drag that is itself ill known.
  dragLevel: { median: 0.7, spread: 0.5 },
  srpShortTerm: { median: 0.07, spread: 0.8 },
  anisotropy: { median: 0.085, spread: 1.1 },
  axisDrift: { median: 0.085, spread: 1, follows: "anisotropy" },
  srpYearly: { median: 0.035, spread: 0.9 },
  srpLateral: { median: 0.033, spread: 1.1 },
  dragSlow: { median: 0.13, spread: 0.35 },
  dragFast: { median: 0.12, spread: 0.4 },
  dragDaily: { median: 0.15, spread: 0.4 },
  // These two are wider than dead objects show, for the craft that leak or vent.
  atPerigee: { median: 0.003, spread: 1.3 },
  atApogee: { median: 0.15, spread: 1.1 },
};
/** The errors of element sets, as multiples of their usual sigmas. */
const PRIORS: Record<string, LevelPrior> = {
  ...FORCE_PRIORS,
  lunarShare: { median: 0.17, spread: 0.4 },
  // Few objects have any, but those have all.
  shortSpanShare: { median: 0.05, spread: 1.5 },
  sharedTime: { median: 0.17, spread: 0.55 },
  smoothTime: { median: 0.27, spread: 0.6 },
  sharedRadius: { median: 0.37, spread: 0.65 },
  sharedAlong: { median: 0.072, spread: 0.6 },
  "tle along": { median: 0.12, spread: 0.85 },
  "tle across": { median: 0.05, spread: 0.6 },
  "tle roll": { median: 0.05, spread: 0.6 },
  // This and the white noise below are wider than monthly sets show, for dense histories.
  "tle spacing": { median: 0.68, spread: 0.95 },
};
/** A kind of source's white noise, likewise. Tables and ephemerides differ far more than TLEs do. */
const WHITE_PRIORS = { tle: { median: 0.25, spread: 1 }, others: { median: 1, spread: 2 } };
const sourcePrior = (name: string): LevelPrior => WHITE_PRIORS[name.startsWith("tle") ? "tle" : "others"];

export const priorOf = (name: string): LevelPrior => PRIORS[name] ?? sourcePrior(name);
export const DRIFT_LEVELS = Object.keys(FORCE_PRIORS).slice(2);

/** Each level's value, by name. One that is missing is at its median. */
export type Levels = ReadonlyMap<string, number>;
export const levelOf = (levels: Levels, name: string): number => levels.get(name) ?? priorOf(name).median;

/** An object that is ill tracked has all these errors large. So their medians have a factor in common, with this prior. */
export const TRACKING_QUALITY = {
  spread: 0.6,
  names: [
    "tle time",
    "tle spacing",
    "tle radius",
    "tle along",
    "sharedTime",
    "smoothTime",
    "sharedRadius",
    "sharedAlong",
  ],
};

/** The priors are Student's t, since now and then an object is nothing like the rest. */
const FREEDOM = 8;
const logDensityOf = (log: number, spread: number): number =>
  (-(FREEDOM + 1) / 2) * Math.log1p((log / spread) ** 2 / FREEDOM);
/** The slope of that is the logarithm times this, negated. */
const weightOf = (log: number, spread: number): number => (FREEDOM + 1) / (FREEDOM * spread ** 2 + log ** 2);

function logOverMedian(levels: Levels, name: string): number {
  const { median, follows } = priorOf(name);
  return Math.log(levelOf(levels, name) / median) - (follows ? logOverMedian(levels, follows) : 0);
}

/** The logarithm of the common factor that suits the named levels best, by reweighted least squares. */
function commonLogFactorOf(levels: Levels, names: readonly string[]): number {
  const own = names.filter((name) => TRACKING_QUALITY.names.includes(name));
  const logs = tabulated(own.length, (k) => logOverMedian(levels, own[k]));
  let common = 0;
  for (let change = Infinity; Math.abs(change) > 1e-4; common += change) {
    let [weighted, total] = [0, weightOf(common, TRACKING_QUALITY.spread)];
    for (let k = 0; k < own.length; k++) {
      const weight = weightOf(logs[k] - common, priorOf(own[k]).spread);
      weighted += weight * logs[k];
      total += weight;
    }
    change = weighted / total - common;
  }
  return common;
}

/** The logarithms of the common factor, and of each named level over the median that the others leave it. */
export function logDeviationsOf(
  levels: Levels,
  names: readonly string[],
): { common: number; logs: number[] } {
  const common = commonLogFactorOf(levels, names);
  const logs = tabulated(
    names.length,
    (k) => logOverMedian(levels, names[k]) - (TRACKING_QUALITY.names.includes(names[k]) ? common : 0),
  );
  return { common, logs };
}

/** Of the named levels together, with its slope by the logarithm of each. */
export function logPriorOf(levels: Levels, names: readonly string[]): { value: number; slopes: number[] } {
  const { common, logs } = logDeviationsOf(levels, names);
  const slopes = zeros(names.length);
  let value = logDensityOf(common, TRACKING_QUALITY.spread);
  for (let k = 0; k < names.length; k++) {
    const { spread, follows } = priorOf(names[k]);
    const slope = -logs[k] * weightOf(logs[k], spread);
    value += logDensityOf(logs[k], spread);
    slopes[k] += slope;
    if (follows && names.includes(follows)) slopes[names.indexOf(follows)] -= slope;
  }
  return { value, slopes };
}
