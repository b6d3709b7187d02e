import type { Token } from "markdown-it";
import type { Marks, Span } from "./layout";
import { colors } from "./theme";

/** An opening token, with all that stands between it and its closing one. */
export type MarkdownNode = { token: Token; children: MarkdownNode[] };

export function toTree(tokens: Token[]): MarkdownNode[] {
  const root: MarkdownNode[] = [];
  const open: MarkdownNode[] = [];
  for (const token of tokens.flatMap((block) => block.children ?? block)) {
    if (token.nesting === -1) {
      open.pop();
      continue;
    }
    const node = { token, children: [] };
    (open.at(-1)?.children ?? root).push(node);
    if (token.nesting === 1) open.push(node);
  }
  return root;
}

/** Only web and mail addresses become links; anything else stays text. */
export function linkMarks(url: string, accent: string): Marks {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  const safe = address && ["http:", "https:", "mailto:"].includes(address.protocol);
  return safe ? { href: address.href, color: accent } : {};
}

/** Paper cannot be clicked, so the address follows the label unless the label already is it. */
function linkSpans({ token, children }: MarkdownNode, marks: Marks, accent: string): Span[] {
  const url = String(token.attrGet("href"));
  const label = inlineSpans(children, { ...marks, ...linkMarks(url, accent) }, accent);
  const repeats = token.info === "auto" || label.map((span) => span.text).join("") === url;
  const details = [repeats ? "" : url, token.attrGet("title")].filter(Boolean).join(", ");
  return details ? [...label, { ...marks, color: colors.muted, text: ` (${details})` }] : label;
}

export function inlineSpans(nodes: MarkdownNode[], marks: Marks, accent: string): Span[] {
  return nodes.flatMap((node): Span[] => {
    const { token, children } = node;
    switch (token.type) {
      case "softbreak":
        return [{ ...marks, text: " " }];
      case "hardbreak":
        return [{ ...marks, text: "\n" }];
      case "code_inline":
        return [{ ...marks, mono: true, text: token.content }];
      case "strong_open":
        return inlineSpans(children, { ...marks, bold: true }, accent);
      case "em_open":
        return inlineSpans(children, { ...marks, italic: true }, accent);
      case "s_open":
        return inlineSpans(children, { ...marks, struck: true }, accent);
      case "link_open":
        return linkSpans(node, marks, accent);
      default:
        return token.content ? [{ ...marks, text: token.content.replace(/[ \t\r\n]+/g, " ") }] : [];
    }
  });
}
