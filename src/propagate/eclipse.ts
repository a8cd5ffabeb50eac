// A shadow edge would force a multistep method to restart. So solar pressure is integrated as if always on,
// and after each step the blocked part is taken back by quadrature between the shadow's edges. The elements
// barely change in one step, so the delay costs nothing, and the result is smooth in the initial conditions.
import { SUN_RADIUS_KM } from "../astro/constants.js";
import { findMinimum, findRoot } from "../astro/roots.js";
import { sunlitFraction } from "../astro/shadow.js";
import type { Adams } from "./adams.js";
import { ElementVector } from "./element-vector.js";
import type { SolarPressure } from "./forces/solar-pressure.js";
import type { KsElements } from "./ks-elements.js";

/** Three-point Gauss-Legendre nodes and weights on [0, 1]. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];
const PENUMBRA = 1;
const UMBRA = -1;
const EDGE_TOLERANCE_RAD = 1e-7;

/** Where the satellite is against the shadow's two cones. */
class Clearance {
  /** Distances outside the penumbra and the umbra; negative inside. */
  penumbraKm = NaN;
  umbraKm = NaN;
  /** The rate of the distance from the shadow's axis. */
  partingKmS = NaN;
  speedKmS = NaN;
  elapsedS = NaN;
}

export class Eclipse {
  private before = new Clearance();
  private after = new Clearance();
  private readonly probe = new Clearance();
  private readonly sample = new ElementVector();
  private readonly rates = new ElementVector();

  /** The equations must be located at the start. */
  constructor(
    private readonly pressure: SolarPressure,
    private readonly equations: KsElements,
    private readonly integrator: Adams,
    private readonly earthRadiusKm: number,
  ) {
    this.measure(this.after);
  }

  /** Corrects the step just taken. The equations must be located at its end. */
  correctStep(): void {
    const { before: after, after: before } = this;
    this.before = before;
    this.after = after;
    this.measure(after);
    // Between the ends the clearance can fall no faster than the satellite moves.
    const travelKm = Math.max(before.speedKmS, after.speedKmS) * Math.abs(after.elapsedS - before.elapsedS);
    if (before.penumbraKm + after.penumbraKm > 1.1 * travelKm) return;
    const edges = [...this.edges(PENUMBRA), ...this.edges(UMBRA)];
    if (edges.length > 0 || after.penumbraKm < 0) this.takeBack(edges);
    this.equations.locate(this.integrator.elements);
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
    into.partingKmS =
      (point.x * point.vx + point.y * point.vy + point.z * point.vz - nightKm * behindKmS) / offAxisKm;
    into.speedKmS = Math.sqrt(point.vx * point.vx + point.vy * point.vy + point.vz * point.vz);
    into.elapsedS = point.elapsedS;
  }

  private locate(anomalyRad: number): void {
    this.sample.anomalyRad = anomalyRad;
    this.integrator.interpolate(this.sample);
    this.equations.locate(this.sample);
  }

  /** The anomalies in the last step at which the satellite crosses one cone: none, one or two. */
  private edges(cone: typeof PENUMBRA | typeof UMBRA): number[] {
    const outsideKm = (place: Clearance): number => (cone === PENUMBRA ? place.penumbraKm : place.umbraKm);
    const outsideAtKm = (anomalyRad: number): number => {
      this.locate(anomalyRad);
      this.measure(this.probe);
      return outsideKm(this.probe);
    };
    const { before, after } = this;
    const end = this.integrator.elements.anomalyRad;
    const step = this.integrator.lastStep;
    const start = end - step;
    if (outsideKm(before) < 0 !== outsideKm(after) < 0)
      return [findRoot(outsideAtKm, start, end, EDGE_TOLERANCE_RAD)];
    const dips = before.partingKmS * step < 0 && after.partingKmS * step > 0;
    if (outsideKm(after) < 0 || !dips) return [];
    const deepest = findMinimum(outsideAtKm, start, end, Math.abs(step) / 100);
    if (outsideAtKm(deepest) >= 0) return [];
    return [start, end].map((side) => findRoot(outsideAtKm, side, deepest, EDGE_TOLERANCE_RAD));
  }

  private takeBack(edges: number[]): void {
    const { equations: point, integrator, rates } = this;
    const { sun } = this.pressure;
    const end = integrator.elements.anomalyRad;
    const direction = Math.sign(integrator.lastStep);
    const cuts = [end - integrator.lastStep, ...edges.sort((a, b) => (a - b) * direction), end];
    const omega = integrator.elements.omega;
    const tauRatePerOmega = (-3 * point.keplerRateS(omega)) / omega;
    const jump = new ElementVector();
    for (let piece = 1; piece < cuts.length; piece++) {
      const width = cuts[piece] - cuts[piece - 1];
      for (const [node, weight] of GAUSS) {
        const anomalyRad = cuts[piece - 1] + node * width;
        this.locate(anomalyRad);
        this.pressure.accelerate(point);
        point.forceEvaluations++;
        const lit = sunlitFraction([point.x, point.y, point.z], [sun.x, sun.y, sun.z], this.earthRadiusKm);
        if (lit === 1) break;
        point.perturbationRates(this.sample, rates);
        const share = (lit - 1) * weight * width;
        jump.setSum(jump, share, rates);
        // The changed frequency has been acting on the time for the rest of the step.
        jump.tau += share * rates.omega * tauRatePerOmega * (end - anomalyRad);
      }
    }
    integrator.elements.setSum(integrator.elements, 1, jump);
    integrator.shiftTauRate(tauRatePerOmega * jump.omega);
  }
}
