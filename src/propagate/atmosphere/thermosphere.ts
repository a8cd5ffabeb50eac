// Gases in diffusive equilibrium under the temperature profile of Bates (1959), integrated as by Walker (1965), above a
// mixed lower atmosphere. The exospheric temperature and each gas's density at the base are short series in the
// indices, the place and the season. Every step is analytic, so the density has no corner anywhere.
import { COEFFICIENTS, type Coefficients } from "./thermosphere-coefficients.js";

const BASE_KM = 110;
/** The Earth's mean radius, plus the base's height. */
const BASE_RADIUS_KM = 6481;
/** Gravity at the base over the gas constant, for a molar mass of 1 g: 9.48 / 8.314. */
const GRAVITY_K_PER_KM = 1.14;
/** The thermal diffusion factor of helium and hydrogen. */
const THERMAL_DIFFUSION = -0.38;
/** Hot oxygen has 4,000 K whatever the rest has, as in NRLMSISE-00. */
const HOT_OXYGEN_PER_KM = (16 * GRAVITY_K_PER_KM) / 4000;
/** Where the lower atmosphere's scale height changes. Each corner is a hyperbola of the width below. */
const LOWER_CORNERS_KM = Float64Array.of(12, 48, 78, 104);
const CORNER_WIDTH_KM = 16;
/** Above this the lower atmosphere adds less than rounding does. */
const LOWER_TOP_KM = 300;
const COS_OBLIQUITY = 0.9175;

export const TERM_COUNT = 25;

interface Direction {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Inputs and output are fields, because V8 boxes a number passed to a call that it does not inline. */
export class Thermosphere {
  /** Geodetic. */
  heightKm = NaN;
  /** The 10.7 cm flux of the day before. */
  fluxSfu = NaN;
  /** Its centred 81-day mean. */
  meanFluxSfu = NaN;
  /** `heatingOfAp` of the day's Ap. */
  heating = NaN;
  densityKgM3 = NaN;
  private sinLatitude = NaN;
  private sinDeclination = NaN;
  // The cosine and sine of the Sun's hour angle, times the cosines of the latitude and the declination.
  private noon = NaN;
  private dusk = NaN;
  // The cosine and sine of the Sun's longitude.
  private march = NaN;
  private june = NaN;
  readonly terms = new Float64Array(TERM_COUNT);

  constructor(private readonly coefficients: Coefficients = COEFFICIENTS) {}

  /** Sets the place and the season, from geocentric J2000 vectors. The pole's is a unit vector. */
  face(at: Direction & { readonly r: number }, pole: Direction, sun: Direction): void {
    const perSun = 1 / Math.sqrt(sun.x * sun.x + sun.y * sun.y + sun.z * sun.z);
    const sx = sun.x * perSun;
    const sy = sun.y * perSun;
    const sz = sun.z * perSun;
    const perR = 1 / at.r;
    const x = at.x * perR;
    const y = at.y * perR;
    const z = at.z * perR;
    this.sinLatitude = x * pole.x + y * pole.y + z * pole.z;
    this.sinDeclination = sx * pole.x + sy * pole.y + sz * pole.z;
    this.noon = x * sx + y * sy + z * sz - this.sinLatitude * this.sinDeclination;
    this.dusk = pole.x * (sy * z - sz * y) + pole.y * (sz * x - sx * z) + pole.z * (sx * y - sy * x);
    this.march = sx;
    this.june = sy / COS_OBLIQUITY;
  }

  evaluate(): void {
    this.fillTerms();
    const { terms, heightKm } = this;
    const { profile, temperature, oxygen, helium, nitrogen, gradient, hydrogen, hotOxygen } =
      this.coefficients;
    let logT = 0;
    let logO = 0;
    let logHe = 0;
    let logN2 = 0;
    let steepening = 0;
    for (let i = 0; i < TERM_COUNT; i++) {
      const term = terms[i];
      logT += temperature[i] * term;
      logO += oxygen[i] * term;
      logHe += helium[i] * term;
      logN2 += nitrogen[i] * term;
      steepening += gradient[i] * term;
    }
    const exosphereK = 1000 * Math.exp(logT);
    const baseK = 100 * profile[0];
    // Like an exponential, this is always positive, and it costs less.
    const shapePerKm = 0.015 * (steepening + Math.sqrt(1 + steepening * steepening));

    // Geopotential height above the base, rounded off so that it stays at 0 below it.
    const overKm = heightKm - BASE_KM;
    const aboveKm = (overKm + Math.sqrt(overKm * overKm + 100 * profile[1] * profile[1])) / 2;
    const potentialKm = (aboveKm * BASE_RADIUS_KM) / (BASE_RADIUS_KM + aboveKm);
    const warming = Math.log(
      (exosphereK - (exosphereK - baseK) * Math.exp(-shapePerKm * potentialKm)) / baseK,
    );
    // The integral of g / RT from the base: a gas thins by this, times its molar mass.
    const depth = (GRAVITY_K_PER_KM / exosphereK) * (potentialKm + warming / shapePerKm);
    const light = (1 + THERMAL_DIFFUSION) * warming;

    let density =
      Math.exp(logN2 - warming - 28.5 * depth) +
      Math.exp(logO - warming - 16 * depth) +
      Math.exp(logHe - light - 4 * depth) +
      Math.exp(hydrogen[0] + hydrogen[1] * logT - light - depth) +
      Math.exp(hotOxygen[0] + hotOxygen[1] * terms[1] - HOT_OXYGEN_PER_KM * potentialKm);
    if (heightKm < LOWER_TOP_KM) {
      const { lower, lowerLine } = this.coefficients;
      let logLower = 0;
      for (let i = 0; i < TERM_COUNT; i++) logLower += lower[i] * terms[i];
      // The series is known only from 100 km up, and fades below that.
      logLower /= 1 + ((heightKm - 105) / 15) ** 2;
      logLower += lowerLine[0] + (lowerLine[1] * heightKm) / 10;
      for (let i = 0; i < LOWER_CORNERS_KM.length; i++) {
        const pastKm = heightKm - LOWER_CORNERS_KM[i];
        logLower += (lowerLine[i + 2] * (pastKm + Math.sqrt(pastKm * pastKm + CORNER_WIDTH_KM ** 2))) / 10;
      }
      density += Math.exp(logLower);
    }
    this.densityKgM3 = density;
  }

  private fillTerms(): void {
    const { terms, meanFluxSfu, heating, sinLatitude, noon, dusk, march, june } = this;
    // Both level off, so that no flux can take the series far from where they were fitted.
    const level = (meanFluxSfu - 130) / (meanFluxSfu + 130);
    const excess = (this.fluxSfu - meanFluxSfu) / (this.fluxSfu + meanFluxSfu);
    const polar = sinLatitude * sinLatitude - 1 / 3;
    const summer = sinLatitude * this.sinDeclination;
    terms[0] = 1;
    terms[1] = level;
    terms[2] = level * level;
    terms[3] = excess;
    terms[4] = excess * level;
    terms[5] = heating;
    terms[6] = heating * polar;
    terms[7] = heating * level;
    terms[8] = polar;
    // The day-side bulge, and the half-daily tide.
    terms[9] = noon;
    terms[10] = dusk;
    terms[11] = noon * level;
    terms[12] = noon * polar;
    terms[13] = dusk * polar;
    terms[14] = noon * noon - dusk * dusk;
    terms[15] = 2 * noon * dusk;
    terms[16] = terms[14] * polar;
    terms[17] = terms[15] * polar;
    // The seasons, which give the winter helium bulge; then the yearly and half-yearly waves.
    terms[18] = summer;
    terms[19] = summer * level;
    terms[20] = summer * noon;
    terms[21] = march;
    terms[22] = june;
    terms[23] = march * march - june * june;
    terms[24] = 2 * march * june;
  }
}
