// Makes workbench.html: one file with the page, its worker, the Sun and Moon table and the examples.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { markup } from "../../src/report/markup.js";
import { STYLE } from "../../src/report/pages/assets.js";
import type { EmbeddedAssets } from "../../src/workbench/embedded-assets.js";
import { licencesOf } from "./licences.js";

const COASTLINES = "node_modules/world-atlas/land-110m.json";
const EXAMPLES = {
  "world-map.txt": "explorer28/world-map.txt",
  "published-perigees.csv": "explorer28/published-perigees.csv",
  "rough-orbit.json": "explorer28/rough-orbit.json",
  "set-2.json": "explorer28/orbit.json",
  "simulated.tle": "simulated/history.tle",
};

const text = (path: string) => readFileSync(path, "utf8");

async function bundle(entry: string): Promise<{ code: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    minify: true,
    target: "es2023",
    logLevel: "warning",
    external: ["#wasm-*"],
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

export async function workbenchPage(): Promise<string> {
  const [page, worker] = await Promise.all(
    ["main", "worker"].map((name) => bundle(`src/workbench/${name}.ts`)),
  );
  const assets: EmbeddedAssets = {
    version: JSON.parse(text("package.json")).version,
    workerScript: worker.code,
    skyTableBase64: readFileSync("fixtures/sky-table.bin", "base64"),
    examples: Object.fromEntries(
      Object.entries(EXAMPLES).map(([name, path]) => [name, text(`fixtures/${path}`)]),
    ),
    coastlines: JSON.parse(text(COASTLINES)),
  };
  const licences = `longarc\n\n${text("LICENSE")}\n${licencesOf([...page.inputs, ...worker.inputs, COASTLINES])}`;
  // Only the page's own script may run, so text from a file never can; and nothing may be fetched.
  const hash = createHash("sha256").update(page.code).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'; worker-src blob:; img-src data:`;
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${STYLE}\n${text("src/workbench/page.css")}</style>`,
    licences: `<pre>${licences
      .split(/\r?\n/)
      .map((line) => markup`${line}`.source)
      .join("\n")}</pre>`,
    scripts:
      `<script type="application/json" id="assets">${JSON.stringify(assets).replaceAll("<", "\\u003c")}</script>` +
      `<script>${page.code}</script>`,
  };
  return text("src/workbench/page.html").replace(/<!-- build: (\w+) -->/g, (_, name) => parts[name]);
}
