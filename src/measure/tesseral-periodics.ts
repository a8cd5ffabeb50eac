// The Earth turns under each perigee by the same angle, so the tesseral harmonics of order m move the perigees to and fro
// with one beat period: the m-daily terms of Kaula, Theory of Satellite Geodesy, chapter 3. SGP4 has only a few resonant
// ones. An element set runs straight through the quick beats, and takes up the slow ones as if they were secular.
import { DAY_S, EARTH_ROTATION_RAD_S, TWO_PI } from "../astro/constants.js";
import { plus, zeros } from "../astro/linear-algebra.js";
import { SkySeries, skyValue } from "../astro/sky.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import { TesseralGravity } from "../propagate/forces/tesseral-gravity.js";
import { KeplerRevolution, nodesOf } from "../propagate/partials/gauss-equations.js";
import { precessionRad } from "../propagate/partials/precession.js";
import { ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../propagate/perigee-state.js";
import { usualLunarShare } from "./lunar-periodics.js";

const ORDER = 6;
const MODEL = { ...DEFAULT_MODEL, gravityDegree: ORDER, gravityOrder: ORDER };
/** The fewest that tell the orders apart. */
const LONGITUDES = 2 * ORDER + 1;
const NODE_COUNT = 32;

/**
 * The beat period of which a set takes up half, if it is fitted to a few days and to a month. Over a month the time's is shorter,
 * since the mean motion and B* are fitted too. scripts/validation/filter-constants.ts finds them.
 */
export const HALF_TAKEN_DAYS = { time: [8.5, 16], shape: [6, 50] } as const;

/** SGP4 has the energy's largest terms of these orders, for periods between these (Hoots and Roehrich, Spacetrack Report No. 3). */
const SGP4_RESONANCES = [
  { fromS: 680 * 60, toS: 760.7 * 60, orders: [2, 4] },
  { fromS: 1200 * 60, toS: 1800 * 60, orders: [1, 2, 3] },
];

const isResonantInSgp4 = ({ periodS }: PerigeeState, order: number): boolean =>
  SGP4_RESONANCES.some(
    ({ fromS, toS, orders }) => periodS > fromS && periodS < toS && orders.includes(order),
  );

/** A complex amplitude for each of the six coordinates. */
interface Wave {
  readonly real: number[];
  readonly imaginary: number[];
}

/** What each order changes in one revolution, by a discrete Fourier transform over the Earth's angle. */
function changesByOrder(perigee: PerigeeState): Wave[] {
  const field = [new TesseralGravity(new SkySeries("pole"), MODEL)];
  const nodes = nodesOf(NODE_COUNT, perigee.radiusKm / new KeplerRevolution(perigee, MODEL).bKm);
  const changes = Array.from({ length: LONGITUDES }, (_, k) => {
    const ttS = perigee.ttS + (TWO_PI * k) / (LONGITUDES * EARTH_ROTATION_RAD_S);
    return new KeplerRevolution({ ...perigee, ttS }, MODEL).changeBy(field, nodes);
  });
  const part = (order: number, wave: (rad: number) => number): number[] =>
    changes.reduce(
      (total, change, k) => plus(total, (2 / LONGITUDES) * wave((-TWO_PI * order * k) / LONGITUDES), change),
      zeros(ORBIT_SIZE),
    );
  return Array.from({ length: ORDER }, (_, k) => ({
    real: part(k + 1, Math.cos),
    imaginary: part(k + 1, Math.sin),
  }));
}

/** The wave whose steps those changes are: each over exp(i phase) - 1. */
function summed({ real, imaginary }: Wave, phaseRad: number): Wave {
  const cotangent = 1 / Math.tan(phaseRad / 2);
  return {
    real: real.map((value, k) => (cotangent * imaginary[k] - value) / 2),
    imaginary: imaginary.map((value, k) => -(cotangent * real[k] + value) / 2),
  };
}

/** The error in each of a set's six coordinates, and in the time of its next revolutions. */
export function tesseralErrorAt(
  perigee: PerigeeState,
  revolutions: number,
): { perigee: number[]; spacingS: number } {
  const { apsidesRad, nodeRad, cosInclination } = precessionRad(
    perigee,
    MODEL,
    skyValue("pole", perigee.ttS),
  );
  const turnRad = EARTH_ROTATION_RAD_S * perigee.periodS - nodeRad - Math.sign(cosInclination) * apsidesRad;
  const longShare = usualLunarShare(perigee);
  const error = { perigee: zeros(ORBIT_SIZE), spacingS: 0 };
  changesByOrder(perigee).forEach((change, k) => {
    const phaseRad = (k + 1) * turnRad;
    const beatDays = (TWO_PI * perigee.periodS) / DAY_S / Math.acos(Math.cos(phaseRad));
    if (!Number.isFinite(beatDays)) return;
    const left = ([short, long]: readonly number[], power: number): number =>
      1 / (1 + (beatDays / (short + longShare * (long - short))) ** power);
    const wave = summed(change, phaseRad);
    // The period's wave goes on moving the time.
    const byPeriod = summed(wave, phaseRad);
    const timeShare = isResonantInSgp4(perigee, k + 1) ? 0 : left(HALF_TAKEN_DAYS.time, 4);
    const realS = timeShare * (wave.real[TIME] + byPeriod.real[PERIOD]);
    const imaginaryS = timeShare * (wave.imaginary[TIME] + byPeriod.imaginary[PERIOD]);
    const shape = wave.real.with(TIME, 0).with(PERIOD, 0);
    error.perigee = plus(error.perigee, -left(HALF_TAKEN_DAYS.shape, 3), shape);
    error.perigee[TIME] -= realS;
    const laterRad = revolutions * phaseRad;
    error.spacingS -= realS * (Math.cos(laterRad) - 1) - imaginaryS * Math.sin(laterRad);
  });
  return error;
}
