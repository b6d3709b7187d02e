import { parseMarkdown } from "../markdown.server";
import { box, text, type Block } from "./layout";
import { inlineSpans, toTree, type MarkdownNode } from "./markdown-spans";
import { tableRows } from "./markdown-table";
import { BODY_SIZE, colors, MEASURE } from "./theme";

const HEADING_SIZES: Record<string, number> = { h1: 16, h2: 13, h3: 11.5 };
/** Nesting stops indenting here, so that the text always has room. */
const NARROWEST_MEASURE = 180;

interface Context {
  accent: string;
  width: number;

  /** The space below a paragraph. */
  gap: number;
  listDepth: number;
}

function indentation(wanted: number, { width }: Context): number {
  return width - wanted < NARROWEST_MEASURE ? 0 : wanted;
}

/** Takes away the space after the last block, which could otherwise begin an empty page. */
function flushEnd(children: Block[]): Block[] {
  for (let last = children.at(-1); last?.kind === "box"; last = last.children.at(-1)) {
    last.style.marginBottom = 0;
  }
  return children;
}

function verbatim(source: string, { width }: Context): Block {
  return box(
    { backgroundColor: colors.panel, padding: 8, marginBottom: 8 },
    [text([{ text: source.replace(/\n$/, ""), mono: true }], width - 16, 9)],
    { keepTogether: true },
  );
}

/** A list item's blocks, indented, with the marker beside the first. */
function item(marker: string, nodes: MarkdownNode[], indent: number, context: Context): Block {
  const inner = { ...context, width: context.width - indent };
  const children = blocks(nodes, inner);
  const first = nodes[0]?.token.type === "paragraph_open" ? children[0] : undefined;
  const opening = first?.kind === "box" ? first.children[0] : undefined;
  if (opening?.kind === "text") {
    opening.marker = marker;
  } else {
    const alone = { ...text([], inner.width, BODY_SIZE), marker };
    children.unshift(box({}, [alone], { keepWithNext: children.length > 0 }));
  }
  return box({ marginLeft: indent }, children);
}

function list({ token, children }: MarkdownNode, context: Context): Block {
  const bullet = context.listDepth % 2 === 0 ? "•" : "–";
  const start = Number(token.attrGet("start") ?? 1);
  const marker = (at: number): string => (token.tag === "ol" ? `${start + at}.` : bullet);
  const indent = indentation(Math.max(18, marker(children.length - 1).length * 6 + 8), context);
  // The parser hides the paragraphs of a list that has no blank lines.
  const isTight = children.some((child) => child.children[0]?.token.hidden);
  const inner = { ...context, gap: isTight ? 3 : 6, listDepth: context.listDepth + 1 };
  return box(
    { marginBottom: Math.max(0, context.gap - inner.gap) },
    children.map((child, at) => item(marker(at), child.children, indent, inner)),
  );
}

function block(node: MarkdownNode, context: Context): Block {
  const { token, children } = node;
  const { accent, width, gap } = context;
  switch (token.type) {
    case "paragraph_open":
      return box({ marginBottom: gap }, [
        text(inlineSpans(children, {}, accent), width, BODY_SIZE),
      ]);
    case "heading_open": {
      const spans = inlineSpans(children, { bold: true, italic: token.tag > "h4" }, accent);
      const heading = text(spans, width, HEADING_SIZES[token.tag] ?? 10.5);
      return box({ marginTop: token.tag < "h3" ? 10 : 6, marginBottom: 4 }, [heading], {
        keepTogether: true,
        keepWithNext: true,
      });
    }
    case "bullet_list_open":
    case "ordered_list_open":
      return list(node, context);
    case "blockquote_open": {
      const indent = indentation(14, context);
      const bar = { borderLeftWidth: 2, borderLeftColor: colors.rule, paddingLeft: 12 };
      const quoted = blocks(children, { ...context, width: width - indent });
      return box({ ...(indent > 0 && bar), marginBottom: gap }, flushEnd(quoted));
    }
    case "table_open":
      return box({ marginBottom: 12 }, tableRows(node, width, accent));
    case "hr":
      return box({ height: 0.5, backgroundColor: colors.rule, marginTop: 6, marginBottom: 14 }, []);
    default:
      return verbatim(token.content, context);
  }
}

function blocks(nodes: MarkdownNode[], context: Context): Block[] {
  return nodes.map((node) => block(node, context));
}

export function markdownBlocks(source: string, accent: string): Block[] {
  const context = { accent, width: MEASURE, gap: 8, listDepth: 0 };
  return flushEnd(blocks(toTree(parseMarkdown(source)), context));
}
