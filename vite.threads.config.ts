import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { defineConfig } from "vite";
import { shared } from "./vite.shared";

const SUFFIX = ".thread.ts";

const programs = readdirSync("app", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(SUFFIX))
  .map((path) => [basename(path, SUFFIX), join("app", path)]);

/** The programs of worker threads. `npm run dev` and the tests build them too, as they start. */
export default defineConfig({
  ...shared,
  publicDir: false,
  build: {
    ssr: true,
    outDir: "build/threads",
    // An instance may be running from this folder.
    emptyOutDir: false,
    target: "node20",
    rollupOptions: { input: Object.fromEntries(programs) },
  },
});
