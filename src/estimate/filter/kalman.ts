// The Kalman filter's measurement update, for one scalar at a time: Tapley, Schutz and Born, Statistical Orbit
// Determination, section 4.7.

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

/** x += K y and P -= K S K', in place. */
export function applyUpdate({ mean, covariance }: Gaussian, { gain, innovation, variance }: Update): void {
  const size = mean.length;
  for (let i = 0; i < size; i++) {
    mean[i] += gain[i] * innovation;
    const scaled = gain[i] * variance;
    for (let j = 0; j <= i; j++) covariance[j * size + i] = covariance[i * size + j] -= scaled * gain[j];
  }
}
