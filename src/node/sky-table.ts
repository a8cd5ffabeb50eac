// Imported for its effect by every entry point that runs under Node.
import { readFileSync } from "node:fs";
import { provideSkyTable } from "../astro/sky.js";

provideSkyTable(() => readFileSync(new URL("../../fixtures/sky-table.bin", import.meta.url)));
