import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const treeSitterFunctions = "alias blank choice field grammar optional prec repeat repeat1 reserved seq token";

export default defineConfig(
  globalIgnores([".cache/", "**/dist/"]),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    files: ["grammar/grammar.js"],
    languageOptions: {
      sourceType: "commonjs",
      globals: Object.fromEntries(treeSitterFunctions.split(" ").map((name) => [name, "readonly"])),
    },
    // The grammar skips the end mark of DOS files.
    rules: { "no-control-regex": "off" },
  },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-floating-promises": [
        "error",
        { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: ["describe", "it", "test"] }] },
      ],
    },
  },
);
