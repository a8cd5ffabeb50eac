import { standard, STANDARD_OPTIONS } from "../../api/standard.js";
import { paragraphs, rounded } from "../../report/format.js";
import { tableOf, terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";

export const command = defineCommand({
  operand: "[file]",
  describe: "Score longarc, or another program, against the paper's ephemeris",
  options: STANDARD_OPTIONS,
  examples: [
    ["", "Score longarc itself"],
    ["--srp 0", "See what a force is worth"],
    ["my-perigees.csv", "Score another program's run from the paper's elements"],
  ],
  async run(sources, options) {
    const score = standard(sources.length > 0 ? sources : undefined, options);
    const counts = [
      ["perigee height (km)", score.heightKm],
      ["timing (s)", score.timingS],
      ...(score.averagedHeightKm ? [["height by averaging (km)", score.averagedHeightKm] as const] : []),
    ] as const;
    const summary = tableOf(counts, [
      ["paper minus program", ([name]) => name],
      ["perigees", ([, row]) => row?.count ?? 0],
      ["rms", ([, row]) => rounded(row?.before.rms)],
      ["largest", ([, row]) => rounded(row?.before.max)],
      ["trend per orbit", ([, row]) => rounded(row?.trendPerOrbit)],
      ["rms without it", ([, row]) => rounded(row?.after.rms)],
      ["largest without it", ([, row]) => rounded(row?.after.max)],
    ]);
    return {
      json: () => score,
      text: () =>
        paragraphs(
          `${sources[0]?.name ?? "longarc"} against the Explorer 28 ephemeris of Lowrey (1970), Tables I to III:`,
          terminalTable(summary),
          "The paper lets a program remove the trend in timing by adjusting a (section VII).\nIts own ephemeris was within 60 s of the tracking data.",
        ),
      async files() {
        const { csvOf } = await import("../../report/writers/csv.js");
        return {
          "standard.csv": csvOf(score.differences, [
            ["orbit", "orbit"],
            ["dt_s", "dtS", 3],
            ["dh_km", "dhKm", 3],
          ]),
        };
      },
    };
  },
});
