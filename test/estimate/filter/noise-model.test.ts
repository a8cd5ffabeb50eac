import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_S } from "../../../src/astro/constants.js";
import { innerProduct, quadraticForm, symmetricTimes } from "../../../src/astro/linear-algebra.js";
import { choiceOf, QUIET } from "../../../src/estimate/filter/event-priors.js";
import { stepsOf } from "../../../src/estimate/filter/hypothesis.js";
import { scoresOf } from "../../../src/estimate/filter/level-scores.js";
import { filterUnder } from "../../../src/estimate/filter/multiple-hypotheses.js";
import { settingsOf } from "../../../src/estimate/filter/settings.js";
import { levelOf, logPriorOf, priorOf, TRACKING_QUALITY } from "../../../src/estimate/filter/level-priors.js";
import { DYNAMIC_SIZE, PROCESSES, STATE_SIZE } from "../../../src/estimate/filter/noise-levels.js";
import { thinned } from "../../../src/estimate/filter/thinning.js";
import { chooseAndCorrect } from "../../../src/fit/choose.js";
import { propagate } from "../../../src/index.js";
import { SHARED_ERRORS } from "../../../src/measure/element-set-errors.js";
import {
  propagatedCovariance,
  propagatedState,
  transitionOver,
} from "../../../src/propagate/partials/perigee-transition.js";
import { addProcessNoise } from "../../../src/propagate/partials/process-noise.js";
import { modern } from "../../support/explorer.js";

const initial = modern();
const rows = propagate(initial, { orbits: 150 }).perigees;
const { nodes, prior, noiseEstimate } = chooseAndCorrect(rows, { initial, method: "full", drift: "on" }).pass;
const settings = settingsOf(prior, new Map(), noiseEstimate.sizes);

test("the smooth error in time is a stationary second-order Gauss-Markov process", () => {
  const weights = Array.from({ length: STATE_SIZE }, (_, k) => {
    const error = SHARED_ERRORS[k - DYNAMIC_SIZE];
    return error?.level === "smoothTime" ? error.weight / levelOf(new Map(), error.level) : 0;
  });
  const [longDays, shortDays] = SHARED_ERRORS.filter(({ weight }) => weight).map(
    ({ memoryDays }) => memoryDays,
  );
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 40, noNaN: true }), (days) => {
      const transition = transitionOver(
        [{ ...nodes[0].segment.revolutions[0], spanS: days * DAY_S }],
        PROCESSES,
      );
      const { covariance } = settings.startAt(nodes[0].reference);
      const later = propagatedCovariance(transition, covariance);
      addProcessNoise(later, transition, settings.noise);
      // The autocorrelation of two first-order lags in series, which is flat at a lag of zero.
      const wanted =
        (longDays * Math.exp(-days / longDays) - shortDays * Math.exp(-days / shortDays)) /
        (longDays - shortDays);
      expect(quadraticForm(later, weights)).toBeCloseTo(1, 9);
      expect(
        innerProduct(weights, propagatedState(transition, symmetricTimes(covariance, weights))),
      ).toBeCloseTo(wanted, 9);
    }),
  );
});

test("a thinned history predicts as the whole one does when the records between are set aside", () => {
  const few = thinned({ nodes, choices: nodes.map(() => QUIET) });
  const kept = new Set(few.nodes.map(({ measurement }) => measurement));
  const choices = nodes.map(({ measurement }) => choiceOf({ isOutlier: !kept.has(measurement) }));
  const whole = stepsOf(filterUnder(nodes, choices, settings)).filter((_, k) => !choices[k].isOutlier);
  const brief = stepsOf(filterUnder(few.nodes, few.choices, settings));
  expect(brief.length).toBeLessThan(0.7 * nodes.length);
  brief.slice(5).forEach(({ predicted }, k) => {
    const wanted = whole[k + 5].predicted;
    expect(Math.abs(predicted.mean[0] - wanted.mean[0])).toBeLessThan(0.01 * wanted.timeSigmaS);
    expect((predicted.timeSigmaS / wanted.timeSigmaS) ** 2).toBeCloseTo(1, 2);
  });
});

test.each(["srpShortTerm", "axisDrift", "atPerigee", "atApogee", "table time"])(
  "the likelihood's slope by the level of %s is its central difference",
  (name) => {
    const some = nodes.slice(0, 40);
    const runAt = (log) => {
      const own = settingsOf(
        prior,
        new Map([[name, priorOf(name).median * Math.exp(log)]]),
        noiseEstimate.sizes,
      );
      const end = filterUnder(
        some,
        some.map(() => QUIET),
        own,
      );
      return { logWeight: end.logWeight, ...scoresOf(some, stepsOf(end), own).of(name) };
    };
    const { explained, expected } = runAt(1);
    const difference = (runAt(1.01).logWeight - runAt(0.99).logWeight) / 0.02;
    expect(Math.abs((explained - expected) / difference - 1)).toBeLessThan(0.02);
  },
);

test("the slopes of the levels' prior are its central differences", () => {
  const names = [...TRACKING_QUALITY.names, "anisotropy", "axisDrift"];
  const logs = fc.array(fc.double({ min: -1, max: 2, noNaN: true }), { minLength: 10, maxLength: 10 });
  const priorAt = (own) =>
    logPriorOf(new Map(names.map((name, k) => [name, priorOf(name).median * Math.exp(own[k])])), names);
  fc.assert(
    fc.property(logs, (own) => {
      priorAt(own).slopes.forEach((slope, k) => {
        const [above, below] = [1e-3, -1e-3].map((step) => priorAt(own.with(k, own[k] + step)).value);
        expect(slope).toBeCloseTo((above - below) / 2e-3, 2);
      });
    }),
  );
});

test("sets that are poor in every way are likelier than sets that are poor in three and fine in the rest", () => {
  const { names } = TRACKING_QUALITY;
  const priorWith = (count) =>
    logPriorOf(new Map(names.slice(0, count).map((name) => [name, 10 * priorOf(name).median])), names).value;
  expect(priorWith(names.length)).toBeGreaterThan(priorWith(3));
});
