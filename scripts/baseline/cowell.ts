// A plain Cowell integration with DOP853, on longarc's own forces. It is the benchmark's baseline, and the
// tests' second opinion: it shares no integrator, no formulation and no shadow handling with the product.
import { sunlitFraction } from "../../src/astro/shadow.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../src/orbit/orbit.js";
import { forcesOf } from "../../src/propagate/dynamics.js";
import { SolarPressure } from "../../src/propagate/forces/solar-pressure.js";
import { ERROR_3, ERROR_5, NODES, STAGES, WEIGHTS } from "./dop853-tableau.js";

const SIZE = 6;
const COUNT = NODES.length;
const ROWS = [...STAGES, WEIGHTS].map((row) => Float64Array.from(row));

class Cowell {
  ttS = NaN;
  x = NaN;
  y = NaN;
  z = NaN;
  r = NaN;
  vx = NaN;
  vy = NaN;
  vz = NaN;
  ax = NaN;
  ay = NaN;
  az = NaN;
  evaluations = 0;
  readonly rates = new Float64Array(COUNT * SIZE);
  readonly end = new Float64Array(SIZE);
  private readonly forces;
  private readonly shaded;

  constructor(private readonly orbit: Orbit) {
    const forces = forcesOf(orbit.model);
    this.shaded = orbit.model.shadow ? forces.find((force) => force instanceof SolarPressure) : undefined;
    this.forces = forces.filter((force) => force !== this.shaded);
  }

  /** Evaluates the rates of `state` at `this.ttS` into a stage's slot. */
  evaluate(state: Float64Array, stage: number) {
    this.evaluations++;
    const x = (this.x = state[0]);
    const y = (this.y = state[1]);
    const z = (this.z = state[2]);
    const r = (this.r = Math.sqrt(x * x + y * y + z * z));
    const { rates, shaded } = this;
    rates[stage * SIZE] = this.vx = state[3];
    rates[stage * SIZE + 1] = this.vy = state[4];
    rates[stage * SIZE + 2] = this.vz = state[5];
    this.ax = this.ay = this.az = 0;
    if (shaded) {
      shaded.accelerate(this);
      const { sun } = shaded;
      const isNight = x * sun.x + y * sun.y + z * sun.z < 0;
      const lit = isNight
        ? sunlitFraction([x, y, z], [sun.x, sun.y, sun.z], this.orbit.model.earthRadiusKm)
        : 1;
      this.ax *= lit;
      this.ay *= lit;
      this.az *= lit;
    }
    for (let i = 0; i < this.forces.length; i++) this.forces[i].accelerate(this);
    const pull = this.orbit.model.muKm3S2 / (r * r * r);
    rates[stage * SIZE + 3] = this.ax - pull * x;
    rates[stage * SIZE + 4] = this.ay - pull * y;
    rates[stage * SIZE + 5] = this.az - pull * z;
  }

  /** One step into `end`, from a state whose rates are in slot 0. Returns its error over the tolerance. */
  step(state: Float64Array, ttS: number, stepS: number, tolerance: number): number {
    const { rates, end } = this;
    for (let stage = 1; stage <= COUNT; stage++) {
      const row = ROWS[stage];
      for (let i = 0; i < SIZE; i++) {
        let total = 0;
        for (let j = 0; j < stage; j++) total += row[j] * rates[j * SIZE + i];
        end[i] = state[i] + stepS * total;
      }
      if (stage === COUNT) break;
      this.ttS = ttS + NODES[stage] * stepS;
      this.evaluate(end, stage);
    }
    const speed = Math.sqrt(this.vx * this.vx + this.vy * this.vy + this.vz * this.vz);
    let fifth = 0;
    let third = 0;
    for (let i = 0; i < SIZE; i++) {
      let error5 = 0;
      let error3 = 0;
      for (let j = 0; j < COUNT; j++) {
        error5 += ERROR_5[j] * rates[j * SIZE + i];
        error3 += ERROR_3[j] * rates[j * SIZE + i];
      }
      const scale = tolerance * (i < 3 ? this.r : speed);
      fifth += (error5 / scale) ** 2;
      third += (error3 / scale) ** 2;
    }
    return (stepS * fifth) / Math.sqrt(SIZE * (fifth + 0.01 * third)) || 0;
  }
}

const climb = (state: Float64Array) => state[0] * state[3] + state[1] * state[4] + state[2] * state[5];

/** Perigees as seconds from the epoch and distances. `maxStepS` keeps a short eclipse from being stepped over. */
export function cowellPerigees(orbit: Orbit, count: number, tolerance: number, maxStepS = Infinity) {
  const epoch = epochTtS(orbit);
  const { positionKm, velocityKmS } = initialStateJ2000(orbit);
  const state = Float64Array.of(...positionKm, ...velocityKmS);
  const cowell = new Cowell(orbit);
  const perigees: { elapsedS: number; radiusKm: number }[] = [];
  let elapsedS = 0;
  let stepS = 10;
  cowell.ttS = epoch;
  cowell.evaluate(state, 0);
  while (perigees.length < count) {
    const error = cowell.step(state, epoch + elapsedS, stepS, tolerance);
    if (error <= 1) {
      const end = cowell.end.slice();
      if (climb(state) < 0 && climb(end) >= 0) {
        // One more step to about the perigee, then one step of Newton's method.
        const partS = (stepS * climb(state)) / (climb(state) - climb(end));
        cowell.step(state, epoch + elapsedS, partS, tolerance);
        const [x, y, z, vx, vy, vz] = cowell.end;
        const r = Math.hypot(x, y, z);
        const lateS = climb(cowell.end) / (vx * vx + vy * vy + vz * vz - orbit.model.muKm3S2 / r);
        perigees.push({
          elapsedS: elapsedS + partS - lateS,
          radiusKm: r - (climb(cowell.end) * lateS) / (2 * r),
        });
      }
      state.set(end);
      elapsedS += stepS;
      cowell.ttS = epoch + elapsedS;
      cowell.evaluate(state, 0);
    }
    stepS = Math.min(
      maxStepS,
      stepS * Math.min(5, Math.max(0.2, 0.9 / Math.sqrt(Math.sqrt(Math.sqrt(error))))),
    );
  }
  return { perigees, forceEvaluations: cowell.evaluations };
}
