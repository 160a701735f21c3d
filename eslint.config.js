import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "docs/api", "results", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["{src,tests,examples,bench,scripts,web}/**"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // The type checker finds undefined names, in the JavaScript build script too.
      "no-undef": "off",
      // Hooks are `async` so that overrides may await, whether or not the default does.
      "@typescript-eslint/require-await": "off",
    },
  },
  {
    rules: {
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  // AssemblyScript has no `import type`.
  { files: ["assembly/**"], rules: { "@typescript-eslint/consistent-type-imports": "off" } },
);
