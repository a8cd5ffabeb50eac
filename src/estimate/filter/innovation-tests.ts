// A smoother can follow anything, so the filter is judged by its innovations: how well it predicted each observation.
import { RAD_PER_DEG } from "../../astro/constants.js";
import { innerProduct } from "../../astro/linear-algebra.js";
import {
  median,
  orNull,
  present,
  quantile,
  rms,
  robustSigma,
  sum,
  threeFigures,
} from "../../astro/statistics.js";
import type { Row } from "../../measure/measurement.js";
import { perigeeResiduals, type PerigeeResiduals } from "../../measure/residuals.js";
import type { Model } from "../../orbit/model.js";
import { changeBetween, PERIOD, ROLL } from "../../propagate/perigee-state.js";
import { MOST_REJECTED, scatterFault } from "../plausibility.js";
import { smoothedPerigeesOf, type FilterPass } from "./filter-passes.js";
import { noiseVariance } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { burnsOf } from "./manoeuvres.js";
import { SHORT_SPAN_SHARE } from "./noise-levels.js";
import { predictedPerigeeOf } from "./reference-trajectory.js";

/**
 * A third of the times must be predicted to this share of a period, where chance would give a sixth. No more is
 * asked, since the last months of a decay may be beyond timing.
 */
const MOST_INNOVATION_PERIODS = 0.05;
/** A larger jump joins two objects more often than not, unless most of the arc follows it, as after an apogee motor's burn. */
const MOST_BURN = { deltaVMS: 300, turnDeg: 5 };
const EARLY = { share: 1 / 3, turnDeg: 30 };
/** The first observations only find the period and the forces. */
const SETTLING_COUNT = 3;

/** Each observation less the orbit of a state at its node. The errors that observations share stay in, but for the biases. */
export function residualsAt(
  { nodes }: Pick<FilterPass, "nodes">,
  states: readonly Pick<Gaussian, "mean">[],
): PerigeeResiduals[] {
  const residuals: PerigeeResiduals[] = [];
  for (let k = 0; k < nodes.length; k++) {
    const mean = states[k].mean.slice(0, SHORT_SPAN_SHARE + 1);
    const rows: Pick<Row, "quantity" | "residual">[] = [];
    for (const { quantity, value, partials } of nodes[k].rows)
      rows.push({ quantity, residual: value - innerProduct(mean, partials) });
    residuals.push(perigeeResiduals(rows));
  }
  return residuals;
}

export const innovationsOf = (pass: FilterPass): PerigeeResiduals[] =>
  residualsAt(
    pass,
    pass.steps.map(({ predicted }) => predicted),
  );

/** The nodes that test the model: timed, good, of a new perigee, and with no burn since the last but one. */
function testsOf({ nodes, steps }: FilterPass): number[] {
  const fresh = [...nodes.keys()].filter(
    (k) =>
      nodes[k].measurement.ttS !== null &&
      !steps[k].choice.isOutlier &&
      nodes[k - 1]?.segment?.revolutions.length !== 0,
  );
  return fresh.filter(
    (k, n) => n >= SETTLING_COUNT && steps.slice(fresh[n - 2] + 1, k + 1).every(({ choice }) => !choice.burn),
  );
}

/** The rms of their innovations in time; null if there are none. */
export function innovationRmsS(pass: FilterPass): number | null {
  const residuals = innovationsOf(pass);
  return orNull(
    rms,
    testsOf(pass).map((k) => residuals[k].dtS),
  );
}

/** Times alone confirm a plane only if the Moon's and the Sun's wobble of the period, which depends on it, was foreseen. */
function wobbleFault(pass: FilterPass): string | null {
  const { nodes } = pass;
  const [residuals, places] = [innovationsOf(pass), smoothedPerigeesOf(pass)];
  const turnsRad = places.slice(1).map((place, k) => {
    const jump = changeBetween(predictedPerigeeOf(nodes[k], pass.smoothed[k]), place);
    const levers = nodes[k].segment?.revolutions[0]?.levers;
    // A burn that changes the period may well turn the orbit too, by a few times as much delta-v.
    const burntRad = levers ? (5 * Math.abs(jump[PERIOD]) * levers.turnRad) / levers.periodS : 0;
    return Math.max(0, Math.hypot(...jump.slice(ROLL)) - burntRad);
  });
  const turnDeg = sum(turnsRad) / RAD_PER_DEG;
  if (turnDeg > MOST_BURN.turnDeg)
    return `the orbit would have to turn by ${threeFigures(turnDeg)} degrees of itself, so the first guess has the wrong plane`;
  const tests = testsOf(pass);
  const periodBefore = (k: number): number =>
    (places[k].ttS - places[k - 1].ttS) / (places[k].orbit - places[k - 1].orbit);
  const ownPeriod = (k: number): number =>
    Number(nodes[k - 1].segment?.transition.spanS) / (places[k].orbit - places[k - 1].orbit);
  const wobblesS = tests
    .map((k) => (ownPeriod(k) - periodBefore(k - 1)) * (places[k].orbit - places[k - 1].orbit))
    .filter(Number.isFinite);
  const [innovationS, wobbleS] = [
    robustSigma(tests.map((k) => Number(residuals[k].dtS))),
    robustSigma(wobblesS),
  ];
  const isPlain =
    innovationS > 1e-4 * places[0].periodS * median(tests.map((k) => places[k].orbit - places[k - 1].orbit));
  // Noisy times are predicted poorly in any plane. In a wrong one the residuals are far above the noise as well.
  const noiseS = Math.sqrt(
    median(tests.map((k) => noiseVariance(nodes[k].rows[0], pass.noiseEstimate.levels))),
  );
  return isPlain && innovationS > wobbleS / (innovationS > 5 * noiseS ? 50 : 5)
    ? `the times are predicted only to ${threeFigures(innovationS)} s, which does not bear out the orbit's plane`
    : null;
}

/** Whether so many of the first records needed no burn, and are not the only ones that lie far from the smoothed path. */
export function isStartSound(pass: FilterPass, count: number): boolean {
  const { nodes, steps, smoothed } = pass;
  const { periodS, radiusKm } = nodes[0].reference;
  const fitted = residualsAt(pass, smoothed);
  const isFar = (isFirst: boolean): boolean =>
    scatterFault(
      fitted.filter((_, k) => k < count === isFirst && !steps[k].choice.isOutlier),
      periodS,
      radiusKm,
    ) !== null;
  return steps.slice(0, count).every(({ choice }) => !choice.burn) && (!isFar(true) || isFar(false));
}

/** Why the pass cannot be believed, or null if it can. `count` includes the observations that it left out. */
export function faultOfPass(pass: FilterPass, count: number, model: Model): string | null {
  const { nodes, steps, smoothed } = pass;
  const good = [...steps.keys()].filter((k) => !steps[k].choice.isOutlier);
  if (count - good.length > MOST_REJECTED * count)
    return `${count - good.length} of ${count} observations do not fit the path that the others give`;
  const jump = burnsOf(pass, model).find(
    ({ deltaVMS = 0, turnDeg, place, isManoeuvre }) =>
      isManoeuvre &&
      (deltaVMS > MOST_BURN.deltaVMS || turnDeg > MOST_BURN.turnDeg) &&
      (place <= SETTLING_COUNT || place > EARLY.share * count || turnDeg > EARLY.turnDeg),
  );
  if (jump) {
    return (
      `about ${jump.time.slice(0, 10)} the period jumps by ${threeFigures(jump.periodChangeS)} s and the orbit turns by ${threeFigures(jump.turnDeg)} degrees, ` +
      "as if these were two objects; fit one side, with --from or --to"
    );
  }
  // An element set's own period counts towards predicting its time: in heavy drag, nothing else tells the revolution.
  const shares = present(
    good.slice(SETTLING_COUNT).map((k) => {
      const { rows, reference } = nodes[k];
      const update = steps[k].updates[rows.findIndex(({ quantity }) => quantity === "time")];
      return update && Math.abs(update.innovation) / reference.periodS;
    }),
  );
  if (quantile(shares, 1 / 3) > MOST_INNOVATION_PERIODS)
    return `the times are predicted only to ${threeFigures(100 * median(shares))}% of the period at the median, which is little better than chance`;
  const hasPlane = nodes.some(({ measurement }) => measurement.hasDirection);
  const { periodS, radiusKm } = nodes[nodes.length >> 1].reference;
  // Nothing predicts the first records, but the later ones time them.
  const timeable = good.filter(
    (k) =>
      k < SETTLING_COUNT ||
      steps[k].predicted.timeSigmaS < MOST_INNOVATION_PERIODS * nodes[k].reference.periodS,
  );
  const fitted = residualsAt(pass, smoothed);
  const judged = (timeable.length > good.length / 3 ? timeable : good).map((k) => fitted[k]);
  return scatterFault(judged, periodS, radiusKm) ?? (hasPlane ? null : wobbleFault(pass));
}
