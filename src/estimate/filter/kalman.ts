// The Kalman filter's measurement update, for one scalar at a time: Tapley, Schutz and Born, Statistical Orbit
// Determination, section 4.7.
import { innerProduct, mirrored, quadraticForm, symmetricTimes } from "../../astro/linear-algebra.js";

export interface Gaussian {
  readonly mean: number[];
  /** Row by row. */
  readonly covariance: number[];
}

/** What one scalar measurement did, which the smoother needs again. */
export interface Update {
  /** H. */
  readonly partials: readonly number[];
  /** The Kalman gain, K = P H' / S. */
  readonly gain: readonly number[];
  readonly innovation: number;
  /** The innovation's, S = H P H' + R. */
  readonly variance: number;
}

/** `crossCovariance` is P H'. */
export function updateOf(
  partials: readonly number[],
  crossCovariance: readonly number[],
  innovation: number,
  variance: number,
): Update {
  const gain = crossCovariance.slice();
  for (let k = 0; k < gain.length; k++) gain[k] /= variance;
  return { partials, gain, innovation, variance };
}

/** An estimate on its way through one record's scalars. Its covariance is formed only when asked for, since most hypotheses are dropped first. */
export class Posterior implements Gaussian {
  readonly updates: Update[] = [];
  /** How many of them `known` has had. */
  private count = 0;

  /** `mean` becomes its own. The covariance that it is given is never changed. */
  constructor(
    readonly mean: number[],
    private known: number[],
  ) {}

  /** P H', with P as the updates so far have left it. */
  crossCovariance(partials: readonly number[]): number[] {
    const cross = symmetricTimes(this.known, partials);
    for (let n = this.count; n < this.updates.length; n++) {
      const { gain, variance } = this.updates[n];
      const told = variance * innerProduct(gain, partials);
      for (let k = 0; k < cross.length; k++) cross[k] -= told * gain[k];
    }
    return cross;
  }

  /** H P H', likewise. */
  varianceOf(partials: readonly number[]): number {
    let total = quadraticForm(this.known, partials);
    for (let n = this.count; n < this.updates.length; n++)
      total -= this.updates[n].variance * innerProduct(this.updates[n].gain, partials) ** 2;
    return total;
  }

  /** x += K y. */
  apply(update: Update): void {
    const { mean } = this;
    for (let k = 0; k < mean.length; k++) mean[k] += update.gain[k] * update.innovation;
    this.updates.push(update);
  }

  get covariance(): number[] {
    if (this.count < this.updates.length) this.known = reduced(this.known, this.updates.slice(this.count));
    this.count = this.updates.length;
    return this.known;
  }
}

/** P less K S K' for each update. They are taken three at a time, which reads P a third as often. */
function reduced(prior: readonly number[], updates: readonly Update[]): number[] {
  const covariance = prior.slice();
  const size = updates[0].gain.length;
  const none = { gain: updates[0].gain, variance: 0 };
  for (let n = 0; n < updates.length; n += 3) {
    const { gain: a, variance: ofA } = updates[n];
    const { gain: b, variance: ofB } = updates[n + 1] ?? none;
    const { gain: c, variance: ofC } = updates[n + 2] ?? none;
    for (let i = 0; i < size; i++) {
      const x = ofA * a[i],
        y = ofB * b[i],
        z = ofC * c[i];
      if (x === 0 && y === 0 && z === 0) continue;
      for (let j = 0, k = i * size; j <= i; j++, k++)
        covariance[k] = covariance[k] - x * a[j] - y * b[j] - z * c[j];
    }
  }
  return mirrored(covariance, size);
}
