import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const htmlSetters = "innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML";

export default defineConfig({
  files: ["src/**/*.{ts,tsx}", "tests/**/*.ts"],
  extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    eqeqeq: ["error", "smart"],
    // One idea a statement.
    "one-var": ["error", "never"],
    "no-multi-assign": "error",
    "no-nested-ternary": "error",
    "@typescript-eslint/no-floating-promises": [
      "error",
      { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
    ],
    // Names from a circuit must stay text.
    "no-restricted-syntax": [
      "error",
      {
        selector: `:matches(Identifier, JSXIdentifier)[name=/^(${htmlSetters})$/]`,
        message: "Write text, not HTML.",
      },
    ],
  },
});
