import { Matrix } from "ml-matrix";
import { InputError } from "../astro/errors.js";
import { wrapDeg } from "../astro/vector.js";
import { energyAxisKm } from "./energy.js";
import { bareOrbit, MAX_DISTANCE_KM, MIN_ECCENTRICITY, type Orbit, type ParameterKey } from "./orbit.js";
import { nearestWord } from "./words.js";

/** A quantity that a fit can solve for. */
export type ParameterName = "a" | "e" | "i" | "raan" | "argp" | "m" | "srp" | "drag";

/** A quantity that can be varied, or named by a diagnosis. */
export type QuantityName = ParameterName | "j2";

interface Quantity {
  readonly key: ParameterKey | "j2";
  readonly label: string;
  readonly unit: string;
  /** For a forward difference: far above rounding, far below where the response bends. */
  readonly step: number;
  /** About how wrong a usable first guess can be. */
  readonly reach: number;
}

export const QUANTITIES = {
  a: { key: "aKm", label: "the semimajor axis", unit: "km", step: 1e-3, reach: 2e4 },
  e: { key: "e", label: "the eccentricity", unit: "", step: 7e-7, reach: 0.01 },
  i: { key: "iDeg", label: "the inclination", unit: "deg", step: 3e-4, reach: 0.5 },
  raan: { key: "raanDeg", label: "the node", unit: "deg", step: 3e-4, reach: 0.5 },
  argp: { key: "argpDeg", label: "the argument of perigee", unit: "deg", step: 3e-4, reach: 0.5 },
  m: { key: "meanAnomalyDeg", label: "the mean anomaly", unit: "deg", step: 1.5e-5, reach: 30 },
  srp: { key: "srpM2Kg", label: "solar pressure", unit: "m2/kg", step: 5e-5, reach: 0.02 },
  drag: { key: "dragM2Kg", label: "drag", unit: "m2/kg", step: 3e-7, reach: 0.02 },
  j2: { key: "j2", label: "J2", unit: "", step: 1e-7, reach: 1e-6 },
} as const satisfies Record<QuantityName, Quantity>;

export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[];
export const PARAMETER_NAMES = QUANTITY_NAMES.filter((name) => name !== "j2");
export const ELEMENT_NAMES = PARAMETER_NAMES.slice(0, 6);

/** What a fit to raw tracking can solve for besides. */
export const TRACKING_NAMES = ["biases", "acceleration"] as const;
export const FORCE_NAMES = ["srp", "drag"] as const;
export type ForceName = (typeof FORCE_NAMES)[number];

/** Takes a short name, or the key in the orbit file. */
export function parseName<T extends QuantityName>(text: string, allowed: readonly T[], where: string): T {
  const name = allowed.find((other) =>
    [other, QUANTITIES[other].key.toLowerCase()].includes(text.toLowerCase()),
  );
  if (name) return name;
  throw new InputError(
    `${where} takes ${allowed.join(", ")}; not "${text}". Did you mean "${nearestWord(text, allowed)}"?`,
  );
}

export const namesOfKeys = (keys: readonly ParameterKey[]): ParameterName[] =>
  keys.map((key) => parseName(key, PARAMETER_NAMES, "a covariance"));

export const isForce = (name: QuantityName): name is "srp" | "drag" | "j2" =>
  name === "srp" || name === "drag" || name === "j2";

export function valueOf(orbit: Orbit, name: QuantityName): number {
  return isForce(name) ? orbit.model[QUANTITIES[name].key] : orbit.elements[QUANTITIES[name].key];
}

export function withValue(orbit: Orbit, name: QuantityName, value: number): Orbit {
  const part = isForce(name) ? "model" : "elements";
  return { ...bareOrbit(orbit), [part]: { ...orbit[part], [QUANTITIES[name].key]: value } };
}

/** Whether an orbit file could hold the orbit. */
export function isPhysical({ elements: { aKm, e }, model }: Orbit): boolean {
  const apogeeKm = aKm * (1 + e);
  const forces = [model.srpM2Kg, model.dragM2Kg].every((value) => value >= 0 && value <= 100);
  return (
    forces &&
    e >= MIN_ECCENTRICITY &&
    e < 0.9999 &&
    apogeeKm > model.earthRadiusKm &&
    apogeeKm < MAX_DISTANCE_KM
  );
}

/** The same orbit, with any angle that a correction carried out of range brought back. */
export function withAnglesInRange(orbit: Orbit): Orbit {
  const { elements } = orbit;
  const iDeg = elements.iDeg >= 0 && elements.iDeg <= 180 ? elements.iDeg : wrapDeg(elements.iDeg);
  const inRange = (angleDeg: number): number => (Math.abs(angleDeg) > 360 ? wrapDeg(angleDeg) : angleDeg);
  const turnDeg = iDeg < 0 ? 180 : 0;
  const [raanDeg, argpDeg] = [inRange(elements.raanDeg + turnDeg), inRange(elements.argpDeg + turnDeg)];
  const meanAnomalyDeg = inRange(elements.meanAnomalyDeg);
  return { ...orbit, elements: { ...elements, iDeg: Math.abs(iDeg), raanDeg, argpDeg, meanAnomalyDeg } };
}

/**
 * The coordinates in which a set of quantities is corrected. They are the quantities themselves, but with a
 * replaced by `energyAxisKm`. At fixed osculating a every other element changes the period (section V of the
 * paper), which makes a long, curved valley; at fixed energy the valley is short and straight.
 */
export class Coordinates {
  constructor(readonly names: readonly QuantityName[]) {}

  /** The orbit moved by `change`, which has an entry for each name. */
  move(orbit: Orbit, change: readonly number[]): Orbit {
    let moved = this.names.reduce(
      (next, name, k) => (name === "a" ? next : withValue(next, name, valueOf(orbit, name) + change[k])),
      orbit,
    );
    if (!this.names.includes("a") || !(moved.elements.e >= 0 && moved.elements.e < 1)) return moved;
    const wantedKm = energyAxisKm(orbit) + change[this.names.indexOf("a")];
    for (let pass = 0; pass < 50; pass++) {
      const { aKm } = moved.elements;
      // Newton's method in 1/a; the potential goes as its cube.
      const spike = 1 / aKm - 1 / energyAxisKm(moved);
      const step = (1 / wantedKm - 1 / aKm + spike) / (1 - 3 * spike * aKm);
      moved = withValue(moved, "a", 1 / (1 / aKm + step));
      if (!(Math.abs(step * aKm) > 1e-12)) break;
    }
    return moved;
  }

  /** A change in one coordinate alone. */
  along(index: number, size: number): number[] {
    return this.names.map((_, k) => (k === index ? size : 0));
  }

  /** The derivatives of the quantities (rows) by the coordinates (columns). */
  jacobian(orbit: Orbit): Matrix {
    const matrix = Matrix.eye(this.names.length);
    const row = this.names.indexOf("a");
    if (row < 0) return matrix;
    this.names.forEach((name, k) => {
      const step = 10 * QUANTITIES[name].step;
      const [below, above] = [-step, step].map((size) => this.move(orbit, this.along(k, size)).elements.aKm);
      matrix.set(row, k, (above - below) / (2 * step));
    });
    return matrix;
  }
}
