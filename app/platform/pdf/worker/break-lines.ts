import type { Glyph } from "./choose-glyphs";

/**
 * Breaks text into lines of at most `measure` ems. The renderer's own breaking may part a bold word
 * from its comma, adds hyphens, and lets a long address run off the page.
 *
 * No line ends in a hyphen if that can be helped, as readers drop it when they copy the text.
 */
export function breakLines(glyphs: Glyph[], measure: number): Glyph[][] {
  const unspaced = /[\p{sc=Han}\u3000-\u30ff\uff00-\uffef]/u;
  const neverFirst =
    /[\p{M}\p{Pe}\p{Pf},.:;!?、。，．：；！？・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ]/u;
  const neverLast = /[\p{Ps}\p{Pi}-]/u;

  /** How good a place the gap before a glyph is to break at: 0 is the worst, 3 the best. */
  function quality(at: number): number {
    const before = glyphs[at - 1]?.character ?? "";
    const after = glyphs[at]?.character ?? "";
    if (before === " ") return 3;
    if (neverLast.test(before) || neverFirst.test(after)) return 0;
    if (unspaced.test(before + after)) return 3;
    return "/&?".includes(before) ? 2 : 1;
  }

  function bestBreak(start: number, limit: number): number {
    // A word that would leave half the line empty is long enough to be broken itself.
    const earliest = Math.max(start + 1, Math.min(limit - 24, Math.ceil((start + limit) / 2)));
    for (const wanted of [3, 2, 1]) {
      for (let at = limit; at >= earliest; at--) if (quality(at) >= wanted) return at;
    }
    return limit;
  }

  const lines: Glyph[][] = [];
  let start = 0;
  while (start < glyphs.length) {
    let end = start;
    let width = 0;
    for (let glyph = glyphs[end]; glyph && glyph.character !== "\n"; glyph = glyphs[++end]) {
      width += glyph.width;
      if (width > measure && end > start && glyph.character !== " ") {
        end = bestBreak(start, end);
        break;
      }
    }
    const line = glyphs.slice(start, end);
    while (line.at(-1)?.character === " ") line.pop();
    lines.push(line);
    start = glyphs[end]?.character === "\n" ? end + 1 : end;
  }
  return lines;
}
