import { schemaOf } from "../../api/option.js";
import { PASSES_OPTIONS, passesFrom, STATION, type PassesOptions } from "../../api/passes.js";
import type { Station } from "../../orbit/tracking.js";
import { paragraphs } from "../../report/format.js";
import { passTable, trackTable } from "../../report/pass-tables.js";
import { terminalTable, type Table } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { switchOption } from "../flags.js";
import { cautionsText, note } from "../terminal.js";

export const command = defineCommand({
  operand: "<orbit>",
  describe: "Say when and where a station can see the satellite",
  options: schemaOf<PassesOptions & { station: Station; track?: boolean }>({
    station: STATION,
    ...PASSES_OPTIONS.shape,
    track: switchOption({
      name: "track",
      describe: "Print every track point, with right ascension and declination",
    }),
  }),
  products: /^passes\.csv$/,
  examples: [
    [
      "orbit.json --station -25.959,28.248,1544 --from 1968-03-27 --to 1968-03-28 --track",
      "The night of the paper's photograph",
    ],
  ],
  async run([source], { station, track, ...options }) {
    const { start, ...result } = passesFrom(source, station, options);
    if (start.note) note(start.note);
    const tables = (): Table[] => [
      ...(track ? result.passes.map(trackTable) : []),
      passTable(result.passes, options.minElevationDeg ?? 0),
    ];
    return {
      json: () => result,
      text: () =>
        paragraphs(
          result.passes.length > 0
            ? tables().map(terminalTable).join("\n\n")
            : "The satellite does not rise there in this span.",
          cautionsText(result.warnings),
        ),
      files: async () => ({
        "passes.csv": (await import("../../report/writers/csv.js")).passesCsv(result.passes),
      }),
      warnings: result.warnings,
    };
  },
});
