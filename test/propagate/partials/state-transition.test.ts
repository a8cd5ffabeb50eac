import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { basisVector, zeros } from "../../../src/astro/linear-algebra.js";
import { epochTtS } from "../../../src/orbit/orbit.js";
import { ComputedOrbit } from "../../../src/propagate/computed-orbit.js";
import { displacedOrbit } from "../../../src/propagate/partials/epoch-orbit.js";
import { transitionOver } from "../../../src/propagate/partials/perigee-transition.js";
import { RevolutionPartials } from "../../../src/propagate/partials/revolution-partials.js";
import { stateTransition } from "../../../src/propagate/partials/state-transition.js";
import { changeBetween, orbitFrom, perigeeStateOf } from "../../../src/propagate/perigee-state.js";
import { modern, ORBIT, worst } from "../../support/explorer.js";

const flat = ({ positionKm, velocityKmS }) => [...positionKm, ...velocityKmS];
const exactly = (orbit) => new ComputedOrbit(orbit, { tolerance: 1e-14 });
const LOW = modern({ aKm: 26000, e: 0.743, iDeg: 28 }, { srpM2Kg: 0.03, dragM2Kg: 0.02 });

/** The J2000 state at an instant, and some of the model's keys, as parameters. */
function cartesian(orbit, ttS, keys) {
  const state = flat(new ComputedOrbit(orbit).stateAt(ttS));
  const from = (values, model) =>
    orbitFrom({ ttS, stateJ2000: { positionKm: values.slice(0, 3), velocityKmS: values.slice(3) } }, model);
  const parameters = [
    ...state.map((value, k) => ({
      step: k < 3 ? 1e-4 : 1e-7,
      moved: (by) => from(state.with(k, value + by), orbit.model),
    })),
    ...keys.map((key) => ({
      step: 1e-4,
      moved: (by) => from(state, { ...orbit.model, [key]: orbit.model[key] + by }),
    })),
  ];
  return { reference: new ComputedOrbit(from(state, orbit.model)), parameters };
}

describe.each([
  ["Explorer 28", ORBIT, ["srpM2Kg"]],
  ["a transfer orbit with drag and shadow", LOW, ["dragM2Kg", "srpM2Kg"]],
])("between any two instants, on %s", (_, orbit, keys) => {
  const { periodS } = new ComputedOrbit(orbit);
  const at = (revolutions) => Math.round(epochTtS(orbit) + revolutions * periodS);

  test("every column is that of central differences between independent runs", () => {
    const { reference, parameters } = cartesian(orbit, at(2.3), keys);
    // Out of order, and on both sides.
    const targets = [7.1, 0.2, 2.4, 4.6].map((revolutions) => ({ ttS: at(revolutions) }));
    const matrices = stateTransition(reference, parameters, targets);
    parameters.forEach(({ step, moved }, k) => {
      const [below, above] = [-50 * step, 50 * step].map((by) => exactly(moved(by)));
      targets.forEach(({ ttS }, n) => {
        const [low, high] = [below, above].map((run) => flat(run.stateAt(ttS)));
        for (const part of [
          [0, 1, 2],
          [3, 4, 5],
        ]) {
          const central = part.map((i) => (high[i] - low[i]) / (100 * step));
          const errors = part.map((i, j) => matrices[n][k][i] - central[j]);
          // A force that has had no time to act leaves only rounding.
          expect(worst(errors), `column ${k} at ${n}`).toBeLessThan(
            2e-3 * worst(central) + (part[0] ? 1e-8 : 1e-4),
          );
        }
      });
    });
  });
});

test("with conservative forces the matrix is symplectic", () => {
  const orbit = modern({ aKm: 26000, e: 0.7 });
  const { reference, parameters } = cartesian(orbit, epochTtS(orbit), []);
  const central = parameters.map((parameter) => ({
    ...parameter,
    step: 1000 * parameter.step,
    isCentral: true,
  }));
  const [columns] = stateTransition(reference, central, [{ ttS: epochTtS(orbit) + 50000 }]);
  // In units where position and velocity are alike in size.
  const units = [1, 1, 1, 7000, 7000, 7000];
  const phi = new Matrix(columns).transpose().mulColumnVector(units).divRowVector(units);
  const form = new Matrix([3, 4, 5, 0, 1, 2].map((j, i) => basisVector(6, j, i < 3 ? 1 : -1)));
  expect(worst(phi.transpose().mmul(form).mmul(phi).sub(form).to1DArray())).toBeLessThan(1e-4);
});

test("there is none past the orbit's end", () => {
  const reference = new ComputedOrbit(ORBIT);
  expect(stateTransition(reference, [], [{ ttS: epochTtS(ORBIT) + 4 * 3.2e7 }])).toBeNull();
});

test.each([
  ["a Molniya orbit", modern({ aKm: 26560, e: 0.72, iDeg: 63 }, { srpM2Kg: 0.03 })],
  ["a transfer orbit with drag", LOW],
  ["a three-day orbit", modern({ aKm: 87000, e: 0.85 }, { srpM2Kg: 0.03 })],
])("the filter's first-order matrix follows central differences over ten revolutions of %s", (_, orbit) => {
  const { model } = orbit;
  const perigee = perigeeStateOf(new ComputedOrbit(orbit).at(1), model);
  const runOf = (change) => exactly(displacedOrbit(perigee, model, change));
  const centre = runOf(zeros(8));
  const passages = Array.from({ length: 11 }, (_, k) => centre.at(k));
  const { rows } = transitionOver(new RevolutionPartials(model).along(passages, model.dragM2Kg), [
    { force: "srp" },
    { force: "drag" },
  ]);
  // Each change is about as large as a TLE's error, or a force's drift.
  const sizes = [1, 0.1, 0.3, 1e-4, 1e-4, 1e-4, 0.003, model.dragM2Kg / 10];
  const effects = sizes.map((size, k) => {
    const [below, above] = [-size, size].map((by) =>
      perigeeStateOf(runOf(basisVector(8, k, by)).at(10), model),
    );
    return changeBetween(below, above).map((change) => change / 2);
  });
  for (let i = 0; i < 6; i++) {
    const errors = sizes.map((size, k) => rows[i * 8 + k] * size - effects[k][i]);
    expect(worst(errors) / worst(effects.map((effect) => effect[i])), `row ${i}`).toBeLessThan(0.1);
  }
});
