import { openOperand } from "../../node/files.js";
import { terminalTable } from "../../report/table.js";
import { verdictText } from "../../report/verdict.js";
import { defineCommand } from "../command.js";
import { dateFlag, MODEL_FLAGS, modelOverrides, numberFlag, READ_FLAGS } from "../flags.js";
import { provenance } from "../provenance.js";
import { note, paragraphs, warn } from "../terminal.js";

export const surveyCommand = defineCommand({
  name: "survey",
  operand: "<files..>",
  describe: "Fit every eccentric object in a catalogue, and list those that will come down",
  flags: {
    years: numberFlag("years", "How far to look past the catalogue's last epoch (2)"),
    "min-eccentricity": numberFlag(
      "min-eccentricity",
      "Pass over objects that are never this eccentric (0.1)",
    ),
    threads: numberFlag("threads", "How many to use (one for each core)"),
    from: dateFlag("from", "Read only the element sets from this UTC date on", "Reading:"),
    to: dateFlag("to", "Read only the element sets up to this UTC date", "Reading:"),
    "date-order": READ_FLAGS["date-order"],
    ...MODEL_FLAGS,
  },
  examples: [
    [
      "catalogue.3le.gz --space-weather SW-All.csv --out survey",
      "With a report; run it again to resume or update",
    ],
    ["snapshots/*.tle --to 2023-01-01 --years 1", "What could have been said at the time"],
  ],
  async run(files, flags) {
    const [{ survey }, summary, { withProgress }] = await Promise.all([
      import("../../node/survey.js"),
      import("../../report/survey-summary.js"),
      import("../progress.js"),
    ]);
    const { years, threads, from, to, out: folder } = flags;
    const options = {
      years,
      threads,
      from,
      to,
      folder,
      minEccentricity: flags["min-eccentricity"],
      dateOrder: flags["date-order"],
      model: modelOverrides(flags),
      onWarning: warn,
    };
    const advice =
      folder === undefined
        ? "With --out, a run that is stopped can be resumed."
        : "If it is stopped, the same command resumes it.";
    let redone = 0;
    const result = await withProgress("objects", advice, (onProgress) =>
      survey(files.map(openOperand), {
        ...options,
        onProgress: (done, total) => onProgress(done, (redone = total)),
      }),
    );
    const surveyed = result.objects.filter(summary.wasSurveyed);
    if (redone < surveyed.length)
      note(`Kept from the last run in ${folder}: ${surveyed.length - redone} of ${surveyed.length} objects.`);
    if (surveyed.length > 0 && !options.model.spaceWeather && flags.atmosphere !== "exponential")
      warn(
        "with no --space-weather, the air follows a mean solar cycle. CelesTrak's SW-All.csv would sharpen the forecasts.",
      );
    const { coming, past } = summary.reentriesOf(result);
    const troubled = summary.troubledOf(result);
    return {
      json: () => result,
      text: () =>
        paragraphs(
          surveyed.length > 0 && terminalTable(summary.populationTable(surveyed)),
          troubled.length > 0 && `Rough or failed:\n${terminalTable(summary.troubleTable(troubled))}`,
          past.length > 0 && `Probably down already:\n${terminalTable(summary.fallingTable(past))}`,
          coming.length > 0 && `Coming re-entries:\n${terminalTable(summary.fallingTable(coming))}`,
          verdictText(summary.surveyVerdict(result)),
        ),
      files: async () => ({
        "survey.csv": (await import("../../report/writers/survey-csv.js")).surveyCsv(result),
        "report.html": (await import("../../report/pages/survey.js")).surveyPage(
          result,
          provenance([...files, flags["space-weather"]]),
        ),
      }),
    };
  },
});
