import { sql } from "kysely";
import { selectEvents } from "~/audit-viewer/query.server";
import type { Context } from "~/platform/context";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { requireCompany } from "./access.server";
import type { HistoryEntry } from "./history";
import { getAgreementTitles } from "./overview.server";

const VALUES_SHOWN = 20;

function describe(snapshot: unknown): string {
  const { values, value, name, who, version, reason } = (snapshot ?? {}) as Record<string, unknown>;
  const listed: unknown[] = Array.isArray(values) ? values : [];
  const more = listed.length > VALUES_SHOWN && `and ${listed.length - VALUES_SHOWN} more`;
  const parts = [value, name, who, version && `version ${version}`, reason];
  return [...listed.slice(0, VALUES_SHOWN), more, ...parts].filter(Boolean).join(", ");
}

/** Newest first. A manager of single agreements sees only what happened under those. */
export async function listHistory(
  context: Context,
  companyId: number,
  request: PageRequest,
): Promise<Page<HistoryEntry>> {
  const { isWhole, agreementIds } = await requireCompany(context, companyId);
  const query = selectEvents(context, { companyId })
    .select(["id", "at", "action", "actorLabel", "agreementId", "before", "after"])

    .where(
      sql<boolean>`(agreement_id = any(${agreementIds}::bigint[])
        or ${isWhole}::boolean and agreement_id is null)`,
    );
  const page = await fetchPage(query, "auditEvents.id", request);
  const titles = await getAgreementTitles(context, page.items);
  const items = page.items.map(({ id, at, action, actorLabel, agreementId, before, after }) => ({
    id,
    at,
    action,
    actor: actorLabel,
    agreementTitle: titles.get(agreementId) ?? null,
    detail: describe(after ?? before),
  }));
  return { ...page, items };
}
