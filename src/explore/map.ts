// The residuals over a grid of two quantities, with the others corrected at each node.
import { InputError } from "../astro/errors.js";
import { present } from "../astro/statistics.js";
import { givesPlane } from "../fit/plane.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import {
  isForce,
  PARAMETER_NAMES,
  parseName,
  QUANTITIES,
  valueOf,
  type ParameterName,
} from "../orbit/parameters.js";
import { floodedMap } from "./flooded-map.js";
import { responseTo, type LinearResponse } from "./linear-response.js";
import { offsetOf, valuesOf, type MapAxes, type MapNode } from "./map-grid.js";
import type { Family } from "./member.js";

export interface MapOptions {
  /** The two quantities to map. */
  readonly map?: readonly ParameterName[];
  /** The grid of each: from, to and step, in its unit in the orbit file. */
  readonly x?: readonly number[];
  readonly y?: readonly number[];
}

export interface ElementMap {
  readonly map: MapNode[];
  readonly mapAxes: MapAxes;
  readonly warnings: string[];
}

const NODES = { usual: 36, most: 40_000 };
const USUAL_SIGMAS = 10;
const WHOLE_RANGE: Partial<Record<ParameterName, number[]>> = {
  i: [2.5, 177.5, 5],
  raan: [0, 350, 10],
  argp: [0, 350, 10],
};

function gridOf(range: readonly number[], flag: string): number[] {
  const [from, to, step] = range;
  const count = Math.floor((to - from) / step + 1e-6) + 1;
  if (range.length !== 3 || !(step > 0 && count >= 2))
    throw new InputError(`${flag} is FROM,TO,STEP, rising, with two values or more, as in 0,350,10.`);
  if (count > NODES.most / 2) throw new InputError(`${flag} has ${count} values. Give it a longer step.`);
  return Array.from({ length: count }, (_, k) => Number((from + k * step).toPrecision(14)));
}

/** The two quantities, or null if no map is asked for. A bad grid is refused here, before the fit. */
export function mappedIn({ map, x, y }: MapOptions): MapAxes["names"] | null {
  if (!map) {
    if (x ?? y) throw new InputError("--x and --y need --map, to say which quantities they are of.");
    return null;
  }
  const [first, second] = map.map((name) => parseName(String(name), PARAMETER_NAMES, "--map"));
  if (map.length !== 2 || first === second)
    throw new InputError("--map takes two different quantities, as in argp,raan.");
  const count = (x ? gridOf(x, "--x").length : NODES.usual) * (y ? gridOf(y, "--y").length : NODES.usual);
  if (count > NODES.most)
    throw new InputError(
      `--x and --y make ${count} nodes, and the most is ${NODES.most}. Give them longer steps.`,
    );
  return [first, second];
}

function linearNodes({ names, x: xs, y: ys, origin }: MapAxes, response: LinearResponse): MapNode[] {
  return ys.flatMap((y) =>
    xs.map((x) => {
      const { values, ...fit } = response.at(offsetOf(names[0], x, origin), offsetOf(names[1], y, origin));
      return {
        x,
        y,
        ...fit,
        values: valuesOf((name) => valueOf(origin, name) + Number(values[name])),
      };
    }),
  );
}

/** `families` has the best one first. */
export function mapOf(
  names: MapAxes["names"],
  options: MapOptions & { readonly onProgress?: (done: number, total: number, stage?: string) => void },
  families: readonly Family[],
): ElementMap {
  const [{ best, linear, fitted }] = families;
  const isLocal = givesPlane(fitted);
  const fit = linear(names);
  const origin = isLocal ? fit.origin : bareOrbit(best.computed.orbit);
  const [x, y] = names.map((name, k) => {
    const given = (k === 0 ? options.x : options.y) ?? (isLocal ? null : WHOLE_RANGE[name]);
    if (given) return gridOf(given, k === 0 ? "--x" : "--y");
    const [value, reach] = [valueOf(origin, name), USUAL_SIGMAS * Number(fit.shift(name).values[name])];
    const from = isForce(name) ? Math.max(0, value - reach) : value - reach;
    return gridOf([from, value + reach, (value + reach - from) / (NODES.usual - 1)], "--map");
  });
  const orbits = [origin, ...families.slice(1).map((family) => bareOrbit(family.best.computed.orbit))];
  const placeOf = (orbit: Orbit, k: number, grid: number[]): number => {
    const middle = (grid[0] + grid[grid.length - 1]) / 2;
    return middle - offsetOf(names[k], middle, orbit);
  };
  const solutions = orbits.map((orbit) => ({ x: placeOf(orbit, 0, x), y: placeOf(orbit, 1, y) }));
  const mapAxes = { names, x, y, origin, solutions };
  if (!isLocal) return { mapAxes, ...floodedMap(mapAxes, best, orbits, options.onProgress) };
  const isWide = [x, y].some((grid, k) =>
    grid.some((value) => Math.abs(offsetOf(names[k], value, origin)) > QUANTITIES[names[k]].reach),
  );
  return {
    mapAxes,
    map: linearNodes(mapAxes, responseTo(fit, ...names)),
    warnings: present([
      isWide
        ? "The map is linearised about the best fit, so its far nodes show only that they are ruled out."
        : null,
    ]),
  };
}
