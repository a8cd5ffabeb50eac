import { configDefaults, defineConfig } from "vitest/config";

/** It mocks a module, which needs a process of its own. The other files share theirs, and so load the source once. */
const MOCKING = "test/predict/survey/survey.test.ts";

export default defineConfig({
  test: {
    setupFiles: ["test/support/seed.ts", "src/node/platform.ts"],
    maxWorkers: 2,
    // Vitest's own loader makes each import a property lookup, which slows numerical code by half. Node loads the lower layers.
    execArgv: ["--import", "tsx"],
    server: { deps: { external: [/\/src\/(astro|orbit|propagate|ingest|measure|estimate)\//] } },
    // No test uses the network, and extra certificates would double the start-up of each command that one runs.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // A guard against a hang, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      {
        extends: true,
        test: {
          name: "all",
          include: ["test/**/*.test.ts"],
          exclude: [...configDefaults.exclude, "test/browser/**", MOCKING],
          globalSetup: ["test/support/announce-skips.ts"],
          isolate: false,
        },
      },
      { extends: true, test: { name: "mocking", include: [MOCKING] } },
    ],
  },
});
