import { sql, type Selectable } from "kysely";
import { versionLabel } from "~/agreements/agreement";
import { getCurrentMajors } from "~/agreements/versions.server";
import type { Context, HasDb } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import type { DB } from "~db/schema";
import type { Answer } from "./answers";
import { approvalOf } from "./fragments.server";
import type { Origin } from "./origin";
import type { SignatureRecord } from "./record";

export function noSuchSignature(): Refusal {
  return new Refusal("not_found", "This agreement has no such signature.");
}

/** These signatures of an agreement, newest first. It checks no rights. */
export async function loadRecords(
  scope: HasDb,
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
  scope: HasDb,
  agreementId: number,
  id: number,
): Promise<SignatureRecord> {
  const [record] = await loadRecords(scope, agreementId, [id]);
  if (!record) throw noSuchSignature();
  return record;
}

export type Signature = Selectable<DB["signatures"]>;

/** Until the transaction ends, so that nobody else revokes, reinstates or approves it. */
export async function holdSignature(
  tx: Context,
  agreementId: number,
  id: number,
): Promise<Signature> {
  const signature = await tx.db
    .selectFrom("signatures")
    .selectAll()
    .where("id", "=", id)
    .where("agreementId", "=", agreementId)
    .forUpdate()
    .executeTakeFirst();
  if (!signature) throw noSuchSignature();
  return signature;
}
