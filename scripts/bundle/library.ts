// Builds the library's entry points. They share their chunks, and need no file beside them but each other.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

/** Returns the files that went into it. */
export async function buildLibrary(): Promise<string[]> {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { metafile } = await build({
    entryPoints: {
      index: "src/index.ts",
      portable: "scripts/bundle/portable.js",
      "longarc-worker": "src/node/longarc-worker.ts",
    },
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "neutral",
    target: "es2023",
    metafile: true,
    logLevel: "warning",
    loader: { ".bin": "base64" },
    // satellite.js is taken in, since its WebAssembly part, which is not used, stops a user's bundler.
    external: ["node:*", "#wasm-*", ...Object.keys(dependencies).filter((name) => name !== "satellite.js")],
    plugins: [
      {
        name: "embedded-assets",
        setup: (bundler) =>
          bundler.onResolve({ filter: /^\.\/assets\.js$/ }, ({ resolveDir }) =>
            resolveDir === resolve("src/node")
              ? { path: resolve("scripts/bundle/embedded-assets.js") }
              : null,
          ),
      },
    ],
  });
  return Object.keys(metafile.inputs);
}
