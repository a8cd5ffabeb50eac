import { ephemeris, EPHEMERIS_OPTIONS } from "../../api/propagate.js";
import { present } from "../../astro/statistics.js";
import { coordinates, paragraphs } from "../../report/format.js";
import { perigeeTable } from "../../report/perigee-table.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { cautionsText, note, warn } from "../terminal.js";

export const command = defineCommand({
  operand: "<orbit>",
  describe: "Compute perigee passages, or another form of ephemeris",
  options: EPHEMERIS_OPTIONS,
  products: /^((perigees|states|elements)\.csv|world-map\.txt|element-sets\.tle)$/,
  examples: [
    ["orbit.json --orbits 190 --out lifetime", "Every perigee, with the paper's Figures 2 to 6"],
    ["orbit.json --orbits 190 --format elements --every 10", "The paper's Table II"],
    ["orbit.json --until 1965-07-01 --format oem > arc.oem", "A CCSDS ephemeris"],
    [
      "fit/orbit.json --from 2024-01-01 --until 2024-02-01 --format tle > january.tle",
      "Element sets for a tracking program",
    ],
  ],
  async run([source], options, { json, out }) {
    const { format = "perigees", from } = options;
    const found = ephemeris(source, options, format === "perigees" || json === true || out !== undefined);
    const { orbit, propagation } = found;
    const { perigees, impact } = propagation;
    const ending = impact && `Impact on ${impact.time}, near ${coordinates(impact)}.`;
    const products =
      format === "perigees" && out === undefined ? null : await import("../../report/files/ephemeris.js");
    const product =
      format === "perigees" ? null : products?.productOf(format, found, new Date().toISOString());
    const warnings = [...propagation.warnings, ...(product?.warnings ?? [])];
    if (product && !json) {
      present([product.summary, ending]).forEach(note);
      warnings.forEach(warn);
    }
    return {
      json: () => ({ ...propagation, ...product?.json(), warnings }),
      text: () =>
        product?.text() ??
        paragraphs(
          perigees.length > 0
            ? terminalTable(perigeeTable(perigees, from === undefined ? orbit.epoch : null))
            : "There is no perigee in this span.",
          ending,
          cautionsText(warnings),
        ),
      files: () => ({ ...products?.perigeeHistoryFiles(found), ...product?.files() }),
      warnings,
    };
  },
});
