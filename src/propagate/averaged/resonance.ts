// The harmonics that turn with the Earth average to nothing, unless the ground track nearly repeats: m revolutions in
// k turns of the Earth, so that the angle m theta - k M stands nearly still. Then the orders that are multiples of m
// drive a slow swing of a, as on 12-hour and 24-hour orbits. Their rates are the force's average over the track.
import { DAY_S, EARTH_ROTATION_RAD_S, TWO_PI } from "../../astro/constants.js";
import type { Force } from "../forces/force.js";
import { circleNodes, type Ellipse } from "./ellipse.js";

/** An angle is integrated whole if it is slower than the first, and is short-period if faster than the second. */
const SLOW_RAD_S = TWO_PI / (40 * DAY_S);
const FAST_RAD_S = TWO_PI / (20 * DAY_S);
/** Rates are extrapolated over no more of the angle than this. One that stands still is about to swing back. */
const MOST_EXTRAPOLATED_RAD = 0.08;
const LIBRATION_RAD_S = TWO_PI / (365 * DAY_S);
/** The nodes' mean anomalies are kept until e has changed by this. */
const STALE_E = 1e-3;
/** A short-period term falls off as its rate, so only this many on each side of the slowest are taken. */
const SIDE_TERMS = 1;

const commonFactor = (a: number, b: number): number => (b === 0 ? a : commonFactor(b, a % b));

export class Resonance {
  /** Whether the last rates had a term that is integrated whole. */
  isLocked = false;
  private readonly nodes: Float64Array;
  private readonly anomaliesRad: Float64Array;
  private anomaliesE = NaN;
  // The last two sets of rates that were worked out, and how fast their angles moved.
  private last = { ttS: NaN, rates: new Float64Array(6) };
  private previous = { ttS: NaN, rates: new Float64Array(6) };
  private fastestRadS = NaN;
  private mayExtrapolate = false;

  constructor(
    private readonly ellipse: Ellipse,
    private readonly gravity: Force,
    private readonly maxOrder: number,
    degree: number,
  ) {
    this.nodes = circleNodes(2 * degree + 2);
    this.anomaliesRad = new Float64Array(this.nodes.length / 2);
  }

  /** Adds the rates of the slow terms to the ellipse's sums. Deep in a resonance, every other call extrapolates. */
  addRates(anomalyRad: number): void {
    const { ttS, sums } = this.ellipse;
    const { last, previous } = this;
    const sinceS = ttS - last.ttS;
    const reach = sinceS / (last.ttS - previous.ttS);
    if (
      this.mayExtrapolate &&
      sinceS > 0 &&
      reach <= 1 &&
      sinceS * this.fastestRadS < MOST_EXTRAPOLATED_RAD
    ) {
      for (let i = 0; i < sums.length; i++)
        sums[i] += last.rates[i] + reach * (last.rates[i] - previous.rates[i]);
      this.mayExtrapolate = false;
      return;
    }
    const wasLocked = this.isLocked;
    for (let i = 0; i < sums.length; i++) previous.rates[i] = -sums[i];
    this.addTracks(anomalyRad);
    for (let i = 0; i < sums.length; i++) previous.rates[i] += sums[i];
    previous.ttS = ttS;
    this.last = previous;
    this.previous = last;
    this.mayExtrapolate = wasLocked && this.isLocked;
  }

  /** Adds the displacement by the other terms. Each is a Fourier coefficient in the Earth's turn, over its rate. */
  addShortPeriod(anomalyRad: number): void {
    const { motionRadS } = this.ellipse;
    const phases = 2 * this.maxOrder + 1;
    for (let order = 1; order <= this.maxOrder; order++) {
      const nearest = Math.round((order * EARTH_ROTATION_RAD_S) / motionRadS);
      for (let turns = nearest - SIDE_TERMS; turns <= nearest + SIDE_TERMS; turns++) {
        const factor = commonFactor(order, Math.abs(turns));
        const share = 1 - this.slowness(order / factor, turns / factor);
        const rateRadS = order * EARTH_ROTATION_RAD_S - turns * motionRadS;
        for (let k = 0; k < phases && share > 0; k++) {
          const phaseRad = (TWO_PI * k) / phases;
          const weightS = (-2 * share * Math.sin(order * phaseRad)) / (phases * rateRadS);
          this.addRevolution(turns / order, phaseRad - (turns / order) * anomalyRad, weightS);
        }
      }
    }
  }

  private addTracks(anomalyRad: number): void {
    const { motionRadS } = this.ellipse;
    this.isLocked = false;
    this.fastestRadS = LIBRATION_RAD_S;
    for (let revolutions = 1; revolutions <= this.maxOrder; revolutions++) {
      const turns = Math.round((revolutions * EARTH_ROTATION_RAD_S) / motionRadS);
      const share = this.slowness(revolutions, turns);
      if (share === 0 || commonFactor(revolutions, turns) > 1) continue;
      this.isLocked ||= share === 1;
      this.fastestRadS = Math.max(
        this.fastestRadS,
        Math.abs(revolutions * EARTH_ROTATION_RAD_S - turns * motionRadS),
      );
      // Along a track that repeats exactly, the Earth turns in step with the mean anomaly.
      const ratio = turns / revolutions;
      for (let k = 0; k < revolutions; k++)
        this.addRevolution(ratio, ratio * (TWO_PI * k - anomalyRad), share / revolutions);
    }
  }

  private slowness(revolutions: number, turns: number): number {
    const rateRadS = Math.abs(revolutions * EARTH_ROTATION_RAD_S - turns * this.ellipse.motionRadS);
    return Math.max(0, Math.min(1, (FAST_RAD_S - rateRadS) / (FAST_RAD_S - SLOW_RAD_S)));
  }

  /** One revolution's average, with the Earth turned on from now by `ratio` M + `atPerigeeRad`. */
  private addRevolution(ratio: number, atPerigeeRad: number, weight: number): void {
    const { ellipse, nodes, anomaliesRad } = this;
    const { ttS, e, eta } = ellipse;
    if (!(Math.abs(e - this.anomaliesE) < STALE_E)) {
      this.anomaliesE = e;
      for (let i = 0; i < anomaliesRad.length; i++) {
        const [cos, sin] = [nodes[2 * i], nodes[2 * i + 1]];
        anomaliesRad[i] = Math.atan2(eta * sin, e + cos) - (e * eta * sin) / (1 + e * cos);
      }
    }
    const offsetRad = atPerigeeRad - TWO_PI * Math.round(atPerigeeRad / TWO_PI);
    for (let i = 0; i < anomaliesRad.length; i++) {
      ellipse.ttS = ttS + (offsetRad + ratio * anomaliesRad[i]) / EARTH_ROTATION_RAD_S;
      ellipse.cos = nodes[2 * i];
      ellipse.sin = nodes[2 * i + 1];
      ellipse.weight = weight / anomaliesRad.length;
      ellipse.placeByTrueAnomaly();
      this.gravity.accelerate(ellipse);
      ellipse.gather();
    }
    ellipse.ttS = ttS;
  }
}
