import { fileURLToPath } from "node:url";
import remixConfig from "../remix.config.js";

const appFolder = fileURLToPath(new URL("../app", import.meta.url));

/** What Remix hands to the `routes` option. */
function defineRoutes(define) {
  const routes = {};
  const parents = ["root"];
  define((path, file, more) => {
    const id = file.replace(/\.tsx?$/, "");
    routes[id] = { id, file, path: path || undefined, parentId: parents.at(-1), index: more.index };
    if (typeof more !== "function") return;
    parents.push(id);
    more();
    parents.pop();
  });
  return routes;
}

async function assemble() {
  const manifest = {
    root: { id: "root", path: "", file: "root.tsx" },
    ...remixConfig.routes(defineRoutes),
  };
  const routes = {};
  const assets = {};
  for (const { file, ...route } of Object.values(manifest)) {
    const module = await import(/* @vite-ignore */ `${appFolder}/${file}`);
    routes[route.id] = { ...route, module };
    assets[route.id] = {
      ...route,
      module: `/${file}`,
      hasLoader: "loader" in module,
      hasAction: "action" in module,
      hasErrorBoundary: "ErrorBoundary" in module,
    };
  }
  return {
    routes,
    entry: { module: await import("../app/entry.server") },
    assets: {
      entry: { module: "/entry.client", imports: [] },
      routes: assets,
      url: "",
      version: "",
    },
    future: remixConfig.future,
    publicPath: "/",
    assetsBuildDirectory: "",
    isSpaMode: false,
  };
}

let build;

/** The Remix app straight from its sources: tests need no build, and coverage sees the routes. */
export function sourceBuild() {
  return (build ??= assemble());
}
