import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSchema, type GraphQLSchema } from "graphql";

const PACKAGE = "@octokit/graphql-schema";

let schema: GraphQLSchema | undefined;

/** Importing the package would parse its 6 MB JSON copy too, and it does not export the file. */
function readDefinition(): string {
  const folders = createRequire(import.meta.url).resolve.paths(PACKAGE) ?? [];
  const file = folders.map((folder) => join(folder, PACKAGE, "schema.graphql")).find(existsSync);
  if (!file) throw new Error(`${PACKAGE} is not installed.`);
  return readFileSync(file, "utf8");
}

export function githubSchema(): GraphQLSchema {
  if (schema) return schema;
  const definition = readDefinition()
    .replace(/"""[^]*?"""/g, "")
    // GitHub sends ids beyond the 32 bits to which graphql-js holds an Int. One is recorded in
    // https://github.com/octokit/octokit.graphql.net/issues/311
    .replace(/^ {2}databaseId: Int\b/gm, "  databaseId: DatabaseId");
  const options = { assumeValid: true, noLocation: true };
  return (schema = buildSchema(`${definition}\nscalar DatabaseId`, options));
}
