import { DAY_S, TWO_PI } from "../../astro/constants.js";
import type { SkySeries } from "../../astro/sky.js";
import { ut1FromTt } from "../../astro/time.js";
import { harmonic } from "../../orbit/egm96.js";
import type { Model } from "../../orbit/model.js";
import { SineCosine } from "../integrator/sine-cosine.js";
import type { Field, ForcePoint } from "./force.js";
import { degreesFelt, SHELLS } from "./truncation.js";

// The Earth rotation angle (IERS Conventions 2010, equation 5.15).
const TURNS_AT_J2000 = 0.779057273264;
const TURNS_PER_S = 1.0027378119113546 / DAY_S;

/** Beyond about this the field sweeps past faster than the satellite moves, and its potential varies more than its work. */
const FADING_KM = 30000;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

const knownTerms = new Map<string, Float64Array>();

/** By order from 1, then degree from the order: C, S, and the two factors of the recurrence in degree. */
function termsOf(degree: number, order: number): Float64Array {
  const known = knownTerms.get(`${degree}x${order}`);
  if (known) return known;
  const terms: number[] = [];
  for (let m = 1; m <= order; m++) {
    for (let n = m; n <= degree; n++) {
      const { c, s } = harmonic(n, m);
      const size = Math.sqrt((2 * (2 * n + 1) * factorial(n - m)) / factorial(n + m));
      terms.push(c * size, s * size, (2 * n + 1) / (n + 1 - m), (n + m) / (n + 1 - m));
    }
  }
  const made = Float64Array.from(terms);
  knownTerms.set(`${degree}x${order}`, made);
  return made;
}

/** The harmonics that turn with the Earth, in the pole-free form of Pines (AIAA Journal 11, 1973). */
export class TesseralGravity implements Field {
  potentialKm2S2 = NaN;
  potentialRateKm2S3 = NaN;
  private readonly degree: number;
  private readonly order: number;
  private readonly muKm3S2: number = NaN;
  private readonly earthRadiusKm: number = NaN;
  private readonly terms: Float64Array;
  private readonly tops: Uint8Array;
  private readonly rotation = new SineCosine();
  private utcDay = NaN;
  private ut1MinusTtS = NaN;

  constructor(
    private readonly pole: SkySeries,
    model: Model,
  ) {
    this.degree = model.gravityDegree;
    this.order = model.gravityOrder;
    this.muKm3S2 = model.muKm3S2;
    this.earthRadiusKm = model.earthRadiusKm;
    this.tops = degreesFelt(this.degree);
    this.terms = termsOf(this.degree, this.order);
  }

  accelerate(point: ForcePoint): void {
    const { pole, terms, degree, order, rotation } = this;
    pole.moveTo(point);
    const day = Math.floor(point.ttS / DAY_S + 0.5);
    if (day !== this.utcDay) {
      this.utcDay = day;
      this.ut1MinusTtS = ut1FromTt(day * DAY_S) - day * DAY_S;
    }
    const turns = TURNS_AT_J2000 + TURNS_PER_S * (point.ttS + this.ut1MinusTtS);
    rotation.angleRad = TWO_PI * turns;
    rotation.resolve();
    const { cos, sin } = rotation;

    // Tilt J2000 on to the true equator by the shortest turn, then spin it: the unit vector (s, t, u).
    const inverseR = 1 / point.r;
    const u = (point.x * pole.x + point.y * pole.y + point.z * pole.z) * inverseR;
    const tilt = (u + point.z * inverseR) / (1 + pole.z);
    const equatorX = point.x * inverseR - tilt * pole.x;
    const equatorY = point.y * inverseR - tilt * pole.y;
    const s = cos * equatorX + sin * equatorY;
    const t = cos * equatorY - sin * equatorX;

    const ratio = this.earthRadiusKm * inverseR;
    const top = this.tops[Math.min(SHELLS, SHELLS * ratio) | 0];
    let diagonal = this.muKm3S2 * inverseR * inverseR;
    let real = 1;
    let imaginary = 0;
    let alongS = 0;
    let alongT = 0;
    let alongU = 0;
    let radial = 0;
    let potentialKmS2 = 0;
    for (let m = 1, i = 0; m <= order && m <= top; m++, i += 4 * (degree - top)) {
      const nextReal = s * real - t * imaginary;
      const nextImaginary = s * imaginary + t * real;
      diagonal *= (2 * m - 1) * ratio;
      // `value` is the derived Legendre function A(n, m) times mu R^n / r^(n+2); `slope` is its derivative in u.
      let value = diagonal;
      let lowerValue = 0;
      let slope = 0;
      let lowerSlope = 0;
      let sumC = 0;
      let sumS = 0;
      for (let n = m; n <= top; n++, i += 4) {
        const wave = terms[i] * nextReal + terms[i + 1] * nextImaginary;
        sumC += terms[i] * value;
        sumS += terms[i + 1] * value;
        alongU += slope * wave;
        radial -= (n + m + 1) * value * wave;
        const up = terms[i + 2] * ratio;
        const down = terms[i + 3] * ratio * ratio;
        const higherSlope = up * (value + u * slope) - down * lowerSlope;
        const higherValue = up * u * value - down * lowerValue;
        lowerSlope = slope;
        lowerValue = value;
        slope = higherSlope;
        value = higherValue;
      }
      alongS += m * (sumC * real + sumS * imaginary);
      alongT += m * (sumS * real - sumC * imaginary);
      potentialKmS2 -= sumC * nextReal + sumS * nextImaginary;
      real = nextReal;
      imaginary = nextImaginary;
    }

    radial = (radial - u * alongU) * inverseR;
    const alongX = cos * alongS - sin * alongT;
    const alongY = sin * alongS + cos * alongT;
    const lean = alongX * pole.x + alongY * pole.y;
    const polar = alongU - lean / (1 + pole.z);
    const ax = alongX + polar * pole.x + radial * point.x;
    const ay = alongY + polar * pole.y + radial * point.y;
    const az = alongU * pole.z - lean + radial * point.z;
    point.ax += ax;
    point.ay += ay;
    point.az += az;

    // Jacobi's integral: the field's turning changes the energy by its rate times the torque about the pole.
    const turningKm2S3 = TWO_PI * TURNS_PER_S * point.r * (s * alongT - t * alongS);
    const powerKm2S3 = point.vx * ax + point.vy * ay + point.vz * az;
    const outwardKmS = (point.x * point.vx + point.y * point.vy + point.z * point.vz) * inverseR;
    const far = point.r * (1 / FADING_KM);
    const share = 1 / (1 + far * far * far);
    this.potentialKm2S2 = share * potentialKmS2 * point.r;
    this.potentialRateKm2S3 =
      share * (turningKm2S3 - powerKm2S3 - 3 * (1 - share) * outwardKmS * potentialKmS2);
  }
}
