import { sql } from "kysely";
import type { Actor, Services } from "~/platform/context";
import { listOwnSignatureIds } from "./own-signatures.server";

/** What an agreement was called when this person, or one of these companies, last signed it. */
export async function findSignedName(
  scope: Pick<Services, "db" | "config">,
  agreementId: number,
  person: Actor,
  companyIds: number[],
): Promise<string | null> {
  const ownIds = await listOwnSignatureIds(scope, person, agreementId);
  const signature = await scope.db
    .selectFrom("signatures")
    .select("agreementName")
    .where("agreementId", "=", agreementId)
    .where(
      sql<boolean>`(id = any(${ownIds}::bigint[]) or company_id = any(${companyIds}::bigint[]))`,
    )
    .where("recordedInPrivate", "=", false)
    .orderBy(sql`source in ('online', 'api') desc, id desc`)
    .executeTakeFirst();
  return signature?.agreementName ?? null;
}
