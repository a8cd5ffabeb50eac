// Builds dist/: the library by tsc, the command as a bundle, and the orbit file's JSON Schema.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import * as z from "zod/mini";
import { orbitFileSchema } from "../src/orbit/schema.js";

rmSync("dist", { recursive: true, force: true });
if (!process.argv.includes("--command-only"))
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], {
    stdio: "inherit",
  });

// Loading hundreds of small modules would take longer than the work. Each command's part is split off, and
// is loaded when it runs.
const { metafile } = await build({
  entryPoints: { longarc: "src/cli/main.ts", "reentry-worker": "src/cli/reentry-worker.ts" },
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  // These two find files of their own at run time.
  external: ["tinypool", "cli-progress", "#wasm-*"],
  logLevel: "warning",
});
const command = "dist/bin/longarc.js";
writeFileSync(command, `#!/usr/bin/env node\n${readFileSync(command, "utf8")}`);
chmodSync(command, 0o755);

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
});
writeFileSync("dist/bin/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n`));

const schema = { ...z.toJSONSchema(orbitFileSchema, { io: "input" }), title: "longarc orbit file" };
writeFileSync("dist/orbit.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
