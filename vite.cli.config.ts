import { defineConfig } from "vite";
import { shared } from "./vite.shared";

/** The command line: HTTP server, worker and sandbox. It loads the Remix build at run time. */
export default defineConfig({
  ...shared,
  publicDir: false,
  build: {
    ssr: true,
    outDir: "build/cli",
    target: "node20",
    rollupOptions: { input: { cli: "server/cli.ts" } },
  },
});
