// Weighs the equations by the noise that the levels give them, and puts them into the square-root filter.
import { DAY_S } from "../../astro/constants.js";
import { basisVector, innerProduct, zeros } from "../../astro/linear-algebra.js";
import { groupBy, median } from "../../astro/statistics.js";
import { norm } from "../../astro/vector.js";
import { isTracking } from "../../measure/from-tracking.js";
import type { Timed } from "../../measure/measurement.js";
import { nightlyEffects, totalSigma, whiteSigma } from "../../measure/station-errors.js";
import type { Model } from "../../orbit/model.js";
import { transitionOver } from "../../propagate/partials/perigee-transition.js";
import { addProcessNoise, type UnitNoise } from "../../propagate/partials/process-noise.js";
import { RevolutionPartials } from "../../propagate/partials/revolution-partials.js";
import type { Levels } from "../filter/level-priors.js";
import type { Equations, Gap } from "./equations.js";
import { errorsUnder, levelAt, whiteNoiseOf } from "./levels.js";
import { eliminate, NODE_SIZE, SHARED_START, SquareRootInformation } from "./square-root-information.js";
import { valueOfForce, type ShootingProblem } from "./unknowns.js";

/** Of each measurement and each gap, in order: 1 in full, and less for one that lies far out. */
export interface Weights {
  readonly measured: readonly number[];
  readonly gaps: readonly number[];
  /** For each measurement, that of its night's shared errors. */
  readonly nights: readonly number[];
}

export interface Weighted {
  readonly filter: SquareRootInformation;
  /** Minus twice the logarithm of the marginal likelihood, but for a constant. */
  readonly deviance: number;
}

/** The unknown errors that a station's night shares: an offset in each value, and one of the clock. */
const NIGHTLY_SIZE = 3;

/** A night's number changes at the station's noon. */
const nightOf = (measurement: Timed): number =>
  isTracking(measurement)
    ? Math.floor(measurement.ttS / DAY_S + measurement.tracking.site.longitudeDeg / 360)
    : measurement.ttS;

const knownNights = new WeakMap<Equations["measured"], number[][][]>();

/** For each node, the places of its measurements, night by night. */
function nightsOf({ measured, path }: Equations): number[][][] {
  let nights = knownNights.get(measured);
  if (nights) return nights;
  nights = path.nodes.map(() => []);
  const keyOf = (k: number): string =>
    `${measured[k].node} ${measured[k].rows[0].noise.group} ${nightOf(measured[k].measurement)}`;
  for (const places of groupBy([...measured.keys()], keyOf).values())
    nights[measured[places[0]].node].push(places);
  knownNights.set(measured, nights);
  return nights;
}

const unitNoises = new WeakMap<Gap["passages"], UnitNoise>();

/** The inverse of the lower Cholesky factor of a gap's process noise. */
function whiteningOf({ passages }: Gap, model: Model, levels: Levels): number[][] {
  let unitNoise = unitNoises.get(passages);
  if (!unitNoise)
    unitNoises.set(
      passages,
      (unitNoise = transitionOver(new RevolutionPartials(model).along(passages, model.dragM2Kg), [])),
    );
  const covariance = zeros(NODE_SIZE * NODE_SIZE);
  addProcessNoise(covariance, unitNoise, { driftSigmas: [], white: whiteNoiseOf(levels, model) });
  // Elimination on the covariance leaves the inverse of its factor in place of the identity.
  const inverse = Array.from({ length: NODE_SIZE }, (_, k) => basisVector(NODE_SIZE, k));
  for (let k = 0; k < NODE_SIZE; k++) {
    const pivot = covariance[k * (NODE_SIZE + 1)];
    for (let i = k + 1; i < NODE_SIZE; i++) {
      const factor = covariance[i * NODE_SIZE + k] / pivot;
      for (let j = 0; j < NODE_SIZE; j++) {
        covariance[i * NODE_SIZE + j] -= factor * covariance[k * NODE_SIZE + j];
        inverse[i][j] -= factor * inverse[k][j];
      }
    }
    for (let j = 0; j <= k; j++) inverse[k][j] /= Math.sqrt(pivot);
  }
  return inverse;
}

/** How many sigmas each measurement, night and gap is out, by its own noise alone. */
export function normalisedResidualsOf(equations: Equations, levels: Levels): Weights {
  const { measured, gaps, path } = equations;
  const { model } = path.nodes[0].orbit;
  const nights = zeros(measured.length);
  for (const places of nightsOf(equations).flat()) {
    const { rows, measurement } = measured[places[0]];
    const offsets = rows.map((row, i) => {
      const errors = errorsUnder(levels, row, measurement);
      const sigma = Math.hypot(
        norm(nightlyEffects(row, errors)),
        whiteSigma(row, errors) / Math.sqrt(places.length),
      );
      return median(places.map((place) => measured[place].residuals[i] ?? 0)) / sigma;
    });
    for (const place of places) nights[place] = Math.hypot(...offsets);
  }
  return {
    nights,
    measured: measured.map(({ rows, residuals, measurement }) =>
      Math.hypot(
        ...rows.map((row, i) => residuals[i] / totalSigma(row, errorsUnder(levels, row, measurement))),
      ),
    ),
    gaps: gaps.map((gap) =>
      Math.hypot(...whiteningOf(gap, model, levels).map((row) => innerProduct(row, gap.residuals))),
    ),
  };
}

/** `damping` ties each node to where it is, in units of the inverse square of its reach (Levenberg). */
export function weighted(
  equations: Equations,
  problem: ShootingProblem,
  levels: Levels,
  weights: Weights,
  damping: number,
): Weighted {
  const { path, measured, gaps, priors } = equations;
  const { forces, biases } = problem;
  const { model } = path.nodes[0].orbit;
  const filter = new SquareRootInformation(path.nodes.length, forces.length + biases.length);
  const { width } = filter;
  const long = new Float64Array(NIGHTLY_SIZE + width);
  const row = long.subarray(NIGHTLY_SIZE);
  const nightly = Array.from({ length: NIGHTLY_SIZE }, () => new Float64Array(NIGHTLY_SIZE + width));
  let logSigmas = 0;
  const tie = (node: number, place: number, residual: number, sigma: number): void => {
    row.fill(0);
    [row[place], row[width - 1]] = [1 / sigma, residual / sigma];
    filter.add(node, row);
  };

  nightsOf(equations).forEach((nights, node) => {
    path.nodes[node].reaches.forEach((reach, k) => tie(node, k, 0, reach / Math.sqrt(damping)));
    for (const places of nights) {
      // The night's errors are solved for first, and only what they cannot explain goes on.
      const trust = Math.sqrt(weights.nights[places[0]]);
      nightly.forEach((own, k) => (own.fill(0)[k] = trust));
      for (const place of places) {
        const { rows, residuals, partials, measurement } = measured[place];
        const root = Math.sqrt(weights.measured[place]);
        for (let i = 0; i < rows.length && root > 0; i++) {
          const errors = errorsUnder(levels, rows[i], measurement);
          const sigma = whiteSigma(rows[i], errors);
          // A measurement that counts for less has its own noise widened, by a share of the night's too.
          const factor =
            1 /
            Math.sqrt(
              sigma ** 2 + (root < 1 ? totalSigma(rows[i], errors) ** 2 * (1 / (root * root) - 1) : 0),
            );
          const effects = nightlyEffects(rows[i], errors);
          for (let k = 0; k < NIGHTLY_SIZE; k++) long[k] = factor * effects[k];
          for (let k = 0; k < width - 1; k++) row[k] = factor * partials[i][k];
          row[width - 1] = factor * residuals[i];
          for (let k = 0; k < NIGHTLY_SIZE; k++) eliminate(nightly[k], long, k);
          filter.add(node, row);
          logSigmas -= Math.log(factor);
        }
      }
      nightly.forEach((own, k) => (logSigmas += Math.log(own[k] / trust)));
    }
    const gap = gaps[node];
    if (!gap) return;
    const root = Math.sqrt(weights.gaps[node]);
    whiteningOf(gap, model, levels).forEach((mix, i) => {
      row.fill(0);
      for (let j = 0; j <= i; j++) {
        for (let k = 0; k < width - 1; k++) row[k] += root * mix[j] * gap.partials[j][k];
        row[width - 1] += root * mix[j] * gap.residuals[j];
      }
      filter.add(node, row);
      logSigmas -= Math.log(root * mix[i]);
    });
  });

  priors.residuals.forEach((residual, i) => filter.add(0, Float64Array.of(...priors.partials[i], residual)));
  const last = path.nodes.length - 1;
  forces.forEach((force, k) =>
    tie(last, SHARED_START + k, force.value - valueOfForce(model, force), force.sigma),
  );
  biases.forEach(({ sigma, level }, k) => {
    const own = sigma * levelAt(levels, level);
    tie(last, SHARED_START + forces.length + k, -path.biases[k], own);
    logSigmas += Math.log(own);
  });
  return { filter, deviance: filter.leastCost + 2 * logSigmas + filter.logDeterminant };
}
