import { InputError } from "../../astro/errors.js";
import { rounded } from "../../report/format.js";
import { tableOf, terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { MODEL_FLAGS, modelOverrides, READ_FLAGS } from "../flags.js";
import { loadObservations } from "../inputs.js";
import { paragraphs } from "../terminal.js";

export const standardCommand = defineCommand({
  name: "standard",
  operand: "[file]",
  describe: "Score longarc, or another program, against the paper's ephemeris",
  flags: { ...READ_FLAGS, ...MODEL_FLAGS },
  examples: [
    ["", "Score longarc itself"],
    ["--srp 0", "See what a force is worth"],
    ["my-perigees.csv", "Score another program's run from the paper's elements"],
  ],
  async run(files, flags) {
    const model = modelOverrides(flags);
    if (files.length > 0 && Object.keys(model).length > 0)
      throw new InputError("force-model flags apply only when longarc itself is scored, with no file.");
    const table = files.length > 0 ? (await loadObservations(files, flags)).perigees : undefined;
    const score = (await import("../../node/bundled.js")).standard(table, { model });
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
          `${files[0] ?? "longarc"} against the Explorer 28 ephemeris of Lowrey (1970), Tables I to III:`,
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
