import { REENTRY_OPTIONS, reentryFrom } from "../../api/reentry.js";
import { campaignTable } from "../../report/campaign.js";
import { paragraphs } from "../../report/format.js";
import { candidateTable, reentryVerdict, tellingCandidates } from "../../report/reentry-verdict.js";
import { terminalTable } from "../../report/table.js";
import { verdictText } from "../../report/verdict.js";
import { readCoastlines } from "../coastlines.js";
import { defineCommand } from "../command.js";
import { FEWER_SAMPLES, withProgress } from "../progress.js";
import { note } from "../terminal.js";

export const command = defineCommand({
  operand: "<orbit>",
  describe: "Predict re-entry, with its uncertainty",
  options: REENTRY_OPTIONS,
  products: /^(samples|campaign)\.csv$/,
  examples: [
    ["fit/orbit.json --out reentry", "When and where, with figures of the samples"],
    ["history.tle --space-weather SW-All.csv", "Fit the last two years of TLEs first"],
  ],
  async run([source], options) {
    const { start, ...result } = await withProgress("samples", FEWER_SAMPLES, (onProgress) =>
      reentryFrom(source, { ...options, onProgress }),
    );
    if (start.note) note(start.note);
    const candidates = result.reentry ? tellingCandidates(result.reentry) : [];
    return {
      json: () => result,
      text: () =>
        paragraphs(
          result.campaign && terminalTable(campaignTable(result.campaign)),
          candidates.length > 1 && terminalTable(candidateTable(candidates)),
          verdictText(reentryVerdict(result)),
        ),
      files: async (provenance) =>
        (await import("../../report/files/reentry.js")).reentryFiles(
          start.orbit,
          result,
          readCoastlines(),
          provenance,
        ),
      warnings: result.warnings,
    };
  },
});
