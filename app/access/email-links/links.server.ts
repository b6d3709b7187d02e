import { audit } from "~/audit/record.server";
import type { Config } from "~/platform/config";
import { transaction, type Context, type HasDb, type Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import type { Message } from "~/platform/mail/message";
import { canMail, queueMail } from "~/platform/mail/send.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { randomToken, sha256 } from "~/platform/secrets.server";
import { startSession } from "../sessions.server";
import { ensureEmailUser, getActor } from "../users.server";

const LIFETIME_MS = 7 * DAY_MS;
/** How long an expired link can still say what it was, and its address ask for a new one. */
const MEMORY_MS = 180 * DAY_MS;

export const LINK_TERMS = "The link signs you in. It works once, for 7 days; do not forward it.";

export type LinkState =
  | { state: "usable"; email: string }
  | { state: "used" | "expired"; returnTo: string }
  | { state: "unknown" };

export function requireMail(config: Config, email: string, field: string): void {
  if (!config.mail) {
    throw new Refusal(
      "unavailable",
      "Mail is off on this instance, so nothing can be sent. Ask its operator to set SMTP_URL.",
    );
  }
  if (!canMail(config, email)) {
    throw invalidField(field, "GitHub's noreply addresses accept no mail. Enter another address.");
  }
}

/** The link is only ever mailed, never returned: holding it must prove holding the mailbox. */
export async function mailLink(
  tx: Services,
  returnTo: string,
  label: string,
  message: Omit<Message, "action">,
): Promise<void> {
  if (!canMail(tx.config, message.to)) return;
  const token = randomToken();
  const expiresAt = new Date(Date.now() + LIFETIME_MS);
  await tx.db
    .insertInto("emailLinks")
    .values({ tokenHash: sha256(token), email: message.to, returnTo, expiresAt })
    .execute();
  await queueMail(tx, {
    ...message,
    action: { label, url: `${tx.config.appUrl}/auth/link/${token}` },
  });
}

/** Changes nothing, since mail scanners open links. */
export async function inspectLink({ db }: Services, token: string): Promise<LinkState> {
  const link = await db
    .selectFrom("emailLinks")
    .selectAll()
    .where("tokenHash", "=", sha256(token))
    .executeTakeFirst();
  if (!link) return { state: "unknown" };
  if (!link.usedAt && link.expiresAt > new Date()) return { state: "usable", email: link.email };
  return { state: link.usedAt ? "used" : "expired", returnTo: link.returnTo };
}

/** Uses the link up and starts a session. Null if it cannot be used. */
export function redeemLink(
  context: Context,
  token: string,
): Promise<{ cookie: string; returnTo: string } | null> {
  return transaction(context, async (tx) => {
    const link = await tx.db
      .updateTable("emailLinks")
      .set({ usedAt: new Date() })
      .where("tokenHash", "=", sha256(token))
      .where("usedAt", "is", null)
      .where("expiresAt", ">", new Date())
      .returning(["email", "returnTo"])
      .executeTakeFirst();
    if (!link) return null;
    const id = await ensureEmailUser(tx, link.email);
    const actor = await getActor(tx, id);
    await audit({ ...tx, actor }, { action: "user.signed-in", subject: { type: "user", id } });
    return { cookie: await startSession(tx, id), returnTo: link.returnTo };
  });
}

/** For an erasure: drops the links that lead to these pages, and the addresses that got them. */
export async function forgetLinks({ db }: HasDb, pages: string[]): Promise<void> {
  if (pages.length > 0) await db.deleteFrom("emailLinks").where("returnTo", "in", pages).execute();
}

export async function pruneLinks({ db }: Services): Promise<void> {
  await db
    .deleteFrom("emailLinks")
    .where("expiresAt", "<", new Date(Date.now() - MEMORY_MS))
    .execute();
}
