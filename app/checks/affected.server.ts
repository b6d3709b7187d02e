import { sql } from "kysely";
import { verifiedAddresses } from "~/access/fragments.server";
import { getVerifiedEmails } from "~/access/users.server";
import type { Services } from "~/platform/context";

export type Selection = {
  agreementId?: number;
  repositoryIds?: number[];
  people?: { accountIds: number[]; emails: string[] };
};

async function namesAnyOf(
  services: Services,
  { accountIds, emails }: NonNullable<Selection["people"]>,
): Promise<ReturnType<typeof sql<boolean>>> {
  // An account and its verified addresses stand for each other, in both directions.
  const verified = [...(await getVerifiedEmails(services, accountIds)).values()].flat();
  return sql<boolean>`pull_requests.id in (
    select pull_request_id from pull_request_people
    where account_id = any(${accountIds}::bigint[]) or email = any(${[...emails, ...verified]}::text[])
    union
    select pull_request_id from pull_request_people join ${verifiedAddresses} held using (account_id)
    where held.email = any(${emails}::text[]))`;
}

/** The open pull requests that match every part of the selection. It asks GitHub nothing. */
export async function listOpenPullRequestKeys(
  services: Services,
  { agreementId, repositoryIds, people }: Selection,
): Promise<{ repositoryId: number; number: number }[]> {
  let query = services.db
    .selectFrom("pullRequests")
    .select(["pullRequests.repositoryId", "number"])
    .where("open", "=", true);
  if (people) query = query.where(await namesAnyOf(services, people));
  if (repositoryIds) {
    query = query.where(
      sql<boolean>`pull_requests.repository_id = any(${repositoryIds}::bigint[])`,
    );
  }
  if (agreementId === undefined) return query.execute();
  return query
    .innerJoin("governance", "governance.repositoryId", "pullRequests.repositoryId")
    .where("governance.agreementId", "=", agreementId)
    .execute();
}
