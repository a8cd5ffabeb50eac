// Kustaanheimo-Stiefel elements with total energy and a time element: Stiefel and Scheifele, Linear and
// Regular Celestial Mechanics, 1971, section 19. The independent variable E is an eccentric anomaly, and
//   u = alpha cos(E/2) + beta sin(E/2),   position = L(u) u,   t = tau - (u . u') / omega.
// Without perturbations all but tau are constant, so the integrator works on the perturbation alone.
import { InputError } from "../astro/errors.js";
import { skyValue } from "../astro/sky.js";
import { dot, norm, type State, type Vec3 } from "../astro/vector.js";
import type { Model } from "../orbit/types.js";
import type { Equations, Sample } from "./adams.js";
import { bindingEnergyKm2S2, oblatenessKm5S2 } from "./energy.js";
import type { Force, ForcePoint } from "./force.js";

/** The elements are alpha (4), beta (4), omega and tau. */
export const ELEMENT_COUNT = 10;
export const OMEGA = 8;
export const TAU = 9;

/** An error in omega grows into a time error on every later orbit, so the other elements weigh less. */
const OTHER_WEIGHT = 0.03;

/** The equations of motion. The object is also the point that the forces see, as `locate` last set it. */
export class KsElements implements Equations, ForcePoint {
  ttS = NaN;
  /** Seconds from the epoch, which keeps more digits than `ttS`. */
  elapsedS = NaN;
  x = NaN;
  y = NaN;
  z = NaN;
  r = NaN;
  vx = NaN;
  vy = NaN;
  vz = NaN;
  ax = NaN;
  ay = NaN;
  az = NaN;
  /** u . u', which is half of dr/dE: it rises through zero at perigee. */
  climb = NaN;
  pace = NaN;
  forceEvaluations = 0;
  readonly initial = new Float64Array(ELEMENT_COUNT);
  readonly errorWeights = new Float64Array(ELEMENT_COUNT);

  private cos = NaN;
  private sin = NaN;
  /** u, then u'. */
  private readonly u = new Float64Array(8);
  private readonly muKm3S2: number;
  // The energy includes the oblateness about the epoch's pole. Whatever else the forces do is counted as work.
  private readonly oblatenessKm5S2: number;
  private readonly pole: Float64Array;
  private potentialKm2S2 = NaN;
  private potentialRateKm2S3 = NaN;

  constructor(
    private readonly epochTtS: number,
    stateJ2000: State,
    model: Model,
    private readonly forces: readonly Force[],
  ) {
    const pole = skyValue("pole", epochTtS);
    this.pole = Float64Array.from(pole);
    this.muKm3S2 = model.muKm3S2;
    this.oblatenessKm5S2 = oblatenessKm5S2(model);
    const omega = Math.sqrt(bindingEnergyKm2S2(stateJ2000, pole, model) / 2);
    if (!(omega > 0)) throw new InputError("the orbit is open: its total energy is not negative.");
    const [u0, u1, u2, u3] = spinor(stateJ2000.positionKm);
    const [vx, vy, vz] = stateJ2000.velocityKmS;
    const beta = [
      u0 * vx + u1 * vy + u2 * vz,
      -u1 * vx + u0 * vy + u3 * vz,
      -u2 * vx - u3 * vy + u0 * vz,
      u3 * vx - u2 * vy + u1 * vz,
    ].map((value) => value / (2 * omega));
    const tauS = dot(stateJ2000.positionKm, stateJ2000.velocityKmS) / (4 * omega * omega);
    this.initial.set([u0, u1, u2, u3, ...beta, omega, tauS]);
    const aKm = this.muKm3S2 / (4 * omega * omega);
    this.errorWeights.fill(OTHER_WEIGHT / Math.sqrt(aKm));
    this.errorWeights[OMEGA] = 1 / omega;
    this.errorWeights[TAU] = OTHER_WEIGHT / this.keplerRateS(omega);
  }

  /** d tau / dE on an unperturbed orbit: the inverse of the mean motion. */
  keplerRateS(omega: number): number {
    return this.muKm3S2 / (8 * omega * omega * omega);
  }

  /** Sets the time, position and velocity from the elements. */
  locate({ at, values }: Sample): void {
    const cos = (this.cos = Math.cos(at / 2));
    const sin = (this.sin = Math.sin(at / 2));
    const u = this.u;
    const u0 = (u[0] = values[0] * cos + values[4] * sin);
    const u1 = (u[1] = values[1] * cos + values[5] * sin);
    const u2 = (u[2] = values[2] * cos + values[6] * sin);
    const u3 = (u[3] = values[3] * cos + values[7] * sin);
    const w0 = (u[4] = (values[4] * cos - values[0] * sin) / 2);
    const w1 = (u[5] = (values[5] * cos - values[1] * sin) / 2);
    const w2 = (u[6] = (values[6] * cos - values[2] * sin) / 2);
    const w3 = (u[7] = (values[7] * cos - values[3] * sin) / 2);
    this.r = u0 * u0 + u1 * u1 + u2 * u2 + u3 * u3;
    this.x = u0 * u0 - u1 * u1 - u2 * u2 + u3 * u3;
    this.y = 2 * (u0 * u1 - u2 * u3);
    this.z = 2 * (u0 * u2 + u1 * u3);
    const speed = (4 * values[OMEGA]) / this.r;
    this.vx = speed * (u0 * w0 - u1 * w1 - u2 * w2 + u3 * w3);
    this.vy = speed * (u1 * w0 + u0 * w1 - u3 * w2 - u2 * w3);
    this.vz = speed * (u2 * w0 + u3 * w1 + u0 * w2 + u1 * w3);
    this.climb = u0 * w0 + u1 * w1 + u2 * w2 + u3 * w3;
    this.elapsedS = values[TAU] - this.climb / values[OMEGA];
    this.ttS = this.epochTtS + this.elapsedS;
    this.ax = this.ay = this.az = 0;
    this.potentialKm2S2 = this.potentialRateKm2S3 = 0;
  }

  state(): State {
    return { positionKm: [this.x, this.y, this.z], velocityKmS: [this.vx, this.vy, this.vz] };
  }

  derivative(sample: Sample, rates: Float64Array): void {
    this.locate(sample);
    this.forceEvaluations++;
    const { forces, pole, x, y, z, vx, vy, vz } = this;
    for (let i = 0; i < forces.length; i++) forces[i].accelerate(this);

    const inverseR2 = 1 / (this.r * this.r);
    const polarKm = x * pole[0] + y * pole[1] + z * pole[2];
    const polarKmS = vx * pole[0] + vy * pole[1] + vz * pole[2];
    const sin2 = polarKm * polarKm * inverseR2;
    const size = this.oblatenessKm5S2 * inverseR2 * inverseR2;
    this.potentialKm2S2 = size * this.r * (3 * sin2 - 1);
    this.potentialRateKm2S3 =
      3 * size * this.r * inverseR2 * ((1 - 5 * sin2) * (x * vx + y * vy + z * vz) + 2 * polarKm * polarKmS);
    this.perturbationRates(sample, rates);
    rates[TAU] += this.keplerRateS(sample.values[OMEGA]);
    // The oblateness is singular at a complex anomaly whose distance from here goes as the root of r.
    this.pace = Math.sqrt(this.r);
  }

  /** The rates of the elements that the located point's acceleration and potential cause. */
  perturbationRates({ values }: Sample, rates: Float64Array): void {
    const { u, r, ax, ay, az, potentialKm2S2 } = this;
    const inverseOmega = 1 / values[OMEGA];
    const k = (inverseOmega * inverseOmega) / 8;
    const powerKm2S3 = this.vx * ax + this.vy * ay + this.vz * az + this.potentialRateKm2S3;
    const omegaRate = -k * r * powerKm2S3;
    const damping = omegaRate * inverseOmega;
    const q0 = k * (r * (u[0] * ax + u[1] * ay + u[2] * az) - potentialKm2S2 * u[0]) - damping * u[4];
    const q1 = k * (r * (u[0] * ay - u[1] * ax + u[3] * az) - potentialKm2S2 * u[1]) - damping * u[5];
    const q2 = k * (r * (u[0] * az - u[2] * ax - u[3] * ay) - potentialKm2S2 * u[2]) - damping * u[6];
    const q3 = k * (r * (u[3] * ax - u[2] * ay + u[1] * az) - potentialKm2S2 * u[3]) - damping * u[7];
    const sin = -2 * this.sin;
    const cos = 2 * this.cos;
    rates[0] = sin * q0;
    rates[1] = sin * q1;
    rates[2] = sin * q2;
    rates[3] = sin * q3;
    rates[4] = cos * q0;
    rates[5] = cos * q1;
    rates[6] = cos * q2;
    rates[7] = cos * q3;
    rates[OMEGA] = omegaRate;
    const virialKm2S2 = this.x * ax + this.y * ay + this.z * az - 2 * potentialKm2S2;
    rates[TAU] = (k * r * virialKm2S2 - 2 * damping * this.climb) * inverseOmega;
  }

  /** Only tau's rate depends strongly on an element, and that part needs no forces. */
  amend(predicted: Float64Array, corrected: Float64Array, rates: Float64Array): void {
    rates[TAU] += this.keplerRateS(corrected[OMEGA]) - this.keplerRateS(predicted[OMEGA]);
  }
}

/** A u with L(u) u equal to the position, by the branch that avoids cancellation. */
function spinor(positionKm: Vec3): [number, number, number, number] {
  const [x, y, z] = positionKm;
  const root = Math.sqrt((norm(positionKm) + Math.abs(x)) / 2);
  return x >= 0 ? [root, y / (2 * root), z / (2 * root), 0] : [y / (2 * root), root, 0, z / (2 * root)];
}
