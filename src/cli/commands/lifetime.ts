import { LIFETIME_OPTIONS, lifetimeFrom } from "../../api/lifetime.js";
import { campaignFiles, campaignTable } from "../../report/campaign.js";
import { paragraphs } from "../../report/format.js";
import { lifetimeTable, lifetimeVerdict } from "../../report/lifetime-summary.js";
import { terminalTable } from "../../report/table.js";
import { verdictText } from "../../report/verdict.js";
import { defineCommand } from "../command.js";
import { FEWER_SAMPLES, withProgress } from "../progress.js";
import { note } from "../terminal.js";

export const command = defineCommand({
  operand: "<orbit>",
  describe: "Follow the perigee for decades, with the odds of re-entry",
  options: LIFETIME_OPTIONS,
  products: /^(evolution|reentered-by|campaign)\.csv$/,
  examples: [
    ["fit/orbit.json --out lifetime", "Will it be down in 25 years? With figures"],
    ["stage.tle --drag 0.015 --years 50", "From one element set and a known Cd A/m"],
  ],
  async run([source], options) {
    const { start, ...result } = await withProgress("samples", FEWER_SAMPLES, (onProgress) =>
      lifetimeFrom(source, { ...options, onProgress }),
    );
    if (start.note) note(start.note);
    const { model } = start.orbit;
    return {
      json: () => result,
      text: () =>
        paragraphs(
          result.campaign && terminalTable(campaignTable(result.campaign)),
          terminalTable(lifetimeTable(result, model)),
          verdictText(lifetimeVerdict(result, model)),
        ),
      files: async (provenance) => ({
        ...(await import("../../report/files/lifetime.js")).lifetimeFiles(start.orbit, result, provenance),
        ...campaignFiles(result.campaign),
      }),
      warnings: result.warnings,
    };
  },
});
