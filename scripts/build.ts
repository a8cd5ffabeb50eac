// Builds dist/: the library and its declarations, the command as a bundle, the workbench, and the orbit file's JSON Schema.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import * as z from "zod/mini";
import { orbitFileSchema } from "../src/orbit/schema.js";
import { buildLibrary } from "./bundle/library.js";
import { licencesOf } from "./bundle/licences.js";
import { workbenchPage } from "./bundle/workbench.js";

rmSync("dist", { recursive: true, force: true });
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "--emitDeclarationOnly"],
  { stdio: "inherit" },
);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(await buildLibrary()));

// Loading hundreds of small modules would take longer than the work. In the bundle, a module that is
// imported with import() is still set up only when a command asks for it.
const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" } as const;
const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/bin/bundle.cjs",
  format: "cjs",
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  metafile: true,
  supported: { "dynamic-import": false },
  banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { "import.meta.url": "bundleUrl", "import.meta.resolve": "undefined" },
  alias: { "string-width": "./scripts/bundle/string-width.js" },
  plugins: [
    {
      name: "archives-on-demand",
      setup: (bundler) =>
        bundler.onResolve({ filter: /^\.\/archives\.js$/ }, () => ({
          path: resolve("scripts/bundle/archives.cjs"),
        })),
    },
  ],
  // These find files of their own at run time.
  external: ["tinypool", "cli-progress", "#wasm-*"],
});
await build({
  ...common,
  entryPoints: ["src/node/longarc-worker.ts"],
  outfile: "dist/bin/longarc-worker.js",
  format: "esm",
});

const command = "dist/bin/longarc.cjs";
copyFileSync("scripts/bundle/launcher.cjs", command);
chmodSync(command, 0o755);
const scratch = mkdtempSync(join(tmpdir(), "longarc-build-"));
const explorer = (name: string) => `fixtures/explorer28/${name}`;
for (const args of [
  ["propagate", explorer("orbit.json"), "--orbits", "2"],
  ["perigees", "fixtures/simulated/history.tle"],
  ["fit", explorer("world-map.txt"), "--initial", explorer("rough-orbit.json"), "--out", scratch],
  ["fit", "fixtures/simulated/history.tle", "--drift", "on", "--out", scratch],
]) {
  execFileSync(process.execPath, [command, ...args], {
    env: { ...process.env, LONGARC_SAVE_CODE_CACHE: "1" },
    stdio: "pipe",
  });
}
rmSync(scratch, { recursive: true });

writeFileSync("dist/bin/THIRD-PARTY-LICENSES.txt", licencesOf(Object.keys(metafile.inputs)));

// tsc only checks the page's modules: they are no part of the library.
rmSync("dist/workbench", { recursive: true });
writeFileSync("dist/workbench.html", await workbenchPage());

// parseOrbit checks these two choices itself, to give better messages than zod's unions do.
const eitherOf = (...keys: string[]) => ({ oneOf: keys.map((key) => ({ required: [key] })) });
const schema = {
  ...z.toJSONSchema(orbitFileSchema, { io: "input" }),
  title: "longarc orbit file",
  ...eitherOf("elements", "state"),
};
Object.assign(schema.properties?.elements ?? {}, eitherOf("aKm", "aEarthRadii"));
writeFileSync("dist/orbit.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
