import { cpSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { defineConfig, type Plugin } from "vite";
import { listFonts } from "./app/platform/pdf/font-files.server";
import { shared } from "./vite.shared";

const SUFFIX = ".thread.ts";

const programs = readdirSync("app", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(SUFFIX))
  .map((path) => [basename(path, SUFFIX), join("app", path)]);

const sizeOf = (path: string): number | undefined =>
  statSync(path, { throwIfNoEntry: false })?.size;

function copyFromPackage(source: string, file: string): string {
  const [from, to] = [
    join("node_modules", source, file),
    join("build/threads/fonts", source, file),
  ];
  if (sizeOf(from) !== sizeOf(to)) cpSync(from, to);
  return to;
}

/** The font packages hold every weight, so users get only these copies, with their licences. */
const copyFonts: Plugin = {
  name: "copy-fonts",
  writeBundle() {
    listFonts((source, file) => {
      copyFromPackage(source, "LICENSE");
      return copyFromPackage(source, file);
    });
  },
};

/** The programs of worker threads. `npm run dev` and the tests build them too, as they start. */
export default defineConfig({
  ...shared,
  publicDir: false,
  plugins: [copyFonts],
  build: {
    ssr: true,
    outDir: "build/threads",
    // An instance may be running from this folder.
    emptyOutDir: false,
    target: "node20",
    rollupOptions: { input: Object.fromEntries(programs) },
  },
});
