// A variable-step, variable-order Adams method in modified divided differences: Hairer, Norsett and Wanner,
// Solving Ordinary Differential Equations I, sections III.5 and III.7. It predicts, evaluates and corrects,
// once each. That is stable only for weakly coupled equations, which those of orbital elements are.
import { integrateProducts } from "./adams-weights.js";

/** The dependent variables at one value of the independent one. */
export interface Sample {
  at: number;
  readonly values: Float64Array;
}

export interface Equations {
  /** SIZE values. */
  readonly initial: Float64Array;
  /** What turns each variable's error into a fraction of the tolerance's unit. */
  readonly errorWeights: Float64Array;
  /** Proportional to the step that suits the point last evaluated. Error control corrects what it misses. */
  readonly pace: number;
  derivative(sample: Sample, rates: Float64Array): void;
  /** Brings rates evaluated at the predicted values up to date, as far as that is cheap. */
  amend(predicted: Float64Array, corrected: Float64Array, rates: Float64Array): void;
}

/** Beyond this order the single evaluation makes the method unstable at useful steps. */
const MAX_ORDER = 12;
const DEPTH = MAX_ORDER + 2;
/** The two hot loops take five variables at a time, which halves their cost. */
const SIZE = 10;
/** Shows V8 that an index into `phi` is small, so that it drops its overflow checks. */
const CELL_MASK = 255;
const square = (x: number): number => x * x;
/** Steps aim at a twentieth of the tolerance, so that hardly any is rejected. Squared, as the errors are. */
const TARGET_ERROR = 0.05 ** 2;
const MAX_GROWTH = 1.3;
const FIRST_STEP = 1e-7;

export class Adams {
  // Fields start as -0 or NaN, not 0, so that V8 stores them as doubles from the first and keeps its compiled code.
  at = -0;
  readonly values: Float64Array;
  /** The signed size and the order of the next step. A caller may change them between steps. */
  step: number;
  order = 1;
  /** Those of the last step. */
  lastStep = -0;
  lastOrder = 0;

  /** The differences of the rates: Phi(j) of variable i is at j * SIZE + i. */
  private readonly phi = new Float64Array(DEPTH * SIZE);
  /** psi[j] is the distance from here back to the jth point before. */
  private readonly psi = new Float64Array(DEPTH);
  private readonly beta = new Float64Array(DEPTH);
  private readonly g = new Float64Array(DEPTH);
  private readonly middles = new Float64Array(DEPTH);
  private readonly slopes = new Float64Array(DEPTH);
  private readonly predicted: Sample = { at: NaN, values: new Float64Array(SIZE) };
  private readonly predictedRates = new Float64Array(SIZE);
  private readonly corrected = new Float64Array(SIZE);
  private readonly rates = new Float64Array(SIZE);
  /** How many differences are valid. */
  private known = 1;
  private starting = true;
  /** For how many steps running a lower order would have done better. */
  private doubts = 0;
  private pace: number;
  /** Squared errors over the squared tolerance, at the order used and the orders either side. */
  private error = NaN;
  private lowerError = NaN;
  private higherError = NaN;
  private readonly weights: Float64Array;

  constructor(
    private readonly equations: Equations,
    direction: 1 | -1,
    tolerance: number,
  ) {
    this.values = equations.initial.slice();
    this.weights = equations.errorWeights.map((weight) => weight / tolerance);
    this.step = direction * FIRST_STEP;
    equations.derivative(this.end(), this.rates);
    this.pace = equations.pace;
    this.phi.set(this.rates);
  }

  /** Takes one step within the tolerance. Returns false if no step, however short, is. */
  advance(): boolean {
    for (let failures = 0; failures < 40; failures++) {
      this.attempt();
      if (this.error <= 1) {
        this.accept();
        this.planNextStep();
        return true;
      }
      this.starting = false;
      this.step *= failures === 0 && this.error < 100 ? 0.7 : 0.4;
      if (failures > 0) this.order = Math.max(1, this.order - 2);
    }
    return false;
  }

  /** Takes the step that `step` and `order` name, whatever its error. */
  advanceUnchecked(): void {
    this.attempt();
    this.accept();
    this.planNextStep();
  }

  /** Fills in the values at `sample.at`, which lies within the last step. */
  interpolate(sample: Sample): void {
    const { psi, middles, slopes, lastOrder } = this;
    const offset = sample.at - this.at;
    for (let j = 1; j <= lastOrder; j++) {
      const inverse = 1 / psi[j];
      slopes[j] = offset * inverse;
      middles[j] = (offset / 2 + psi[j - 1]) * inverse;
      this.beta[j] = 1;
    }
    integrateProducts(middles, slopes, lastOrder, this.g);
    this.extrapolate(lastOrder + 1, sample);
  }

  /** The values at the end of the last step. */
  end(): Sample {
    return { at: this.at, values: this.values };
  }

  /** Adds a constant to one variable's rate at every past point, so that a small jump needs no restart. */
  shiftRate(variable: number, change: number): void {
    this.phi[variable] += change;
  }

  /** Sums the first `count` differences, scaled by beta, into `predictedRates` and, with g, into the sample. */
  private extrapolate(count: number, { at, values: into }: Sample): void {
    const { phi, beta, g, values, predictedRates } = this;
    const offset = at - this.at;
    // prettier-ignore
    for (let i = 0; i < SIZE; i += 5) {
      let rate0 = 0, rate1 = 0, rate2 = 0, rate3 = 0, rate4 = 0;
      let mean0 = 0, mean1 = 0, mean2 = 0, mean3 = 0, mean4 = 0;
      for (let j = count - 1; j >= 0; j--) {
        const scale = beta[j], weight = g[j] * scale, cell = (j * SIZE + i) & CELL_MASK;
        const phi0 = phi[cell], phi1 = phi[cell + 1], phi2 = phi[cell + 2], phi3 = phi[cell + 3], phi4 = phi[cell + 4];
        rate0 += scale * phi0; mean0 += weight * phi0;
        rate1 += scale * phi1; mean1 += weight * phi1;
        rate2 += scale * phi2; mean2 += weight * phi2;
        rate3 += scale * phi3; mean3 += weight * phi3;
        rate4 += scale * phi4; mean4 += weight * phi4;
      }
      predictedRates[i] = rate0; into[i] = values[i] + offset * mean0;
      predictedRates[i + 1] = rate1; into[i + 1] = values[i + 1] + offset * mean1;
      predictedRates[i + 2] = rate2; into[i + 2] = values[i + 2] + offset * mean2;
      predictedRates[i + 3] = rate3; into[i + 3] = values[i + 3] + offset * mean3;
      predictedRates[i + 4] = rate4; into[i + 4] = values[i + 4] + offset * mean4;
    }
  }

  /** Works down from the new highest difference: Phi(j) becomes the new Phi(j + 1) plus beta(j) Phi(j). */
  private updateDifferences(): void {
    const { phi, beta, order } = this;
    // prettier-ignore
    for (let i = 0; i < SIZE; i += 5) {
      const top = order * SIZE + i;
      let phi0 = phi[top], phi1 = phi[top + 1], phi2 = phi[top + 2], phi3 = phi[top + 3], phi4 = phi[top + 4];
      for (let j = order - 1; j >= 0; j--) {
        const scale = beta[j], cell = (j * SIZE + i) & CELL_MASK;
        phi[cell] = phi0 += scale * phi[cell];
        phi[cell + 1] = phi1 += scale * phi[cell + 1];
        phi[cell + 2] = phi2 += scale * phi[cell + 2];
        phi[cell + 3] = phi3 += scale * phi[cell + 3];
        phi[cell + 4] = phi4 += scale * phi[cell + 4];
      }
    }
  }

  private attempt(): void {
    const { psi, beta, g, middles, slopes, rates, predictedRates, corrected, weights, order } = this;
    // The step that the sum really takes, once rounded.
    this.predicted.at = this.at + this.step;
    const step = this.predicted.at - this.at;
    let scale = (beta[0] = 1);
    for (let j = 1; j <= order + 1; j++) {
      const reach = step + psi[j - 1];
      const slope = (slopes[j] = step / reach);
      middles[j] = 1 - slope / 2;
      beta[j] = scale *= reach / psi[j];
    }
    integrateProducts(middles, slopes, order + 1, g);
    this.extrapolate(order, this.predicted);
    this.equations.derivative(this.predicted, rates);
    const predicted = this.predicted.values;
    const gain = step * g[order];
    let error = 0;
    for (let i = 0; i < SIZE; i++) {
      const miss = rates[i] - predictedRates[i];
      corrected[i] = predicted[i] + gain * miss;
      error += square(miss * weights[i]);
    }
    this.error = error * square(step * (g[order] - g[order - 1]));
  }

  private accept(): void {
    const { phi, psi, beta, g, values, rates, predictedRates, weights, order } = this;
    const predicted = this.predicted.values;
    this.equations.amend(predicted, this.corrected, rates);
    const step = this.predicted.at - this.at;
    const gain = step * g[order];
    const top = order * SIZE;
    const topScale = beta[order];
    const nextScale = beta[order - 1];
    let lower = 0;
    let higher = 0;
    for (let i = 0; i < SIZE; i++) {
      const miss = rates[i] - predictedRates[i];
      const weight = weights[i];
      values[i] = predicted[i] + gain * miss;
      higher += square((miss - topScale * phi[top + i]) * weight);
      lower += square((miss + nextScale * phi[top - SIZE + i]) * weight);
      phi[top + i] = miss;
    }
    this.updateDifferences();
    this.lowerError = order > 1 ? lower * square(step * (g[order - 1] - g[order - 2])) : Infinity;
    this.higherError = this.known > order ? higher * square(step * (g[order + 1] - g[order])) : Infinity;
    for (let j = order + 1; j > 0; j--) psi[j] = psi[j - 1] + step;
    this.known = order + 1;
    this.at = this.predicted.at;
    this.lastStep = step;
    this.lastOrder = order;
  }

  private planNextStep(): void {
    const paceRatio = this.equations.pace / this.pace;
    this.pace = this.equations.pace;
    if (this.starting && this.error < 1e-4) {
      this.order = Math.min(this.order + 1, 8);
      this.step *= 2;
      return;
    }
    this.starting = false;
    // The estimates swing through zero from step to step, so the order falls only on strong or lasting
    // evidence. It lasts where stability limits the step, as in a fall through dense air.
    this.doubts = this.lowerError < this.error ? this.doubts + 1 : 0;
    if (this.lowerError < this.error / 100 || this.doubts > 3) this.order--;
    else if (this.order < MAX_ORDER && this.higherError < this.error) this.order++;
    // The 32nd root: a gentle control, since the error depends on the last dozen steps and not on one.
    const factor = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(TARGET_ERROR / this.error)))));
    this.step *= Math.min(factor, MAX_GROWTH) * paceRatio;
  }
}
