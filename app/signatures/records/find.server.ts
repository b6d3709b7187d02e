import { sql } from "kysely";
import { requireRecords } from "~/agreements/access.server";
import { versionLabel, type AgreementAddress } from "~/agreements/agreement";
import { getCurrentMajors } from "~/agreements/versions.server";
import { people } from "~/auth/fragments.server";
import { approvalOf } from "~/companies/fragments.server";
import type { Context, Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import type { Answer } from "../answers";
import type { Origin } from "../import/origin";
import { knownHolderId } from "../known-holder.server";
import { whyRevocationStands } from "../revocation.server";
import type { SignatureRecord } from "./record";

type Scope = Pick<Services, "db">;

export function noSuchSignature(): Refusal {
  return new Refusal("not_found", "This agreement has no such signature.");
}

/** These signatures of an agreement, newest first. It checks no rights. */
export async function loadRecords(
  scope: Scope,
  agreementId: number,
  ids: number[],
): Promise<SignatureRecord[]> {
  if (ids.length === 0) return [];
  const majors = await getCurrentMajors(scope, agreementId);
  const rows = await scope.db
    .selectFrom("signatures")
    .innerJoin("agreementVersions as versions", "versions.id", "signatures.versionId")
    .leftJoin("accounts", "accounts.id", "signatures.accountId")
    .leftJoin("companies", "companies.id", "signatures.companyId")
    .selectAll("signatures")
    .select([
      "versions.minor",
      approvalOf("signatures").as("approval"),
      "accounts.login as presentLogin",
      "accounts.avatarUrl",
      "companies.name as companyName",
    ])
    .where(sql<boolean>`signatures.id = any(${ids}::bigint[])`)
    .orderBy("signatures.id", "desc")
    .execute();
  // Checked here: in the query, it would tempt Postgres to read the agreement's whole index.
  return rows
    .filter((row) => row.agreementId === agreementId)
    .map((row) => ({
      id: row.id,
      kind: row.kind,
      state: row.revokedAt ? "revoked" : row.major === majors[row.kind] ? "current" : "outdated",
      version: row.major < 1 ? null : versionLabel(row),
      textSha256: row.textSha256,
      agreementName: row.agreementName,
      name: row.name,
      accountId: row.accountId,
      login: row.login,
      presentLogin: row.erasedAt ? null : row.presentLogin,
      avatarUrl: row.erasedAt ? null : row.avatarUrl,
      email: row.email,
      company:
        row.companyId === null
          ? null
          : { id: row.companyId, name: row.companyName ?? "", title: row.title },
      authority: row.authority,
      approval: row.companyId === null ? null : row.approval,
      answers: row.answers as Answer[],
      source: row.source,
      origin: row.origin as Origin | null,
      ip: row.ip,
      signedAt: row.signedAt,
      recordedAt: row.recordedAt,
      revokedAt: row.revokedAt,
      revokeReason: row.revokeReason,
      erasedAt: row.erasedAt,
    }));
}

export async function loadRecord(
  scope: Scope,
  agreementId: number,
  id: number,
): Promise<SignatureRecord> {
  const [record] = await loadRecords(scope, agreementId, [id]);
  if (!record) throw noSuchSignature();
  return record;
}

export type SignatureDetails = SignatureRecord & {
  /** The logins of whoever entered or imported it, and of whoever revoked it. */
  recordedBy: string | null;
  revokedBy: string | null;
  /** For a signature that names only an address: the account that it belongs to, if known. */
  holderLogin: string | null;
  /** For a revoked signature that cannot be reinstated, the reason. */
  revocationStands: string | null;
};

export async function getSignature(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<SignatureDetails> {
  const { agreement } = await requireRecords(context, address);
  const record = await loadRecord(context, agreement.id, id);
  const nameOf = (column: string): ReturnType<typeof sql<string | null>> =>
    sql`(select label from ${people} people where people.id = ${sql.ref(column)})`;
  const names = await context.db
    .selectFrom("signatures")
    .select([nameOf("recorded_by").as("recordedBy"), nameOf("revoked_by").as("revokedBy")])
    .select(
      sql<string | null>`(select login from accounts where id = ${knownHolderId})`.as(
        "holderLogin",
      ),
    )
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  return {
    ...record,
    recordedBy: names.recordedBy,
    holderLogin: record.erasedAt ? null : names.holderLogin,
    // Whoever withdrew an erased signature is its signer.
    revokedBy: record.erasedAt ? null : names.revokedBy,
    revocationStands: record.revokedAt && (await whyRevocationStands(context, id)),
  };
}
