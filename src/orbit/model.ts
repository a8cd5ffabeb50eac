import { EARTH_MU_KM3_S2 } from "../astro/constants.js";
import { WGS84 } from "../astro/geodesy.js";
import { EGM96_J2 } from "./egm96.js";
import type { SpaceWeather, WeatherDraw } from "./space-weather.js";

export const ATMOSPHERES = ["exponential", "thermosphere"] as const;
export type Atmosphere = (typeof ATMOSPHERES)[number];

/** The forces on the satellite, and the figure of the Earth. */
export interface Model {
  readonly muKm3S2: number;
  readonly earthRadiusKm: number;
  readonly inverseFlattening: number;
  /** Up to 8. Below 2 the Earth is a point mass. */
  readonly gravityDegree: number;
  /** 0 leaves only the zonal harmonics. */
  readonly gravityOrder: number;
  readonly j2: number;
  readonly sun: boolean;
  readonly moon: boolean;
  /** Venus, Mars and Jupiter. */
  readonly planets: boolean;
  /** Solar pressure, Cr A/m. */
  readonly srpM2Kg: number;
  /** Whether the Earth's shadow cuts off solar pressure. */
  readonly shadow: boolean;
  /** Drag, Cd A/m. */
  readonly dragM2Kg: number;
  /** The fixed exponential table, unless stated. */
  readonly atmosphere?: Atmosphere;
  /** The indices that drive the thermosphere. Beyond them, or without them, it follows a mean solar cycle. */
  readonly spaceWeather?: SpaceWeather;
  /** Makes this model one sample of the Sun's uncertain future. */
  readonly weatherDraw?: WeatherDraw;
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
