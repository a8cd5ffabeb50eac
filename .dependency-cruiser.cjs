// Data flows down this list, so a layer may import only the layers before it.
const LAYERS =
  "astro orbit propagate ingest measure estimate fit explore predict study report api node".split(" ");
const SHELLS = ["cli", "workbench"];
// The layers that decide things about orbits. A front end reaches them only through api/, though it may name their types.
const CORE = LAYERS.slice(LAYERS.indexOf("propagate"), LAYERS.indexOf("report"));

const within = (folders) => `^src/(${folders.join("|")})/`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    forbid("no-cycle", {}, { circular: true }),
    ...LAYERS.map((layer, k) =>
      forbid(
        `layer-${layer}`,
        { path: within([layer]) },
        { path: within([...LAYERS.slice(k + 1), ...SHELLS]) },
      ),
    ),
    forbid(
      "front-ends-call-the-api",
      { path: within(SHELLS) },
      { path: within(CORE), dependencyTypesNot: ["type-only"] },
    ),
    forbid("readers-estimate-nothing", { path: within(["ingest"]) }, { path: within(["propagate"]) }),
    forbid(
      "estimators-know-no-kind-of-measurement",
      { path: "^src/estimate/(trend|batch|filter)/" },
      { path: "^src/measure/(perigee|element-set-spacing|sigmas)\\.ts$" },
    ),
    forbid("library-needs-no-shell", { path: "^src/index\\.ts$" }, { path: within(SHELLS) }),
    forbid("no-import-of-index", {}, { path: "^src/index\\.ts$" }),
    forbid("command-needs-no-page", { path: within(["cli"]) }, { path: within(["workbench"]) }),
    forbid("page-needs-no-node", { path: within(["workbench"]) }, { path: within(["cli", "node"]) }),
  ],
  // Imports of types count too.
  options: { includeOnly: "^src/", tsPreCompilationDeps: true, tsConfig: { fileName: "tsconfig.json" } },
};
