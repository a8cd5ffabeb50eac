// How each perigee depends on the one before it. Partials need few digits, so they come from first-order
// theory, at a twentieth of the cost of one propagation.
import { DAY_S, EARTH_ROTATION_RAD_S, TWO_PI } from "../../astro/constants.js";
import { basisVector, plus, zeros } from "../../astro/linear-algebra.js";
import { SkySeries, skyValue } from "../../astro/sky.js";
import { apply, norm, unit, type Vec3 } from "../../astro/vector.js";
import { withCoarseField, type Model } from "../../orbit/model.js";
import { forcesOf } from "../dynamics.js";
import { AlbedoPressure } from "../forces/albedo-pressure.js";
import type { Drag } from "../forces/drag.js";
import type { Force } from "../forces/force.js";
import { SolarPressure } from "../forces/solar-pressure.js";
import { TesseralGravity } from "../forces/tesseral-gravity.js";
import {
  atTime,
  axesOf,
  changeBetween,
  displaced,
  ORBIT_SIZE,
  PERIOD,
  RADIUS,
  ROLL,
  TIME,
  type PerigeeState,
  type TimedStateJ2000,
} from "../perigee-state.js";
import { KeplerRevolution, nodesOf, type QuadratureNode } from "./gauss-equations.js";
import { aspectAt, type Aspect } from "./loadings.js";
import { precessed } from "./precession.js";

/** The columns after the orbit's own: Cr A/m, Cd A/m, the logarithm of the solar flux, and solar pressure's lateral parts. */
export const INPUT_COLUMNS = {
  srp: ORBIT_SIZE,
  drag: ORBIT_SIZE + 1,
  flux: ORBIT_SIZE + 2,
  east: ORBIT_SIZE + 3,
  north: ORBIT_SIZE + 4,
} as const;
export const COLUMNS = ORBIT_SIZE + 5;

export interface Revolution {
  readonly fromTtS: number;
  readonly spanS: number;
  /** At its middle. */
  readonly aspect: Aspect;
  /** Row by row, the next perigee's state by this one's and by the inputs. */
  readonly partials: Float64Array;
  /** The change of period that 1 km/s at perigee makes, and of perigee's distance and of the plane at apogee. */
  readonly levers: { readonly periodS: number; readonly radiusKm: number; readonly turnRad: number };
}

/** All but the tesseral partials change slowly, the quickest with the fortnight. */
const REUSE_S = 4 * DAY_S;
const STEPS = [10, 1, 0.1, 1e-4, 1e-4, 1e-4];
const FLUX_STEP = 0.05;
const TIDE_NODES = nodesOf(12);
const SRP_NODES = nodesOf(48);
const ALBEDO_NODES = nodesOf(10, 0.5);
const NO_FORCES = {
  gravityDegree: 0,
  sun: false,
  moon: false,
  planets: false,
  srpM2Kg: 0,
  dragM2Kg: 0,
  accelerationMS2: undefined,
};

export class RevolutionPartials {
  private readonly tides: Force[];
  private readonly unitSrp: Record<"srp" | "east" | "north", Force[]>;
  private readonly unitAlbedo: Force[];
  private readonly drag: Drag;
  private readonly tesserals: Force[];

  constructor(private readonly model: Model) {
    const only = (keys: Partial<Model>): Force[] => forcesOf({ ...model, ...NO_FORCES, ...keys });
    this.tides = only({ sun: model.sun, moon: model.moon });
    const sun = new SkySeries("sun");
    this.unitSrp = {
      srp: [new SolarPressure(sun, 1)],
      east: [new SolarPressure(sun, 0, [1, 0])],
      north: [new SolarPressure(sun, 0, [0, 1])],
    };
    this.unitAlbedo = model.albedo ? [new AlbedoPressure(sun, 1, model.earthRadiusKm)] : [];
    this.drag = only({ dragM2Kg: 1 })[0] as Drag;
    const turns = model.gravityDegree >= 2 && model.gravityOrder >= 1;
    this.tesserals = turns ? [new TesseralGravity(new SkySeries("pole"), withCoarseField(model, 4))] : [];
  }

  /** One for each step between perigees in time order, along a path with that Cd A/m. */
  along(passages: readonly TimedStateJ2000[], dragM2Kg: number): Revolution[] {
    const revolutions: Revolution[] = [];
    const stateOf = (k: number): PerigeeState => ({
      ttS: passages[k].ttS,
      periodS: passages[k + 1].ttS - passages[k].ttS,
      radiusKm: norm(passages[k].stateJ2000.positionKm),
      axes: axesOf(passages[k].stateJ2000),
    });
    for (let first = 0, count = passages.length - 1; first < count;) {
      const size = Math.min(count - first, Math.max(1, Math.round(REUSE_S / stateOf(first).periodS)));
      const middle = new KeplerRevolution(stateOf(first + (size >> 1)), this.model);
      const earthPole = skyValue("pole", middle.perigee.ttS);
      const riseKm = norm(passages[first + (size >> 1) + 1].stateJ2000.positionKm) - middle.perigee.radiusKm;
      const slow = this.slowPartials(middle, riseKm, dragM2Kg, earthPole);
      const nodes = nodesOf(10, middle.perigee.radiusKm / middle.bKm);
      const levers = leversOf(middle);
      for (const end = first + size; first < end; first++) {
        const perigee = stateOf(first);
        const partials = slow.slice();
        this.addTesserals(partials, perigee, nodes, earthPole);
        const aspect = aspectAt(atTime(perigee, perigee.ttS + perigee.periodS / 2));
        revolutions.push({ fromTtS: perigee.ttS, spanS: perigee.periodS, aspect, partials, levers });
      }
    }
    return revolutions;
  }

  /** What a Cd A/m of 1 does in the revolution that is centred on a perigee. */
  periodChangeByDragS(perigee: PerigeeState): number {
    const ellipse = new KeplerRevolution(atTime(perigee, perigee.ttS - perigee.periodS / 2), this.model);
    return ellipse.changeBy([this.drag], this.dragNodes(ellipse, 0))[PERIOD];
  }

  /** The pulse is as wide as the root of the scale height, which is roughly a seventh of the height. */
  private dragNodes({ perigee, aKm, e }: KeplerRevolution, riseKm: number): QuadratureNode[] {
    const heightKm = perigee.radiusKm + Math.min(0, riseKm) - this.model.earthRadiusKm;
    return heightKm < DRAG_CEILING_KM
      ? nodesOf(12, Math.min(1, 2 * Math.sqrt(Math.max(heightKm, 70) / (7 * aKm * e))))
      : [];
  }

  private slowPartials(
    centre: KeplerRevolution,
    riseKm: number,
    dragM2Kg: number,
    earthPole: Vec3,
  ): Float64Array {
    const { perigee } = centre;
    const dragNodes = this.dragNodes(centre, riseKm);
    // The second half of the revolution meets the atmosphere at the next perigee's height.
    const halves = [dragNodes.slice(0, dragNodes.length / 2), dragNodes.slice(dragNodes.length / 2)];
    const changeByDrag = (first: KeplerRevolution): number[] => {
      if (dragNodes.length === 0) return zeros(ORBIT_SIZE);
      const second = new KeplerRevolution(
        displaced(first.perigee, basisVector(ORBIT_SIZE, RADIUS, riseKm)),
        this.model,
      );
      return plus(first.changeBy([this.drag], halves[0]), 1, second.changeBy([this.drag], halves[1]));
    };
    const byDrag = changeByDrag(centre);
    const next = (ellipse: KeplerRevolution, ownDrag: readonly number[]): PerigeeState => {
      const change = plus(ellipse.changeBy(this.tides, TIDE_NODES), dragM2Kg, ownDrag);
      // Times from this perigee keep more digits.
      const moved = displaced(atTime(ellipse.perigee, ellipse.perigee.ttS - perigee.ttS), change);
      return atTime(precessed(moved, 1, this.model, earthPole), moved.ttS + ellipse.perigee.periodS);
    };
    const middle = next(centre, byDrag);
    const partials = new Float64Array(ORBIT_SIZE * COLUMNS);
    const setColumn = (k: number, change: readonly number[], factor: number): void => {
      for (let row = 0; row < ORBIT_SIZE; row++) partials[row * COLUMNS + k] = factor * change[row];
    };
    for (let k = 0; k < ORBIT_SIZE; k++) {
      const neighbour = new KeplerRevolution(
        displaced(perigee, basisVector(ORBIT_SIZE, k, STEPS[k])),
        this.model,
      );
      setColumn(k, changeBetween(middle, next(neighbour, changeByDrag(neighbour))), 1 / STEPS[k]);
    }
    const lit = this.sunlitNodes(centre);
    const bySrp = (input: keyof typeof this.unitSrp): number[] => centre.changeBy(this.unitSrp[input], lit);
    setColumn(INPUT_COLUMNS.srp, plus(bySrp("srp"), 1, centre.changeBy(this.unitAlbedo, ALBEDO_NODES)), 1);
    setColumn(INPUT_COLUMNS.east, bySrp("east"), 1);
    setColumn(INPUT_COLUMNS.north, bySrp("north"), 1);
    setColumn(INPUT_COLUMNS.drag, byDrag, 1);
    this.drag.fluxFactor = Math.exp(FLUX_STEP);
    setColumn(INPUT_COLUMNS.flux, plus(changeByDrag(centre), -1, byDrag), dragM2Kg / FLUX_STEP);
    this.drag.fluxFactor = 1;
    return partials;
  }

  /** Each node weighs as much as the lit share of the stretch round it, with the shadow taken as a cylinder. */
  private sunlitNodes({ perigee, aKm, bKm, e }: KeplerRevolution): readonly QuadratureNode[] {
    if (!this.model.shadow) return SRP_NODES;
    const sun = apply(perigee.axes, unit(skyValue("sun", perigee.ttS)));
    const outsideKm = (cos: number, sin: number): number => {
      const behindKm = Math.min(0, aKm * (cos - e) * sun[0] + bKm * sin * sun[1]);
      return Math.sqrt(Math.max(0, (aKm * (1 - e * cos)) ** 2 - behindKm ** 2)) - this.model.earthRadiusKm;
    };
    return SRP_NODES.map((node) => {
      const { anomalyRad, cos, sin, weightRad } = node;
      const c = 1 - weightRad ** 2 / 8;
      const s = weightRad / 2;
      const before = outsideKm(cos * c + sin * s, sin * c - cos * s);
      const after = outsideKm(cos * c - sin * s, sin * c + cos * s);
      if (before > 0 && after > 0) return node;
      return {
        anomalyRad,
        cos,
        sin,
        weightRad: (weightRad * Math.max(0, before, after)) / (Math.abs(after - before) || 1),
      };
    });
  }

  /** In a resonance the period depends on the longitude of perigee, and so on its time and on a turn about the pole. */
  private addTesserals(
    partials: Float64Array,
    perigee: PerigeeState,
    nodes: readonly QuadratureNode[],
    earthPole: Vec3,
  ): void {
    if (this.tesserals.length === 0) return;
    const changeAt = (ttS: number): [number, number] =>
      new KeplerRevolution(atTime(perigee, ttS), this.model).changeByTurningField(
        this.tesserals,
        nodes,
        earthPole,
      );
    const now = changeAt(perigee.ttS);
    const later = changeAt(perigee.ttS + STEPS[TIME]);
    const pole = apply(perigee.axes, earthPole);
    for (let row = TIME; row <= PERIOD; row++) {
      const byTime = (later[row] - now[row]) / STEPS[TIME];
      partials[row * COLUMNS + TIME] += byTime;
      for (let k = 0; k < 3; k++)
        partials[row * COLUMNS + ROLL + k] -= (byTime * pole[k]) / EARTH_ROTATION_RAD_S;
    }
  }
}

export function leversOf({ perigee, aKm, e }: KeplerRevolution): Revolution["levers"] {
  const circularKmS = (TWO_PI * aKm) / perigee.periodS;
  const ratio = Math.sqrt((1 + e) / (1 - e));
  return {
    periodS: (3 * perigee.periodS * ratio) / circularKmS,
    radiusKm: (4 * aKm) / (ratio * circularKmS),
    turnRad: ratio / circularKmS,
  };
}

/** Above this height of perigee, drag is too slight to find even on light debris. */
export const DRAG_CEILING_KM = 2000;
