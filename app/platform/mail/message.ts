import * as v from "valibot";
import type { Branding } from "../config";

/** What a mail says, as plain text. Nothing in it is ever read as markup. */
export const messageSchema = v.object({
  to: v.string(),
  subject: v.string(),
  paragraphs: v.array(v.string()),
  facts: v.optional(v.array(v.object({ label: v.string(), value: v.string() }))),
  action: v.optional(v.object({ label: v.string(), url: v.string() })),
  /** Why the reader got it, and how to stop it. */
  footer: v.optional(v.string()),
});

export type Message = v.InferOutput<typeof messageSchema>;

export function messageText(
  { paragraphs, facts, action, footer }: Message,
  { name }: Branding,
): string {
  return [
    ...paragraphs,
    facts?.map(({ label, value }) => `${label}: ${value}`).join("\n"),
    action && `${action.label}:\n${action.url}`,
    ["-- ", name, footer].filter(Boolean).join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** Enough to recognise one's own address, and no more. Noreply addresses are public already. */
export function maskEmail(email: string): string {
  if (/@users\.noreply\.|^noreply@/.test(email)) return email;
  const at = email.lastIndexOf("@");
  const local = [...(at < 0 ? email : email.slice(0, at))];
  return `${local.slice(0, Math.min(2, Math.floor(local.length / 2))).join("")}***${at < 0 ? "" : email.slice(at)}`;
}
