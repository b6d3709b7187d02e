import { sql, type RawBuilder } from "kysely";
import type { Actor } from "~/platform/context";

/** Who has opened a pull request, with the agreement under which it was last decided. */
export const pullRequestOpeners = sql`(select opener_id as account_id, agreement_id from pull_requests)`;

export function checkTraces({ accountId }: Actor): Record<string, RawBuilder<unknown>> {
  return {
    namesInOpenPullRequests: sql`select distinct name, email from pull_request_people
      where account_id = ${accountId} and email <> ''`,
  };
}
