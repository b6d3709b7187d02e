import type { ServerBuild } from "@remix-run/node";
import { build, createServer } from "vite";
import { runDemo } from "./demo/run";

await build({ configFile: "vite.threads.config.ts", logLevel: "warn" });

// Pages, and the operations that they call, reload as they change. Jobs and threads need a restart.
await runDemo("dev", async (server, defer) => {
  const vite = await createServer({
    // Outside node_modules, Vite would warn about its own copies of our dependencies.
    cacheDir: "node_modules/.vite",
    // Found late, these would reload the first page that needs them.
    optimizeDeps: {
      include: ["@conform-to/react", "@conform-to/valibot", "@remix-run/node", "valibot"],
    },
    server: {
      middlewareMode: true,
      hmr: { server },
      watch: { ignored: ["**/.data/**", "**/build/**", "**/coverage/**"] },
      fs: { deny: [".env", ".env.*", "*.pem", "**/.git/**", "**/.data/**"] },
    },
  });
  defer(() => vite.close());
  return {
    build: () => vite.ssrLoadModule("virtual:remix/server-build") as Promise<ServerBuild>,
    assets: vite.middlewares,
  };
});
