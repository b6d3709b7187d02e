import { sql, type RawBuilder } from "kysely";
import { identify, type Context, type Services } from "~/platform/context";

export type AuditEvent = {
  /** `subject.verb`, as in `signature.revoked`. */
  action: `${string}.${string}`;
  subject: { type: string; id: number | string };
  /** Whose logs show the event: an agreement's and its organisation's, or only an organisation's. */
  agreement?: { id: number; accountId: number };
  accountId?: number;
  companyId?: number;
  before?: object;
  after?: object;
};

function snapshot(value: object | undefined): RawBuilder<never> | null {
  return value ? sql<never>`${JSON.stringify(value)}::text::jsonb` : null;
}

/** Call it inside the transaction that makes the change. Without an actor, the system acted. */
export async function audit(scope: Services | Context, event: AuditEvent): Promise<void> {
  if (!scope.db.isTransaction)
    throw new Error(`${event.action} was audited outside a transaction.`);
  const request = "actor" in scope ? scope : null;
  const actor = request?.actor;
  await scope.db
    .insertInto("auditEvents")
    .values({
      action: event.action,
      subjectType: event.subject.type,
      subjectId: String(event.subject.id),
      accountId: event.accountId ?? event.agreement?.accountId,
      agreementId: event.agreement?.id,
      companyId: event.companyId,
      before: snapshot(event.before),
      after: snapshot(event.after),
      actorUserId: actor?.userId,
      actorLabel: actor && identify(actor),
      via: actor ? (actor.key ? "key" : "session") : "system",
      ip: request?.ip,
      requestId: request?.requestId,
    })
    .execute();
}
