import { requireInRange } from "../../astro/errors.js";
import { WGS84 } from "../../astro/geodesy.js";
import { perigeeTable } from "../../report/perigee-table.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { MODEL_FLAGS, READ_FLAGS } from "../flags.js";
import { loadObservations } from "../inputs.js";
import { paragraphs } from "../terminal.js";

const ELLIPSOID = { group: "What heights are measured from (WGS 84):" };

export const perigeesCommand = defineCommand({
  name: "perigees",
  operand: "<files..>",
  describe: "List the perigee passages in files of observations",
  flags: {
    ...READ_FLAGS,
    "earth-radius": { ...MODEL_FLAGS["earth-radius"], ...ELLIPSOID },
    "inverse-flattening": { ...MODEL_FLAGS["inverse-flattening"], ...ELLIPSOID },
  },
  examples: [
    ["world-map.txt", "Time each perigee in a listing"],
    ["history.tle --object 25867 --from 2019-01-01", "One perigee from each TLE of one object"],
    ["catalogue.3le.gz --object A0123", "gzip, zip and xlsx are read as they are"],
    ["orbit.dat --columns orbit,time,height", "A table with no header"],
  ],
  async run(files, flags) {
    const observed = await loadObservations(files, flags, {
      earthRadiusKm: requireInRange(
        "--earth-radius",
        flags["earth-radius"] ?? WGS84.earthRadiusKm,
        6300,
        6450,
      ),
      inverseFlattening: requireInRange(
        "--inverse-flattening",
        flags["inverse-flattening"] ?? WGS84.inverseFlattening,
        100,
        1e300,
      ),
    });
    return {
      json: () => observed,
      text: () => paragraphs(terminalTable(perigeeTable(observed.perigees))),
      files: async () => ({
        "perigees.csv": (await import("../../report/writers/csv.js")).perigeesCsv(observed.perigees),
      }),
    };
  },
});
