import { sql, type RawBuilder } from "kysely";
import type { Actor } from "~/platform/context";

export function checkTraces({ accountId }: Actor): Record<string, RawBuilder<unknown>> {
  return {
    namesInOpenPullRequests: sql`select distinct name, email from pull_request_people
      where account_id = ${accountId} and email <> ''`,
  };
}
