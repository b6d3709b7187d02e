import { sql, type Expression, type RawBuilder } from "kysely";

export type UnrevokedSignature = {
  /** The account that it names, or that first proved its address. */
  accountId: number | null;
  namesAccount: boolean;
  /** Set for an offline signature only: an online one covers its account, never a bare address. */
  offlineEmail: string | null;
  major: number;
};

/** The unrevoked individual signatures, of any version, that name these accounts or addresses. */
export function unrevokedSignatures(
  agreementId: number,
  accountIds: Expression<number[]>,
  emails: Expression<string[]>,
): RawBuilder<UnrevokedSignature> {
  const isLive = sql`agreement_id = ${agreementId} and kind = 'individual' and revoked_at is null`;
  return sql`
    select account_id as "accountId", true as "namesAccount", null as "offlineEmail", major
    from signatures where account_id = any(${accountIds}) and ${isLive}
    union all
    select holder_id, false, null, major
    from signatures where holder_id = any(${accountIds}) and ${isLive}
    union all
    select coalesce(account_id, holder_id), account_id is not null, email, major
    from signatures where email = any(${emails}) and source in ('manual', 'imported') and ${isLive}`;
}
