import { readFileSync } from "node:fs";
import { matchRoutes } from "@remix-run/react";
import ts from "typescript";
import { findEndpoint } from "~/api/testing/client";
import { sourceBuild } from "../source-build";

const { routes, assets } = await sourceBuild();

function childrenOf(parentId) {
  return Object.values(routes)
    .filter((route) => route.parentId === parentId)
    .map((route) => ({ ...route, children: route.index ? undefined : childrenOf(route.id) }));
}

const tree = childrenOf(undefined);
const samplePath = ({ path }) => path.replace(/\?.*/, "").replace(/\{\w+\}/g, "1");

/** The route that serves a row, after its layouts. */
export function routesOf(row) {
  return matchRoutes(tree, samplePath(row))
    .slice(1)
    .map(({ route }) => route);
}

export function endpointOf(row) {
  return findEndpoint(row.method, samplePath(row));
}

/** The names that a route's source gives to `byIntent`. */
function intentsOf(id) {
  const file = new URL(`../../app${assets.routes[id].module}`, import.meta.url);
  const intents = [];
  const visit = (node) => {
    if (ts.isCallExpression(node) && node.expression.text === "byIntent") {
      intents.push(...node.arguments[0].properties.map(({ name }) => name.text));
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("route.tsx", readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
  return intents;
}

/** Every page, action and intent that the app has. */
export function listPageSurface() {
  return Object.values(routes).flatMap(({ id, module }) => {
    if (id === "root") return [];
    const reads = module.loader || module.default ? [`GET ${id}`] : [];
    if (!module.action) return reads;
    const intents = intentsOf(id);
    return [...reads, ...(intents.length ? intents : [""]).map((name) => `POST ${id} ${name}`)];
  });
}

/** The parts of that list which a row tries. */
export function pageSurfaceOf(row) {
  const ids = routesOf(row).map(({ id }) => id);
  if (row.method === "GET") return ids.map((id) => `GET ${id}`);
  return [`POST ${ids.at(-1)} ${row.body.intent ?? ""}`];
}
