// The Earth turns under each perigee by the same angle, so the tesseral harmonics of order m move the perigees to and fro
// with one beat period: the m-daily terms of Kaula, Theory of Satellite Geodesy, chapter 3. SGP4 has only a few resonant
// ones. An element set runs straight through the quick beats, and takes up the slow ones as if they were secular.
import { EARTH_ROTATION_RAD_S, TWO_PI } from "../astro/constants.js";
import { tabulated, zeros } from "../astro/linear-algebra.js";
import { SkySeries, skyValue } from "../astro/sky.js";
import type { ResonantTerm } from "../ingest/formats/sgp4.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import { TesseralGravity } from "../propagate/forces/tesseral-gravity.js";
import { KeplerRevolution, nodesOf } from "../propagate/partials/gauss-equations.js";
import { precessionRad } from "../propagate/partials/precession.js";
import { atTime, ORBIT_SIZE, PERIOD, RADIUS, TIME, type PerigeeState } from "../propagate/perigee-state.js";
import { fitToWave, meanOfWave, timingErrors, type FitSpan, type SetError } from "./fit-span.js";
import { sgp4TermsOf } from "./sgp4-terms.js";

const ORDER = 6;
const MODEL = { ...DEFAULT_MODEL, gravityDegree: ORDER, gravityOrder: ORDER };
/** The fewest that tell the orders apart. */
const LONGITUDES = 2 * ORDER + 1;
/** They leave nine tenths of the catalogue's sets within 4 ms of what 128 give. */
const NODE_COUNT = 16;
/** Of a beat's phase, over half a set's span. */
const LEAST_BEAT_RAD = 0.02;

/** A complex amplitude for each of the six coordinates. */
interface Wave {
  readonly real: number[];
  readonly imaginary: number[];
}

/** The weights of the discrete Fourier transform, by order and then by longitude. */
const [COSINES, SINES] = [Math.cos, Math.sin].map((wave) =>
  Array.from({ length: ORDER }, (_, m) =>
    Float64Array.from(
      { length: LONGITUDES },
      (_, k) => (2 / LONGITUDES) * wave((-TWO_PI * (m + 1) * k) / LONGITUDES),
    ),
  ),
);

/** What each order changes in one revolution, by a discrete Fourier transform over the Earth's angle. */
function changesByOrder(perigee: PerigeeState): Wave[] {
  const field = [new TesseralGravity(new SkySeries("pole"), MODEL)];
  const nodes = nodesOf(NODE_COUNT, perigee.radiusKm / new KeplerRevolution(perigee, MODEL).bKm);
  const waves = COSINES.map(() => ({ real: zeros(ORBIT_SIZE), imaginary: zeros(ORBIT_SIZE) }));
  for (let k = 0; k < LONGITUDES; k++) {
    const ttS = perigee.ttS + (TWO_PI * k) / (LONGITUDES * EARTH_ROTATION_RAD_S);
    const change = new KeplerRevolution(atTime(perigee, ttS), MODEL).changeBy(field, nodes);
    for (let m = 0; m < ORDER; m++)
      for (let i = 0; i < ORBIT_SIZE; i++) {
        waves[m].real[i] += COSINES[m][k] * change[i];
        waves[m].imaginary[i] += SINES[m][k] * change[i];
      }
  }
  return waves;
}

/** The wave whose steps those changes are: each over exp(i phase) - 1. */
function summed({ real, imaginary }: Wave, phaseRad: number): Wave {
  const cotangent = 1 / Math.tan(phaseRad / 2);
  return {
    real: tabulated(ORBIT_SIZE, (k) => (cotangent * imaginary[k] - real[k]) / 2),
    imaginary: tabulated(ORBIT_SIZE, (k) => -(cotangent * real[k] + imaginary[k]) / 2),
  };
}

/** The complex amplitude of the wave in the time that SGP4's own terms of an order make, at this rate of their beat. */
function sgp4WaveS(
  terms: readonly ResonantTerm[],
  order: number,
  periodS: number,
  beatRadS: number,
): [number, number] {
  const wave: [number, number] = [-0, -0];
  for (const { order: own, amplitudeRadS2, phaseRad } of terms) {
    if (own !== order) continue;
    const amplitudeS = (amplitudeRadS2 * periodS) / (TWO_PI * beatRadS ** 2);
    wave[0] += amplitudeS * Math.sin(phaseRad);
    wave[1] += amplitudeS * Math.cos(phaseRad);
  }
  return wave;
}

/** `revolutions` are those of the set's spacing. */
export function tesseralErrorAt(
  perigee: PerigeeState,
  revolutions: number,
  span: FitSpan,
  { resonant } = sgp4TermsOf(perigee),
): SetError {
  const { ttS, periodS } = perigee;
  const { apsidesRad, nodeRad, cosInclination } = precessionRad(perigee, MODEL, skyValue("pole", ttS));
  const turnRad = EARTH_ROTATION_RAD_S * periodS - nodeRad - Math.sign(cosInclination) * apsidesRad;
  const error = { perigee: zeros(ORBIT_SIZE), spacingS: 0, decayS: 0 };
  for (const [k, change] of changesByOrder(perigee).entries()) {
    const aliasedRad = Math.atan2(Math.sin((k + 1) * turnRad), Math.cos((k + 1) * turnRad));
    // Closer to a resonance the errors no longer change, and rounding would swamp them.
    const leastRad = (LEAST_BEAT_RAD * periodS) / span.halfS;
    const phaseRad = Math.abs(aliasedRad) < leastRad ? leastRad : aliasedRad;
    const rateRadS = phaseRad / periodS;
    const wave = summed(change, phaseRad);
    // The period's wave goes on moving the time.
    const byPeriod = summed(wave, phaseRad);
    const [ownRealS, ownImaginaryS] = sgp4WaveS(resonant, k + 1, periodS, rateRadS);
    const realS = wave.real[TIME] + byPeriod.real[PERIOD] - ownRealS;
    const imaginaryS = wave.imaginary[TIME] + byPeriod.imaginary[PERIOD] - ownImaginaryS;
    const laterRad = revolutions * phaseRad;
    const { timeS, spacingS, decayS } = timingErrors(
      fitToWave(realS, imaginaryS, rateRadS, span),
      realS,
      realS * Math.cos(laterRad) - imaginaryS * Math.sin(laterRad),
      revolutions * periodS,
    );
    const missed = meanOfWave(rateRadS, span) - 1;
    for (let i = RADIUS; i < ORBIT_SIZE; i++) error.perigee[i] += missed * wave.real[i];
    error.perigee[TIME] += timeS;
    error.spacingS += spacingS;
    error.decayS += decayS;
  }
  return error;
}
