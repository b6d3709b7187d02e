import type { Config } from "../config";
import type { Services } from "../context";
import { enqueue, priorities } from "../jobs.server";
import { encrypt, QUEUED_MAIL } from "../secrets.server";
import { messageText, type Message } from "./message";

export type Attachment = { filename: string; contentType: string; content: Buffer };

/** False without SMTP, and for GitHub's noreply addresses, which accept nothing. */
export function canMail({ mail }: Config, address: string | null): address is string {
  return mail !== null && address !== null && !address.includes("@users.noreply.");
}

/** Sends after the caller's transaction commits. It is sealed, since it can hold a sign-in link. */
export async function queueMail(tx: Services, message: Message): Promise<void> {
  if (!canMail(tx.config, message.to)) return;
  const sealed = encrypt(tx.config, QUEUED_MAIL, JSON.stringify(message));
  await enqueue(tx, "send-mail", { sealed }, { priority: priorities.webhook });
}

/** Nodemailer reads a string by the header's grammar, where ":" and "()" are not part of a name. */
function senderOf(from: string, defaultName: string): { name: string; address: string } {
  const [, written = defaultName, address = from] = /^(.*)<(.+)>$/.exec(from) ?? [];
  const name = written.trim();
  return { name: /^"(.*)"$/.exec(name)?.[1]?.replace(/\\(.)/g, "$1") ?? name, address };
}

/** For jobs only. A passing failure is thrown for a retry; a refused recipient is logged. */
export async function sendMail(
  { config, log }: Services,
  message: Message,
  attachments: Attachment[] = [],
): Promise<void> {
  const { mail, branding } = config;
  if (!mail || !canMail(config, message.to)) return;
  // Loaded on first use, so that an instance without mail pays nothing for it.
  const [{ createTransport }, { messageHtml }] = await Promise.all([
    import("nodemailer"),
    import("./html.server"),
  ]);
  const transport = createTransport({
    url: mail.smtpUrl,
    connectionTimeout: 15_000,
    socketTimeout: 60_000,
  });
  try {
    await transport.sendMail({
      from: senderOf(mail.from, branding.name),
      to: { name: "", address: message.to },
      subject: message.subject.replace(/\s+/g, " "),
      headers: { "Auto-Submitted": "auto-generated" },
      text: messageText(message, branding),
      html: messageHtml(message, branding),
      attachments,
    });
  } catch (error) {
    const { command, response = "" } = error as { command?: string; response?: string };
    // Only "no such mailbox" is final. A relay that refuses us can be mended, and the mail retried.
    if (command !== "RCPT TO" || !/^5\d\d[ -]5\.1\.([1236]|10)\b/.test(response)) throw error;
    log.warn("The mail server knows no such recipient");
  } finally {
    transport.close();
  }
}
