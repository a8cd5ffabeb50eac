// A corrected path, as the orbit file holds it.
import type { Frame } from "../../astro/frames.js";
import { basisVector } from "../../astro/linear-algebra.js";
import { largest, mean, sum, threeFigures } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { History } from "../../orbit/history.js";
import type { Orbit } from "../../orbit/orbit.js";
import { FORCE_NAMES, isPhysical, QUANTITIES } from "../../orbit/parameters.js";
import { apogeeBefore } from "../../propagate/epoch.js";
import { fittedPlace } from "../../propagate/fitted-perigee.js";
import { carriedTo, NEIGHBOUR_SHARE, rootColumns } from "../../propagate/partials/covariance-propagation.js";
import { epochOrbit } from "../../propagate/partials/epoch-orbit.js";
import { INPUT_COLUMNS } from "../../propagate/partials/revolution-partials.js";
import { PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import { withHistory } from "../../propagate/smoothed-trajectory.js";
import type { Corrected } from "./correct.js";
import { whiteNoiseOf } from "./levels.js";
import { nodeBefore } from "./path.js";
import { NODE_SIZE, SHARED_START } from "./square-root-information.js";
import { movedPath, withForceChanges, type ShootingProblem } from "./unknowns.js";
import { normalisedResidualsOf } from "./weighted.js";

/** Of a node's six coordinates, Cr A/m and Cd A/m. A force that was held has none. */
function nodeCovariance({ filter }: Corrected, { forces }: ShootingProblem, node: number): number[][] {
  const places = [
    0,
    1,
    2,
    3,
    4,
    5,
    ...FORCE_NAMES.map((name) => forces.findIndex((force) => force.name === name)).map((k) =>
      k < 0 ? -1 : SHARED_START + k,
    ),
  ];
  return filter.covariance(node, places);
}

function constantOrbit(
  { equations: { path }, filter }: Corrected,
  problem: ShootingProblem,
  like: Pick<Orbit, "epoch" | "frame">,
): Orbit | null {
  const size = NODE_SIZE + problem.forces.length + problem.biases.length;
  const { steps, orbit } = path.nodes[0];
  // The columns of the inverse of R are a root of the covariance. Each is shortened until it is no larger than a partial's step.
  const columns = Array.from({ length: size }, (_, k) => filter.solve(basisVector(size, k))).filter(
    (_, k) => k >= NODE_SIZE || steps[k] > 0,
  );
  const longest = largest(
    columns.flatMap(({ nodes: [own] }) => own.map((value, k) => (steps[k] ? Math.abs(value) / steps[k] : 0))),
  );
  const share = Math.min(NEIGHBOUR_SHARE, 100 / longest);
  // A coefficient at its bound must still be free to move both ways.
  const neighbours = columns.map((column) => {
    const own = movedPath(path, problem, column, share).nodes[0].orbit;
    return {
      ...own,
      model: withForceChanges(
        orbit.model,
        problem.forces,
        column.shared.map((value) => share * value),
        -Infinity,
      ),
    };
  });
  const forceKeys = problem.forces.flatMap(({ name }) =>
    typeof name === "number" ? [] : QUANTITIES[name].key,
  );
  const moved = carriedTo(like, orbit, neighbours, forceKeys, share);
  if (!moved?.covariance) return null;
  const { parameters, matrix } = moved.covariance;
  const free = [...parameters.keys()].filter((k) => k >= NODE_SIZE || steps[k] > 0);
  return {
    ...moved,
    covariance: {
      parameters: free.map((k) => parameters[k]),
      matrix: free.map((i) => free.map((j) => matrix[i][j])),
    },
  };
}

function piecewiseOrbit(
  corrected: Corrected,
  problem: ShootingProblem,
  frame: Frame,
  epoch?: string,
): Orbit | null {
  const { equations, levels } = corrected;
  const { nodes } = equations.path;
  const { model } = nodes[0].orbit;
  const places = nodes.map(({ perigee }) => perigee as PerigeeState);
  const covariances = nodes.map((_, j) => nodeCovariance(corrected, problem, j));
  const like = { frame, model, epoch: epoch ?? apogeeBefore(places[0].ttS, places[0].periodS) };
  const near = nodeBefore(nodes, parseUtc(like.epoch));
  const plain = epochOrbit(like, places[near], covariances[near]);
  if (!plain) return null;

  // A forecast allows for as much as the gaps showed, the few large ones included.
  const excess = Math.sqrt(
    Math.max(
      1,
      mean(normalisedResidualsOf(equations, levels).gaps.map((distance) => distance ** 2)) / NODE_SIZE || 1,
    ),
  );
  const { atPerigeeMS, atApogeeMS, dragM2Kg } = whiteNoiseOf(levels, model);
  const history: History = {
    perigees: places.map((place, j) => {
      const own = covariances[j];
      const sigmaOf = (k: number): number => threeFigures(Math.sqrt(own[k][k]));
      const root = rootColumns(own.slice(0, NODE_SIZE).map((row) => row.slice(0, NODE_SIZE)));
      return {
        ...fittedPlace({
          ...place,
          orbit: 1 + sum(equations.gaps.slice(0, j).map(({ revolutions }) => revolutions)),
        }),
        srpM2Kg: model.srpM2Kg,
        dragM2Kg: model.dragM2Kg,
        sigmas: [sigmaOf(TIME), sigmaOf(PERIOD), sigmaOf(INPUT_COLUMNS.srp), sigmaOf(INPUT_COLUMNS.drag)],
        covarianceRoot: root.flat().map((value) => Number(value.toPrecision(6))),
      };
    }),
    manoeuvres: [],
    drifts: FORCE_NAMES.map((force) => ({ force, valueM2Kg: 0, sigmaM2Kg: 0 })),
    walks: {
      atPerigeeMS: threeFigures(excess * atPerigeeMS),
      atApogeeMS: threeFigures(excess * atApogeeMS),
      dragM2Kg: threeFigures(dragM2Kg),
    },
    covariance: covariances[nodes.length - 1],
  };
  return withHistory(plain, history);
}

/** At the first guess's epoch if there is one and the path reaches it. Otherwise one orbit is given at its last observation. */
export function orbitOfPath(corrected: Corrected, problem: ShootingProblem, initial: Orbit | null): Orbit {
  const { path, measured } = corrected.equations;
  const frame = initial?.frame ?? "J2000";
  const [{ orbit, perigee }] = path.nodes;
  const lastTtS = largest(measured.map(({ measurement }) => measurement.ttS));
  const epochs = [
    ...(initial ? [initial.epoch] : []),
    perigee ? undefined : `${formatUtc(lastTtS).slice(0, 16)}:00.000Z`,
    orbit.epoch,
  ];
  for (const epoch of epochs) {
    const found = perigee
      ? piecewiseOrbit(corrected, problem, frame, epoch)
      : constantOrbit(corrected, problem, { epoch: String(epoch), frame });
    if (found && isPhysical(found)) return found;
  }
  return orbit;
}
