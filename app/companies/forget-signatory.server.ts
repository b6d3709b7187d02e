import { sql } from "kysely";
import { forgetLinks } from "~/access/email-links/links.server";
import type { HasDb } from "~/platform/context";
import { signatoryPath } from "./paths";

/** For an erasure: drops the settled requests that were mailed to a signatory, and their links. */
export async function forgetSignatory(
  tx: HasDb,
  agreementId: number,
  emails: string[],
): Promise<void> {
  const requests = await tx.db
    .deleteFrom("signatoryRequests")
    .where("agreementId", "=", agreementId)
    .where("state", "!=", "open")
    .where(sql<boolean>`email = any(${emails}::text[])`)
    .returning("id")
    .execute();
  await forgetLinks(
    tx,
    requests.map(({ id }) => signatoryPath(id)),
  );
}
