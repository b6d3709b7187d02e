import { getActor } from "~/access/users.server";
import { canSeeAgreement } from "~/agreements/access.server";
import type { Agreement } from "~/agreements/agreement";
import type { Context, Services } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import type { Message } from "~/platform/mail/message";
import { canMail, queueMail } from "~/platform/mail/send.server";
import { decrypt, encrypt, QUEUED_MAIL } from "~/platform/secrets.server";
import { getKnownAgreements } from "./sight.server";

/** `details` are further paragraphs, only for someone who can see the agreement. */
export type MessageAbout = Message & { details?: string[] };

type Sealed = { title: string; message: MessageAbout };

function contextOf(services: Services, actor: Context["actor"]): Context {
  return { ...services, actor, ip: null, requestId: "mail", memo: undefined };
}

function inFull({ details = [], ...message }: MessageAbout): Message {
  return { ...message, paragraphs: [...message.paragraphs, ...details] };
}

/**
 * Like `queueMail`, for a signer or a company's manager. Whether they can still see a private
 * agreement is asked of GitHub, so then a job decides what the mail may say.
 */
export async function queueMailAbout(
  tx: Services,
  agreement: Agreement,
  userId: number,
  message: MessageAbout,
): Promise<void> {
  if (!canMail(tx.config, message.to)) return;
  if (await canSeeAgreement(contextOf(tx, null), agreement)) return queueMail(tx, inFull(message));
  const content: Sealed = { title: agreement.title, message };
  const sealed = encrypt(tx.config, QUEUED_MAIL, JSON.stringify(content));
  await enqueue(tx, "mail-about-private-project", { agreementId: agreement.id, userId, sealed });
}

export async function mailAboutPrivateProject(
  services: Services,
  { agreementId, userId, sealed }: { agreementId: number; userId: number; sealed: string },
): Promise<void> {
  const { title, message }: Sealed = JSON.parse(decrypt(services.config, QUEUED_MAIL, sealed));
  const context = contextOf(services, await getActor(services, userId));
  const known = (await getKnownAgreements(context, [{ agreementId }])).get(agreementId);
  if (!known) return;
  if (!known.isHidden) return queueMail(services, inFull(message));

  const { to, subject, paragraphs, action, footer } = message;
  const rename = (text: string): string => text.split(title).join(known.title);
  await queueMail(services, {
    to,
    subject: rename(subject),
    paragraphs: [
      ...paragraphs.map(rename),
      "The project is private, and you have no access to it. To read or sign its agreement, ask its maintainers.",
    ],
    // Only an agreement's own pages have its name in their address.
    action: action?.url.startsWith(`${services.config.appUrl}/agreements/`) ? undefined : action,
    footer,
  });
}
