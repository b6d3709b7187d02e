import { sql } from "kysely";
import { versionLabel, type TextKind } from "~/agreements/agreement";
import { getCurrentMajors, getCurrentVersion } from "~/agreements/versions.server";
import type { HasDb, Services } from "~/platform/context";
import type { Reader } from "~/platform/request-memo.server";
import { createSnapshotCache } from "~/platform/snapshot-cache.server";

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

const recallCount = createSnapshotCache<number>(1);

/** The unrevoked signatures on a major version. Counting reads them all, so the count is kept. */
export function countSigners(
  scope: Reader,
  { agreementId, kind, major }: { agreementId: number; kind: TextKind; major: number },
): Promise<number> {
  return recallCount(scope, `${agreementId}:${kind}:${major}`, () =>
    countSignatures(scope, { agreementId, kind, major, revokedAt: null, replacedAt: null }),
  );
}

/** The people and companies with an unrevoked signature on the current major version. */
export async function countDistinctSigners({ db }: HasDb, agreementId: number): Promise<number> {
  // Each has at most one such row; an address that an account has proved is that account.
  const { rows } = await sql<{ signers: number }>`
    select count(*)::int as signers from signatures signed
    join (select kind, max(major) as major from agreement_versions
      where agreement_id = ${agreementId} group by kind) latest using (kind, major)
    where agreement_id = ${agreementId} and revoked_at is null and replaced_at is null
      and (holder_id is null or kind = 'corporate' or not exists (
        select from signatures own
        where own.account_id = signed.holder_id and own.agreement_id = ${agreementId}
          and own.kind = 'individual' and own.major = signed.major and own.revoked_at is null))
  `.execute(db);
  return rows[0]?.signers ?? 0;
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
  for (const kind of ["individual", "corporate"] as const) {
    const current = await getCurrentVersion(scope, agreementId, kind);
    if (!current) continue;
    const { text, createdAt } = current;
    const signers = await countSigners(scope, current);
    texts.push({ kind, version: versionLabel(current), text, createdAt, signers });
  }
  return texts;
}
