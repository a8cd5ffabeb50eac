// With no process noise, the filter and smoother are batch least squares in another order (Tapley, Schutz and Born, 4.15).
import { randomLcg, randomNormal } from "d3-random";
import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { innerProduct, zeros } from "../../../src/astro/linear-algebra.js";
import { formatUtc } from "../../../src/astro/time.js";
import { norm } from "../../../src/astro/vector.js";
import { Posterior, updateOf } from "../../../src/estimate/filter/kalman.js";
import { forcedOffsets, NodeBuilder, SegmentPropagator } from "../../../src/estimate/filter/nodes.js";
import { SRP_LEVEL, STATE_SIZE } from "../../../src/estimate/filter/noise-levels.js";
import { smooth } from "../../../src/estimate/filter/smoother.js";
import { fit } from "../../../src/index.js";
import { measurementsFrom } from "../../../src/measure/from-observations.js";
import { ComputedOrbit } from "../../../src/propagate/computed-orbit.js";
import { propagatedCovariance, propagatedState } from "../../../src/propagate/partials/perigee-transition.js";
import { perigeeStateOf } from "../../../src/propagate/perigee-state.js";
import { modern, worst } from "../../support/explorer.js";

/** The plain Kalman filter. Each step has its rows, and but for the first a transition and an offset. */
function filtered(start, steps) {
  let estimate = start;
  return steps.map(({ transition = null, offset = [], rows }) => {
    const mean = transition ? propagatedState(transition, estimate.mean) : estimate.mean.slice();
    offset.forEach((value, k) => (mean[k] += value));
    estimate = new Posterior(
      mean,
      transition ? propagatedCovariance(transition, estimate.covariance) : estimate.covariance,
    );
    for (const { partials, value, sigma } of rows) {
      const cross = estimate.crossCovariance(partials);
      const variance = innerProduct(cross, partials) + sigma ** 2;
      estimate.apply(updateOf(partials, cross, value - innerProduct(partials, mean), variance));
    }
    return { transition, updates: estimate.updates, filtered: estimate };
  });
}

test("on any linear problem, the smoother gives the normal equations' state and covariance at every step", () => {
  const size = 8;
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2 ** 30 }), (seed) => {
      const gaussian = randomNormal.source(randomLcg(seed))();
      const draw = (count) => Array.from({ length: count }, gaussian);
      const steps = Array.from({ length: 6 }, (_, n) => ({
        transition:
          (n && {
            rows: draw(6 * size).map((value, k) => value / 5 + Number(k % (size + 1) === 0)),
            decays: [1, 0.8],
            width: size,
          }) ||
          null,
        rows: [1, 2, 3].map((sigma) => ({ partials: draw(size), value: gaussian(), sigma })),
      }));
      const [information, normal] = [Matrix.eye(size), Matrix.zeros(size, 1)];
      let phi = Matrix.eye(size);
      const phis = steps.map(({ transition, rows }) => {
        if (transition)
          phi = new Matrix(
            phi
              .transpose()
              .to2DArray()
              .map((column) => propagatedState(transition, column)),
          ).transpose();
        for (const { partials, value, sigma } of rows) {
          const weighted = Matrix.rowVector(partials).mmul(phi).div(sigma);
          information.add(weighted.transpose().mmul(weighted));
          normal.add(weighted.transpose().mul(value / sigma));
        }
        return phi;
      });
      const covariance = inverse(information);
      smooth(filtered({ mean: zeros(size), covariance: Matrix.eye(size).to1DArray() }, steps), true).forEach(
        (found, n) => {
          const mean = phis[n].mmul(covariance).mmul(normal).to1DArray();
          const mapped = phis[n].mmul(covariance).mmul(phis[n].transpose()).to1DArray();
          expect(worst(found.mean.map((value, k) => value - mean[k]))).toBeLessThan(1e-9);
          expect(worst(found.covariance.map((value, k) => value - mapped[k]))).toBeLessThan(1e-9);
        },
      );
    }),
    { numRuns: 20 },
  );
});

test("on a simulated orbit, it leaves the residuals that the batch estimator leaves", () => {
  const truth = modern({ aKm: 26560, e: 0.72, iDeg: 63 }, { srpM2Kg: 0.03 });
  const [{ model }, computed, gaussian] = [
    truth,
    new ComputedOrbit(truth),
    randomNormal.source(randomLcg(0.5))(),
  ];
  const passages = Array.from({ length: 20 }, (_, k) => computed.at(1 + 4 * k));
  const observations = passages.map(({ ttS, stateJ2000 }) => ({
    time: formatUtc(ttS + gaussian()),
    radiusKm: norm(stateJ2000.positionKm) + 0.3 * gaussian(),
    stateJ2000,
    ...{ sigmaTimeS: 1, sigmaHeightKm: 0.3, sigmaDirectionDeg: 0.001 },
  }));
  const builder = new NodeBuilder(model, 1e-11);
  const forces = { srpM2Kg: model.srpM2Kg, dragM2Kg: 0 };
  const references = passages.map((passage) => perigeeStateOf(passage, model));
  const steps = measurementsFrom(observations, model).map((measurement, k) => {
    const { rows } = builder.nodeAt(measurement, { reference: references[k], forces });
    if (k === 0) return { rows };
    const { transition } = new SegmentPropagator(builder, references[k - 1], forces).segmentTo(
      references[k].ttS,
    );
    return { rows, transition, offset: forcedOffsets(transition, forces) };
  });
  const sigmas = [100, 10, 100, 0.01, 0.01, 0.01, 1];
  const start = {
    mean: zeros(STATE_SIZE).with(SRP_LEVEL, model.srpM2Kg),
    covariance: Matrix.diag(zeros(STATE_SIZE).map((_, k) => (sigmas[k] ?? 0) ** 2)).to1DArray(),
  };
  const smoothed = smooth(filtered(start, steps), false);
  const batch = fit(observations, { initial: truth, method: "full", drift: "off", rejectSigmas: 0 });
  // The fit moves the residuals by tenths of a sigma, so these bounds are some percent of that.
  for (const [row, key, sigma] of [
    [0, "dtS", 1],
    [1, "dhKm", 0.3],
  ]) {
    const left = steps.map(
      ({ rows }, k) => rows[row].value - innerProduct(rows[row].partials, smoothed[k].mean),
    );
    expect(worst(left.map((value, k) => value - steps[k].rows[row].value)) / sigma).toBeGreaterThan(0.1);
    expect(worst(left.map((value, k) => value - batch.residuals[k][key])) / sigma).toBeLessThan(0.02);
  }
});
