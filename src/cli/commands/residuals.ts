import { INITIAL } from "../../api/common-options.js";
import { schemaOf } from "../../api/option.js";
import { residuals, RESIDUALS_OPTIONS, type ResidualsOptions } from "../../api/residuals.js";
import type { Source } from "../../ingest/source.js";
import type { FigureOptions } from "../../report/figures/residuals.js";
import { paragraphs } from "../../report/format.js";
import { terminalTable } from "../../report/table.js";
import { residualTable } from "../../report/tables.js";
import { terminalPlot } from "../../report/terminal-plot.js";
import { stationTable, trackingTable } from "../../report/tracking.js";
import { verdictText } from "../../report/verdict.js";
import { residualsVerdict } from "../../report/verdicts.js";
import { defineCommand } from "../command.js";
import { FIGURES } from "../figure-options.js";

export const command = defineCommand({
  operand: "<files..>",
  describe: "Show observed minus computed, with no correction",
  options: schemaOf<ResidualsOptions & FigureOptions & { initial: Source }>({
    initial: INITIAL,
    ...RESIDUALS_OPTIONS.shape,
    ...FIGURES,
  }),
  products: /^(residuals|innovations|tracking)\.csv$/,
  examples: [
    [
      "world-map.txt --initial orbit.json --out check",
      "How well an orbit fits, with the paper's Figures 7 and 8",
    ],
  ],
  async run(sources, { initial, title, yRange, ...options }) {
    const report = residuals(sources, initial, options);
    return {
      json: () => report,
      text: () =>
        paragraphs(
          ...(report.residuals.length > 0
            ? [terminalTable(residualTable(report.residuals)), terminalPlot(report.residuals)]
            : []),
          report.tracking && terminalTable(trackingTable(report.tracking)),
          report.stations && terminalTable(stationTable(report.stations)),
          verdictText(residualsVerdict(report)),
        ),
      files: async (provenance) =>
        (await import("../../report/files/fit.js")).residualsFiles(report, provenance, {
          title: title ?? report.orbit.name,
          yRange,
        }),
      warnings: report.warnings,
    };
  },
});
