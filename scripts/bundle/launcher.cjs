#!/usr/bin/env node
// Starts the bundled command from V8's cache of its compiled code, which saves a third of a short run.
// V8 refuses a cache made by another version of Node, and then compiles as usual.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "bundle.cjs");
const cache = join(__dirname, "bundle.cache");
const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// Only the build sets this. A cache taken after a run holds the functions that the run compiled.
if (process.env.LONGARC_SAVE_CODE_CACHE)
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, filename);
