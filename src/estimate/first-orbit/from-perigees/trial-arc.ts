// Scores trial orbits on some measurements whose revolutions are counted, and corrects them by Levenberg-Marquardt.
// The phase, the period and a bias in height are linear, so they are removed from every score at no cost (variable
// projection: Golub and Pereyra, 1973).
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { RAD_PER_DEG } from "../../../astro/constants.js";
import { innerProduct, plus } from "../../../astro/linear-algebra.js";
import { groupBy, sum } from "../../../astro/statistics.js";
import type { Pair } from "../../../measure/pairing.js";
import { compare, type Comparison } from "../../../measure/residuals.js";
import { MIN_ECCENTRICITY, type Orbit } from "../../../orbit/orbit.js";
import {
  Coordinates,
  isPhysical,
  PARAMETER_NAMES,
  QUANTITIES,
  valueOf,
  withAnglesInRange,
  withValue,
  type ParameterName,
} from "../../../orbit/parameters.js";
import { ComputedOrbit } from "../../../propagate/computed-orbit.js";
import { turnBetween } from "../../../propagate/perigee-state.js";
import { LinearSystem } from "../../batch/linear-system.js";
import { perigeeAxes } from "./orientations.js";
import { HEIGHT, perigeeHeightKm, retrogradeCost } from "./priors.js";
import { Series, type SeriesFit } from "./series.js";

export interface TrialSettings {
  /** Corrected by differences. */
  readonly free: readonly ParameterName[];
  /** Corrected from their trend in the residuals: any of m, a and e. */
  readonly linear: readonly ParameterName[];
  /** Whether the period may also fall steadily, for a drag that the orbit lacks. */
  readonly decays?: boolean;
  /** The walks to try, in time and in distance. See series.ts. */
  readonly ratios: { readonly time: readonly number[]; readonly radius: readonly number[] };
  readonly tolerance: number;
  /** A priori values less the orbit's, in sigmas. */
  readonly priors: (orbit: Orbit) => number[];
}

type Residuals = ReadonlyMap<string, number[]>;

/** The weighted least-squares problem about one orbit. Its unknowns count the steps of the free parameters. */
interface Linearised {
  readonly system: LinearSystem;
  readonly weighted: number[];
  /** Another orbit's residuals, weighted alike. */
  readonly stacked: (trial: TrialOrbit) => number[];
  /** The rotation that each step makes, as a column. */
  readonly turnsDeg: () => Matrix;
  readonly moved: (counts: readonly number[]) => Orbit;
}

export interface TrialOrbit {
  readonly orbit: Orbit;
  readonly arc: TrialArc;
  /** The negative logarithm of its posterior probability, but for a constant of the measurements. */
  readonly cost: number;
  readonly computed: ComputedOrbit;
  /** For each quantity. */
  readonly residuals: Residuals;
  readonly fits: ReadonlyMap<string, SeriesFit>;
}

/** Long enough to stand above the rounding of a coarse run. */
const STEP_FACTOR = 30;
const MOST_TURN_DEG = 30;
/** The three angles and the height. Every candidate is charged alike, whatever it solves for, so that their costs compare. */
const SPENT_FREEDOM = 4;
/** No source is taken to be better than this share of its kind's usual sigma. */
const LEAST_SCALE = 0.02;
/** A correction stops when it gains less than this in the cost. */
const LEAST_GAIN = 0.2;

const ANGLES: readonly ParameterName[] = ["i", "raan", "argp"];
const COORDINATES = new Coordinates(PARAMETER_NAMES);

type Change = Partial<Record<ParameterName, number>>;

function residualsByQuantity(compared: readonly Comparison[]): Map<string, number[]> {
  const residuals = new Map<string, number[]>();
  for (const { rows } of compared)
    for (const { quantity, residual } of rows)
      if (!residuals.get(quantity)?.push(residual)) residuals.set(quantity, [residual]);
  return residuals;
}

export class TrialArc {
  readonly pairs: readonly Pair[];
  private series: Map<string, Series> | undefined;

  constructor(
    pairs: readonly Pair[],
    readonly settings: TrialSettings,
  ) {
    this.pairs = pairs.toSorted((a, b) => a.orbit - b.orbit);
  }

  holding(name: ParameterName): TrialArc {
    return new TrialArc(this.pairs, {
      ...this.settings,
      free: this.settings.free.filter((other) => other !== name),
    });
  }

  /** The orbit after a change: at the same energy where a is corrected, and else at the same a. */
  changed(orbit: Orbit, change: Change): Orbit {
    if (this.settings.linear.includes("a"))
      return COORDINATES.move(
        orbit,
        PARAMETER_NAMES.map((name) => change[name] ?? 0),
      );
    return PARAMETER_NAMES.reduce(
      (next, name) => withValue(next, name, valueOf(next, name) + (change[name] ?? 0)),
      orbit,
    );
  }

  /** Null if the orbit is no real one, or ends too soon. */
  score(given: Orbit): TrialOrbit | null {
    if (!isPhysical(given)) return null;
    const orbit = withAnglesInRange(given);
    const computed = new ComputedOrbit(orbit, { trial: true, tolerance: this.settings.tolerance });
    const compared = compare(this.pairs, computed);
    if (!compared) return null;
    const series = (this.series ??= this.seriesOf(compared, computed.periodS));
    const residuals = residualsByQuantity(compared);
    const fits = new Map(
      Array.from(series, ([quantity, own]) => [quantity, own.fit(residuals.get(quantity) ?? [])]),
    );
    const cost =
      sum(Array.from(fits.values(), (fit) => fit.negativeLogLikelihood)) +
      sum(this.settings.priors(orbit).map((value) => (value * value) / 2)) +
      retrogradeCost(orbit);
    return Number.isFinite(cost) ? { orbit, arc: this, cost, computed, residuals, fits } : null;
  }

  refined(start: TrialOrbit, iterations: number): TrialOrbit {
    let [best, damping] = [start, 0];
    for (let count = 0; count < iterations; count++) {
      const linear = this.linearised(best);
      let next: TrialOrbit | null = null;
      for (let tries = 0; linear && tries < 4 && !(next && next.cost < best.cost); tries++) {
        if (tries > 0) damping = Math.max(0.01, 5 * damping);
        next = this.score(linear.moved(linear.system.solve(linear.weighted, damping)));
      }
      if (!next || next.cost >= best.cost) break;
      const gain = best.cost - next.cost;
      [best, damping] = [next, damping / 5];
      if (gain < LEAST_GAIN) break;
    }
    return best;
  }

  /** The orbits so far to each side along the weakest turns, each brought back to the valley's floor, that cost less than `allowance`. */
  *neighbours(
    from: TrialOrbit,
    stepDeg: number,
    allowance: number,
    isWanted: (trial: TrialOrbit) => boolean,
  ): Generator<TrialOrbit> {
    const linear = this.linearised(from);
    if (!linear) return;
    const { system, weighted, moved, stacked } = linear;
    const covariance = system.covariance(weighted.map(() => 1));
    const turns = linear.turnsDeg();
    // The axes of the orientation's error ellipsoid.
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
      turns.mmul(covariance).mmul(turns.transpose()),
      { assumeSymmetric: true },
    );
    for (const [k, variance] of realEigenvalues.entries()) {
      if (!(from.cost + stepDeg ** 2 / (2 * variance) < allowance + 1)) continue;
      const axis = turns.transpose().mmul(eigenvectorMatrix.getColumnVector(k));
      const along = covariance.mmul(axis).div(variance).to1DArray();
      for (const distanceDeg of [stepDeg, -stepDeg]) {
        let counts = along.map((count) => count * distanceDeg);
        let trial = this.score(moved(counts));
        for (let pass = 0; pass < 2 && trial && isWanted(trial) && trial.cost >= allowance; pass++) {
          const back = system.solve(stacked(trial));
          counts = plus(plus(counts, 1, back), -innerProduct(axis.to1DArray(), back), along);
          trial = this.score(moved(counts));
        }
        if (trial && isWanted(trial) && trial.cost < allowance) yield trial;
      }
    }
  }

  /** The candidate's orbit, with the trends in its residuals put into its elements. */
  detrended({ orbit, computed, residuals, fits }: TrialOrbit, change: Change = {}, left = residuals): Orbit {
    const { aKm, e } = orbit.elements;
    const trendsOf = (quantity: string): number[] =>
      fits.get(quantity)?.trendsIn(left.get(quantity) ?? []) ?? [];
    const times = trendsOf("time");
    const [lateS, longerS] = (["m", "a"] as const).map(
      (name) => (this.settings.linear.includes(name) && times.shift()) || 0,
    );
    const [higherKm = 0] = trendsOf("radius");
    const a = (2 * aKm * longerS) / (3 * computed.periodS);
    const total = { ...change, a, m: (-360 * lateS) / computed.periodS };
    if ([...this.settings.free, ...this.settings.linear].includes("e")) {
      // A change of a leaves the perigee where it is.
      const radiusKm = aKm * (1 - e - (change.e ?? 0)) + higherKm;
      // A step goes at most two thirds of the way down to where nothing lasts.
      const leastKm = residuals.has("radius")
        ? 0
        : orbit.model.earthRadiusKm + (perigeeHeightKm(orbit) + 2 * HEIGHT.leastKm) / 3;
      total.e = Math.max(1 - Math.max(radiusKm, leastKm) / (aKm + a), 2 * MIN_ECCENTRICITY) - e;
    }
    // A force stays above zero, where its partials can still be had.
    for (const name of ["srp", "drag"] as const)
      total[name] &&= Math.max(total[name], -0.97 * valueOf(orbit, name));
    return this.changed(orbit, total);
  }

  /** Null if a neighbour ends too soon. */
  private linearised(from: TrialOrbit): Linearised | null {
    const { orbit, computed, residuals, fits } = from;
    const { free, priors } = this.settings;
    const weigh = (values: Residuals): number[] =>
      [...fits].flatMap(([quantity, fit]) => fit.weighted(values.get(quantity) ?? []));
    const less = (values: Residuals, factor: number, other: Residuals): Residuals =>
      new Map(
        Array.from(values, ([quantity, own]) => [quantity, plus(own, -factor, other.get(quantity) ?? [])]),
      );
    const stacked = (trial: TrialOrbit): number[] => [...weigh(trial.residuals), ...priors(trial.orbit)];

    const steps = free.map((name) => STEP_FACTOR * QUANTITIES[name].step);
    const neighbours = free.map((name, k) => this.changed(orbit, { [name]: steps[k] }));
    const effects: Residuals[] = [];
    for (const neighbour of neighbours) {
      const compared = compare(this.pairs, new ComputedOrbit(neighbour, { like: computed, replay: true }));
      if (!compared) return null;
      effects.push(less(residuals, 1, residualsByQuantity(compared)));
    }
    const columns = effects.map((effect, k) => [
      ...weigh(effect),
      ...plus(priors(orbit), -1, priors(neighbours[k])),
    ]);
    const weighted = stacked(from);
    const turnsDeg = (): Matrix =>
      new Matrix(
        neighbours.map(({ elements }) => [
          ...turnBetween(perigeeAxes(orbit.elements), perigeeAxes(elements)),
        ]),
      )
        .transpose()
        .div(RAD_PER_DEG);
    return {
      system: new LinearSystem(
        weighted.map((_, i) => columns.map((column) => column[i])),
        weighted.map(() => 1),
        free.length,
      ),
      weighted,
      stacked,
      turnsDeg,
      moved: (counts) => {
        const angleDeg = Math.hypot(
          ...free.map((name, k) => (ANGLES.includes(name) ? counts[k] * steps[k] : 0)),
        );
        const share = Math.min(1, MOST_TURN_DEG / angleDeg);
        const change = Object.fromEntries(free.map((name, k) => [name, share * counts[k] * steps[k]]));
        return this.detrended(
          from,
          change,
          effects.reduce((left, effect, k) => less(left, share * counts[k], effect), residuals),
        );
      },
    };
  }

  private seriesOf(compared: readonly Comparison[], periodS: number): Map<string, Series> {
    const { linear, decays, ratios } = this.settings;
    const rows = compared.flatMap(({ orbit, elapsedS, rows: own }) =>
      own.map((row) => ({ ...row, orbit, revolutions: elapsedS / periodS })),
    );
    return new Map(
      Array.from(
        groupBy(rows, (row) => row.quantity),
        ([quantity, own]) => {
          const power = (exponent: number): number[] => own.map(({ revolutions }) => revolutions ** exponent);
          const has = (name: ParameterName): boolean => linear.includes(name);
          const wanted =
            quantity === "time" ? [has("m"), has("a"), decays] : [quantity === "radius" && has("e")];
          const series = new Series({
            orbits: own.map(({ orbit }) => orbit),
            sigmas: own.map(({ noise }) => noise.sigma),
            isIntegrated: quantity === "time",
            ratios: quantity === "time" || quantity === "radius" ? ratios[quantity] : [0],
            trends: wanted.flatMap((isWanted, exponent) => (isWanted ? [power(exponent)] : [])),
            spent: (SPENT_FREEDOM * own.length) / rows.length,
            leastScale: own[0].noise.isStated ? 0.5 : LEAST_SCALE,
          });
          return [quantity, series];
        },
      ),
    );
  }
}
