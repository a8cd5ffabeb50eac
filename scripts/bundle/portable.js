// The library's entry point for a browser, or any other place with no files and no threads.
import { providePlatform } from "../../src/api/platform.ts";
import { readAsset } from "./embedded-assets.js";

providePlatform({
  readAsset,
  nowMs: Date.now,
  warn: (message) => console.warn(message),
  threads: async () => null,
});

export * from "../../src/api/index.ts";
