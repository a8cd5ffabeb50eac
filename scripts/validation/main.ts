import "../../src/node/platform.js";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const data = process.argv[2] && resolve(process.argv[2]);
if (data && !existsSync(join(data, "tle"))) {
  console.error(`${data} has no tle/ folder in it. See docs/validation.md.`);
  process.exit(2);
}

// The fixtures are named from the top of the checkout.
process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
await (await import("./bundled.js")).validateBundled();
if (data) await (await import("./real.js")).validateReal(data);
else console.log("Skipped the real satellites: give the folder of their files. See docs/validation.md.");
