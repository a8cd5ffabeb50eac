// Cartesian equations of motion (Cowell's method), for the hours of a close pass of the Moon. The orbit about the Earth
// may then be open, which elements cannot hold. Each step is Gragg's midpoint rule, extrapolated to order 10
// (Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, section II.9).
import { BODY_MU_KM3_S2 } from "../../astro/constants.js";
import { plus } from "../../astro/linear-algebra.js";
import { skyState } from "../../astro/sky.js";
import { dot, norm, subtract, type State } from "../../astro/vector.js";
import type { Model } from "../../orbit/model.js";
import type { Force, ForcePoint } from "../forces/force.js";

const SUBSTEPS = [2, 4, 6, 8, 10];
/** Of the time in which the path could bend round the Earth or the Moon. It leaves an error near 1e-13 a step. */
const STEP_SHARE = 0.1;

/** The object is also the point that the forces see. Radiation pressure is never cut off: the Moon is seldom in the Earth's shadow. */
export class Cowell implements ForcePoint {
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
  forceEvaluations = 0;

  constructor(
    private readonly epochTtS: number,
    private readonly model: Model,
    private readonly forces: readonly Force[],
  ) {}

  /** It is a smooth function of the state, so two runs differ by no noise of step control. */
  stepFor(elapsedS: number, state: State): number {
    const turnS = ({ positionKm, velocityKmS }: State, muKm3S2: number): number =>
      norm(positionKm) / Math.sqrt(dot(velocityKmS, velocityKmS) + muKm3S2 / norm(positionKm));
    const lunarS = this.model.moon
      ? turnS(aboutMoon(this.epochTtS + elapsedS, state), BODY_MU_KM3_S2.moon)
      : Infinity;
    return STEP_SHARE / (1 / turnS(state, this.model.muKm3S2) + 1 / lunarS);
  }

  after(elapsedS: number, { positionKm, velocityKmS }: State, stepS: number): State {
    const start = [...positionKm, ...velocityKmS];
    const slope = this.rates(elapsedS, start);
    const table: number[][] = [];
    SUBSTEPS.forEach((count, row) => {
      const h = stepS / count;
      let [before, now] = [start, plus(start, h, slope)];
      for (let k = 1; k < count; k++)
        [before, now] = [now, plus(before, 2 * h, this.rates(elapsedS + k * h, now))];
      table[row] = now;
      for (let k = row - 1; k >= 0; k--)
        table[k] = plus(table[k + 1], 1 / ((count / SUBSTEPS[k]) ** 2 - 1), plus(table[k + 1], -1, table[k]));
    });
    const [x, y, z, vx, vy, vz] = table[0];
    return { positionKm: [x, y, z], velocityKmS: [vx, vy, vz] };
  }

  private rates(elapsedS: number, state: readonly number[]): number[] {
    this.ttS = this.epochTtS + elapsedS;
    this.x = state[0];
    this.y = state[1];
    this.z = state[2];
    this.vx = state[3];
    this.vy = state[4];
    this.vz = state[5];
    this.r = Math.sqrt(this.x * this.x + this.y * this.y + this.z * this.z);
    this.ax = this.ay = this.az = 0;
    for (const force of this.forces) force.accelerate(this);
    this.forceEvaluations++;
    const pull = -this.model.muKm3S2 / this.r ** 3;
    return [
      this.vx,
      this.vy,
      this.vz,
      this.ax + pull * this.x,
      this.ay + pull * this.y,
      this.az + pull * this.z,
    ];
  }
}

/** A geocentric state as seen from the Moon's centre. */
export function aboutMoon(ttS: number, { positionKm, velocityKmS }: State): State {
  const moon = skyState("moon", ttS);
  return {
    positionKm: subtract(positionKm, moon.positionKm),
    velocityKmS: subtract(velocityKmS, moon.velocityKmS),
  };
}
