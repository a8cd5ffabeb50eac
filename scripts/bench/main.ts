// npm run bench [-- ROW...] [--data FOLDER] [--ootk FOLDER] [--long]
import "../../src/node/platform.js";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchCommands } from "./commands.js";
import { benchKernel } from "./kernel.js";
import { benchSlider } from "./slider.js";
import { benchFits, benchLongArc, benchOrbits, benchSamples, benchTransferSamples } from "./jobs.js";
import { benchTolerances } from "./tolerances.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: "string", default: "../shared/data" },
    ootk: { type: "string", default: "." },
    long: { type: "boolean", default: false },
  },
});

const ROWS = new Map<string, () => void | Promise<void>>([
  ["fits", () => benchFits(values.data)],
  ["orbits", benchOrbits],
  ["samples", benchSamples],
  ["long-arc", () => benchLongArc(values.data)],
  ["transfer-samples", () => benchTransferSamples(values.data)],
  ["kernel", () => benchKernel(values.ootk)],
  ["tolerances", benchTolerances],
  ["slider", benchSlider],
  ["commands", () => benchCommands(values.data, values.long)],
]);

const unknown = positionals.find((name) => !ROWS.has(name));
if (unknown !== undefined) {
  console.error(`There is no row "${unknown}". The rows are ${[...ROWS.keys()].join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const [name, run] of ROWS) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  console.log();
  await run();
}
