import type { SkySeries } from "../../astro/sky.js";
import { EGM96_MAX_ZONAL_DEGREE, harmonic } from "../../orbit/egm96.js";
import { zonalDegreeOf, type Model } from "../../orbit/model.js";
import type { Field, ForcePoint } from "./force.js";
import { degreesFelt, SHELLS } from "./truncation.js";

const RECIPROCALS = Float64Array.from({ length: EGM96_MAX_ZONAL_DEGREE + 1 }, (_, n) => 1 / n);

/**
 * The zonal harmonics about the true pole p. With s the sine of the latitude and P the Legendre polynomials,
 * degree n adds (mu Jn R^n / r^(n+2)) (P'(n+1) r/|r| - P'(n) p) (Battin, 1999, section 8.6).
 */
export class ZonalGravity implements Field {
  potentialKm2S2 = NaN;
  potentialRateKm2S3 = NaN;
  /** mu Jn R^n, from degree 2. */
  private readonly strengths: Float64Array;
  private readonly tops: Uint8Array;
  private readonly earthRadiusKm: number = NaN;

  constructor(
    private readonly pole: SkySeries,
    model: Model,
  ) {
    this.tops = degreesFelt(zonalDegreeOf(model));
    this.earthRadiusKm = model.earthRadiusKm;
    this.strengths = new Float64Array(zonalDegreeOf(model) - 1);
    for (let n = 2; n <= zonalDegreeOf(model); n++) {
      const j = n === 2 ? model.j2 : -Math.sqrt(2 * n + 1) * harmonic(n, 0).c;
      this.strengths[n - 2] = model.muKm3S2 * j * model.earthRadiusKm ** n;
    }
  }

  accelerate(point: ForcePoint): void {
    const { pole, strengths } = this;
    pole.moveWithRateTo(point);
    const inverseR = 1 / point.r;
    const s = (point.x * pole.x + point.y * pole.y + point.z * pole.z) * inverseR;
    let falloff = inverseR * inverseR * inverseR * inverseR;
    let lowerSlope = 1;
    let slope = 3 * s;
    let radial = 0;
    let polar = 0;
    let potentialKmS2 = 0;
    const top = this.tops[Math.min(SHELLS, SHELLS * this.earthRadiusKm * inverseR) | 0];
    for (let n = 2; n <= top; n++) {
      // P(n) = (s P'(n) - P'(n-1)) / n, and P'(n+1) = s P'(n) + (n+1) P(n).
      const value = (s * slope - lowerSlope) * RECIPROCALS[n];
      const higherSlope = s * slope + (n + 1) * value;
      const size = strengths[n - 2] * falloff;
      potentialKmS2 += size * value;
      radial += size * higherSlope;
      polar += size * slope;
      lowerSlope = slope;
      slope = higherSlope;
      falloff *= inverseR;
    }
    radial *= inverseR;
    const ax = radial * point.x - polar * pole.x;
    const ay = radial * point.y - polar * pole.y;
    const az = radial * point.z - polar * pole.z;
    point.ax += ax;
    point.ay += ay;
    point.az += az;
    const turningKm2S3 = polar * (point.x * pole.xRate + point.y * pole.yRate + point.z * pole.zRate);
    this.potentialKm2S2 = potentialKmS2 * point.r;
    this.potentialRateKm2S3 = turningKm2S3 - (point.vx * ax + point.vy * ay + point.vz * az);
  }
}
