// What a station measured, and what a fit learns of the station.

/** A place on the ground: geodetic latitude, east longitude, and height above the ellipsoid. */
export interface Station {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}

export const TRACKING_TYPES = ["radec", "azel", "range", "rangeRate"] as const;

export type TrackingType = (typeof TRACKING_TYPES)[number];

/** The unit of each type's residuals, sigmas and biases. The first of two angles is times the cosine of the second. */
export const TRACKING_UNITS: Record<TrackingType, string> = {
  radec: "arcsec",
  azel: "deg",
  range: "km",
  rangeRate: "km/s",
};

/** The way that a signal went, and which end of it the time is of. */
export interface SignalPath {
  readonly way: "down" | "up" | "twoWay";
  readonly timeTag: "receive" | "transmit";
}

export interface TrackingObservation {
  readonly type: TrackingType;
  readonly ttS: number;
  /** The station's code or name. */
  readonly station: string;
  readonly site: Station;
  /** J2000 right ascension and declination, or azimuth and elevation, in degrees; a one-way range in km; or its rate in km/s. */
  readonly values: readonly number[];
  /** As the source states them. */
  readonly sigmas?: readonly number[];
  /** Whether it comes in one of the formats of asteroid astrometry, which is good to about half an arcsecond. */
  readonly isAstrometry?: boolean;
  /** Of the time, by its digits or as stated. */
  readonly sigmaTimeS?: number;
  /** Unless given, an angle's signal comes down and a range's goes both ways. The time is that of reception. */
  readonly path?: SignalPath;
  /** A range rate that is the mean over this long, centred on `ttS`. */
  readonly intervalS?: number;
  /** A range that is known only up to multiples of this. */
  readonly modulusKm?: number;
  /** Whether annual aberration was taken out of a right ascension and declination. */
  readonly isAberrationRemoved?: boolean;
  readonly file: string;
  readonly line: number;
}

/** A station's errors in one type of measurement, in that type's unit. */
export interface StationErrors {
  readonly station: string;
  readonly type: TrackingType;
  /** The factor by which its white noise exceeds the stated or usual sigma. */
  readonly noiseFactor: number;
  /** The sigma of the error that a night's measurements share, as a multiple of the white noise; and that of the night's clock. */
  readonly sharedFactor: number;
  readonly clockSigmaS: number;
  /** One for each of the type's values, if they were solved for. */
  readonly biases?: readonly number[];
}
