import type { Elements } from "../astro/elements.js";
import type { Frame } from "../astro/frames.js";
import type { State } from "../astro/vector.js";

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
}

/** A quantity that a fit can solve for, by its key in the orbit file. */
export type ParameterKey = keyof Elements | "srpM2Kg" | "dragM2Kg";

/** The covariance of the parameters that a fit solved for, in their units in the orbit file. */
export interface Covariance {
  readonly parameters: readonly ParameterKey[];
  readonly matrix: readonly (readonly number[])[];
}

/** Elements whose semimajor axis is in Earth radii, as the paper gives them. */
export type ElementsInEarthRadii = Omit<Elements, "aKm"> & { readonly aEarthRadii: number };

/** An orbit file as a person may write it: `elements` or `state`, and any part of the model. */
export interface OrbitFile {
  readonly version: 1;
  readonly name?: string;
  /** ISO 8601, UTC. */
  readonly epoch: string;
  readonly frame: Frame;
  readonly elements?: Elements | ElementsInEarthRadii;
  readonly state?: State;
  readonly model?: Partial<Model>;
  readonly covariance?: Covariance;
}

/** An orbit file as longarc writes it: osculating elements, and every key of the model. */
export interface Orbit extends Omit<OrbitFile, "state"> {
  readonly elements: Elements;
  readonly model: Model;
}

/** A minimum of geocentric distance. Height and latitude are geodetic; longitude is east. */
export interface Perigee {
  /** Orbit 1 is the first perigee after the epoch. */
  readonly orbit: number;
  readonly time: string;
  readonly radiusKm: number;
  readonly heightKm: number;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

/** Where an observation came from, which sets its default sigmas. */
export type SourceKind = "table" | "listing" | "ephemeris" | "tle";

/** One observed perigee. It needs a time, or an orbit number and a distance; the rest is optional. */
export interface Observation {
  /** The source's own number, which may start anywhere if the source has times. */
  readonly orbit?: number | null;
  /** True if `orbit` was only counted from the times, so a fit does not rely on it. */
  readonly orbitIsCounted?: boolean;
  readonly time?: string | null;
  readonly radiusKm?: number | null;
  readonly heightKm?: number | null;
  readonly latitudeDeg?: number | null;
  readonly longitudeDeg?: number | null;
  /** The state at perigee, where the source gives the path as well as the point. */
  readonly stateJ2000?: State;
  /** The mean time between perigees, where the source states it. */
  readonly meanPeriodS?: number;
  readonly sigmaTimeS?: number;
  readonly sigmaHeightKm?: number;
  readonly sigmaDirectionDeg?: number;
  /** "table" unless stated. */
  readonly kind?: SourceKind;
  readonly file?: string;
  readonly line?: number;
  /** The World Map book or ephemeris segment. */
  readonly book?: string;
}
