// npm run bench [-- --data FOLDER] [--ootk FOLDER] [--long]
import "../../src/node/sky-table.js";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchCommands } from "./commands.js";
import { benchKernel } from "./kernel.js";

const { values } = parseArgs({
  options: {
    data: { type: "string", default: "../shared/data" },
    ootk: { type: "string", default: "." },
    long: { type: "boolean", default: false },
  },
});

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
await benchKernel(values.ootk);
benchCommands(values.data, values.long);
