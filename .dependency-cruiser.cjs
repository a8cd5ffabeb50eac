// Data flows down this list, so a layer may import only the layers before it.
const LAYERS = "astro orbit propagate ingest compare correct fit explore predict study report node".split(
  " ",
);
const SHELLS = ["cli", "workbench"];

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
    forbid("library-needs-no-shell", { path: "^src/index\\.ts$" }, { path: within(SHELLS) }),
    forbid("no-import-of-index", {}, { path: "^src/index\\.ts$" }),
    forbid("command-needs-no-page", { path: within(["cli"]) }, { path: within(["workbench"]) }),
    forbid("page-needs-no-node", { path: within(["workbench"]) }, { path: within(["cli", "node"]) }),
  ],
  // Imports of types count too.
  options: { includeOnly: "^src/", tsPreCompilationDeps: true, tsConfig: { fileName: "tsconfig.json" } },
};
