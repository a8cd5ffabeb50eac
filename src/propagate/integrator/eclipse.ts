// A shadow edge would force a multistep method to restart. So solar pressure is integrated as if always on,
// and after each step the blocked part is taken back by quadrature between the shadow's edges. The elements
// barely change in one step, so the delay costs nothing, and the result is smooth in the initial conditions.
import { SUN_RADIUS_KM } from "../../astro/constants.js";
import { findRoot } from "../../astro/roots.js";
import { sunlitFraction } from "../../astro/shadow.js";
import type { SolarPressure } from "../forces/solar-pressure.js";
import type { Adams } from "./adams.js";
import { ElementVector } from "./element-vector.js";
import type { KsElements } from "./ks-elements.js";

/** Gauss-Legendre rules on [0, 1], as a node and its weight in turn. */
const ONE_POINT = Float64Array.of(0.5, 1);
const TWO_POINTS = Float64Array.of(0.5 - Math.sqrt(1 / 12), 0.5, 0.5 + Math.sqrt(1 / 12), 0.5);
const THREE_POINTS = Float64Array.of(
  0.5 - Math.sqrt(0.15),
  5 / 18,
  0.5,
  8 / 18,
  0.5 + Math.sqrt(0.15),
  5 / 18,
);
/** In the umbra, one point integrates a step this short to a part in ten thousand. */
const SHORT_STEP_RAD = 0.04;
/** The shadow is a small part of a small force, so the elements within a step need few digits. */
const INTERPOLATION_ORDER = 2;
const EDGE_TOLERANCE_RAD = 1e-6;

/** Where the satellite is against the shadow's two cones. */
class Clearance {
  /** Distances outside the penumbra and the umbra; negative inside. */
  penumbraKm = NaN;
  umbraKm = NaN;
  /** Half the rate of the squared distance from the shadow's axis. */
  partingKm2S = NaN;
  anomalyRad = NaN;
}

type Gauge = (place: Clearance) => number;
const outsidePenumbra: Gauge = (place) => place.penumbraKm;
const outsideUmbra: Gauge = (place) => place.umbraKm;
const parting: Gauge = (place) => place.partingKm2S;

function passesAxis(from: Clearance, to: Clearance): boolean {
  const way = to.anomalyRad - from.anomalyRad;
  return from.partingKm2S * way < 0 && to.partingKm2S * way > 0;
}

const NOTHING = new ElementVector();

export class Eclipse {
  private before = new Clearance();
  private after = new Clearance();
  private isShaded = false;
  private readonly within = new Clearance();
  private readonly nearest = new Clearance();
  private readonly probe = new Clearance();
  private readonly sample = new ElementVector();
  private readonly rates = new ElementVector();
  /** What the step's shadow changes the elements by. */
  private readonly jump = new ElementVector();

  /** The equations must be located at the start. */
  constructor(
    private readonly pressure: SolarPressure,
    private readonly equations: KsElements,
    private readonly integrator: Adams,
    private readonly earthRadiusKm: number,
  ) {
    this.measure(this.after);
    this.after.anomalyRad = 0;
  }

  /** Corrects the step just taken. The equations must be located at its end, and may be left anywhere. */
  correctStep(): void {
    const { before: after, after: before } = this;
    this.before = before;
    this.after = after;
    this.measure(after);
    after.anomalyRad = this.integrator.elements.anomalyRad;
    this.isShaded = before.penumbraKm < 0 || after.penumbraKm < 0 || passesAxis(before, after);
    if (!this.isShaded) return;
    const { jump, integrator } = this;
    this.findJump(before, after);
    integrator.elements.setSum(integrator.elements, 1, jump);
    integrator.shiftTauRate(this.equations.tauRatePerOmega * jump.omega);
  }

  /** Elements interpolated in the last step hold all of its shadow. This removes the part that is still to come. */
  correctWithinStep(elements: ElementVector): void {
    if (!this.isShaded) return;
    const { jump, after } = this;
    this.findJump(this.measureAt(elements.anomalyRad, this.within), after);
    jump.tau -= jump.omega * this.equations.tauRatePerOmega * (after.anomalyRad - elements.anomalyRad);
    elements.setSum(elements, -1, jump);
  }

  private findJump(from: Clearance, to: Clearance): void {
    this.jump.setSum(NOTHING, 0, NOTHING);
    // A brief eclipse, or a brief umbra, may lie wholly between the two.
    if (passesAxis(from, to) && from.umbraKm > 0 && to.umbraKm > 0) {
      const toleranceRad = Math.abs(this.integrator.lastStep) / 100;
      const nearest = this.measureAt(this.findZero(parting, from, to, toleranceRad), this.nearest);
      this.takeBackBetween(from, nearest);
      this.takeBackBetween(nearest, to);
    } else {
      this.takeBackBetween(from, to);
    }
  }

  /** Between two places that have each cone's edge between them once at most. */
  private takeBackBetween(from: Clearance, to: Clearance): void {
    const isEntering = to.umbraKm < from.umbraKm;
    const outer = isEntering ? from : to;
    const inner = isEntering ? to : from;
    if (inner.penumbraKm >= 0) return;
    const penumbraRad = this.edge(outsidePenumbra, outer, inner);
    const umbraRad = this.edge(outsideUmbra, outer, inner);
    const isShort = Math.abs(this.integrator.lastStep) < SHORT_STEP_RAD;
    if (outer.umbraKm > 0) this.takeBack(penumbraRad, umbraRad, THREE_POINTS, false);
    if (inner.umbraKm < 0) this.takeBack(umbraRad, inner.anomalyRad, isShort ? ONE_POINT : TWO_POINTS, true);
  }

  /** Where the way from `outer` to `inner` is first inside a cone; at `inner` if it never is. */
  private edge(outsideKm: Gauge, outer: Clearance, inner: Clearance): number {
    if (outsideKm(outer) <= 0) return outer.anomalyRad;
    if (outsideKm(inner) >= 0) return inner.anomalyRad;
    return this.findZero(outsideKm, outer, inner, EDGE_TOLERANCE_RAD);
  }

  private findZero(gauge: Gauge, from: Clearance, to: Clearance, toleranceRad: number): number {
    const valueAt = (anomalyRad: number): number => gauge(this.measureAt(anomalyRad, this.probe));
    return findRoot(valueAt, from.anomalyRad, to.anomalyRad, toleranceRad, gauge(from), gauge(to));
  }

  /** Adds to the jump the light that is blocked between two anomalies, in either order. */
  private takeBack(fromRad: number, toRad: number, rule: Float64Array, isUmbra: boolean): void {
    const { equations: point, integrator, sample, rates, jump } = this;
    const { sun } = this.pressure;
    const widthRad = Math.abs(toRad - fromRad) * Math.sign(integrator.lastStep);
    for (let i = 0; i < rule.length; i += 2) {
      sample.anomalyRad = fromRad + rule[i] * (toRad - fromRad);
      this.locateSample();
      this.pressure.accelerate(point);
      point.forceEvaluations++;
      point.perturbationRates(sample, rates);
      // The changed frequency has been acting on the time for the rest of the step.
      rates.tau += rates.omega * point.tauRatePerOmega * (this.after.anomalyRad - sample.anomalyRad);
      const lit = isUmbra
        ? 0
        : sunlitFraction([point.x, point.y, point.z], [sun.x, sun.y, sun.z], this.earthRadiusKm);
      jump.setSum(jump, (lit - 1) * rule[i + 1] * widthRad, rates);
    }
  }

  private locateSample(): void {
    this.integrator.interpolate(this.sample, INTERPOLATION_ORDER);
    this.equations.locate(this.sample);
  }

  private measureAt(anomalyRad: number, into: Clearance): Clearance {
    into.anomalyRad = this.sample.anomalyRad = anomalyRad;
    this.locateSample();
    this.measure(into);
    return into;
  }

  private measure(into: Clearance): void {
    const { equations: point, earthRadiusKm } = this;
    const { sun } = this.pressure;
    sun.moveTo(point);
    const inverseDistance = 1 / Math.sqrt(sun.x * sun.x + sun.y * sun.y + sun.z * sun.z);
    const behindKm = -(point.x * sun.x + point.y * sun.y + point.z * sun.z) * inverseDistance;
    const behindKmS = -(point.vx * sun.x + point.vy * sun.y + point.vz * sun.z) * inverseDistance;
    // On the day side the distance from the Earth's centre serves, and joins on smoothly.
    const nightKm = Math.max(0, behindKm);
    const offAxisKm = Math.sqrt(Math.max(1e-6, point.r * point.r - nightKm * nightKm));
    const opening = (SUN_RADIUS_KM + earthRadiusKm) * inverseDistance;
    const closing = (SUN_RADIUS_KM - earthRadiusKm) * inverseDistance;
    into.penumbraKm = offAxisKm - (earthRadiusKm + nightKm * opening) * (1 + (opening * opening) / 2);
    into.umbraKm = offAxisKm - (earthRadiusKm - nightKm * closing) * (1 + (closing * closing) / 2);
    into.partingKm2S = point.x * point.vx + point.y * point.vy + point.z * point.vz - nightKm * behindKmS;
  }
}
