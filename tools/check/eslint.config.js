import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";
import { floors } from "./floors.js";
import { uniqueExports } from "./unique-exports.js";

export default defineConfig(
  globalIgnores(["dist", ".tmp", "**/node_modules"]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: {
      parserOptions: { tsconfigRootDir: import.meta.dirname },
      globals: { process: "readonly", console: "readonly", URL: "readonly", Buffer: "readonly" },
    },
    rules: { eqeqeq: "error" },
  },
  {
    files: ["src/**/*.ts"],
    plugins: { local: { rules: { floors, "unique-exports": uniqueExports } } },
    rules: {
      "local/floors": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-console": "error",
    },
  },
  // The types of the API, and those of libraries, stand alone and so repeat some names.
  {
    files: ["src/**/*.ts"],
    ignores: ["src/api-types.ts", "**/*.d.ts"],
    rules: { "local/unique-exports": "error" },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/{io,cli,launcher}/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(node:)?fs\\b", message: "Read through the Host of src/io." }] },
      ],
    },
  },
  {
    files: ["src/site/browser/*.js", "editors/vscode/webview/*.js"],
    languageOptions: {
      globals: Object.fromEntries(
        "window document location history setTimeout clearTimeout addEventListener scrollTo scrollBy getComputedStyle NodeFilter MutationObserver IntersectionObserver HTMLTextAreaElement EventSource Blob acquireVsCodeApi"
          .split(" ")
          .map((name) => [name, "readonly"]),
      ),
    },
  },
  {
    files: ["**/*.cjs"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["test/**"],
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-non-null-assertion": "off",
    },
  },
);
