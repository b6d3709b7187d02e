import { sql } from "kysely";
import { people } from "~/access/fragments.server";
import { requireRecords } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { knownHolderId } from "~/companies/access.server";
import type { Context } from "~/platform/context";
import { loadRecord } from "~/signatures/find.server";
import type { SignatureRecord } from "~/signatures/record";
import { whyRevocationStands } from "./revoke.server";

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
