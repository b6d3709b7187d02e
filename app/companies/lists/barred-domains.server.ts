import { sql } from "kysely";
import type { Services } from "~/platform/context";
import type { ListKey } from "../access.server";
import { standingRevocations } from "../revocations.server";
import { overlaps } from "./domains.server";

/**
 * Tells which domains only a maintainer can put on a list: those that overlap one that was refused,
 * or one that another company had when it was revoked.
 */
export async function loadBarredDomains(
  { db }: Pick<Services, "db">,
  { companyId, agreementId }: ListKey,
): Promise<(domain: string) => boolean> {
  const isOwn = sql`company_id = ${companyId}`;
  const { rows } = await sql<{ value: string }>`
    select value from approved_rules
    where agreement_id = ${agreementId}
      and (refused_for = 'agreement' or refused_for = 'company' and ${isOwn})
    union
    select value from approved_rules
    join ${standingRevocations(agreementId)} revoked using (company_id, agreement_id)
    where type = 'domain' and effective_at is not null and not (${isOwn})
      and (removed_at is null or removed_at > revoked_at)`.execute(db);
  return (domain) => rows.some(({ value }) => overlaps(domain, value));
}
