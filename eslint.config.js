import js from "@eslint/js";
import jsxA11y from "eslint-plugin-jsx-a11y";
import reactHooks from "eslint-plugin-react-hooks";
import tseslint from "typescript-eslint";
import { importsPointDown } from "./lint/folder-order.js";
import { tableRules } from "./lint/table-owners.js";

const tests = ["**/*.test.{ts,tsx}", "**/testing/**", "test/**", "e2e/**"];

export default tseslint.config(
  { ignores: ["build", ".cache", ".data", "coverage", "test-results", "playwright-report"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["{app,db,jobs,server,sandbox,bench}/**/*.{ts,tsx}"],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ["app/**/*.tsx"], ...jsxA11y.flatConfigs.recommended },
  { files: ["app/**/*.{ts,tsx}"], ...reactHooks.configs["recommended-latest"] },
  {
    // Tests run the whole service, so they stand above every folder.
    files: ["{app,db,jobs,server,sandbox,bench}/**/*.{js,ts,tsx}"],
    ignores: tests,
    plugins: { folders: { rules: { "imports-point-down": importsPointDown } } },
    rules: { "folders/imports-point-down": "error" },
  },
  // The demo moves stored addresses to its new ports, which no real instance needs.
  tableRules.map((config) => ({ ...config, ignores: [...tests, "server/demo/follow-ports.ts"] })),
);
