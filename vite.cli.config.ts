import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";
import { listFonts } from "./app/platform/pdf/font-files.server";
import { shared } from "./vite.shared";

/** Puts the fonts of PDFs, and their licences, where `#fonts` in package.json points. */
const copyFonts: Plugin = {
  name: "copy-fonts",
  generateBundle() {
    const paths = new Set<string>();
    listFonts((source, file) => {
      paths.add(`${source}/${file}`).add(`${source}/LICENSE`);
      return file;
    });
    for (const path of paths) {
      const source = readFileSync(`node_modules/${path}`);
      this.emitFile({ type: "asset", fileName: `fonts/${path}`, source });
    }
  },
};

/** The command line: HTTP server, worker and sandbox. It loads the Remix build at run time. */
export default defineConfig({
  ...shared,
  publicDir: false,
  plugins: [copyFonts],
  build: {
    ssr: true,
    ssrEmitAssets: true,
    outDir: "build/cli",
    target: "node20",
    rollupOptions: { input: { cli: "server/cli.ts" } },
  },
});
