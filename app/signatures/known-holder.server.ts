import { sql } from "kysely";
import { hasActed } from "~/companies/fragments.server";

/**
 * In a query of `signatures`: the account that proved a record's address, if maintainers may know
 * it. They can record any address, and must not learn whose it is from a sign-in made elsewhere.
 */
export const knownHolderId = sql<number | null>`case when signatures.holder_id is null then null
  when signatures.origin @> '{"namesHolder": true}'
    or ${hasActed(sql`signatures.holder_id`, sql`signatures.agreement_id`)}
  then signatures.holder_id end`;
