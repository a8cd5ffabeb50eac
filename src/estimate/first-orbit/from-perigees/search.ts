// Initial orbit determination from perigee times, with or without heights. The Sun, the Moon and the Earth's field move
// both by amounts that depend on the orientation. The times give the period and the phase, which leaves three angles
// and the perigee's height: those are sampled, the best are corrected, and the arc is widened for the ones that last.
import { present, smallest, sum } from "../../../astro/statistics.js";
import { SHORTEST_PERIOD_S } from "../../../ingest/table/row-kind.js";
import { timedOf, type Measurement } from "../../../measure/measurement.js";
import { pairUp } from "../../../measure/pairing.js";
import { roughPeriodS } from "../../../orbit/energy.js";
import { gravityFieldOf, withCoarseField, type Model } from "../../../orbit/model.js";
import { inFrame, type Orbit } from "../../../orbit/orbit.js";
import { QUANTITIES, type ForceName, type ParameterName } from "../../../orbit/parameters.js";
import { ComputedOrbit } from "../../../propagate/computed-orbit.js";
import { apogeeBefore, movedTo } from "../../../propagate/epoch.js";
import { mirrorImages, turnDeg, type KnownElements } from "./orientations.js";
import { perigeeHeightKm, priorResiduals } from "./priors.js";
import { firstArc, knownFromColumns, observedRadiusKm, Seeds } from "./seeds.js";
import { TrialArc, type TrialOrbit, type TrialSettings } from "./trial-arc.js";

export interface SearchTask {
  /** In any order. */
  readonly data: readonly Measurement[];
  readonly model: Model;
  /** The forces to solve for. The others are the model's. */
  readonly forces: readonly ForceName[];
  readonly known: KnownElements;
  /** One more place to start from. */
  readonly guess: Orbit | null;
  readonly onProgress?: (percent: number) => void;
}

export interface Solutions {
  /** The distinct orbits that the data do not rule out, the likeliest first. Their epoch is near the first perigee. */
  readonly solutions: TrialOrbit[];
  /** The guess on the same arc, with all corrected but its orientation. */
  readonly guess: TrialOrbit | null;
}

/** An orbit is ruled out when it is this many factors of e less likely than the best: 3,000 to 1. */
export const RULED_OUT = 8;
/** Orbits that are turned by less than this are one solution. */
export const DISTINCT_DEG = 5;
/** Below this height of perigee, drag shows within weeks. */
export const DRAG_SHOWS_KM = 800;
/** A force starts from all but nothing, so that the first step finds it. */
export const FIRST_FORCE_M2_KG = 1e-4;

/** The arc stops growing at the first of these counts if one orbit is left, and in any case at the second. */
const LAST_ARC = { sure: 60, most: 150 };
/** How many seeds are scored, how many get a first correction, and how many a full one. Twice as many with no heights. */
const EFFORT = { seeds: 300, tried: 24, refined: 6, mirrored: 2 };
/** The times give two of the six elements, and a likelihood needs as many values again as it has unknowns. */
const LEAST_VALUES = 10;
/** A valley is sampled this far apart, out to the edge of the 99% confidence region of three angles. */
const VALLEY = { stepDeg: 12, cost: 5.7, most: 40 };

const COARSE = { tolerance: 1e-7, ratios: { time: [0, 0.1, 3], radius: [0, 1] } };
const FINE = {
  tolerance: 1e-9,
  ratios: { time: [0, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10], radius: [0, 0.1, 0.3, 1, 3] },
};

export const isSame = (a: TrialOrbit, b: TrialOrbit, withinDeg: number): boolean =>
  a.arc.pairs.at(-1)?.orbit === b.arc.pairs.at(-1)?.orbit &&
  turnDeg(a.orbit.elements, b.orbit.elements) < withinDeg;

/** The best, less any that is near a better one or costs more than `margin` above the first. */
function best(
  trials: readonly (TrialOrbit | null)[],
  count: number,
  apartDeg = DISTINCT_DEG,
  margin = Infinity,
): TrialOrbit[] {
  const kept: TrialOrbit[] = [];
  for (const trial of present(trials).sort((a, b) => a.cost - b.cost)) {
    if (kept.length >= count || trial.cost > kept[0]?.cost + margin) break;
    if (!kept.some((other) => isSame(trial, other, apartDeg))) kept.push(trial);
  }
  return kept;
}

const refined = (trial: TrialOrbit, iterations: number): TrialOrbit => trial.arc.refined(trial, iterations);

const imagesOf = (trials: readonly TrialOrbit[]): TrialOrbit[] =>
  trials.flatMap(({ orbit, arc }) =>
    mirrorImages(orbit.elements).flatMap(
      (angles) => arc.score({ ...orbit, elements: { ...orbit.elements, ...angles } }) ?? [],
    ),
  );

class Search {
  private readonly firstRows: Measurement[];
  private readonly known: KnownElements;
  private readonly seeds: Seeds;
  private readonly effort: number;
  private stage = 0;

  constructor(private readonly task: SearchTask) {
    const { data, model, forces } = task;
    this.firstRows = firstArc(data);
    this.known = { ...knownFromColumns(this.firstRows, model), ...task.known };
    // The first stages leave out the forces that are to be found, and the higher harmonics.
    const coarse = {
      ...withCoarseField(model, 4),
      ...Object.fromEntries(forces.map((name) => [QUANTITIES[name].key, 0])),
    };
    this.seeds = new Seeds(this.firstRows, coarse, this.known);
    this.effort = this.seeds.radiusKm === null ? 2 : 1;
  }

  run(): Solutions {
    const { data } = this.task;
    const { first, hasHeights } = this.seeds;
    const fromFirstS = ({ roughTtS }: Measurement): number => Math.abs(Number(roughTtS) - first.ttS);
    const own = new Set(this.firstRows);
    const others = data.filter((row) => !own.has(row));
    // The rows before the first arc were passed over as sparse or disturbed, so they come last.
    const isEarlier = ({ roughTtS }: Measurement): boolean => Number(roughTtS) < first.ttS;
    const outward = [
      ...own,
      ...others.filter((row) => !isEarlier(row)).sort((a, b) => fromFirstS(a) - fromFirstS(b)),
      ...others.filter(isEarlier).sort((a, b) => fromFirstS(a) - fromFirstS(b)),
    ];

    let { trials, guess } = this.onFirstArc();
    // With forces missing, only an orbit that fits half as well again is ruled out.
    const survivors = (count: number): TrialOrbit[] =>
      best(
        trials,
        this.effort * EFFORT.refined,
        DISTINCT_DEG,
        RULED_OUT + 0.4 * count * (hasHeights ? 2 : 1),
      );
    let count = own.size;
    while (count < Math.min(outward.length, survivors(count).length > 1 ? LAST_ARC.most : LAST_ARC.sure)) {
      const rows = outward.slice(0, Math.min(LAST_ARC.most, Math.ceil(2.5 * count)));
      const wider = survivors(count).flatMap((trial) =>
        this.widened(trial, rows).map((start) => refined(start, 6)),
      );
      // An orbit that a later burn or a wrong row defeats is still the best start that there is.
      if (wider.length === 0) break;
      [trials, count] = [wider, rows.length];
      guess &&= this.widened(guess, rows)[0] ?? null;
    }

    const tried = this.inStage(survivors(count), (trial) => this.withAllForces(trial, 2));
    const finished = this.inStage(best(tried, Infinity, DISTINCT_DEG, 3 * RULED_OUT), (trial) =>
      refined(trial, 10),
    );
    // Times alone hardly tell an orbit from its images, and the first arc may have had none of them right.
    const images = hasHeights
      ? []
      : imagesOf(best(finished, EFFORT.mirrored, 30, RULED_OUT)).filter(
          (image) => !finished.some((other) => isSame(image, other, 15)),
        );
    const likely = best(
      [...finished, ...images.map((image) => refined(image, 2))],
      Infinity,
      DISTINCT_DEG,
      3 * RULED_OUT,
    );
    const settled = likely.map((trial) => (finished.includes(trial) ? trial : refined(trial, 6)));
    const solutions = this.alongValleys(best(settled, Infinity, DISTINCT_DEG, RULED_OUT));
    return { solutions, guess: guess && this.withAllForces(guess, 8, true) };
  }

  private onFirstArc(): { trials: TrialOrbit[]; guess: TrialOrbit | null } {
    const { seeds, effort, task } = this;
    const near =
      task.guess &&
      inFrame(
        movedTo(task.guess, apogeeBefore(seeds.first.ttS, roughPeriodS(task.guess))) ?? task.guess,
        "J2000",
      );
    const counts = seeds
      .counts(near)
      .map(({ periodS, pairs }) => ({ periodS, arc: new TrialArc(pairs, this.coarseSettings()) }));
    const guess =
      near &&
      counts[0]?.arc.score(
        seeds.orbit(counts[0].periodS, near.elements, perigeeHeightKm(near) + near.model.earthRadiusKm),
      );
    // Each further count of revolutions is less likely, and costs more.
    const starts = counts.flatMap(({ periodS, arc }, rank) =>
      seeds.spread(periodS, (effort * EFFORT.seeds) / (rank + 1) ** 2).map((orbit) => ({ arc, orbit })),
    );
    const scored = this.inStage(starts, ({ arc, orbit }) => arc.score(orbit));
    const tried = this.inStage(best(scored, effort * EFFORT.tried, 15), (trial) => refined(trial, 3));
    const found = this.inStage(present([...best(tried, effort * EFFORT.refined, 10), guess]), (trial) =>
      refined(trial, 10),
    );
    return {
      trials: [
        ...found,
        ...this.inStage(imagesOf(best(found, EFFORT.mirrored)), (trial) => refined(trial, 6)),
      ],
      guess: guess ?? null,
    };
  }

  private inStage<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Result[] {
    const [stage, stages] = [this.stage++, 6];
    return items.map((item, k) => {
      this.task.onProgress?.(Math.floor((100 * (stage + k / items.length)) / stages));
      return work(item);
    });
  }

  private coarseSettings(): TrialSettings {
    const { hasHeights, radiusKm } = this.seeds;
    return {
      ...COARSE,
      free: hasHeights ? ["i", "raan", "argp"] : ["i", "raan", "argp", "e"],
      linear: hasHeights ? ["m", "a", "e"] : ["m", "a"],
      decays:
        this.task.forces.includes("drag") && (radiusKm ?? 0) < this.task.model.earthRadiusKm + DRAG_SHOWS_KM,
      priors: (orbit) => priorResiduals(orbit, this.known, hasHeights),
    };
  }

  /** The orbit on more rows. Across a long gap, one revolution more and one fewer are tried too. */
  private widened(trial: TrialOrbit, rows: readonly Measurement[]): TrialOrbit[] {
    const { pairs: before, settings } = trial.arc;
    const orbit = trial.arc.detrended(trial);
    const pairs = pairUp(rows, new ComputedOrbit(orbit, { trial: true, tolerance: settings.tolerance }));
    if (pairs.length < rows.length) return [];
    const reach = before[before.length - 1].orbit - before[0].orbit;
    const afterGap = pairs.find(
      ({ measurement, orbit: number }, k) =>
        k >= before.length && measurement.number === null && number - pairs[k - 1].orbit > 2 * reach,
    );
    return (afterGap ? [0, 1, -1] : [0]).flatMap((extra) => {
      const recounted = pairs.map((pair) =>
        pair.orbit >= Number(afterGap?.orbit) ? { ...pair, orbit: pair.orbit + extra } : pair,
      );
      return new TrialArc(recounted, settings).score(orbit) ?? [];
    });
  }

  private withAllForces(trial: TrialOrbit, iterations: number, holdsOrientation = false): TrialOrbit | null {
    const near = trial.arc.detrended(trial);
    const forces = this.task.forces.filter((name) => name === "srp" || perigeeHeightKm(near) < DRAG_SHOWS_KM);
    const levels = Object.fromEntries(forces.map((name) => [QUANTITIES[name].key, FIRST_FORCE_M2_KG]));
    const free: ParameterName[] = holdsOrientation ? ["e", ...forces] : ["i", "raan", "argp", "e", ...forces];
    const arc = new TrialArc(trial.arc.pairs, {
      ...FINE,
      free,
      linear: ["m", "a"],
      priors: trial.arc.settings.priors,
    });
    const start = arc.score({
      ...near,
      model: { ...near.model, ...gravityFieldOf(this.task.model), ...levels },
    });
    return start && refined(start, iterations);
  }

  /** Where a minimum is a long valley, the solutions along it too. */
  private alongValleys(minima: readonly TrialOrbit[]): TrialOrbit[] {
    const found = [...minima];
    for (let k = 0; k < found.length && found.length < VALLEY.most; k++) {
      const allowance = smallest(found.map(({ cost }) => cost)) + VALLEY.cost;
      const isNew = (trial: TrialOrbit): boolean =>
        !found.some((other) => isSame(trial, other, 0.7 * VALLEY.stepDeg));
      for (const next of found[k].arc.neighbours(found[k], VALLEY.stepDeg, allowance, isNew))
        found.push(next);
    }
    return best(found, VALLEY.most, DISTINCT_DEG, RULED_OUT);
  }
}

/** Why the data are too few to search on, or null if they are not. */
export function tooFewToSearch(
  data: readonly Measurement[],
  model: Model,
  known: KnownElements,
): string | null {
  const times = new Set(timedOf(data).map(({ ttS }) => Math.round(ttS / SHORTEST_PERIOD_S))).size;
  const others = sum(
    data.map((row) => Number(observedRadiusKm(row, model) !== null) + 2 * Number(row.hasDirection)),
  );
  const given = present(Object.values({ ...knownFromColumns(data, model), ...known })).length;
  if (times >= 3 && times + others + given >= LEAST_VALUES && data.every(({ roughTtS }) => roughTtS !== null))
    return null;
  return `finding it takes at least ${LEAST_VALUES} perigee times, or ${LEAST_VALUES / 2} with heights, where there are ${times}`;
}

export const searchPerigees = (task: SearchTask): Solutions => new Search(task).run();
