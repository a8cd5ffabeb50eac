// Where the fitted arc ends, as an orbit number on the plots and as the options of a fit.
import { largest, present, smallest } from "../astro/statistics.js";
import type { ArcOptions } from "../measure/arc.js";
import type { Residual } from "../measure/residual-report.js";
import type { Scene } from "./tasks/scene.js";

const inArc = (scene: Scene): Residual[] =>
  scene.report?.residuals.filter(({ role }) => role !== "predicted") ?? [];

export const lastFittedOrbit = (scene: Scene): number => largest(inArc(scene).map(({ orbit }) => orbit));

const lastTime = (rows: readonly Residual[]): string | undefined =>
  present(rows.map(({ time }) => time))
    .sort()
    .at(-1);

export const lastFittedTime = (scene: Scene): string =>
  lastTime(inArc(scene)) ?? scene.orbit.fittedUntil ?? scene.orbit.epoch;

/** A date where the rows have them, since it means the same whichever rows are left out. */
export function arcEndingAt({ perigees, report }: Scene, last: number): ArcOptions {
  const rows = report?.residuals.filter(({ orbit }) => orbit <= last) ?? [];
  if (rows.length === 0) return {};
  return perigees.every(({ time }) => time)
    ? { fitUntil: lastTime(rows), orbits: undefined }
    : { fitUntil: undefined, orbits: last - smallest(rows.map(({ orbit }) => orbit)) + 1 };
}

/** The arc on the screen, spelt out, since `fit` and `residuals` have different defaults. */
export function arcOf(scene: Scene): ArcOptions {
  if (scene.tracking.length > 0) return { fitUntil: scene.job.settings.fitUntil };
  const { orbits, fitUntil } = scene.job.settings;
  return (orbits ?? fitUntil) === undefined
    ? arcEndingAt(scene, lastFittedOrbit(scene))
    : { orbits, fitUntil };
}
