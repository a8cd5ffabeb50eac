import { configDefaults, defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: [...configDefaults.exclude, "test/browser/**"],
    setupFiles: ["test/support/seed.ts", "src/node/platform.ts"],
    globalSetup: ["test/support/announce-skips.ts"],
    maxWorkers: 2,
    // Each worker then imports and compiles the source once.
    isolate: false,
    // A guard against a hang, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
