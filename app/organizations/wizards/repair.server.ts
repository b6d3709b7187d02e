import { sql } from "kysely";
import { audit } from "~/audit/record.server";
import { transaction, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { spend } from "~/platform/rate-limits.server";
import { recheckRepositories } from "~/platform/recheck.server";
import { selectRows } from "../dashboard/repository-rows.server";
import { canManage, narrowView, requireManagingView, requireView } from "../dashboard/view.server";
import type { StatusTarget } from "../schemas";
import type { Layer } from "../status/layers";
import { statusOf, type Freshness } from "../status/read.server";
import { requestStatus } from "../status/request.server";
import { listRuleLinks, type RuleLinks } from "./rule-links.server";

export type Diagnosis = {
  login: string;
  /** "acme", or "acme/widget". */
  subject: string;
  repositoryId?: number;
  layers: Layer[];
  freshness: Freshness;
  governed: number;
  orphans: { name: string; agreementId: number | null }[];
  unenforced: RuleLinks;
  canManage: boolean;
};

const ORPHANS_SHOWN = 50;

export async function diagnose(
  context: Context,
  owner: string,
  { repository }: StatusTarget,
): Promise<Diagnosis> {
  const view = await narrowView(context, await requireView(context, owner), repository);
  const { layers, coverage, checkedAt, isRefreshing, problem } = await statusOf(context, view);
  const rows = selectRows(context, view).orderBy(sql`lower(name)`);
  const only = repository === undefined ? undefined : await rows.executeTakeFirst();
  const orphans = await rows.where("standing", "=", "orphaned").limit(ORPHANS_SHOWN).execute();
  const unenforced = await rows.where("enforcement", "=", "unenforced").execute();
  const { login } = view.tenant;
  return {
    login,
    subject: only ? `${login}/${only.name}` : login,
    repositoryId: repository,
    layers,
    freshness: { checkedAt, isRefreshing, problem },
    governed: coverage.governed,
    // Without the App every repository is out of reach, and none is to blame.
    orphans: view.isInstalled
      ? orphans.map(({ name, agreementId }) => ({ name, agreementId }))
      : [],
    unenforced: listRuleLinks(context.config, view.tenant, unenforced),
    canManage: canManage(view),
  };
}

/** Does the part of a repair that needs no person: catches up on whatever was missed meanwhile. */
export async function repair(
  context: Context,
  owner: string,
  { repository }: StatusTarget,
): Promise<{ repositories: number }> {
  const view = await narrowView(context, await requireManagingView(context, owner), repository);
  const accountId = view.tenant.id;
  await spend(context, { name: "repair", key: accountId, points: 20, seconds: 600 });
  return transaction(context, async (tx) => {
    const governed = await selectRows(tx, view).where("standing", "=", "governed").execute();
    await recheckRepositories(
      tx,
      governed.map(({ id }) => id),
    );
    await requestStatus(tx, accountId, priorities.interactive);
    await audit(tx, {
      action: "organization.repaired",
      subject: repository
        ? { type: "repository", id: repository }
        : { type: "account", id: accountId },
      accountId,
      after: { repositories: governed.length },
    });
    return { repositories: governed.length };
  });
}
