// A smoother can follow anything, so a drifting fit is judged by how well each observation was foretold.
import { RAD_PER_DEG } from "../../astro/constants.js";
import { median, orNull, present, quantile, rms, robustSigma, sum } from "../../astro/statistics.js";
import type { Model } from "../../orbit/model.js";
import { changeBetween, PERIOD, ROLL } from "../../propagate/drift/perigee-state.js";
import { MOST_REJECTED, round, scatterFault, type Miss } from "../correction.js";
import { noiseVariance } from "./account.js";
import type { Chain } from "./chain.js";
import { burnsOf, placesOf } from "./found-history.js";
import { dotted, type Gaussian } from "./kalman.js";
import type { Quantity } from "./measurements.js";
import { landingOf } from "./tracking.js";

/**
 * A third of the times must be foretold to this share of a period, where chance would give a sixth. No more is
 * asked, since the last months of a decay may be beyond timing.
 */
const MOST_MISS_PERIODS = 0.05;
/** A larger jump joins two objects more often than not, unless it comes as early as an apogee motor's burn does. */
const MOST_BURN = { deltaVMS: 300, turnDeg: 5 };
const EARLY = { share: 0.1, turnDeg: 30 };
/** The first observations only find the period and the forces. */
const SETTLING_COUNT = 3;

/** Each observation less a state at its waypoint. */
export function missesOf({ waypoints }: Pick<Chain, "waypoints">, states: readonly Gaussian[]): Miss[] {
  return waypoints.map(({ measurements }, k) => {
    const left = (wanted: Quantity): number | null => {
      const measurement = measurements.find(({ quantity }) => quantity === wanted);
      return measurement ? measurement.value - dotted(measurement.partials, states[k].mean) : null;
    };
    const alongRad = left("along");
    const directionDeg =
      alongRad === null ? null : Math.hypot(alongRad, Number(left("across"))) / RAD_PER_DEG;
    return { dtS: left("time"), dhKm: left("radius"), directionDeg };
  });
}

export const foretoldMisses = (chain: Chain): Miss[] =>
  missesOf(
    chain,
    chain.steps.map(({ foretold }) => foretold),
  );

/** The waypoints that test the model: timed, good, of a new perigee, and with no burn since the last but one. */
function testsOf({ waypoints, steps }: Chain): number[] {
  const fresh = [...waypoints.keys()].filter(
    (k) =>
      waypoints[k].datum.ttS !== null &&
      !steps[k].choice.isBad &&
      waypoints[k - 1]?.leg?.revolutions.length !== 0,
  );
  return fresh.filter(
    (k, n) => n >= SETTLING_COUNT && steps.slice(fresh[n - 2] + 1, k + 1).every(({ choice }) => !choice.burn),
  );
}

/** The rms by which those were foretold; null if there are none. */
export function foretoldRmsS(chain: Chain): number | null {
  const misses = foretoldMisses(chain);
  return orNull(
    rms,
    testsOf(chain).map((k) => misses[k].dtS),
  );
}

/** Times alone confirm a plane only if the Moon's and the Sun's wobble of the period, which depends on it, was foreseen. */
function wobbleFault(chain: Chain): string | null {
  const { waypoints } = chain;
  const [misses, places] = [foretoldMisses(chain), placesOf(chain)];
  const turnsRad = places.slice(1).map((place, k) => {
    const jump = changeBetween(landingOf(waypoints[k], chain.smoothed[k]), place);
    const levers = waypoints[k].leg?.revolutions[0]?.levers;
    // A burn that changes the period may well turn the orbit too, by a few times as much delta-v.
    const burntRad = levers ? (5 * Math.abs(jump[PERIOD]) * levers.turnRad) / levers.periodS : 0;
    return Math.max(0, Math.hypot(...jump.slice(ROLL)) - burntRad);
  });
  const turnDeg = sum(turnsRad) / RAD_PER_DEG;
  if (turnDeg > MOST_BURN.turnDeg)
    return `the orbit would have to turn by ${round(turnDeg)} degrees of itself, so the first guess has the wrong plane`;
  const tests = testsOf(chain);
  const periodBefore = (k: number): number =>
    (places[k].ttS - places[k - 1].ttS) / (places[k].orbit - places[k - 1].orbit);
  const ownPeriod = (k: number): number =>
    Number(waypoints[k - 1].leg?.transition.spanS) / (places[k].orbit - places[k - 1].orbit);
  const wobblesS = tests
    .map((k) => (ownPeriod(k) - periodBefore(k - 1)) * (places[k].orbit - places[k - 1].orbit))
    .filter(Number.isFinite);
  const [missS, wobbleS] = [robustSigma(tests.map((k) => Number(misses[k].dtS))), robustSigma(wobblesS)];
  const isPlain =
    missS > 1e-4 * places[0].periodS * median(tests.map((k) => places[k].orbit - places[k - 1].orbit));
  // Noisy times are foretold poorly in any plane. In a wrong one the misses are far above the noise as well.
  const noiseS = Math.sqrt(
    median(tests.map((k) => noiseVariance(waypoints[k].measurements[0], chain.inference.levels))),
  );
  return isPlain && missS > wobbleS / (missS > 5 * noiseS ? 50 : 5)
    ? `the times are foretold only to ${round(missS)} s, which does not bear out the orbit's plane`
    : null;
}

/** Why the chain cannot be believed, or null if it can. `count` includes the observations that it left out. */
export function faultOfChain(chain: Chain, count: number, model: Model): string | null {
  const { waypoints, steps, smoothed } = chain;
  const good = [...steps.keys()].filter((k) => !steps[k].choice.isBad);
  if (count - good.length > MOST_REJECTED * count)
    return `${count - good.length} of ${count} observations do not fit the path that the others give`;
  const jump = burnsOf(chain, model).find(
    ({ deltaVMS = 0, turnDeg, place }) =>
      (deltaVMS > MOST_BURN.deltaVMS || turnDeg > MOST_BURN.turnDeg) &&
      (place <= SETTLING_COUNT || place > EARLY.share * count || turnDeg > EARLY.turnDeg),
  );
  if (jump) {
    return (
      `about ${jump.time.slice(0, 10)} the period jumps by ${round(jump.periodChangeS)} s and the orbit turns by ${round(jump.turnDeg)} degrees, ` +
      "as if these were two objects; fit one side, with --from or --to"
    );
  }
  // An element set's own period counts towards foretelling its time: in heavy drag, nothing else tells the revolution.
  const shares = present(
    good.slice(SETTLING_COUNT).map((k) => {
      const { measurements, reference } = waypoints[k];
      const update = steps[k].updates[measurements.findIndex(({ quantity }) => quantity === "time")];
      return update && Math.abs(update.innovation) / reference.periodS;
    }),
  );
  if (quantile(shares, 1 / 3) > MOST_MISS_PERIODS)
    return `each time is foretold only to ${round(100 * median(shares))}% of the period, which is little better than chance`;
  const hasPlane = waypoints.some(({ datum }) => datum.direction);
  const { periodS, radiusKm } = waypoints[waypoints.length >> 1].reference;
  const timeable = good.filter(
    (k) => Math.sqrt(steps[k].foretold.covariance[0]) < MOST_MISS_PERIODS * waypoints[k].reference.periodS,
  );
  const fitted = missesOf(chain, smoothed);
  const judged = (timeable.length > good.length / 3 ? timeable : good).map((k) => fitted[k]);
  return scatterFault(judged, periodS, radiusKm) ?? (hasPlane ? null : wobbleFault(chain));
}
