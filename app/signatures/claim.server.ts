import { sql } from "kysely";
import { getAgreement } from "~/agreements/find.server";
import { audit } from "~/audit/record.server";
import type { Context } from "~/platform/context";

const ALREADY_ENDED = "Its signer's coverage had already been ended here";

/**
 * Had we known whose these were, a withdrawal would have taken them along, and an import after a
 * revocation would have been refused. An undated row has the time at which it was recorded.
 */
async function endOvertaken(tx: Context, ids: number[]): Promise<void> {
  const { rows } = await sql<{ id: number; agreementId: number; revokedAt: Date }>`
    update signatures s set revoked_at = now(), revoke_reason = ${ALREADY_ENDED}
    where id = any(${ids}::bigint[]) and kind = 'individual' and revoked_at is null and exists (
      select from signatures ended, greatest(ended.revoked_at, ended.erased_at) ended_at
      where (ended.account_id = s.holder_id or ended.holder_id = s.holder_id)
        and ended.agreement_id = s.agreement_id and ended.kind = 'individual'
        and ended.id <> all(${ids}::bigint[])
        and case when ended_at > s.recorded_at then not ended.revoked_by_maintainer
          else s.source = 'imported' and ended_at is not null
            and (s.signed_at <= ended_at or s.signed_at = s.recorded_at) end)
    returning id, agreement_id, revoked_at`.execute(tx.db);
  for (const { id, agreementId, revokedAt } of rows) {
    await audit(tx, {
      action: "signature.revoked",
      subject: { type: "signature", id },
      agreement: await getAgreement(tx, agreementId),
      before: { revokedAt: null },
      after: { revokedAt, reason: ALREADY_ENDED },
    });
  }
}

/** At sign-in: a signature that names only one of these addresses becomes the account's for good. */
export async function claimSignatures(
  tx: Context,
  accountId: number,
  emails: string[],
): Promise<void> {
  const { rows } = await sql<{ id: number }>`
    update signatures set holder_id = ${accountId}
    where email = any(${emails}::text[]) and source in ('manual', 'imported')
      and account_id is null and holder_id is null
    returning id`.execute(tx.db);
  const ids = rows.map(({ id }) => id);
  if (ids.length > 0) await endOvertaken(tx, ids);
}
