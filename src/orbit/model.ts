import { EARTH_MU_KM3_S2 } from "../astro/constants.js";
import { WGS84 } from "../astro/geodesy.js";
import type { Vec3 } from "../astro/vector.js";
import type { Burn } from "./burn.js";
import { EGM96_J2, EGM96_MAX_DEGREE, EGM96_MAX_ZONAL_DEGREE } from "./egm96.js";
import type { SpaceWeather, WeatherDraw } from "./space-weather.js";

export const ATMOSPHERES = [
  "exponential",
  "thermosphere",
  "calibrated",
  "calibrated-2",
  "calibrated-3",
] as const;
export type Atmosphere = (typeof ATMOSPHERES)[number];
/** What new fits and typed orbits use. */
export const LATEST_ATMOSPHERE: Atmosphere = "calibrated-3";

/** Whether the density follows the Sun. A calibrated one is the thermosphere, corrected by the catalogue's drag. */
export const hasThermosphere = ({ atmosphere = "exponential" }: Pick<Model, "atmosphere">): boolean =>
  atmosphere !== "exponential";

/** The forces on the satellite, and the figure of the Earth. */
export interface Model {
  readonly muKm3S2: number;
  readonly earthRadiusKm: number;
  readonly inverseFlattening: number;
  /** Up to 16. Below 2 the Earth is a point mass. */
  readonly gravityDegree: number;
  /** 0 leaves only the zonal harmonics. */
  readonly gravityOrder: number;
  /** Up to 36. The zonal harmonics go on to this degree, if it is the higher. */
  readonly zonalDegree?: number;
  readonly j2: number;
  readonly sun: boolean;
  readonly moon: boolean;
  /** Venus, Mars and Jupiter. */
  readonly planets: boolean;
  /** Solar pressure, Cr A/m. */
  readonly srpM2Kg: number;
  /** Its parts across the sunlight, as Cr A/m: to the east along the ecliptic, and to its north. A sphere has none. */
  readonly srpLateralM2Kg?: readonly [number, number];
  /** Whether the Earth's shadow cuts off solar pressure. */
  readonly shadow: boolean;
  /** Whether the sunlight that the Earth reflects presses too, by the same Cr A/m. Off unless stated. */
  readonly albedo?: boolean;
  /** Drag, Cd A/m. */
  readonly dragM2Kg: number;
  /** A constant acceleration in J2000, such as a leak gives. */
  readonly accelerationMS2?: Vec3;
  /** Planned manoeuvres, in time order. */
  readonly burns?: readonly Burn[];
  /** The fixed exponential table, unless stated. */
  readonly atmosphere?: Atmosphere;
  /** The indices that drive the thermosphere. Beyond them, or without them, it follows a mean solar cycle. */
  readonly spaceWeather?: SpaceWeather;
  /** Makes this model one sample of the Sun's uncertain future. */
  readonly weatherDraw?: WeatherDraw;
  /** Makes it one sample of how the body fares in the dense atmosphere: how much higher it breaks up, and how heating changes its Cd A/m. */
  readonly bodyDraw?: { readonly breakUpKm: number; readonly heatedDragFactor: number };
}

export const DEFAULT_MODEL: Model = {
  muKm3S2: EARTH_MU_KM3_S2,
  ...WGS84,
  gravityDegree: 4,
  gravityOrder: 4,
  j2: EGM96_J2,
  sun: true,
  moon: true,
  planets: false,
  srpM2Kg: 0,
  shadow: true,
  dragM2Kg: 0,
};

/** The harmonics above this degree move perigees by seconds in a month, which matters only where times are known as well. */
export const COARSE_DEGREE = 8;

export const zonalDegreeOf = ({ gravityDegree, zonalDegree = 0 }: Model): number =>
  gravityDegree < 2 ? gravityDegree : Math.max(gravityDegree, zonalDegree);

/** The keys that say which harmonics a model has. */
export const gravityFieldOf = ({ gravityDegree, gravityOrder, zonalDegree }: Model): Partial<Model> => ({
  gravityDegree,
  gravityOrder,
  ...(zonalDegree !== undefined && { zonalDegree }),
});

/** With its zonal harmonics ending where the others do. */
export function withoutZonalDegree(model: Model): Model {
  const square = { ...model };
  delete square.zonalDegree;
  return square;
}

/** With no harmonic above that degree and order. */
export function withCoarseField(model: Model, degree = COARSE_DEGREE, order = degree): Model {
  return {
    ...withoutZonalDegree(model),
    gravityDegree: Math.min(model.gravityDegree, degree),
    gravityOrder: Math.min(model.gravityOrder, order),
  };
}

/** The median of the catalogue's intact stages and craft, by scripts/validation/noise-priors.ts. Debris is far lighter. */
export const TYPICAL_SRP_M2_KG = 0.011;

/** One sigma of that, for an object that has not been fitted. */
export const SRP_SPREAD_M2_KG = 0.02;

/** The two share an area and a mass, and Cd is about 2.2 where Cr is about 1.3. */
export const DRAG_PER_SRP = 1.55;

/** The median Cd A/m of fits to real objects with low perigees, which scripts/validation/lifetime.ts repeats. */
export const TYPICAL_DRAG_M2_KG = 0.015;

/** What an element set, which is of a real satellite, lays over the defaults. One in resonance feels the whole field. */
export const REAL_OBJECT_MODEL: Partial<Model> = {
  gravityDegree: EGM96_MAX_DEGREE,
  gravityOrder: EGM96_MAX_DEGREE,
  zonalDegree: EGM96_MAX_ZONAL_DEGREE,
  srpM2Kg: TYPICAL_SRP_M2_KG,
  albedo: true,
  atmosphere: LATEST_ATMOSPHERE,
};
