// The model's own forces, averaged over one revolution with the Sun and Moon held where they are.
import { TWO_PI } from "../../astro/constants.js";
import { SkySeries } from "../../astro/sky.js";
import { withCoarseField, type Model } from "../../orbit/model.js";
import { forcesOf } from "../dynamics.js";
import { Drag } from "../forces/drag.js";
import type { Force } from "../forces/force.js";
import { SolarPressure } from "../forces/solar-pressure.js";
import { TesseralGravity } from "../forces/tesseral-gravity.js";
import { ZonalGravity } from "../forces/zonal-gravity.js";
import { addDragPulse } from "./drag-pulse.js";
import { ANOMALY, circleNodes, ELEMENT_COUNT, Ellipse, type MeanElements } from "./ellipse.js";
import { Oblateness } from "./oblateness.js";
import { Resonance } from "./resonance.js";
import { ShadowArc } from "./shadow-arc.js";

export const MOON_DISTANCE_KM = 384400;
/** N nodes are exact for the Moon's multipoles up to degree N - 2. These sets serve apogees up to a share of its distance. */
const DISTANT_NODES = [
  { reach: 0.15, nodes: circleNodes(6) },
  { reach: 0.3, nodes: circleNodes(10) },
  { reach: 0.5, nodes: circleNodes(16) },
  { reach: Infinity, nodes: circleNodes(32) },
];
const CONVERSION_NODES = 128;
const PERIGEE_NODES = 16;
/** With a smaller a, the Sun and Moon move perigee off its mean by under a km. */
const DISTANT_SHIFT_FROM_KM = 35000;

export class AveragedTheory {
  readonly ellipse: Ellipse;
  /** Set by `rates`: the part of a's rate that is due to drag. */
  decayKmS = 0;
  private readonly oblateness: Oblateness;
  private readonly zonal: ZonalGravity | undefined;
  private readonly zonalNodes: Float64Array;
  private readonly distant: readonly Force[];
  private readonly drag: Drag | undefined;
  private readonly shadow: ShadowArc | undefined;
  private readonly resonance: Resonance | undefined;

  constructor(readonly model: Model) {
    const coarse = withCoarseField(model);
    const { gravityDegree, gravityOrder } = coarse;
    const forces = forcesOf(coarse);
    const ellipse = (this.ellipse = new Ellipse(model.muKm3S2));
    const tesseral = forces.find((force) => force instanceof TesseralGravity);
    const pressure = forces.find((force) => force instanceof SolarPressure);
    this.zonal = forces.find((force) => force instanceof ZonalGravity);
    this.drag = forces.find((force) => force instanceof Drag);
    this.distant = forces.filter(
      (force) => force !== tesseral && force !== this.zonal && force !== this.drag,
    );
    // Degree n makes Gauss's equations a series of degree 2n + 1 in the true anomaly, so these nodes are exact.
    this.zonalNodes = circleNodes(2 * gravityDegree + 2);
    this.oblateness = new Oblateness(ellipse, new SkySeries("pole"), model);
    this.shadow =
      pressure && model.shadow ? new ShadowArc(ellipse, pressure, model.earthRadiusKm) : undefined;
    this.resonance = tesseral && new Resonance(ellipse, tesseral, gravityOrder, gravityDegree);
  }

  /** Whether the last rates were in a resonance with the Earth's turning. */
  get isResonant(): boolean {
    return this.resonance?.isLocked ?? false;
  }

  /** Writes the rates of the mean elements, and leaves `ellipse` on them. */
  rates(ttS: number, mean: MeanElements, rates: MeanElements): void {
    const { ellipse, zonal, zonalNodes, drag } = this;
    this.moveTo(ttS, mean);
    if (zonal) {
      for (let i = 0; i < zonalNodes.length; i += 2) {
        ellipse.cos = zonalNodes[i];
        ellipse.sin = zonalNodes[i + 1];
        ellipse.weight = 2 / zonalNodes.length;
        ellipse.placeByTrueAnomaly();
        zonal.accelerate(ellipse);
        ellipse.gather();
      }
      this.oblateness.addSecondOrder();
    }
    let set = 0;
    while (ellipse.aKm * (1 + ellipse.e) > DISTANT_NODES[set].reach * MOON_DISTANCE_KM) set++;
    ellipse.averageDistant(this.distant, DISTANT_NODES[set].nodes);
    // These forces have potentials, so whatever the nodes leave in the rate of a is error.
    ellipse.sums[0] = 0;
    if (drag) addDragPulse(ellipse, drag, this.oblateness, this.model.earthRadiusKm);
    this.decayKmS = -ellipse.sums[0];
    this.shadow?.subtract();
    this.resonance?.addRates(mean[ANOMALY]);
    ellipse.writeSums(rates);
    rates[ANOMALY] += ellipse.motionRadS;
  }

  /** The least distance of the ellipse last set, with the oblateness's short-period part. */
  nearPerigeeKm(): number {
    const { ellipse, oblateness } = this;
    ellipse.cos = 1;
    ellipse.sin = 0;
    oblateness.measureLift();
    return ellipse.aKm * (1 - ellipse.e) + oblateness.liftKm;
  }

  /** How far the ground under that ellipse's perigee lies below the equatorial radius. */
  groundBelowPerigeeKm(): number {
    return (this.model.earthRadiusKm * this.oblateness.poleP ** 2) / this.model.inverseFlattening;
  }

  /** The least distance that the satellite really reaches. */
  perigeeRadiusKm(ttS: number, mean: MeanElements): number {
    const { ellipse } = this;
    this.moveTo(ttS, mean);
    if (ellipse.aKm > DISTANT_SHIFT_FROM_KM) this.sumShortPeriod(this.distant, 0, PERIGEE_NODES);
    return this.nearPerigeeKm() + ellipse.sums[0] * (1 - ellipse.e) - ellipse.aKm * ellipse.sums[1];
  }

  /** Osculating minus mean elements. Drag has no part, since at apogee it is half-way between two pulses. */
  shortPeriod(ttS: number, mean: MeanElements, eccentricAnomalyRad: number): MeanElements {
    const change = new Float64Array(ELEMENT_COUNT);
    this.moveTo(ttS, mean);
    const forces = this.zonal ? [this.zonal, ...this.distant] : this.distant;
    this.sumShortPeriod(forces, eccentricAnomalyRad, CONVERSION_NODES);
    this.resonance?.addShortPeriod(mean[ANOMALY]);
    this.ellipse.writeSums(change);
    return change;
  }

  private moveTo(ttS: number, mean: MeanElements): void {
    this.ellipse.ttS = ttS;
    this.ellipse.set(mean);
    this.oblateness.orient();
  }

  /** The integral of a periodic rate that has no mean is the rate's average against a sawtooth in time. */
  private sumShortPeriod(forces: readonly Force[], fromRad: number, count: number): void {
    const { ellipse } = this;
    const fromSin = Math.sin(fromRad);
    for (let i = 0; i < count; i++) {
      const pastRad = (TWO_PI * (i + 0.5)) / count;
      ellipse.cos = Math.cos(fromRad + pastRad);
      ellipse.sin = Math.sin(fromRad + pastRad);
      ellipse.weight =
        (pastRad - ellipse.e * (ellipse.sin - fromSin) - Math.PI) / (count * ellipse.motionRadS);
      ellipse.placeByEccentricAnomaly();
      for (const force of forces) force.accelerate(ellipse);
      ellipse.gather();
    }
  }
}
