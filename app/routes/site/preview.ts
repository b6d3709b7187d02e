import { resource } from "~/platform/web.server";
import { markdownLimitBytes, renderMarkdown } from "~/ui/markdown.server";

const refuse = (status: number, problem: string): Response =>
  Response.json({ problem }, { status });

export function loader(): Response {
  return refuse(405, "A preview needs a POST with the field “text”.");
}

/** The live preview of `MarkdownEditor`. */
export const action = resource(async ({ request, context }) => {
  if (!context.actor) {
    return refuse(401, "Your session has ended. Sign in again in another tab to keep this text.");
  }
  const text = new URLSearchParams(await request.text()).get("text");
  if (text === null) return refuse(400, "A preview needs the field “text”.");
  if (Buffer.byteLength(text) > markdownLimitBytes) {
    return refuse(413, "The text is over 200 KB. Shorten it to see a preview.");
  }
  return Response.json({ html: renderMarkdown(text) });
});
