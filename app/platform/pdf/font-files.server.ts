import { createRequire } from "node:module";

/** A typeface's files. One without italics is set upright, as Chinese, Japanese and Korean are. */
interface Typeface {
  regular: string;
  bold: string;
  italic?: string;
  boldItalic?: string;
}

export interface FontFiles {
  mono: Typeface;
  /** In the order in which they are tried for each character. */
  text: Typeface[];
}

/** The fonts in use. `locate` is given each one's package, and its path in that package. */
export function listFonts(locate: (source: string, file: string) => string): FontFiles {
  const noto = (script: string, name: string): string =>
    locate(`@embedpdf/fonts-${script}`, `fonts/${name}`);
  const mono = (weight: number): string =>
    locate("@fontsource/noto-sans-mono", `files/noto-sans-mono-latin-${weight}-normal.woff`);
  return {
    mono: { regular: mono(400), bold: mono(700) },
    text: [
      {
        regular: noto("latin", "NotoSans-Regular.ttf"),
        bold: noto("latin", "NotoSans-Bold.ttf"),
        italic: noto("latin", "NotoSans-Italic.ttf"),
        boldItalic: noto("latin", "NotoSans-BoldItalic.ttf"),
      },
      // Simplified and traditional Chinese, kanji, kana, arrows and other symbols.
      {
        regular: noto("sc", "NotoSansHans-Regular.otf"),
        bold: noto("sc", "NotoSansHans-Bold.otf"),
      },
      { regular: noto("kr", "NotoSansKR-Regular.otf"), bold: noto("kr", "NotoSansKR-Bold.otf") },
    ],
  };
}

/** vite.threads.config.ts copies them to where `imports` in package.json says. */
export function fontFiles(): FontFiles {
  const { resolve } = createRequire(import.meta.url);
  return listFonts((source, file) => resolve(`#fonts/${source}/${file}`));
}
