// The constants that filter-constants.ts tries, and how each enters an object's filter.
import { DECAY_ERRORS } from "../../src/estimate/filter/decay-row.js";
import { BURN_RATE, OUTLIERS, SURGE, TAILS } from "../../src/estimate/filter/event-priors.js";
import { PRUNING } from "../../src/estimate/filter/multiple-hypotheses.js";
import { NodeBuilder, SegmentPropagator, type FilterNode } from "../../src/estimate/filter/nodes.js";
import { PROCESSES } from "../../src/estimate/filter/noise-levels.js";
import { DECAY_HEIGHT } from "../../src/measure/element-set-spacing.js";
import { FIT_SPANS } from "../../src/measure/fit-span.js";
import { measurementsFrom } from "../../src/measure/from-observations.js";
import type { Model } from "../../src/orbit/model.js";
import { transitionOver } from "../../src/propagate/partials/perigee-transition.js";
import { DEFAULT_TOLERANCE } from "../../src/propagate/propagator.js";

export interface Constant {
  readonly name: string;
  readonly value: number;
  /** The factor by which it is moved. */
  readonly step: number;
  readonly set: (value: number) => void;
}

export interface Group {
  readonly constants: readonly Constant[];
  /** Whether only dense histories show them. */
  readonly needsDense?: boolean;
  /** Gives a function that builds the nodes again, under the constants as they then stand. */
  readonly rebuilder: (nodes: readonly FilterNode[], model: Model) => () => readonly FilterNode[];
}

/** Every number in a table, which is changed in place. */
function numbersIn(name: string, table: object, step: number): Constant[] {
  return Object.entries(table).flatMap(([key, value]) =>
    typeof value === "number"
      ? { name: `${name}.${key}`, value, step, set: (own: number) => Object.assign(table, { [key]: own }) }
      : numbersIn(`${name}.${key}`, value, step),
  );
}

/** Every term of the anisotropy has the same. */
function shareOf(name: "lateralShare" | "dragShare"): Constant {
  const terms = PROCESSES.flatMap(({ anisotropy }) => anisotropy ?? []);
  const set = (own: number) => terms.forEach((term) => Object.assign(term, { [name]: own }));
  return { name, value: Number(terms[0][name]), step: 1.3, set };
}

/** That of a level's first process. Any others keep their ratios to it. */
function memoryOf(level: string): Constant {
  const processes = PROCESSES.filter((process) => process.level === level);
  const days = processes.map(({ memoryDays }) => Number(memoryDays));
  const set = (own: number) =>
    processes.forEach((process, p) => Object.assign(process, { memoryDays: (own * days[p]) / days[0] }));
  return { name: `${level}, days`, value: days[0], step: 2, set };
}

const withTransitionsRebuilt: Group["rebuilder"] = (nodes) => () =>
  nodes.map(({ segment, ...node }) => ({
    ...node,
    segment: segment && { ...segment, transition: transitionOver(segment.revolutions, PROCESSES) },
  }));

const fading = PROCESSES.filter(({ force, memoryDays }) => force && memoryDays);

export const GROUPS: Record<string, Group> = {
  processes: {
    constants: [
      ...[...new Set(fading.map(({ level }) => level))].map(memoryOf),
      shareOf("lateralShare"),
      shareOf("dragShare"),
    ],
    rebuilder: withTransitionsRebuilt,
  },
  correlations: {
    constants: ["sharedTime", "smoothTime", "sharedRadius", "sharedAlong"].map(memoryOf),
    needsDense: true,
    rebuilder: withTransitionsRebuilt,
  },
  events: {
    constants: [
      ...numbersIn("OUTLIERS", OUTLIERS, 1.5),
      ...numbersIn("SURGE", SURGE, 2),
      ...numbersIn("BURN_RATE", BURN_RATE, 2),
      ...numbersIn("TAILS", TAILS, 1.5),
      ...numbersIn("PRUNING", PRUNING, 2).filter(({ name }) => /mostHypotheses|leastLogOdds/.test(name)),
    ],
    rebuilder: (nodes) => () => nodes,
  },
  sets: {
    constants: [
      ...numbersIn("DECAY_ERRORS", DECAY_ERRORS, 1.2),
      ...numbersIn("DECAY_HEIGHT", DECAY_HEIGHT, 1.2),
      ...numbersIn("FIT_SPANS", FIT_SPANS, 1.1),
    ],
    rebuilder(nodes, model) {
      const builder = new NodeBuilder(model, DEFAULT_TOLERANCE);
      const runs = nodes.map(({ reference, forces }) => new SegmentPropagator(builder, reference, forces));
      const observations = nodes.map(({ measurement }) => measurement.observation);
      return () =>
        measurementsFrom(observations, model).map((measurement, k) => {
          const nextTtS = nodes[k + 1]?.measurement.roughTtS ?? null;
          const { rows } = builder.nodeAt(measurement, runs[k], { run: runs[k], nextTtS });
          return { ...nodes[k], rows };
        });
    },
  },
};
