import { fileURLToPath } from "node:url";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { importsPointDown } from "../lint/folder-order.js";

function lint(file, code) {
  const config = {
    files: ["**/*.ts"],
    languageOptions: { parser: tseslint.parser },
    plugins: { folders: { rules: { down: importsPointDown } } },
    rules: { "folders/down": "error" },
  };
  const path = fileURLToPath(new URL(`../${file}`, import.meta.url));
  return new Linter().verify(code, config, path).map(({ message }) => message);
}

test.each([
  ["app/agreements/a.ts", 'import { a } from "~/checks/a"', "app/checks is not"],
  ["app/agreements/a.ts", 'import type { A } from "../checks/a"', "app/checks is not"],
  ["app/agreements/fields/a.ts", 'export * from "../../checks/a"', "app/checks is not"],
  ["app/agreements/a.ts", 'export { a } from "~/checks/a"', "app/checks is not"],
  ["app/agreements/a.ts", 'await import("~/checks/a")', "app/checks is not"],
  ["app/agreements/a.ts", 'type A = import("~/checks/a").A', "app/checks is not"],
  ["app/ui/a.ts", 'import "~/github/a"', "app/github is not"],
  ["db/a.ts", 'import "~/platform/a"', "app/platform is not"],
  ["app/new/a.ts", 'import "~/platform/a"', "app/new has no place"],
  ["sandbox/a.ts", 'import "~/platform/a"', "shares no code"],
  ["app/checks/a.ts", 'import "@octokit/core"', "Only app/github"],
])("in %s, %s is refused", (file, code, reason) => {
  expect(lint(file, code)).toEqual([expect.stringContaining(reason)]);
});

test("imports from below, from the same folder and from packages pass", () => {
  const code = 'import "~/agreements/a"; import "../a"; import "~db/a"; import "kysely";';
  expect(lint("app/checks/report/a.ts", code)).toEqual([]);
});
