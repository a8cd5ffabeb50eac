import js from "@eslint/js";
import tseslint from "typescript-eslint";

// The layers and cycles are checked by .dependency-cruiser.cjs.
const browserSafeCore = {
  files: ["src/**/*.ts"],
  ignores: ["src/node/**", "src/cli/**", "src/workbench/**"],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: "^node:", message: "Only src/node/ and src/cli/ may use Node's own modules." }] },
    ],
    "no-restricted-globals": ["error", "process", "console", "performance", "Buffer"],
    "no-restricted-syntax": [
      "error",
      {
        selector:
          "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[object.name='Date'][property.name='now']",
        message: "The core does not read the clock.",
      },
    ],
  },
};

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
  browserSafeCore,
);
