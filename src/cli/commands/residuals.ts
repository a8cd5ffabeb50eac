import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { ARC_FLAGS, INITIAL_FLAG, MODEL_FLAGS, READ_FLAGS } from "../flags.js";
import { loadProblemWithInitial } from "../inputs.js";
import { inputsOf } from "../provenance.js";
import { paragraphs } from "../terminal.js";

export const residualsCommand = defineCommand({
  name: "residuals",
  operand: "<files..>",
  describe: "Show observed minus computed, with no correction",
  flags: { ...INITIAL_FLAG, ...ARC_FLAGS, ...READ_FLAGS, ...MODEL_FLAGS },
  examples: [
    [
      "world-map.txt --initial orbit.json --out check",
      "How well an orbit fits, with the paper's Figures 7 and 8",
    ],
  ],
  async run(files, flags) {
    const { perigees, initial } = await loadProblemWithInitial(files, flags);
    const { residuals, residualsVerdict, residualTable, terminalPlot, verdictText } =
      await import("../fitting.js");
    const report = residuals(perigees, initial, { orbits: flags.orbits, fitUntil: flags["fit-until"] });
    return {
      json: () => report,
      text: () =>
        paragraphs(
          terminalTable(residualTable(report.residuals)),
          terminalPlot(report.residuals),
          verdictText(residualsVerdict(report)),
        ),
      files: async () => (await import("../reports.js")).residualsFiles(report, inputsOf(files, flags)),
      warnings: report.warnings,
    };
  },
});
