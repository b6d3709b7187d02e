import { Font } from "@react-pdf/renderer";
import type { FontFiles } from "../font-files.server";
import type { Marks, Span } from "../layout";

/** One character, with the font that has it and its width in ems. */
export interface Glyph {
  character: string;
  family: string;
  width: number;
  marks: Marks;
}

type GlyphChooser = (spans: Span[]) => Promise<Glyph[]>;

/**
 * Opens a font only when a character needs it. Use one chooser for one document: embedding a font
 * alters its glyph cache, and the next document that shared it would lose or confuse characters.
 */
export function glyphChooser(files: FontFiles): GlyphChooser {
  Font.clear();
  // The renderer insists that its last resort be registered.
  Font.register({ family: "Helvetica", src: "Helvetica" });

  async function open(file: string): Promise<ReturnType<typeof Font.getFont>["data"]> {
    if (!Font.getRegisteredFontFamilies().includes(file)) {
      Font.register({ family: file, src: file });
    }
    const source = Font.getFont({ fontFamily: file });
    if (!source.data) {
      await source.load();
      // One ascent for all, or a line without Latin letters would sit higher than its neighbours.
      Object.defineProperty(source.data, "ascent", { value: 1069 });
    }
    return source.data;
  }

  async function glyphIn(family: string, character: string): Promise<Omit<Glyph, "marks"> | null> {
    const [font, codePoint] = [await open(family), character.codePointAt(0) ?? 0];
    if (!font?.hasGlyphForCodePoint(codePoint)) return null;
    const width = font.glyphForCodePoint(codePoint).advanceWidth / font.unitsPerEm;
    return { character, family, width };
  }

  async function find(codePoint: number, marks: Marks): Promise<Omit<Glyph, "marks">[]> {
    const character = String.fromCodePoint(codePoint);
    // These would be invisible, reorder their neighbours or be taken for an image.
    const printable = !/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffc]/u.test(character);
    const typefaces = marks.mono ? [files.mono, ...files.text] : files.text;
    for (const typeface of printable ? typefaces : []) {
      const upright = marks.bold ? typeface.bold : typeface.regular;
      const slanted = marks.bold ? typeface.boldItalic : typeface.italic;
      const glyph = await glyphIn((marks.italic && slanted) || upright, character);
      if (glyph) return [glyph];
    }
    const glyphs = [];
    for (const letter of `[U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}]`) {
      glyphs.push(...(await find(letter.charCodeAt(0), marks)));
    }
    return glyphs;
  }

  const known = new Map<string, Omit<Glyph, "marks">[]>();
  return async (spans) => {
    const glyphs: Glyph[] = [];
    for (const { text, ...marks } of spans) {
      const face = [marks.bold, marks.italic, marks.mono].map(Boolean).join();
      const plain = text.replace(/\r\n?|[\u2028\u2029]/g, "\n").replaceAll("\t", "    ");
      for (const character of plain.replaceAll("\u00ad", "")) {
        if (character === "\n") {
          glyphs.push({ character, family: "", width: 0, marks });
          continue;
        }
        // Each change of font is costly, and Korean would otherwise have two for each word.
        const last = glyphs.at(-1);
        const mayFollow = " .,".includes(character) && last?.marks === marks && last.family !== "";
        const following = mayFollow && (await glyphIn(last.family, character));
        if (following) {
          glyphs.push({ ...following, marks });
          continue;
        }
        const found =
          known.get(face + character) ?? (await find(character.codePointAt(0) ?? 0, marks));
        known.set(face + character, found);
        for (const glyph of found) glyphs.push({ ...glyph, marks });
      }
    }
    return glyphs;
  };
}
