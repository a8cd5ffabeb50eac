// Integrates the mean elements, by an Adams predictor and corrector with one evaluation a step. The steps follow
// from the orbit's own time scales: error control would chase the day-to-day noise of the solar flux.
// It is 1/a that is integrated. Drag moves that in line with e, so no step's error reaches the height of perigee, where
// a few km would change the drag severalfold and make the method unstable.
import { DAY_S, TWO_PI } from "../../astro/constants.js";
import { scaleHeightKm } from "./drag-pulse.js";
import { ANOMALY, AXIS, ELEMENT_COUNT, type MeanElements } from "./ellipse.js";
import type { AveragedTheory } from "./theory.js";

/** Six steps or more to the Moon's fortnightly term. */
const LONGEST_STEP_S = 2 * DAY_S;
const FIRST_STEP_S = LONGEST_STEP_S / 64;
const SHORTEST_STEP_S = LONGEST_STEP_S / 1024;
/** The most that one step may turn the perigee, and take of the height that drag has left to take. */
const MOST_TURN_RAD = 0.08;
const MOST_DECAY = 0.04;
/** How many earlier rates the predictor uses. */
const ORDER = 4;
/** A row holds the time, the elements and their rates. */
const ROW = 1 + 2 * ELEMENT_COUNT;
const RATES = 1 + ELEMENT_COUNT;
const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** The integral over [0, 1] of each Lagrange polynomial through `nodes`. */
function adamsWeights(nodes: readonly number[]): number[] {
  return nodes.map((node, j) => {
    let sum = 0;
    for (let g = 0; g < GAUSS_NODES.length; g++) {
      let value = GAUSS_WEIGHTS[g];
      for (let k = 0; k < nodes.length; k++)
        if (k !== j) value *= (GAUSS_NODES[g] - nodes[k]) / (node - nodes[k]);
      sum += value;
    }
    return sum;
  });
}

/** Turns a into 1/a, or back, in place. */
function inverted(elements: MeanElements): MeanElements {
  elements[AXIS] = 1 / elements[AXIS];
  return elements;
}

export class MeanTrajectory {
  /** Where the last step ended. */
  ttS = NaN;
  /** The height of perigee there, above the equatorial radius, and how fast it changes. */
  heightKm = NaN;
  climbKmS = NaN;
  /** The share that drag takes each second of the mean height above the dense atmosphere. */
  decayPerS = NaN;
  private rows = new Float64Array(256 * ROW);
  private count = 0;
  private stepS = FIRST_STEP_S;
  private equalSteps = 0;
  private predictor: number[] = [];
  private corrector: number[] = [];
  private readonly trial = new Float64Array(ELEMENT_COUNT);
  private readonly rates = new Float64Array(ELEMENT_COUNT);

  constructor(
    readonly theory: AveragedTheory,
    readonly startTtS: number,
    mean: MeanElements,
  ) {
    this.ttS = startTtS;
    this.trial.set(inverted(mean.slice()));
    this.evaluate();
    this.record();
  }

  advance(): void {
    this.chooseStep();
    const { rows, trial, rates, stepS, predictor, corrector } = this;
    const last = (this.count - 1) * ROW;
    for (let i = 0; i < ELEMENT_COUNT; i++) {
      let sum = 0;
      for (let k = 0; k < predictor.length; k++) sum += predictor[k] * rows[last - k * ROW + RATES + i];
      trial[i] = rows[last + 1 + i] + stepS * sum;
    }
    this.ttS += stepS;
    this.evaluate();
    for (let i = 0; i < ELEMENT_COUNT; i++) {
      let sum = corrector[0] * rates[i];
      for (let k = 1; k < corrector.length; k++) sum += corrector[k] * rows[last - (k - 1) * ROW + RATES + i];
      trial[i] = rows[last + 1 + i] + stepS * sum;
    }
    this.record();
  }

  /** The elements at any instant so far, by Hermite's cubic. A little before the start, they go on in a line. */
  at(ttS: number): MeanElements {
    const { rows } = this;
    const mean = new Float64Array(ELEMENT_COUNT);
    if (ttS <= this.startTtS || this.count === 1)
      return inverted(mean.map((_, i) => rows[1 + i] + (ttS - this.startTtS) * rows[RATES + i]));
    let [low, high] = [0, this.count - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (rows[middle * ROW] < ttS) low = middle;
      else high = middle;
    }
    const [from, to] = [low * ROW, high * ROW];
    const spanS = rows[to] - rows[from];
    const t = (ttS - rows[from]) / spanS;
    for (let i = 0; i < ELEMENT_COUNT; i++) {
      const change = rows[to + 1 + i] - rows[from + 1 + i];
      const bend =
        (1 - t) * (spanS * rows[from + RATES + i] - change) - t * (spanS * rows[to + RATES + i] - change);
      mean[i] = rows[from + 1 + i] + t * (change + (1 - t) * bend);
    }
    return inverted(mean);
  }

  /** The last apogee up to an instant; null if that is the start's own, or earlier. */
  apogeeBefore(ttS: number): number | null {
    const mean = this.at(ttS);
    const pastRad = mean[ANOMALY] - Math.PI - TWO_PI * Math.floor((mean[ANOMALY] - Math.PI) / TWO_PI);
    const motionRadS = Math.sqrt(this.theory.model.muKm3S2 / mean[AXIS] ** 3);
    const apogeeTtS = ttS - pastRad / motionRadS;
    return apogeeTtS > this.startTtS + 1 / motionRadS ? apogeeTtS : null;
  }

  private evaluate(): void {
    const { trial, rates } = this;
    this.theory.rates(this.ttS, inverted(trial), rates);
    rates[AXIS] *= -(inverted(trial)[AXIS] ** 2);
  }

  /** Steps are halved and doubled, so that most are equal and keep their weights. */
  private chooseStep(): void {
    const { ellipse } = this.theory;
    const { sums } = ellipse;
    const turnRadS = Math.abs(sums[2]) / Math.max(ellipse.e, 0.01) + Math.abs(sums[3]) + Math.abs(sums[4]);
    const limitS = Math.min(
      LONGEST_STEP_S,
      MOST_TURN_RAD / turnRadS,
      MOST_DECAY / Math.abs(this.decayPerS),
      Math.max(scaleHeightKm(this.heightKm) / 2, (this.heightKm - 300) / 4) / Math.abs(this.climbKmS),
    );
    const beforeS = this.stepS;
    if (2 * beforeS <= limitS && this.equalSteps >= (this.count < 8 ? 1 : 3)) this.stepS *= 2;
    while (this.stepS > limitS && this.stepS > SHORTEST_STEP_S) this.stepS /= 2;
    this.equalSteps = this.stepS === beforeS ? this.equalSteps + 1 : 1;
    if (this.equalSteps > ORDER) return;
    const nodes: number[] = [];
    for (let k = 1; k <= Math.min(ORDER, this.count); k++)
      nodes.push((this.rows[(this.count - k) * ROW] - this.ttS) / this.stepS);
    this.predictor = adamsWeights(nodes);
    this.corrector = adamsWeights([1, ...nodes]);
  }

  private record(): void {
    if ((this.count + 1) * ROW > this.rows.length) {
      const longer = new Float64Array(4 * this.rows.length);
      longer.set(this.rows);
      this.rows = longer;
    }
    const { rows, trial, rates, theory } = this;
    const start = this.count++ * ROW;
    rows[start] = this.ttS;
    for (let i = 0; i < ELEMENT_COUNT; i++) {
      rows[start + 1 + i] = trial[i];
      rows[start + RATES + i] = rates[i];
    }
    const { aKm, e, sums } = theory.ellipse;
    const { earthRadiusKm } = theory.model;
    this.heightKm = theory.nearPerigeeKm() - earthRadiusKm;
    this.climbKmS = sums[0] * (1 - e) - aKm * sums[1];
    this.decayPerS = theory.decayKmS / Math.max(20, aKm - earthRadiusKm - 80);
  }
}
