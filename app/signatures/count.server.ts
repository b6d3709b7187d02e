import { sql } from "kysely";
import { versionLabel, type TextKind } from "~/agreements/agreement";
import { getCurrentMajors, listCurrentVersions } from "~/agreements/versions.server";
import type { HasDb, Services } from "~/platform/context";

type Filter = {
  agreementId: number;
  kind?: TextKind;
  major?: number;
  revokedAt?: null;
  replacedAt?: null;
};

export async function countSignatures({ db }: HasDb, filter: Filter): Promise<number> {
  const { count } = await db
    .selectFrom("signatures")
    .select(sql<number>`count(*)::int`.as("count"))
    .where((row) => row.and(filter))
    .executeTakeFirstOrThrow();
  return count;
}

type Major = { agreementId: number; kind: TextKind; major: number };

/** The unrevoked signatures on a major version. */
export async function countSigners(
  { db }: HasDb,
  { agreementId, kind, major }: Major,
): Promise<number> {
  // With the kind spelt out, Postgres counts in that kind's index and reads no rows.
  const { rows } = await sql<{ signers: number }>`
    select count(*)::int as signers from signatures
    where agreement_id = ${agreementId} and kind = ${sql.lit(kind)} and major = ${major}
      and revoked_at is null and replaced_at is null`.execute(db);
  return rows[0]?.signers ?? 0;
}

/** Those recorded for an address, whose holder has signed with their account too. */
async function countSecondSignatures(
  { db }: HasDb,
  agreementId: number,
  major: number,
): Promise<number> {
  const current = sql`agreement_id = ${agreementId} and kind = 'individual' and major = ${major}
    and revoked_at is null`;
  const { rows } = await sql<{ count: number }>`
    select count(*)::int from signatures held
    where holder_id is not null and ${current} and replaced_at is null
      and exists (select from signatures where account_id = held.holder_id and ${current})
  `.execute(db);
  return rows[0]?.count ?? 0;
}

/** The people and companies with an unrevoked signature on the current major version. */
export async function countDistinctSigners(scope: HasDb, agreementId: number): Promise<number> {
  const { individual, corporate } = await getCurrentMajors(scope, agreementId);
  let signers = 0;
  if (individual !== undefined) {
    signers += await countSigners(scope, { agreementId, kind: "individual", major: individual });
    signers -= await countSecondSignatures(scope, agreementId, individual);
  }
  if (corporate !== undefined) {
    signers += await countSigners(scope, { agreementId, kind: "corporate", major: corporate });
  }
  return signers;
}

export type CurrentText = {
  kind: TextKind;
  version: string;
  text: string;
  createdAt: Date;
  signers: number;
};

/** The text to show when none is asked for. */
export async function firstKind(scope: Services, agreementId: number): Promise<TextKind> {
  return (await getCurrentMajors(scope, agreementId)).individual ? "individual" : "corporate";
}

/** Each text that the agreement has, as it stands. */
export async function listCurrentTexts(
  scope: Services,
  agreementId: number,
): Promise<CurrentText[]> {
  const texts: CurrentText[] = [];
  for (const current of await listCurrentVersions(scope, agreementId)) {
    const { kind, text, createdAt } = current;
    const signers = await countSigners(scope, current);
    texts.push({ kind, version: versionLabel(current), text, createdAt, signers });
  }
  return texts;
}
