import js from "@eslint/js";
import globals from "globals";

// The patterns start at the top of the project, from where `npm run lint` runs this.
export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": ["error", { destructuring: "all" }] } },
  {
    files: ["src/pad/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Programs, their output and file names must stay text.",
        })),
      ],
    },
  },
  { files: ["wasm/*.js"], languageOptions: { globals: globals.node, sourceType: "commonjs" } },
  // Tests run in Node, and send functions to run in the page.
  { files: ["tests/browser/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
