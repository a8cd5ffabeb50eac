import type { Role } from "../api/file-roles.js";
import { PAPER_ORBITS } from "../api/fit.js";
import { assets } from "./embedded-assets.js";
import type { InputFile, Job } from "./job.js";

const bundled = (name: string, role: Role): InputFile => ({
  name,
  role,
  content: assets.examples[name],
  isFromPage: true,
});

const explorer = (observations: string, orbit: string): Job => ({
  files: [bundled(observations, "observations"), bundled(orbit, "initial")],
  settings: { orbits: PAPER_ORBITS },
});

export interface Example {
  readonly title: string;
  readonly job: Job;
  /** What to try first. */
  readonly hint: string;
  /** Whether it opens fitted, rather than at its first guess. */
  readonly isFitted?: boolean;
  readonly keepsPeriod?: boolean;
}

const ROUGH =
  "This first guess is rough. Drag the semimajor axis until the times lie flat, or let the paper's loop do it.";

export const EXAMPLES: readonly Example[] = [
  {
    title: "Explorer 28: simulated World Map",
    job: explorer("world-map.txt", "rough-orbit.json"),
    hint: ROUGH,
  },
  {
    title: "Explorer 28: the paper's tables",
    job: explorer("published-perigees.csv", "rough-orbit.json"),
    hint: ROUGH,
  },
  {
    title: "Explorer 28: from Set 2 to Set 1",
    job: explorer("published-perigees.csv", "set-2.json"),
    hint: "This is Set 2, with a and e fitted to the paper's tables. Add 0.01° to ω with the period kept: a rises by half a kilometre, and that is Set 1.",
    isFitted: true,
    keepsPeriod: true,
  },
  {
    title: "Simulated TLEs, with no first guess",
    job: { files: [bundled("simulated.tle", "observations")], settings: {} },
    hint: "Drag the end of the fitted arc to the left, and the later sets test the forecast.",
    isFitted: true,
  },
];
