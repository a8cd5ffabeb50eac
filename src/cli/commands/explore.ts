import type { ExploreOptions } from "../../explore/explore.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import {
  ARC_FLAGS,
  INITIAL_FLAG,
  LEAST_SQUARES_FLAGS,
  MODEL_FLAGS,
  numberFlag,
  numbersOf,
  READ_FLAGS,
  textFlag,
  valueFlag,
} from "../flags.js";
import { loadProblemWithInitial } from "../inputs.js";
import { inputsOf } from "../provenance.js";
import { paragraphs } from "../terminal.js";

export const exploreCommand = defineCommand({
  name: "explore",
  operand: "<files..>",
  describe: "Find other orbits that fit as well",
  flags: {
    ...INITIAL_FLAG,
    vary: textFlag("vary", "Move one of e, i, raan, argp, m, srp, drag, j2, and correct a each time"),
    offsets: valueFlag("offsets", "How far to move it, in its unit in the orbit file", (text) =>
      numbersOf(text, "offsets"),
    ),
    tolerance: numberFlag(
      "tolerance",
      "Without --vary: the largest time rms to accept, in seconds (twice the best)",
    ),
    at: valueFlag("at", "The orbit number or UTC date at which to compare predictions", (text) =>
      /^\d+$/.test(text) ? Number(text) : text,
    ),
    ...ARC_FLAGS,
    ...LEAST_SQUARES_FLAGS,
    ...READ_FLAGS,
    ...MODEL_FLAGS,
  },
  examples: [
    [
      "world-map.txt --initial orbit.json --orbits 25 --vary argp --offsets -0.01,0,0.01",
      "The paper's Set 1 and Set 2",
    ],
    [
      "history.tle --initial fit/orbit.json --tolerance 20 --out family",
      "Follow the directions that the data leave weakest",
    ],
  ],
  async run(files, flags) {
    const { perigees, initial } = await loadProblemWithInitial(files, flags);
    const { arcAndSigmas, explore, exploreVerdict, memberTable, verdictText } = await import("../fitting.js");
    const { vary, solve } = flags as Pick<ExploreOptions, "vary" | "solve">;
    const result = explore(perigees, initial, {
      ...arcAndSigmas(flags),
      vary,
      solve,
      offsets: flags.offsets,
      toleranceS: flags.tolerance,
      at: flags.at,
    });
    return {
      json: () => result,
      text: () => paragraphs(terminalTable(memberTable(result)), verdictText(exploreVerdict(result))),
      files: async () => (await import("../reports.js")).exploreFiles(result, inputsOf(files, flags)),
      warnings: result.warnings,
      converged: result.converged,
    };
  },
});
