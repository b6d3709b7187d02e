import { requireActor } from "~/access/actor";
import { requireRecords } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { audit } from "~/audit/record.server";
import { transaction, type Context, type Services } from "~/platform/context";
import { enqueue, enqueueEach, priorities } from "~/platform/jobs.server";
import { lock } from "~/platform/locks.server";
import { canMail } from "~/platform/mail/send.server";
import type { MailChoice } from "../schemas";

const HOUR_UTC = 8;
const MONDAY = 1;

/** The first 08:00 UTC after `now`; for a weekly digest, on a Monday. */
export function nextDigestTime(frequency: "daily" | "weekly", now: Date): Date {
  const next = new Date(now);
  next.setUTCHours(HOUR_UTC, 0, 0, 0);
  while (next <= now || (frequency === "weekly" && next.getUTCDay() !== MONDAY)) {
    next.setUTCDate(next.getUTCDate() + 1);
  }
  return next;
}

type Subscriber = { agreementId: number; userId: number };

export type MailSettings = MailChoice & {
  /** False without SMTP. */
  isMailOn: boolean;
  /** Null if the maintainer has no address that takes mail. */
  address: string | null;
};

async function getChoice({ db }: Services, subscriber: Subscriber): Promise<MailChoice> {
  const chosen = await db
    .selectFrom("mailSubscriptions")
    .select(["frequency", "attachCsv"])
    .where((row) => row.and(subscriber))
    .executeTakeFirst();
  return chosen ?? { frequency: "off", attachCsv: false };
}

/** The caller's own choice. Whoever may read an agreement's records may be told of them. */
export async function getMailSettings(
  context: Context,
  address: AgreementAddress,
): Promise<MailSettings> {
  const { agreement } = await requireRecords(context, address);
  const { userId, email } = requireActor(context);
  return {
    ...(await getChoice(context, { agreementId: agreement.id, userId })),
    isMailOn: context.config.mail !== null,
    address: canMail(context.config, email) ? email : null,
  };
}

async function subscribe(
  tx: Services,
  subscriber: Subscriber,
  frequency: Exclude<MailChoice["frequency"], "off">,
  attachCsv: boolean,
): Promise<void> {
  const nextDigestAt = frequency === "each" ? null : nextDigestTime(frequency, new Date());
  const choice = { frequency, attachCsv, nextDigestAt };
  const { id } = await tx.db
    .insertInto("mailSubscriptions")
    .values({ ...subscriber, ...choice })
    .onConflict((conflict) => conflict.columns(["agreementId", "userId"]).doUpdateSet(choice))
    .returning("id")
    .executeTakeFirstOrThrow();
  // What was waiting for a digest would otherwise wait for the next signature.
  if (frequency === "each") {
    await enqueue(
      tx,
      "mail-maintainer",
      { subscriptionId: id },
      { priority: priorities.background },
    );
  }
}

export async function chooseMail(
  context: Context,
  address: AgreementAddress,
  { frequency, attachCsv }: MailChoice,
): Promise<void> {
  const { agreement } = await requireRecords(context, address);
  const { userId } = requireActor(context);
  const subscriber = { agreementId: agreement.id, userId };
  await transaction(context, async (tx) => {
    await lock(tx, `mail-choice:${agreement.id}:${userId}`);
    const before = await getChoice(tx, subscriber);
    const after = { frequency, attachCsv: attachCsv && frequency !== "off" };
    if (before.frequency === frequency && before.attachCsv === after.attachCsv) return;
    if (frequency === "off") {
      await tx.db
        .deleteFrom("mailSubscriptions")
        .where((row) => row.and(subscriber))
        .execute();
    } else {
      await subscribe(tx, subscriber, frequency, attachCsv);
    }
    const subject = { type: "user", id: userId };
    await audit(tx, { action: "mail.changed", subject, agreement, before, after });
  });
}

/** Queues every digest whose time has come, also one whose hour passed while the site was down. */
export function queueDueDigests(services: Services): Promise<void> {
  const now = new Date();
  return transaction(services, async (tx) => {
    for (const frequency of ["daily", "weekly"] as const) {
      const due = await tx.db
        .updateTable("mailSubscriptions")
        .set({ nextDigestAt: nextDigestTime(frequency, now) })
        .where("frequency", "=", frequency)
        .where("nextDigestAt", "<=", now)
        .returning("id as subscriptionId")
        .execute();
      await enqueueEach(tx, "mail-maintainer", due, { priority: priorities.background });
    }
  });
}
