// The theory of what SGP4 leaves out, against SGP4 itself beside the integrator.
import { expect, test } from "vitest";
import { DAY_S } from "../../src/astro/constants.js";
import { j2000FromFrame } from "../../src/astro/frames.js";
import { mean, rms } from "../../src/astro/statistics.js";
import { parseUtc } from "../../src/astro/time.js";
import { levelled, rotateState } from "../../src/astro/vector.js";
import "../../src/index.js";
import { sgp4Path, sgp4PerigeeS } from "../../src/ingest/formats/sgp4.js";
import { lunarErrorAt } from "../../src/measure/lunar-periodics.js";
import { DEFAULT_MODEL } from "../../src/orbit/model.js";
import { ComputedOrbit } from "../../src/propagate/computed-orbit.js";
import {
  changeBetween,
  orbitAtPerigee,
  perigeeStateOf,
  RADIUS,
  TIME,
} from "../../src/propagate/perigee-state.js";

const MODEL = { ...DEFAULT_MODEL, gravityOrder: 0 };

/** The set's perigee at its epoch, and how far it is from that of the integrated orbit which matches it over the month. */
function errorAt(elements, epochTtS) {
  const path = sgp4Path({ ...elements, meanAnomalyDeg: 0, epochTtS, bstar: 0 });
  const periodS = DAY_S / elements.revolutionsPerDay;
  const reach = Math.round(13.66 * elements.revolutionsPerDay - 0.5);
  const theirs = (k) => {
    const elapsedS = sgp4PerigeeS(path, k * periodS, periodS / 8);
    const ttS = epochTtS + elapsedS;
    const stateJ2000 = levelled(rotateState(j2000FromFrame("TEME", ttS), path(elapsedS)));
    return { ...perigeeStateOf({ ttS, stateJ2000 }, MODEL), periodS };
  };
  const ours = new ComputedOrbit(orbitAtPerigee(theirs(0), MODEL));
  const gaps = Array.from({ length: 2 * reach + 1 }, (_, k) => theirs(k - reach)).map((perigee) =>
    changeBetween(perigee, perigeeStateOf(ours.at(ours.nearest(perigee.ttS)), MODEL)),
  );
  return { found: (place) => mean(gaps.map((gap) => gap[place])), expected: lunarErrorAt(theirs(0)) };
}

const scatter = (values) => rms(values.map((value) => value - mean(values)));

test.each([
  ["a polar orbit of 18 hours", { revolutionsPerDay: 1.3, e: 0.64, iDeg: 80, raanDeg: 228, argpDeg: 212 }],
  ["an equatorial one of 27 hours", { revolutionsPerDay: 0.88, e: 0.8, iDeg: 7, raanDeg: 119, argpDeg: 180 }],
  ["an inclined one of 14 hours", { revolutionsPerDay: 1.7, e: 0.6, iDeg: 50, raanDeg: 20, argpDeg: 70 }],
])("on %s, the lunar terms explain nine tenths of the variance of a set's error", (_, elements) => {
  const errors = Array.from({ length: 11 }, (_, k) =>
    errorAt(elements, parseUtc("2024-03-01") + 2.5 * k * DAY_S),
  );
  for (const place of [TIME, RADIUS]) {
    const left = scatter(errors.map(({ found, expected }) => found(place) - expected[place]));
    expect((left / scatter(errors.map(({ found }) => found(place)))) ** 2).toBeLessThan(0.1);
  }
});
