import { sql } from "kysely";
import { verifiedAddresses } from "~/access/fragments.server";
import { oldestAddressProof } from "~/access/users.server";
import type { TextKind } from "~/agreements/agreement";
import type { Services } from "~/platform/context";
import type { Answer } from "./answers";
import type { Signature } from "./find.server";
import type { Origin } from "./origin";
import type { SignatureSource } from "./record";

type Scope = Pick<Services, "db" | "config">;

/** Who signed and how. A corporate signature names no account: it covers the company's list. */
export type Particulars = Partial<
  Pick<
    Signature,
    | "accountId"
    | "holderId"
    | "userId"
    | "companyId"
    | "login"
    | "name"
    | "email"
    | "title"
    | "authority"
    | "ip"
    | "recordedBy"
    | "revokedAt"
    | "revokeReason"
    | "importKey"
    | "signerKey"
  >
> & {
  source: SignatureSource;
  answers?: Answer[];
  /** Now, if left out. */
  signedAt?: Date | null;
  origin?: Origin;
};

/** The version that was signed. An import of a text that is not kept here alters the last two. */
export type SignedText = { id: number; kind: TextKind; major: number; sha256: string };

export type NewSignature = Particulars & { text: SignedText };

function toColumns({ text, ...signature }: NewSignature): object {
  return {
    version_id: text.id,
    kind: text.kind,
    major: text.major,
    text_sha256: text.sha256,
    account_id: signature.accountId,
    holder_id: signature.holderId,
    user_id: signature.userId,
    company_id: signature.companyId,
    login: signature.login,
    name: signature.name,
    email: signature.email?.toLowerCase(),
    title: signature.title,
    authority: signature.authority,
    answers: signature.answers ?? [],
    source: signature.source,
    ip: signature.ip,
    signed_at: signature.signedAt,
    recorded_by: signature.recordedBy,
    revoked_at: signature.revokedAt,
    revoke_reason: signature.revokeReason,
    origin: signature.origin,
    import_key: signature.importKey,
    signer_key: signature.signerKey,
  };
}

/**
 * Every signature is written here, sealed with the name that the agreement has now. The caller
 * holds the agreement. Returns the new ids: a signer who has one in force on that major version
 * gets no second.
 */
export async function writeSignatures(
  { db, config }: Scope,
  agreementId: number,
  signatures: NewSignature[],
): Promise<number[]> {
  const given = JSON.stringify(signatures.map(toColumns));
  const { rows } = await sql<{ id: number }>`
    insert into signatures (agreement_id, agreement_name, version_id, kind, major, text_sha256,
      account_id, holder_id, user_id, company_id, login, name, email, title, authority, answers,
      source, ip, signed_at, recorded_by, revoked_at, revoke_reason, origin, import_key, signer_key,
      recorded_in_private)
    select ${agreementId}, (select agreement_title(${agreementId})), version_id, kind, major,
      text_sha256, account_id,
      case when account_id is null and source in ('manual', 'imported') then coalesce(holder_id,
        (select account_id from ${verifiedAddresses} held
          where held.email = given.email and verified_at > ${oldestAddressProof(config)})) end,
      user_id, company_id, login, name, email, title, authority, answers, source, ip,
      coalesce(signed_at, now()), recorded_by, revoked_at, revoke_reason, origin, import_key,
      signer_key, source in ('manual', 'imported') and (select agreement_is_private(${agreementId}))
    from json_populate_recordset(null::signatures, ${given}::text::json) given
    on conflict do nothing returning id`.execute(db);
  return rows.map(({ id }) => id);
}

/** Null if its signer already has a signature in force on that major version. */
export async function writeSignature(
  tx: Scope,
  agreementId: number,
  signature: NewSignature,
): Promise<Signature | null> {
  const [id] = await writeSignatures(tx, agreementId, [signature]);
  if (id === undefined) return null;
  return tx.db.selectFrom("signatures").selectAll().where("id", "=", id).executeTakeFirstOrThrow();
}

/** The signature that keeps an account or a company from signing that major version again. */
export function findInForce(
  { db }: Scope,
  { agreementId, kind, major }: { agreementId: number; kind: TextKind; major: number },
  signer: { accountId: number } | { companyId: number },
): Promise<Signature | undefined> {
  return db
    .selectFrom("signatures")
    .selectAll()
    .where((row) => row.and({ agreementId, kind, major, revokedAt: null, replacedAt: null }))
    .where((row) => row.and(signer))
    .executeTakeFirst();
}
