import { resolve } from "node:path";
import { demo } from "../../api/demo.js";
import { schemaOf } from "../../api/option.js";
import { studyFiles } from "../../report/files/study.js";
import { paragraphs } from "../../report/format.js";
import { terminalPlot } from "../../report/terminal-plot.js";
import { verdictText } from "../../report/verdict.js";
import { studyVerdict } from "../../report/verdicts.js";
import { readCoastlines } from "../coastlines.js";
import { defineCommand } from "../command.js";

const FOLDER = "longarc-demo";

export const command = defineCommand({
  operand: "",
  describe: "Run the paper's study of Explorer 28 from the bundled files",
  options: schemaOf({}),
  examples: [["", `Write the report and its figures to ${FOLDER}/`]],
  async run(_, __, { out }) {
    const study = await demo();
    const verdict = studyVerdict(study);
    const report = resolve(out ?? FOLDER, "report.html");
    return {
      json: () => ({ ...study, report }),
      text: () =>
        paragraphs(
          `Explorer 28, fitted to the paper's own tables\n${terminalPlot(study.published.residuals)}`,
          `Explorer 28, fitted to a simulated World Map\n${terminalPlot(study.simulated.residuals)}`,
          verdictText(verdict),
          `The report is ${report}`,
        ),
      files: (provenance) => studyFiles(study, readCoastlines(), provenance),
      converged: verdict.isGood,
      defaultFolder: FOLDER,
    };
  },
});
