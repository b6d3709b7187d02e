import { sql, type Expression, type RawBuilder, type Selectable } from "kysely";
import type { DB } from "~db/schema";
import type { Approval } from "./record";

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

type CorporateSignature = Pick<
  Selectable<DB["signatures"]>,
  | "id"
  | "agreementId"
  | "versionId"
  | "major"
  | "userId"
  | "agreementName"
  | "login"
  | "name"
  | "email"
  | "title"
  | "source"
  | "signedAt"
  | "recordedAt"
  | "revokedAt"
  | "revokeReason"
> & { companyId: number };

/** Companies' signatures, revoked ones too. The personal columns are the signatory's. */
export const corporateSignatures = sql<CorporateSignature>`(
  select id, agreement_id, company_id, version_id, major, user_id, agreement_name, login, name,
    email, title, source, signed_at, recorded_at, revoked_at, revoke_reason
  from signatures where company_id is not null)`;

/** What each signature counts for, without who gave it. */
export const signatureTallies = sql`(
  select agreement_id, kind, major, revoked_at from signatures where replaced_at is null)`;

/** Who has signed here in person, for themselves or for a company, and is not erased. */
export const witnessedSigners = sql`(
  select agreement_id, user_id from signatures
  where user_id is not null and source in ('online', 'api'))`;

/** The logins, in lower case, that imported files gave for accounts. */
export const importedLogins = sql`(
  select agreement_id, account_id, lower(login) as login, signed_at
  from signatures where source = 'imported' and account_id is not null)`;

/** What a maintainer has said of a corporate signature. `signature` is its row's name in the query. */
export function approvalOf(signature: string): RawBuilder<Approval> {
  return sql`coalesce((
    select case when waits_for <> 'setting' or waits_for = 'setting' and (
        select companies_need_approval from agreements
        where agreements.id = ${sql.ref(`${signature}.agreement_id`)})
      then 'pending' else 'unreviewed' end
    from unapproved_signatures where signature_id = ${sql.ref(`${signature}.id`)}), 'approved')`;
}
