import { resolve } from "node:path";
import { defineCommand } from "../command.js";
import { paragraphs } from "../terminal.js";

const FOLDER = "longarc-demo";

export const demoCommand = defineCommand({
  name: "demo",
  operand: "",
  describe: "Run the paper's study of Explorer 28 from the bundled files",
  flags: {},
  examples: [["", `Write the report and its figures to ${FOLDER}/`]],
  async run(_, flags) {
    const [{ demo }, { studyFiles }, { studyVerdict, terminalPlot, verdictText }] = await Promise.all([
      import("../../node/bundled.js"),
      import("../reports.js"),
      import("../fitting.js"),
    ]);
    const study = await demo();
    const verdict = studyVerdict(study);
    const report = resolve(flags.out ?? FOLDER, "report.html");
    return {
      json: () => ({ ...study, report }),
      text: () =>
        paragraphs(
          `Explorer 28, fitted to the paper's own tables\n${terminalPlot(study.published.residuals)}`,
          `Explorer 28, fitted to a simulated World Map\n${terminalPlot(study.simulated.residuals)}`,
          verdictText(verdict),
          `The report is ${report}`,
        ),
      files: () => studyFiles(study),
      converged: verdict.isGood,
      defaultFolder: FOLDER,
    };
  },
});
