import { perigees, PERIGEES_OPTIONS } from "../../api/perigees.js";
import { paragraphs } from "../../report/format.js";
import { perigeeTable } from "../../report/perigee-table.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";

export const command = defineCommand({
  operand: "<files..>",
  describe: "List the perigee passages in files of observations",
  options: PERIGEES_OPTIONS,
  products: /^perigees\.csv$/,
  examples: [
    ["world-map.txt", "Time each perigee in a listing"],
    ["history.tle --object 25867 --from 2019-01-01", "One perigee from each TLE of one object"],
    ["catalogue.3le.gz --object A0123", "gzip, zip and xlsx are read as they are"],
    ["orbit.dat --columns orbit,time,height", "A table with no header"],
  ],
  async run(sources, options) {
    const observed = perigees(sources, options);
    return {
      json: () => observed,
      text: () => paragraphs(terminalTable(perigeeTable(observed.perigees))),
      files: async () => ({
        "perigees.csv": (await import("../../report/writers/csv.js")).perigeesCsv(observed.perigees),
      }),
    };
  },
});
