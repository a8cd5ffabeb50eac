import js from "@eslint/js";
import tseslint from "typescript-eslint";

// Data flows down this list, so a layer may import only the layers before it.
const LAYERS = ["astro", "orbit", "propagate", "ingest", "correct", "predict", "report", "cli"];
const TABLE_LOADER = "src/astro/sky-table-file.ts";

const layerRules = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  ignores: [TABLE_LOADER],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+((${LAYERS.slice(index + 1).join("|")})/|index\\.js)`,
            message: "Imports point only up the layer list in docs/architecture.md.",
          },
          { regex: "^node:", message: "Only src/cli/ may use Node's own modules." },
        ],
      },
    ],
    "no-restricted-globals": ["error", "process", "console", "performance", "Buffer"],
    "no-restricted-syntax": [
      "error",
      {
        selector:
          "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[object.name='Date'][property.name='now']",
        message: "Only src/cli/ may read the clock.",
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["dist", "out", "longarc-demo"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      "no-undef": "off",
      "no-duplicate-imports": "error",
      eqeqeq: ["error", "always", { null: "ignore" }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  layerRules,
);
