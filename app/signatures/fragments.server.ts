import { sql, type Selectable } from "kysely";
import type { DB } from "~db/schema";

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
