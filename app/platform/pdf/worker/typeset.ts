import { Document, Image, Link, Page, renderToBuffer, Text, View } from "@react-pdf/renderer";
import { createElement, type ReactNode } from "react";
import { fontFiles } from "../font-files.server";
import type { Block, Box, Layout, Style, TextBlock } from "../layout";
import { breakLines } from "./break-lines";
import { glyphChooser, type Glyph } from "./choose-glyphs";

/** Elements, with roughly the height that they take. */
interface Typeset {
  elements: ReactNode[];
  height: number;
}

const TALLEST_KEPT_WHOLE = 300;
const ROOM_AFTER_HEADING = 48;
const MARKER_WIDTH = 76;
// Lines arrive broken. Spare width keeps kerning from making the renderer break them again.
const SLACK = 40;
// The renderer needs about 10 KB for each box, line and run of one style. A plain line is two.
const MOST_ELEMENTS = 30_000;

// Quarter points add up exactly. The paginator takes a rounding error for overlapping lines,
// and then lets their whole box run off the page.
const lineHeight = (size: number): number => Math.round(size * (size > 12 ? 1.35 : 1.5) * 4) / 4;

export async function typeset(layout: Layout): Promise<Buffer> {
  const chooseGlyphs = glyphChooser(fontFiles());
  let made = 0;
  const element = ((...parts: Parameters<typeof createElement>) => {
    if (++made > MOST_ELEMENTS) throw Object.assign(new Error("Too long"), { code: "TOO_LONG" });
    return createElement(...parts);
  }) as typeof createElement;

  function runs(line: Glyph[]): ReactNode[] {
    const groups: { first: Glyph; text: string }[] = [];
    for (const glyph of line) {
      const last = groups.at(-1);
      if (last?.first.family === glyph.family && last.first.marks === glyph.marks) {
        last.text += glyph.character;
      } else groups.push({ first: glyph, text: glyph.character });
    }
    return groups.map(({ first: { family, marks }, text }) => {
      const decorations = [marks.href && "underline", marks.struck && "line-through"];
      const style = {
        fontFamily: family,
        ...(marks.color && { color: marks.color }),
        textDecoration: decorations.filter(Boolean).join(" ") || "none",
      } as Style;
      return marks.href
        ? element(Link, { style, href: marks.href }, text)
        : element(Text, { style }, text);
    });
  }

  function lineElement(line: Glyph[], size: number, style: Style, ahead = 0): ReactNode {
    // The renderer drops leading spaces, which indent code.
    const leading = line.slice(
      0,
      line.findIndex((glyph) => glyph.character !== " "),
    );
    const paddingLeft = leading.reduce((total, glyph) => total + glyph.width * size, 0);
    const props = {
      style: { fontSize: size, lineHeight: lineHeight(size) / size, paddingLeft, ...style },
      hyphenationCallback: (word: string) => [{ string: word, hyphen: null }],
      minPresenceAhead: ahead,
      wrap: false,
    };
    if (line.length === 0) return element(View, { style: { height: lineHeight(size) } });
    return element(Text, props, ...runs(line.slice(leading.length)));
  }

  async function setText({ spans, width, size, align, marker }: TextBlock): Promise<Typeset> {
    const lines = breakLines(await chooseGlyphs(spans), width / size);
    const marginLeft = { left: 0, center: -SLACK / 2, right: -SLACK }[align ?? "left"];
    const style = { width: width + SLACK, marginLeft, textAlign: align ?? "left", flexShrink: 0 };
    // A page never ends after a paragraph's first line, nor before its last.
    const ahead = (at: number): number =>
      at < lines.length - 1 && (at === 0 || at === lines.length - 2) ? size : 0;
    const elements = lines.map((line, at) => lineElement(line, size, style, ahead(at)));
    if (marker) {
      const hung = lineElement(await chooseGlyphs([{ text: marker }]), size, {
        width: MARKER_WIDTH,
        marginRight: 6,
        textAlign: "right",
      });
      const row: Style = {
        flexDirection: "row",
        marginLeft: -MARKER_WIDTH - 6,
        marginRight: -SLACK,
      };
      const props = { style: row, wrap: false, minPresenceAhead: ahead(0) };
      elements[0] = element(View, props, hung, lineElement(lines[0] ?? [], size, style));
    }
    return { elements, height: elements.length * lineHeight(size) };
  }

  async function setBox(box: Box): Promise<Typeset> {
    const inRow = box.style.flexDirection === "row";
    const children: ReactNode[] = [];
    let height = 0;
    for (const child of box.children) {
      const set = await setBlock(child);
      for (const part of set.elements) children.push(part);
      height = inRow ? Math.max(height, set.height) : height + set.height;
    }
    const props = {
      style: box.style,
      wrap: !box.keepTogether || height > TALLEST_KEPT_WHOLE,
      minPresenceAhead: box.keepWithNext ? ROOM_AFTER_HEADING : 0,
      break: box.startsPage,
    };
    return { elements: [element(View, props, ...children)], height };
  }

  async function setBlock(block: Block): Promise<Typeset> {
    if (block.kind === "text") return setText(block);
    if (block.kind === "box") return setBox(block);
    const logo = element(Image, { src: Buffer.from(block.image), style: block.style });
    return { elements: [logo], height: 0 };
  }

  const body: ReactNode[] = [];
  for (const block of layout.blocks) body.push(...(await setBlock(block)).elements);

  const { text: footerText, style: footerStyle } = layout.footer;
  const [digit] = await chooseGlyphs([{ text: "0" }]);
  const pageNumber = element(Text, {
    style: {
      position: "absolute",
      top: 6,
      left: 0,
      right: 0,
      textAlign: "right",
      fontFamily: digit?.family,
      fontSize: footerText.size,
    },
    render: (page: { pageNumber: number; totalPages?: number }) =>
      `Page ${page.pageNumber} of ${page.totalPages}`,
  });
  const footer = element(
    View,
    { fixed: true, style: footerStyle },
    ...(await setText(footerText)).elements,
    pageNumber,
  );
  // Without ligatures, each character is its own glyph and copies out as itself.
  const style = { ...layout.pageStyle, fontFeatureSettings: { liga: false } };
  const page = element(Page, { size: "A4", style, experimentalPagination: true }, footer, ...body);
  return renderToBuffer(element(Document, layout.metadata, page));
}
