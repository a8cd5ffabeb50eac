// The paper's study of Explorer 28, from start to finish.
import { readOrbit } from "../estimate/first-orbit/from-file.js";
import { PAPER_ORBITS } from "../estimate/trend/trend.js";
import { explore, type Exploration } from "../explore/explore.js";
import { fit, type Fit } from "../fit/fit.js";
import { perigees } from "../ingest/perigees.js";
import type { Source } from "../ingest/source.js";
import { gravityFieldOf } from "../orbit/model.js";
import { perigeeHistory, type PerigeeHistory } from "../predict/ephemeris/perigee-history.js";
import { runInline } from "../predict/forecast/forecast.js";
import { predictReentry, type ReentryPrediction } from "../predict/reentry/reentry.js";

export interface Study {
  /** The corrector on the paper's own Tables I to III. */
  readonly published: Fit;
  /** The corrector on a simulated World Map. */
  readonly simulated: Fit;
  /** Least squares on a, e and solar pressure, from the tables' first 25 orbits alone. */
  readonly solved: Fit;
  /** The paper's Set 2 and Set 1, as the first member and the second. */
  readonly sets: Exploration;
  /** The same 25 orbits with no first guess, and a map of the orientation. */
  readonly searched: Exploration;
  /** The rest follows from the orbit fitted to the paper's tables. */
  readonly lifetime: PerigeeHistory;
  readonly reentry: ReentryPrediction;
}

/** Set 1 has this much more argument of perigee than Set 2. */
const SET_1_OFFSET_DEG = 0.01;
const MAP_GRID_DEG = [0, 345, 15];
const AFTER_THE_END = "1969-01-01";
/** Enough to show the spread, and few enough for a quick demonstration. */
const SAMPLES = 12;

export async function runStudy(open: (name: string) => Source): Promise<Study> {
  const initial = readOrbit(open("rough-orbit.json"));
  const read = (name: string): ReturnType<typeof perigees>["perigees"] =>
    perigees([open(name)], { ellipsoid: initial.model }).perigees;
  const tables = read("published-perigees.csv");
  const start = { ...initial, name: "Explorer 28" };
  const published = fit(tables, { initial: start, method: "trend" });
  const simulated = fit(read("world-map.txt"), { initial: start, method: "trend" });
  // The first guess's solar pressure was fitted to the whole life, so this fit starts from none.
  const solved = fit(tables, {
    initial: start,
    model: { srpM2Kg: 0 },
    solve: ["a", "e", "srp"],
    orbits: PAPER_ORBITS,
  });
  const sets = explore(tables, published.orbit, {
    vary: "argp",
    offsets: [0, SET_1_OFFSET_DEG],
    orbits: PAPER_ORBITS,
    at: 190,
  });
  return {
    published,
    simulated,
    solved,
    sets,
    searched: explore(tables, undefined, {
      name: start.name,
      model: gravityFieldOf(initial.model),
      orbits: PAPER_ORBITS,
      map: ["argp", "raan"],
      x: MAP_GRID_DEG,
      y: MAP_GRID_DEG,
    }),
    lifetime: perigeeHistory(published.orbit, { until: AFTER_THE_END }),
    reentry: await predictReentry(published.orbit, { samples: SAMPLES, until: AFTER_THE_END }, runInline),
  };
}
