import { openRereadable } from "../../node/files.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { dateFlag, MODEL_FLAGS, numberFlag, OBJECT_FLAG } from "../flags.js";
import { loadLatestStart } from "../inputs.js";
import { FEWER_SAMPLES } from "../progress.js";
import { inputsOf } from "../provenance.js";
import { paragraphs } from "../terminal.js";

export const lifetimeCommand = defineCommand({
  name: "lifetime",
  operand: "<orbit>",
  describe: "Follow the perigee for decades, with the odds of re-entry",
  flags: {
    years: numberFlag("years", "How far to look past the epoch (25)"),
    until: dateFlag("until", "Or the UTC date to look to"),
    samples: numberFlag("samples", "How many orbits, drags and solar cycles to draw (100)"),
    seed: numberFlag("seed", "Of the random draws (1)"),
    "drag-factor": numberFlag(
      "drag-factor",
      "Drag's uncertainty at one sigma (1.25 if fitted, 2 if given, 3 if assumed)",
    ),
    threads: numberFlag("threads", "How many to use (one for each core, up to 8)"),
    ...OBJECT_FLAG,
    ...MODEL_FLAGS,
  },
  examples: [
    ["fit/orbit.json --out lifetime", "Will it be down in 25 years? With figures"],
    ["stage.tle --drag 0.015 --years 50", "From one element set and a known Cd A/m"],
  ],
  async run([path], flags) {
    const { orbit } = await loadLatestStart(openRereadable(path), { ...flags, until: undefined });
    const [{ lifetime }, { lifetimeTable, lifetimeVerdict }, { verdictText }, { withProgress }] =
      await Promise.all([
        import("../../node/threads.js"),
        import("../../report/lifetime-summary.js"),
        import("../../report/verdict.js"),
        import("../progress.js"),
      ]);
    const { years, until, samples, seed, threads, "drag-factor": dragFactor } = flags;
    const assumeDrag = flags.drag === undefined;
    const result = await withProgress("samples", FEWER_SAMPLES, (onProgress) =>
      lifetime(orbit, { years, until, samples, seed, threads, dragFactor, assumeDrag, onProgress }),
    );
    return {
      json: () => result,
      text: () =>
        paragraphs(
          terminalTable(lifetimeTable(result, orbit.model)),
          verdictText(lifetimeVerdict(result, orbit.model)),
        ),
      files: async () =>
        (await import("../lifetime-files.js")).lifetimeFiles(orbit, result, inputsOf([path], flags)),
      warnings: result.warnings,
    };
  },
});
