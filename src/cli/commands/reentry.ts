import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { dateFlag, MODEL_FLAGS, numberFlag, OBJECT_FLAG } from "../flags.js";
import { FEWER_SAMPLES, withProgress } from "../progress.js";
import { inputsOf } from "../provenance.js";
import { paragraphs } from "../terminal.js";

export const reentryCommand = defineCommand({
  name: "reentry",
  operand: "<orbit>",
  describe: "Predict re-entry, with its uncertainty",
  flags: {
    altitude: numberFlag("altitude", "Re-entry is the last descent through this height, in km (100)"),
    until: dateFlag("until", "How far to look (25 years past the epoch)"),
    samples: numberFlag("samples", "How many orbits to draw (500, or 100 if it has over five years left)"),
    seed: numberFlag("seed", "Of the random draws (1)"),
    "drag-factor": numberFlag("drag-factor", "The factor by which drag is uncertain, at one sigma (2)"),
    threads: numberFlag("threads", "How many to use (one for each core, up to 8)"),
    ...OBJECT_FLAG,
    ...MODEL_FLAGS,
  },
  examples: [
    ["fit/orbit.json --out reentry", "When and where, with figures of the samples"],
    ["history.tle --space-weather SW-All.csv", "Fit the last two years of TLEs first"],
  ],
  async run([path], flags) {
    const orbit = await (await import("../reentry-start.js")).reentryStart(path, flags);
    const [{ reentry }, { verdictText }, { candidateTable, reentryVerdict, tellingCandidates }] =
      await Promise.all([
        import("../../node/threads.js"),
        import("../../report/verdict.js"),
        import("../../report/reentry-verdict.js"),
      ]);
    const { altitude: altitudeKm, until, samples, seed, threads, "drag-factor": dragFactor } = flags;
    const result = await withProgress("samples", FEWER_SAMPLES, (onProgress) =>
      reentry(orbit, { altitudeKm, until, samples, seed, threads, dragFactor, onProgress }),
    );
    const candidates = result.reentry ? tellingCandidates(result.reentry) : [];
    return {
      json: () => result,
      text: () =>
        paragraphs(
          candidates.length > 1 && terminalTable(candidateTable(candidates)),
          verdictText(reentryVerdict(result)),
        ),
      files: async () =>
        (await import("../reentry-files.js")).reentryFiles(orbit, result, inputsOf([path], flags)),
      warnings: result.warnings,
    };
  },
});
