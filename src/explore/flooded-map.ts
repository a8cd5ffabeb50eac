// A map by real propagations, for observations that leave the plane open. It is filled outward from the solutions,
// the best node first, so that each correction starts from a neighbour's on the floor of its valley.
import { minIndex } from "d3-array";
import { present } from "../astro/statistics.js";
import { priorResiduals } from "../estimate/first-orbit/from-perigees/priors.js";
import { TrialArc, type TrialOrbit } from "../estimate/first-orbit/from-perigees/trial-arc.js";
import type { Orbit } from "../orbit/orbit.js";
import { valueOf, type ParameterName } from "../orbit/parameters.js";
import { offsetOf, valuesOf, type MapAxes, type MapNode } from "./map-grid.js";
import type { Relative } from "./member.js";

/** A longer arc only sharpens valleys that a grid could not resolve. */
const MOST_PERIGEES = 60;
/** The random walk that makes the score one of changes of period. */
const WANDERING = 3;

export function floodedMap(
  { names, x: xs, y: ys, origin }: MapAxes,
  best: Relative,
  solutions: readonly Orbit[],
  onProgress?: (done: number, total: number, stage?: string) => void,
): { map: MapNode[]; warnings: string[] } {
  const pairs = best.rows.toSorted((a, b) => Math.abs(a.orbit) - Math.abs(b.orbit)).slice(0, MOST_PERIGEES);
  const hasHeights = pairs.some(({ dhKm }) => dhKm !== null);
  const wanders = best.computed.orbit.history !== undefined;
  const unmapped = (list: ParameterName[]): ParameterName[] => list.filter((name) => !names.includes(name));
  const arc = new TrialArc(pairs, {
    tolerance: 1e-7,
    ratios: { time: [wanders ? WANDERING : 0], radius: [0] },
    free: unmapped(hasHeights ? ["i", "raan", "argp"] : ["i", "raan", "argp", "e"]),
    linear: unmapped(hasHeights ? ["m", "a", "e"] : ["m", "a"]),
    priors: (orbit) => priorResiduals(orbit, {}, hasHeights),
  });
  const found = new Map<number, TrialOrbit>();
  const frontier: number[] = [];
  const visit = (column: number, row: number, from: Orbit): void => {
    const index = row * xs.length + column;
    if (found.has(index) || !(column in xs && row in ys)) return;
    const change = Object.fromEntries(
      [xs[column], ys[row]].map((value, k) => [names[k], offsetOf(names[k], value, from)]),
    );
    const start = arc.score(arc.changed(from, change));
    if (!start) return;
    found.set(index, arc.refined(start, 1));
    frontier.push(index);
    onProgress?.(found.size, xs.length * ys.length, "map");
  };
  for (const orbit of solutions) {
    const [column, row] = [xs, ys].map((grid, k) =>
      minIndex(grid, (value) => Math.abs(offsetOf(names[k], value, orbit))),
    );
    visit(column, row, orbit);
  }
  // A valley may end at the atmosphere, with more of the map beyond.
  for (let next = 0; next < xs.length * ys.length;) {
    if (frontier.length === 0) visit(next % xs.length, Math.floor(next++ / xs.length), origin);
    for (const index of frontier.splice(
      minIndex(frontier, (k) => found.get(k)?.cost),
      1,
    )) {
      const orbit = arc.detrended(found.get(index) as TrialOrbit);
      const [column, row] = [index % xs.length, Math.floor(index / xs.length)];
      for (const step of [1, -1]) {
        visit(column + step, row, orbit);
        visit(column, row + step, orbit);
      }
    }
  }
  // One correction shows a wall well enough, but not a floor.
  for (const [index, trial] of [...found].sort(([, a], [, b]) => a.cost - b.cost).slice(0, found.size / 10))
    found.set(index, arc.refined(trial, 4));
  const map = ys.flatMap((y, row) =>
    xs.map((x, column): MapNode => {
      const trial = found.get(row * xs.length + column);
      const orbit = trial && arc.detrended(trial);
      return {
        x,
        y,
        timeRmsS: trial?.fits.get("time")?.rms ?? null,
        heightRmsKm: trial?.fits.get("radius")?.rms ?? null,
        values: orbit ? valuesOf((name) => valueOf(orbit, name)) : null,
      };
    }),
  );
  return {
    map,
    warnings: present([
      pairs.length < best.rows.length
        ? `The map is of the ${MOST_PERIGEES} observations nearest the epoch.`
        : null,
      wanders
        ? "The forces wander, so the map's time rms is of the innovations: each time less its prediction from those before."
        : null,
    ]),
  };
}
