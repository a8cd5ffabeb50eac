// The theory of what SGP4 leaves out, against SGP4 itself beside the integrator.
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { DAY_S } from "../../src/astro/constants.js";
import { j2000FromFrame } from "../../src/astro/frames.js";
import { innerProduct, plus } from "../../src/astro/linear-algebra.js";
import { mean, rms } from "../../src/astro/statistics.js";
import { parseUtc } from "../../src/astro/time.js";
import { levelled, rotateState } from "../../src/astro/vector.js";
import "../../src/index.js";
import { sgp4Path, sgp4PerigeeS } from "../../src/ingest/formats/sgp4.js";
import { lunarErrorAt } from "../../src/measure/lunar-periodics.js";
import { tesseralErrorAt } from "../../src/measure/tesseral-periodics.js";
import { DEFAULT_MODEL } from "../../src/orbit/model.js";
import { ComputedOrbit } from "../../src/propagate/computed-orbit.js";
import {
  changeBetween,
  orbitAtPerigee,
  perigeeStateOf,
  RADIUS,
  TIME,
} from "../../src/propagate/perigee-state.js";

const NO_TESSERALS = { ...DEFAULT_MODEL, gravityOrder: 0 };
const SPACING = 5;

/**
 * The perigees of a set, and by how much the integrated orbit that is fitted to them over the span misses them: in the
 * time, the distance and the time of the next revolutions. That is what the set would be out by, were it fitted to the orbit.
 */
function errorAt(elements, epochTtS, span, model) {
  const path = sgp4Path({ ...elements, meanAnomalyDeg: 0, epochTtS, bstar: 0 });
  const periodS = DAY_S / elements.revolutionsPerDay;
  const theirs = (k) => {
    const elapsedS = sgp4PerigeeS(path, k * periodS, periodS / 8);
    const ttS = epochTtS + elapsedS;
    const stateJ2000 = levelled(rotateState(j2000FromFrame("TEME", ttS), path(elapsedS)));
    return { ...perigeeStateOf({ ttS, stateJ2000 }, model), periodS };
  };
  const ours = new ComputedOrbit(orbitAtPerigee(theirs(0), model));
  const gapAt = (k) => {
    const perigee = theirs(k);
    return changeBetween(perigee, perigeeStateOf(ours.at(ours.nearest(perigee.ttS)), model));
  };
  const reach = Math.round(span.halfS / periodS - 0.5);
  const centred = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  const counts = centred.map((k) => k - Math.round(span.lagS / periodS));
  const powers = (k) => (span.hasDrag ? [1, k, k * k] : [1, k]);
  const timesS = Matrix.columnVector(counts.map((k) => gapAt(k)[TIME]));
  const polynomial = solve(new Matrix(counts.map(powers)), timesS).to1DArray();
  const lateS = (k) => innerProduct(polynomial, powers(k)) - gapAt(k)[TIME];
  const radiusKm = mean(centred.map((k) => gapAt(k)[RADIUS])) - gapAt(0)[RADIUS];
  return { perigee: theirs(0), found: [lateS(0), radiusKm, lateS(SPACING) - lateS(0)] };
}

const partsOf = ({ perigee, spacingS }) => [perigee[TIME], perigee[RADIUS], spacingS];
const scatter = (values) => rms(values.map((value) => value - mean(values)));

/** Over a month of epochs, the largest share of a quantity's variance that the theory leaves. */
function unexplained(caseAt) {
  const cases = Array.from({ length: 11 }, (_, k) => caseAt(parseUtc("2024-03-01") + 2.5 * k * DAY_S));
  const shares = cases[0].found.map((_, n) => {
    const left = scatter(cases.map(({ found, expected }) => found[n] - expected[n]));
    return (left / scatter(cases.map(({ found }) => found[n]))) ** 2;
  });
  return Math.max(...shares);
}

const SPANS = {
  "no B*": { halfS: 12.5 * DAY_S, lagS: 0, hasDrag: false },
  "B*": { halfS: 7.5 * DAY_S, lagS: 0, hasDrag: true },
  "a span that ends at its epoch": { halfS: 12.5 * DAY_S, lagS: 12.5 * DAY_S, hasDrag: false },
};

describe.each(Object.entries(SPANS))("a set with %s", (_, span) => {
  test.each([
    ["a polar orbit of 18 hours", { revolutionsPerDay: 1.3, e: 0.64, iDeg: 80, raanDeg: 228, argpDeg: 212 }],
    ["an equatorial one of 27", { revolutionsPerDay: 0.88, e: 0.8, iDeg: 7, raanDeg: 119, argpDeg: 180 }],
    ["an inclined one of 14", { revolutionsPerDay: 1.7, e: 0.6, iDeg: 50, raanDeg: 20, argpDeg: 70 }],
  ])("on %s, the lunar terms explain nine tenths of the variance of its errors", (_, elements) => {
    const share = unexplained((epochTtS) => {
      const { perigee, found } = errorAt(elements, epochTtS, span, NO_TESSERALS);
      return { found, expected: partsOf(lunarErrorAt(perigee, SPACING, span)) };
    });
    expect(share).toBeLessThan(0.1);
  });
});

describe("the tesseral terms", () => {
  const span = SPANS["no B*"];
  const model = { ...DEFAULT_MODEL, gravityDegree: 6, gravityOrder: 6 };

  test("explain nine tenths of the variance that they add", () => {
    const elements = { revolutionsPerDay: 2.2, e: 0.7, iDeg: 27, raanDeg: 40, argpDeg: 70 };
    const share = unexplained((epochTtS) => {
      const [own, without] = [model, NO_TESSERALS].map((forces) => errorAt(elements, epochTtS, span, forces));
      const expected = partsOf(tesseralErrorAt(own.perigee, SPACING, span));
      return { found: plus(own.found, -1, without.found), expected };
    });
    expect(share).toBeLessThan(0.1);
  });

  // SGP4 has most of a resonant wave of seconds. What it lacks is little larger than the error of the lunar terms.
  test.each([
    [12, { revolutionsPerDay: 2.06, e: 0.6, iDeg: 26, raanDeg: 40, argpDeg: 70 }],
    [24, { revolutionsPerDay: 1.06, e: 0.7, iDeg: 15, raanDeg: 40, argpDeg: 70 }],
  ])("less SGP4's own near %d hours, explain most of what the Moon's leave in the time", (_, elements) => {
    const share = unexplained((epochTtS) => {
      const { perigee, found } = errorAt(elements, epochTtS, span, model);
      return {
        found: [found[0] - lunarErrorAt(perigee, SPACING, span).perigee[TIME]],
        expected: [tesseralErrorAt(perigee, SPACING, span).perigee[TIME]],
      };
    });
    expect(share).toBeLessThan(0.4);
  });
});
