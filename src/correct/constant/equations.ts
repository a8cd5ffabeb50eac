// The observation equations: a row for each observed quantity, with its partial derivatives.
import { groupBy } from "../../astro/statistics.js";
import { ComputedPerigees } from "../../compare/computed-perigees.js";
import type { Datum } from "../../compare/datum.js";
import { compare, type Difference } from "../../compare/differences.js";
import { DEFAULT_SIGMAS, RESOLUTION } from "../../compare/source-sigmas.js";
import type { SourceKind } from "../../orbit/observation.js";
import { COARSE_TOLERANCE, DEFAULT_TOLERANCE } from "../../propagate/trajectory.js";
import { QUANTITIES, type Coordinates } from "../parameters.js";

const MEASURES = ["dtS", "dhKm", "alongDeg", "acrossDeg", "rollDeg"] as const;
export type Measure = (typeof MEASURES)[number];

const SIGMA_KEYS = {
  dtS: "sigmaTimeS",
  dhKm: "sigmaHeightKm",
  alongDeg: "sigmaDirectionDeg",
  acrossDeg: "sigmaDirectionDeg",
  rollDeg: "sigmaDirectionDeg",
} as const;

/**
 * SGP4 leaves out short-period terms of the Sun and Moon, so all of an object's TLEs point a hundredth or two
 * of a degree wrong in the same way. That does not average out, and their scatter does not show it.
 */
function leastSigma(kind: SourceKind, key: keyof typeof RESOLUTION): number {
  return kind === "tle" && key === "sigmaDirectionDeg" ? DEFAULT_SIGMAS.tle[key] : RESOLUTION[key];
}

export interface Equation {
  readonly datum: Datum;
  readonly orbit: number;
  readonly measure: Measure;
  /** Equations that are alike enough to share an estimate of their scatter. */
  readonly group: string;
  readonly residual: number;
  readonly sigma: number;
  readonly sigmaIsStated: boolean;
  /** No scatter is taken to be smaller. */
  readonly leastSigma: number;
  /** Of the computed value, by each coordinate. */
  readonly partials: readonly number[];
}

/** The residuals in the order of the equations. */
export function residualVector(rows: readonly Difference[]): number[] {
  const values: number[] = [];
  for (const row of rows)
    for (const measure of MEASURES) if (row[measure] !== null) values.push(row[measure]);
  return values;
}

/**
 * Differences between runs that take the very same integration steps (Bock's internal numerical
 * differentiation). Null if a neighbouring orbit ends too soon. `known` equations supply the first columns.
 */
export function linearise(
  computed: ComputedPerigees,
  rows: readonly Difference[],
  coordinates: Coordinates,
  known: readonly Equation[] = [],
): Equation[] | null {
  const hasDrag = computed.orbit.model.dragM2Kg > 0;
  // At the coarse tolerance, a drag pulse's size depends a little on where the steps fall in it.
  const tolerance = hasDrag ? DEFAULT_TOLERANCE : COARSE_TOLERANCE;
  const centre =
    computed.tolerance === tolerance
      ? computed
      : new ComputedPerigees(computed.orbit, { like: computed, tolerance });
  const centreRows = centre === computed ? rows : compare(rows, centre);
  if (!centreRows) return null;
  const base = residualVector(centreRows);
  const residuals = residualVector(rows);
  const knownOf = groupBy(known, (row) => row.datum);
  const given = rows.flatMap((row) => knownOf.get(row.datum) ?? []);
  const columns =
    given.length === base.length
      ? (given[0]?.partials ?? []).map((_, k) => given.map((row) => row.partials[k]))
      : [];
  for (const [k, name] of [...coordinates.names.entries()].slice(columns.length)) {
    const residualsAt = (size: number): number[] | null => {
      const moved = coordinates.move(computed.orbit, coordinates.along(k, size));
      const neighbour = compare(rows, new ComputedPerigees(moved, { like: centre, replay: true }));
      return neighbour && residualVector(neighbour);
    };
    // Drag bends the response within a scale height, which leaves these two no good one-sided step.
    const { step } = QUANTITIES[name];
    const [from, to] = hasDrag && (name === "e" || name === "m") ? [-4 * step, 4 * step] : [0, step];
    const [below, above] = [from === 0 ? base : residualsAt(from), residualsAt(to)];
    if (!below || !above) return null;
    columns.push(above.map((value, i) => (below[i] - value) / (to - from)));
  }
  let index = 0;
  return rows.flatMap((row) =>
    MEASURES.filter((measure) => row[measure] !== null).map((measure): Equation => {
      const { datum, orbit } = row;
      const { kind = "table", [SIGMA_KEYS[measure]]: stated } = datum.observation;
      const i = index++;
      return {
        datum,
        orbit,
        measure,
        group: `${kind} ${measure} ${stated === undefined ? "default" : "stated"}`,
        residual: residuals[i],
        sigma: stated ?? DEFAULT_SIGMAS[kind][SIGMA_KEYS[measure]],
        sigmaIsStated: stated !== undefined,
        leastSigma:
          stated === undefined ? leastSigma(kind, SIGMA_KEYS[measure]) : RESOLUTION[SIGMA_KEYS[measure]],
        partials: columns.map((column) => column[i]),
      };
    }),
  );
}
