// The likelihood of one quantity's residuals, under white noise and a random walk whose levels are unknown.
// The walk stands for small burns, drag and all else that the trial orbit lacks. At a high level it makes the score one
// of changes of period, and at none, one of the times themselves.
import { innerProduct, zeros } from "../../../astro/linear-algebra.js";
import { median, rms } from "../../../astro/statistics.js";

export interface SeriesLayout {
  /** Each residual's revolution, in rising order, and its a priori sigma. */
  readonly orbits: readonly number[];
  readonly sigmas: readonly number[];
  /** Whether the walk is in the rate, as the period's is for a time. */
  readonly isIntegrated: boolean;
  /** The walks to try, as a share of the white noise in one revolution. */
  readonly ratios: readonly number[];
  /** Trends that are fitted and removed. */
  readonly trends: readonly (readonly number[])[];
  /** The degrees of freedom that other parameters take from this series. */
  readonly spent: number;
  /** The white noise is at least this share of the sigmas. */
  readonly leastScale: number;
}

export interface SeriesFit {
  readonly negativeLogLikelihood: number;

  /** In the residuals' unit, once the trends are removed: of the residuals with no walk, and else of the innovations. */
  readonly rms: number;
  /** Other values as this fit weighs them: whitened, in sigmas, and free of the trends. */
  weighted(values: readonly number[]): number[];
  /** The size of each trend in other values. */
  trendsIn(values: readonly number[]): number[];
}

/** Student's t, so that an outlier or a burn costs little (Lange, Little and Taylor, JASA 84, 1989). */
const FREEDOM = 5;
const REWEIGHTINGS = 2;

/** The Kalman filter of the walk. Its gains do not depend on the residuals, so it is a linear whitening. */
class Whitening {
  readonly logDeterminant: number = 0;
  readonly trends: number[][];
  /** One over each innovation's sigma. */
  readonly scales: number[] = [];
  private readonly gains: number[] = [];
  private readonly steps: number[];

  constructor({ orbits, sigmas, isIntegrated, trends }: SeriesLayout, ratio: number) {
    const noise = (ratio * median(sigmas)) ** 2;
    const gaps = orbits.map((orbit, i) => orbit - (orbits[i - 1] ?? orbit));
    this.steps = gaps.map((gap) => (isIntegrated ? gap : 0));
    let [value, cross, rate] = [0, 0, 0];
    for (const [i, step] of this.steps.entries()) {
      value += step * (2 * cross + step * rate) + noise * (isIntegrated ? step ** 3 / 3 : gaps[i]);
      cross += step * rate + (noise * step * step) / 2;
      rate += noise * step;
      const variance = value + sigmas[i] ** 2;
      this.gains.push(value / variance, cross / variance);
      this.scales.push(1 / Math.sqrt(variance));
      this.logDeterminant += Math.log(variance);
      [value, cross, rate] = [
        value - (value * value) / variance,
        cross - (value * cross) / variance,
        rate - (cross * cross) / variance,
      ];
    }
    this.trends = trends.map((trend) => this.whitened(trend));
  }

  whitened(values: readonly number[]): number[] {
    const { steps, gains, scales } = this;
    const white = zeros(values.length);
    for (let i = 0, value = 0, rate = 0; i < white.length; i++) {
      value += steps[i] * rate;
      const innovation = values[i] - value;
      value += gains[2 * i] * innovation;
      rate += gains[2 * i + 1] * innovation;
      white[i] = innovation * scales[i];
    }
    return white;
  }
}

/** Weighted least squares on a few columns, by Gram-Schmidt: it is done some thousand times a second. */
class Projection {
  readonly logDeterminant: number = 0;
  private readonly basis: number[][] = [];
  private readonly triangle: number[][] = [];

  constructor(
    columns: readonly (readonly number[])[],
    readonly weights: readonly number[],
  ) {
    for (const column of columns) {
      const { left, parts } = this.split(column);
      const length = Math.sqrt(innerProduct(left, left)) || 1;
      for (let i = 0; i < left.length; i++) left[i] /= length;
      this.basis.push(left);
      this.triangle.push([...parts, length]);
      this.logDeterminant += 2 * Math.log(length);
    }
  }

  split(values: readonly number[]): { left: number[]; parts: number[] } {
    const left = values.slice();
    for (let i = 0; i < left.length; i++) left[i] *= this.weights[i];
    const parts = this.basis.map((direction) => {
      const part = innerProduct(direction, left);
      for (let i = 0; i < left.length; i++) left[i] -= part * direction[i];
      return part;
    });
    return { left, parts };
  }

  coefficients(values: readonly number[]): number[] {
    const { parts } = this.split(values);
    for (let k = parts.length - 1; k >= 0; k--) {
      parts[k] /= this.triangle[k][k];
      for (let j = 0; j < k; j++) parts[j] -= this.triangle[k][j] * parts[k];
    }
    return parts;
  }
}

export class Series {
  private readonly whitenings: Whitening[];

  constructor(private readonly layout: SeriesLayout) {
    this.whitenings = layout.ratios.map((ratio) => new Whitening(layout, ratio));
  }

  /** At the likeliest levels of noise. */
  fit(residuals: readonly number[]): SeriesFit {
    return this.whitenings
      .map((whitening) => this.fitWith(whitening, residuals))
      .reduce((a, b) => (b.negativeLogLikelihood < a.negativeLogLikelihood ? b : a));
  }

  /** The restricted likelihood (Patterson and Thompson, Biometrika 58, 1971), which compares walks fairly. */
  private fitWith(whitening: Whitening, residuals: readonly number[]): SeriesFit {
    const { trends, spent, leastScale } = this.layout;
    const white = whitening.whitened(residuals);
    const count = white.length;
    const freedom = Math.max(1, count - trends.length - spent);
    let weights = zeros(count).fill(1);
    for (let pass = 0; ; pass++) {
      const projection = new Projection(whitening.trends, weights);
      const { left } = projection.split(white);
      const variance = innerProduct(left, left) / freedom + leastScale ** 2;
      for (let i = 0; i < count; i++) left[i] /= weights[i];
      if (pass < REWEIGHTINGS) {
        weights = left.map((value) => Math.sqrt((FREEDOM + 1) / (FREEDOM + (value * value) / variance)));
        continue;
      }
      let misfit = 0;
      for (const value of left) misfit += (FREEDOM + 1) * Math.log1p((value * value) / (FREEDOM * variance));
      const scale = Math.sqrt(variance);
      return {
        negativeLogLikelihood:
          (freedom * Math.log(variance) + misfit + whitening.logDeterminant + projection.logDeterminant) / 2,

        get rms() {
          return rms(left.map((value, i) => value / whitening.scales[i]));
        },
        weighted: (values) => projection.split(whitening.whitened(values)).left.map((value) => value / scale),
        trendsIn: (values) => projection.coefficients(whitening.whitened(values)),
      };
    }
  }
}
