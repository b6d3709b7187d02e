import { sql } from "kysely";
import type { TextKind } from "~/agreements/agreement";
import type { Services } from "~/platform/context";
import type { Reader } from "~/platform/request-memo.server";
import { createSnapshotCache } from "~/platform/snapshot-cache.server";

type Scope = Pick<Services, "db">;

type Filter = {
  agreementId: number;
  kind?: TextKind;
  major?: number;
  revokedAt?: null;
  replacedAt?: null;
};

export async function countSignatures({ db }: Scope, filter: Filter): Promise<number> {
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
export async function countDistinctSigners({ db }: Scope, agreementId: number): Promise<number> {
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
