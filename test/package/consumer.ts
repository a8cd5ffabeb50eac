// A user's program. It is type-checked and run against the installed package, outside the checkout.
import { fit, InputError, openFile, perigees, readOrbit, reentry, type Fit, type Orbit } from "longarc";

const folder = "node_modules/longarc/fixtures/explorer28";
const initial: Orbit = readOrbit(openFile(`${folder}/rough-orbit.json`));
const observed = perigees([openFile(`${folder}/published-perigees.csv`)]).perigees;
const result: Fit = fit(observed, { initial, method: "trend" });
const ending = await reentry(result.orbit, { samples: 60, threads: 2 });
if (!result.converged || !ending.reentry?.time.startsWith("1968-07-04")) throw new Error("A wrong result.");

try {
  // @ts-expect-error The types must be real ones, which refuse this.
  fit(observed, { initial, method: "guess" });
  throw new Error("A bad option was taken.");
} catch (error) {
  if (!(error instanceof InputError)) throw error;
}
