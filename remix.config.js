import { routeTable } from "./app/routes/table.js";

function addRoutes(route, entries) {
  for (const [path, file, children] of entries) {
    if (children) route(path, `routes/${file}`, () => addRoutes(route, children));
    else route(path, `routes/${file}`, { index: path === "" });
  }
}

/** @type {import("@remix-run/dev").VitePluginConfig} */
export default {
  // The table names every route, so none is guessed from a file's name.
  ignoredRouteFiles: ["**/*"],
  routes: (defineRoutes) =>
    defineRoutes((route) => route("", "boundary.tsx", () => addRoutes(route, routeTable))),
  future: {
    v3_fetcherPersist: true,
    v3_lazyRouteDiscovery: true,
    v3_relativeSplatPath: true,
    v3_singleFetch: true,
    v3_throwAbortReason: true,
  },
};
