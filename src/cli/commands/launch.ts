import { LAUNCH_OPTIONS, launchFrom } from "../../api/launch.js";
import { paragraphs } from "../../report/format.js";
import { hourTable, launchVerdict } from "../../report/launch-summary.js";
import { terminalTable } from "../../report/table.js";
import { verdictText } from "../../report/verdict.js";
import { defineCommand } from "../command.js";
import { withProgress } from "../progress.js";

export const command = defineCommand({
  operand: "<orbit>",
  describe: "Map the lifetime over days and hours of injection",
  options: LAUNCH_OPTIONS,
  products: /^launch\.csv$/,
  examples: [
    [
      "gto/orbit.json --from 2027-01-01 --to 2027-12-31 --step-days 5 --out window",
      "The launch window of a year",
    ],
  ],
  async run([source], options) {
    const { start, ...result } = await withProgress(
      "cells",
      "A longer --step-days would be quicker.",
      (onProgress) => launchFrom(source, { ...options, onProgress }),
    );
    return {
      json: () => result,
      text: () => paragraphs(terminalTable(hourTable(result)), verdictText(launchVerdict(result))),
      files: async (provenance) =>
        (await import("../../report/files/launch.js")).launchFiles(start.orbit, result, provenance),
      warnings: result.warnings,
    };
  },
});
