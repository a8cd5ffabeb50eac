// Kustaanheimo-Stiefel elements with total energy and a time element: Stiefel and Scheifele, Linear and
// Regular Celestial Mechanics, 1971, section 19. The independent variable E is an eccentric anomaly, and
//   u = alpha cos(E/2) + beta sin(E/2),   position = L(u) u,   t = tau - (u . u') / omega.
// Without perturbations all but tau are constant, so the integrator works on the perturbation alone.
import { InputError } from "../../astro/errors.js";
import { dot, norm, type State, type Vec3 } from "../../astro/vector.js";
import type { Model } from "../../orbit/model.js";
import { isField, type Field, type Force, type ForcePoint } from "../forces/force.js";
import { ElementVector } from "./element-vector.js";
import { SineCosine } from "./sine-cosine.js";
import { StepSize } from "./step-size.js";

/** An error in omega grows into a time error on every later orbit, so the other elements weigh less. */
const SHAPE_WEIGHT = 0.04;
const TAU_WEIGHT = 0.1;
/** In the atmosphere, metres of perigee height change the drag, and so omega too. */
const SHAPE_WEIGHT_IN_ATMOSPHERE = 0.07;

/** The equations of motion. The object is also the point that the forces see, as `locate` last set it. */
export class KsElements implements ForcePoint {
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
  /** How the rate of tau depends on omega, at the point last evaluated. */
  tauRatePerOmega = NaN;
  readonly stepSize: StepSize;
  forceEvaluations = 0;
  readonly initial = new ElementVector();
  /** What turns the squared errors of the elements into squared fractions. */
  readonly errorWeights = new ElementVector();

  private readonly halfAnomaly = new SineCosine();
  // u, and w for u'.
  private u0 = NaN;
  private u1 = NaN;
  private u2 = NaN;
  private u3 = NaN;
  private w0 = NaN;
  private w1 = NaN;
  private w2 = NaN;
  private w3 = NaN;
  private readonly muKm3S2: number;
  // The energy includes the potentials of the fields. Whatever the other forces do is counted as work.
  private readonly fields: readonly Field[];
  private readonly others: readonly Force[];
  private potentialKm2S2 = NaN;
  private potentialRateKm2S3 = NaN;

  constructor(
    private readonly epochTtS: number,
    stateJ2000: State,
    model: Model,
    forces: readonly Force[],
    startS = 0,
  ) {
    this.muKm3S2 = model.muKm3S2;
    this.fields = forces.filter(isField);
    this.others = forces.filter((force) => !isField(force));
    this.stepSize = new StepSize(model, forces);
    const { positionKm, velocityKmS } = stateJ2000;
    this.ttS = epochTtS + startS;
    [this.x, this.y, this.z] = positionKm;
    this.r = norm(positionKm);
    this.applyFields();
    const bindingKm2S2 = this.muKm3S2 / this.r - dot(velocityKmS, velocityKmS) / 2 - this.potentialKm2S2;
    const omega = Math.sqrt(bindingKm2S2 / 2);
    if (!(omega > 0)) throw new InputError("the orbit is open: its total energy is not negative.");
    const [u0, u1, u2, u3] = spinor(positionKm);
    const [vx, vy, vz] = velocityKmS;
    const { initial, errorWeights } = this;
    [initial.alpha0, initial.alpha1, initial.alpha2, initial.alpha3] = [u0, u1, u2, u3];
    initial.beta0 = (u0 * vx + u1 * vy + u2 * vz) / (2 * omega);
    initial.beta1 = (u0 * vy - u1 * vx + u3 * vz) / (2 * omega);
    initial.beta2 = (u0 * vz - u2 * vx - u3 * vy) / (2 * omega);
    initial.beta3 = (u3 * vx - u2 * vy + u1 * vz) / (2 * omega);
    initial.omega = omega;
    initial.tau = startS + dot(positionKm, velocityKmS) / (4 * omega * omega);
    const aKm = this.muKm3S2 / (4 * omega * omega);
    errorWeights.alpha0 = (model.dragM2Kg > 0 ? SHAPE_WEIGHT_IN_ATMOSPHERE : SHAPE_WEIGHT) ** 2 / aKm;
    errorWeights.omega = 1 / omega ** 2;
    errorWeights.tau = ((TAU_WEIGHT * 2 * omega) / aKm) ** 2;
  }

  /** Sets the time, position and velocity from the elements. */
  locate(elements: ElementVector): void {
    this.halfAnomaly.angleRad = elements.anomalyRad / 2;
    this.halfAnomaly.resolve();
    const { cos, sin } = this.halfAnomaly;
    const u0 = (this.u0 = elements.alpha0 * cos + elements.beta0 * sin);
    const u1 = (this.u1 = elements.alpha1 * cos + elements.beta1 * sin);
    const u2 = (this.u2 = elements.alpha2 * cos + elements.beta2 * sin);
    const u3 = (this.u3 = elements.alpha3 * cos + elements.beta3 * sin);
    const w0 = (this.w0 = (elements.beta0 * cos - elements.alpha0 * sin) / 2);
    const w1 = (this.w1 = (elements.beta1 * cos - elements.alpha1 * sin) / 2);
    const w2 = (this.w2 = (elements.beta2 * cos - elements.alpha2 * sin) / 2);
    const w3 = (this.w3 = (elements.beta3 * cos - elements.alpha3 * sin) / 2);
    this.r = u0 * u0 + u1 * u1 + u2 * u2 + u3 * u3;
    this.x = u0 * u0 - u1 * u1 - u2 * u2 + u3 * u3;
    this.y = 2 * (u0 * u1 - u2 * u3);
    this.z = 2 * (u0 * u2 + u1 * u3);
    const speed = (4 * elements.omega) / this.r;
    this.vx = speed * (u0 * w0 - u1 * w1 - u2 * w2 + u3 * w3);
    this.vy = speed * (u1 * w0 + u0 * w1 - u3 * w2 - u2 * w3);
    this.vz = speed * (u2 * w0 + u3 * w1 + u0 * w2 + u1 * w3);
    this.climb = u0 * w0 + u1 * w1 + u2 * w2 + u3 * w3;
    this.elapsedS = elements.tau - this.climb / elements.omega;
    this.ttS = this.epochTtS + this.elapsedS;
    this.ax = this.ay = this.az = 0;
    this.potentialKm2S2 = this.potentialRateKm2S3 = 0;
  }

  /** Omega holds the energy more exactly than alpha and beta do, so the speed is taken from it. A run can then be restarted. */
  state({ omega }: ElementVector): State {
    this.applyFields();
    const { x, y, z, vx, vy, vz, r } = this;
    const kineticKm2S2 = this.muKm3S2 / r - this.potentialKm2S2 - 2 * omega * omega;
    const factor = Math.sqrt((2 * kineticKm2S2) / (vx * vx + vy * vy + vz * vz)) || 1;
    return { positionKm: [x, y, z], velocityKmS: [vx * factor, vy * factor, vz * factor] };
  }

  derivative(elements: ElementVector, rates: ElementVector): void {
    this.locate(elements);
    this.forceEvaluations++;
    this.applyFields();
    const { others } = this;
    for (let i = 0; i < others.length; i++) others[i].accelerate(this);
    this.perturbationRates(elements, rates);
    // On an unperturbed orbit tau's rate is the inverse of the mean motion.
    const inverseOmega = 1 / elements.omega;
    const keplerRateS = (this.muKm3S2 / 8) * inverseOmega * inverseOmega * inverseOmega;
    rates.tau += keplerRateS;
    this.tauRatePerOmega = -3 * keplerRateS * inverseOmega;
    this.stepSize.measure(this);
  }

  private applyFields(): void {
    const { fields } = this;
    let potentialKm2S2 = 0;
    let rateKm2S3 = 0;
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      field.accelerate(this);
      potentialKm2S2 += field.potentialKm2S2;
      rateKm2S3 += field.potentialRateKm2S3;
    }
    this.potentialKm2S2 = potentialKm2S2;
    this.potentialRateKm2S3 = rateKm2S3;
  }

  /** The rates of the elements that the located point's acceleration and potential cause. */
  perturbationRates(elements: ElementVector, rates: ElementVector): void {
    const { u0, u1, u2, u3, r, ax, ay, az, potentialKm2S2 } = this;
    const inverseOmega = 1 / elements.omega;
    const k = (inverseOmega * inverseOmega) / 8;
    const powerKm2S3 = this.vx * ax + this.vy * ay + this.vz * az + this.potentialRateKm2S3;
    const omegaRate = -k * r * powerKm2S3;
    const damping = omegaRate * inverseOmega;
    const q0 = k * (r * (u0 * ax + u1 * ay + u2 * az) - potentialKm2S2 * u0) - damping * this.w0;
    const q1 = k * (r * (u0 * ay - u1 * ax + u3 * az) - potentialKm2S2 * u1) - damping * this.w1;
    const q2 = k * (r * (u0 * az - u2 * ax - u3 * ay) - potentialKm2S2 * u2) - damping * this.w2;
    const q3 = k * (r * (u3 * ax - u2 * ay + u1 * az) - potentialKm2S2 * u3) - damping * this.w3;
    const sin = -2 * this.halfAnomaly.sin;
    const cos = 2 * this.halfAnomaly.cos;
    rates.alpha0 = sin * q0;
    rates.alpha1 = sin * q1;
    rates.alpha2 = sin * q2;
    rates.alpha3 = sin * q3;
    rates.beta0 = cos * q0;
    rates.beta1 = cos * q1;
    rates.beta2 = cos * q2;
    rates.beta3 = cos * q3;
    rates.omega = omegaRate;
    const virialKm2S2 = this.x * ax + this.y * ay + this.z * az - 2 * potentialKm2S2;
    rates.tau = (k * r * virialKm2S2 - 2 * damping * this.climb) * inverseOmega;
  }
}

/** A u with L(u) u equal to the position, by the branch that avoids cancellation. */
function spinor(positionKm: Vec3): [number, number, number, number] {
  const [x, y, z] = positionKm;
  const root = Math.sqrt((norm(positionKm) + Math.abs(x)) / 2);
  return x >= 0 ? [root, y / (2 * root), z / (2 * root), 0] : [y / (2 * root), root, 0, z / (2 * root)];
}
