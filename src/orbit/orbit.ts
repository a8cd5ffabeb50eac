import {
  elementsFromState,
  meanAnomalyOfDeg,
  periodS,
  stateFromElements,
  type Elements,
} from "../astro/elements.js";
import { InputError } from "../astro/errors.js";
import { frameFromJ2000, j2000FromFrame, type Frame } from "../astro/frames.js";
import { requireSupportedDate } from "../astro/sky.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { norm, rotateState, type State } from "../astro/vector.js";
import { checkHistory, withDriftsScaled, type History } from "./history.js";
import { DEFAULT_MODEL, hasThermosphere, withoutZonalDegree, type Model } from "./model.js";
import type { SourceKind } from "./observation.js";
import { validateOrbitFile } from "./schema.js";
import { isNoWeatherCaution } from "./space-weather.js";
import type { StationErrors } from "./tracking.js";

/** A quantity that a fit can solve for, by its key in the orbit file. */
export type ParameterKey = keyof Elements | "srpM2Kg" | "dragM2Kg";

/** The covariance of the parameters that a fit solved for, in their units in the orbit file. */
export interface Covariance {
  readonly parameters: readonly ParameterKey[];
  readonly matrix: readonly (readonly number[])[];
}

/** Elements whose semimajor axis is in Earth radii, as the paper gives them. */
export type ElementsInEarthRadii = Omit<Elements, "aKm"> & { readonly aEarthRadii: number };

type ElementsWithTrueAnomaly = (
  Omit<Elements, "meanAnomalyDeg"> | Omit<ElementsInEarthRadii, "meanAnomalyDeg">
) & {
  readonly trueAnomalyDeg: number;
};

/** An orbit file as a person may write it: `elements` or `state`, and any part of the model. */
export interface OrbitFile {
  readonly version: 1;
  readonly name?: string;
  /** The satellite's number in the catalogue, which element sets written from the orbit carry. */
  readonly catalogueNumber?: string;
  /** Its international designator, such as 1965-042A. */
  readonly designator?: string;
  /** ISO 8601, UTC. */
  readonly epoch: string;
  readonly frame: Frame;
  readonly elements?: Elements | ElementsInEarthRadii | ElementsWithTrueAnomaly;
  readonly state?: State;
  readonly model?: Partial<Model>;
  readonly covariance?: Covariance;
  /** The time of the last observation that was fitted, which a prediction takes as the date "end". */
  readonly fittedUntil?: string;
  /** One sigma of an observed perigee time, for each kind of source in the fit. */
  readonly timeNoiseS?: Partial<Record<SourceKind, number>>;
  /** What a fit to raw tracking found of each station. `residuals` takes off their biases. */
  readonly stations?: readonly StationErrors[];
  /** What the fit said to distrust. Every prediction repeats it. */
  readonly cautions?: readonly string[];
  /** What a sequential fit found. Predictions follow it, and go on from its end. */
  readonly history?: History;
}

/** An orbit file as longarc writes it: osculating elements, and every key of the model. */
export interface Orbit extends Omit<OrbitFile, "state"> {
  readonly elements: Elements;
  readonly model: Model;
}

/** Below this, the oblateness moves the minimum of distance by minutes, or makes two in one orbit. */
export const MIN_ECCENTRICITY = 0.01;
/** The Earth's Hill sphere, beyond which the Sun governs the motion. */
export const MAX_DISTANCE_KM = 1.5e6;

export function nearCircularMessage(e: number): string {
  return (
    `the orbit is near-circular (e = ${e.toFixed(4)}), so its perigee is too ill-defined to time. ` +
    `longarc needs an eccentricity of at least ${MIN_ECCENTRICITY}.`
  );
}

export class NearCircularError extends InputError {}

/** An epoch keeps its microseconds if it has them. */
const epochText = (ttS: number): string => formatUtc(ttS, 6).replace(/000Z$/, "Z");

function checkElements({ aKm, e }: Elements, model: Model): void {
  if (!(e < 1 && aKm > 0)) {
    throw new InputError(
      `the state is on an open orbit (eccentricity ${e.toPrecision(4)}), which has no repeating perigee. ` +
        "Check that it is in km and km/s.",
    );
  }
  if (e < MIN_ECCENTRICITY) throw new NearCircularError(nearCircularMessage(e));
  if (aKm * (1 + e) < model.earthRadiusKm) {
    throw new InputError(`a is ${aKm} km, so the whole orbit is inside the Earth. Is it aEarthRadii?`);
  }
  if (aKm * (1 + e) > MAX_DISTANCE_KM) {
    throw new InputError(
      `a is ${aKm} km, so apogee is past 1.5 million km, where the Sun governs. Is it in metres?`,
    );
  }
}

function checkCovariance({ parameters, matrix }: Covariance): void {
  const size = parameters.length;
  if (new Set(parameters).size < size) throw new InputError("covariance.parameters names a parameter twice.");
  if (size === 0 || matrix.length !== size || matrix.some((row) => row.length !== size)) {
    throw new InputError("covariance.matrix must be square, with a row for each of covariance.parameters.");
  }
  checkSymmetric(matrix, "covariance.matrix");
}

function checkSymmetric(matrix: Covariance["matrix"], name: string): void {
  matrix.forEach((row, i) =>
    row.forEach((value, j) => {
      const bound = Math.sqrt(matrix[i][i] * matrix[j][j]);
      if (!(Math.abs(value) <= bound * (1 + 1e-6) && Math.abs(value - matrix[j][i]) <= bound * 1e-6)) {
        throw new InputError(`${name} is not a covariance: see row ${i + 1}, column ${j + 1}.`);
      }
    }),
  );
}

/** Lays some keys over a model. A degree is the zonal harmonics' too, and given alone it lowers the order to match. */
function overrideModel(model: Model, overrides: Partial<Model> = {}): Model {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  // Space weather would do nothing in the exponential atmosphere.
  const implied = overrides.spaceWeather &&
    !hasThermosphere(model) && { atmosphere: "thermosphere" as const };
  const burns = overrides.burns?.toSorted((a, b) => parseUtc(a.time) - parseUtc(b.time));
  const base = overrides.gravityDegree === undefined ? model : withoutZonalDegree(model);
  const merged: Model = { ...base, ...implied, ...given, ...(burns && { burns }) };
  if (merged.gravityOrder <= merged.gravityDegree) return merged;
  if (overrides.gravityOrder === undefined) return { ...merged, gravityOrder: merged.gravityDegree };
  throw new InputError(
    `the gravity order ${merged.gravityOrder} is above the degree ${merged.gravityDegree}.`,
  );
}

/**
 * Checks an orbit file, given as parsed JSON, and completes it.
 * @throws InputError naming the key at fault.
 */
export function parseOrbit(value: unknown): Orbit {
  const file = validateOrbitFile(value);
  const model = overrideModel(DEFAULT_MODEL, file.model);
  requireSupportedDate(parseUtc(file.epoch));
  let elements: Elements;
  if (file.state && !file.elements) {
    if (norm(file.state.positionKm) === 0)
      throw new InputError("state.positionKm is at the centre of the Earth.");
    elements = elementsFromState(file.state, model.muKm3S2);
  } else if (file.elements && !file.state) {
    const { aKm, aEarthRadii, meanAnomalyDeg, trueAnomalyDeg, ...rest } = file.elements;
    if ((meanAnomalyDeg === undefined) === (trueAnomalyDeg === undefined))
      throw new InputError('elements needs one of "meanAnomalyDeg" and "trueAnomalyDeg".');
    if ((aKm === undefined) === (aEarthRadii === undefined)) {
      throw new InputError('elements needs one of "aKm" and "aEarthRadii".');
    }
    elements = {
      aKm: aKm ?? Number(aEarthRadii) * model.earthRadiusKm,
      ...rest,
      meanAnomalyDeg: meanAnomalyDeg ?? meanAnomalyOfDeg(Number(trueAnomalyDeg), rest.e),
    };
  } else {
    throw new InputError('the orbit needs one of "elements" and "state".');
  }
  checkElements(elements, model);
  const { frame, covariance, fittedUntil, timeNoiseS, stations, cautions, history } = file;
  if (fittedUntil !== undefined) parseUtc(fittedUntil);
  const epoch = file.epoch.endsWith("Z") ? file.epoch : epochText(parseUtc(file.epoch));
  if (covariance) checkCovariance(covariance);
  if (history) checkSymmetric(checkHistory(history).covariance, "history.covariance");
  return {
    version: 1,
    ...identityOf(file),
    epoch,
    frame,
    elements,
    model,
    ...(covariance && { covariance }),
    ...(fittedUntil && { fittedUntil }),
    ...(timeNoiseS && { timeNoiseS }),
    ...(stations && { stations }),
    ...(cautions && { cautions }),
    ...(history && { history }),
  };
}

const CHANGED_FORCES_CAUTION =
  "The forces are not those of the fit. The path still runs through the fitted perigees, so the change acts only beyond them.";

/** The orbit with some keys of its model changed. Its covariance stays, as the best guide there is. */
export function withModel(orbit: Orbit, overrides?: Partial<Model>): Orbit {
  const hasOtherAtmosphere = overrides?.spaceWeather || overrides?.atmosphere === "exponential";
  const cautions = orbit.cautions?.filter((caution) => !(hasOtherAtmosphere && isNoWeatherCaution(caution)));
  const changed = parseOrbit({ ...orbit, cautions, model: overrideModel(orbit.model, overrides) });
  const { history, model } = changed;
  const keys = [...Object.keys(DEFAULT_MODEL), "atmosphere"] as (keyof Model)[];
  if (!history || keys.every((key) => model[key] === orbit.model[key])) return changed;
  return {
    ...changed,
    cautions: [...new Set([...(cautions ?? []), CHANGED_FORCES_CAUTION])],
    history: withDriftsScaled(history, orbit.model, model),
  };
}

/** The same for a model with no orbit yet. */
export function checkedModel(model: Model, overrides?: Partial<Model>): Model {
  const file = validateOrbitFile({
    version: 1,
    epoch: "",
    frame: "J2000",
    model: overrideModel(model, overrides),
  });
  return { ...model, ...file.model };
}

/** A checked orbit from a J2000 state. */
export function orbitFromState(ttS: number, state: State, model?: Partial<Model>, name?: string): Orbit {
  const epoch = epochText(requireSupportedDate(ttS));
  return parseOrbit({ version: 1, name, epoch, frame: "J2000", state, model });
}

export const epochTtS = (orbit: Orbit): number => parseUtc(orbit.epoch);

export function initialStateJ2000(orbit: Orbit): State {
  const state = stateFromElements(orbit.elements, orbit.model.muKm3S2);
  return rotateState(j2000FromFrame(orbit.frame, epochTtS(orbit)), state);
}

export const osculatingPeriodS = (orbit: Orbit): number => periodS(orbit.elements.aKm, orbit.model.muKm3S2);

/** The orbit without all that a fit added to it, which would not hold for a changed one. */
export function bareOrbit(orbit: Orbit): Orbit {
  const { version, epoch, frame, elements, model } = orbit;
  return { version, ...identityOf(orbit), epoch, frame, elements, model };
}

export type Identity = Pick<Orbit, "name" | "catalogueNumber" | "designator">;

/** Only the keys that are there. */
export const identityOf = ({ name, catalogueNumber, designator }: Identity): Identity => ({
  ...(name !== undefined && { name }),
  ...(catalogueNumber !== undefined && { catalogueNumber }),
  ...(designator !== undefined && { designator }),
});

/** The same satellite, frame and model, started from another state. The instant should be a whole millisecond. */
export function restartedAt(orbit: Orbit, ttS: number, stateJ2000: State): Orbit {
  const state = rotateState(frameFromJ2000(orbit.frame, ttS), stateJ2000);
  const elements = elementsFromState(state, orbit.model.muKm3S2);
  return { ...bareOrbit(orbit), epoch: formatUtc(ttS), elements };
}

/** The same orbit, with its elements in another frame. */
export const inFrame = (orbit: Orbit, frame: Frame): Orbit => ({
  ...restartedAt({ ...orbit, frame }, epochTtS(orbit), initialStateJ2000(orbit)),
  epoch: orbit.epoch,
});
