import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { listCandidateIds, listTenants } from "~/access/organizations.server";
import type { Role } from "~/access/roles";
import type { Account } from "~/github/types";
import { findActiveInstallationId, getAccount } from "~/installations/accounts.server";
import { knownInstallations } from "~/installations/fragments.server";
import { listKnownRepositoryIds } from "~/installations/github-rights.server";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import type { Health } from "../status/layers";
import { nextStep, type NextStep } from "../status/next-step";
import { statusOf } from "../status/read.server";
import { selectRows } from "./repository-rows.server";
import { findView, type View } from "./view.server";

export type OrganizationSummary = Pick<Account, "id" | "login" | "avatarUrl"> & {
  role: Role | null;
  /** For someone without a role: the repositories that they administer. */
  repositories: string[];
  /** Null where the caller cannot open the organisation; `next` then says why. */
  health: Health | null;
  checkedAt: Date | null;
  isRefreshing: boolean;
  next: NextStep | null;
};

function closed({ id, login, avatarUrl }: Account, reason: string): OrganizationSummary {
  const nothing = { role: null, health: null, checkedAt: null, isRefreshing: false };
  return { id, login, avatarUrl, ...nothing, repositories: [], next: { reason } };
}

async function summarize(context: Context, view: View): Promise<OrganizationSummary> {
  const { id, login, avatarUrl } = view.tenant;
  const status = await statusOf(context, view);
  const own = view.role ? [] : await selectRows(context, view).orderBy("name").execute();
  const { health, checkedAt, isRefreshing } = status;
  return {
    ...{ id, login, avatarUrl, health, checkedAt, isRefreshing },
    role: view.role,
    repositories: own.map(({ name }) => name),
    next: nextStep(login, view, status.firstFailing),
  };
}

/** Why an organisation that the caller has to do with is closed to them; null if they merely left. */
async function explainClosed(context: Context, tenant: Account): Promise<string | null> {
  const membership = await context.db
    .selectFrom("memberships")
    .select("id")
    .where((row) => row.and({ accountId: tenant.id, userId: requireActor(context).userId }))
    .executeTakeFirst();
  if (membership) {
    return "Your role is paused, because you or the owner who gave it left the organisation on GitHub. An owner can confirm it.";
  }
  if ((await findActiveInstallationId(context, tenant.id)) !== null) return null;
  return "The App is suspended or uninstalled there, so your rights cannot be confirmed. An owner must restore it on GitHub.";
}

async function describe(context: Context, tenant: Account): Promise<OrganizationSummary | null> {
  try {
    const view = await findView(context, tenant);
    if (view) return await summarize(context, view);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return closed(tenant, `Your rights cannot be confirmed at present. ${error.message}`);
  }
  const reason = await explainClosed(context, tenant);
  return reason ? closed(tenant, reason) : null;
}

async function listAdministeredOwnerIds(context: Context, accountId: number): Promise<number[]> {
  const ids = await listKnownRepositoryIds(context, accountId, "admin");
  const owners = await context.db
    .selectFrom("repositories")
    .select("accountId")
    .distinct()
    .where(sql<boolean>`id = any(${ids}::bigint[])`)
    .execute();
  return owners.map((owner) => owner.accountId);
}

/** Nothing is stored about who runs an ignored organisation, so only a personal account shows. */
async function findIgnoredAccount(context: Context, accountId: number): Promise<Account | null> {
  const ignored = await context.db
    .selectFrom(knownInstallations.as("installation"))
    .select("id")
    .where((row) => row.and({ accountId, allowed: false }))
    .where("removedAt", "is", null)
    .executeTakeFirst();
  return ignored ? getAccount(context, accountId) : null;
}

/** Every organisation that the caller has to do with, alphabetically, with its status. */
export async function listOrganizationSummaries(
  context: Context,
  { q = "" }: { q?: string },
): Promise<OrganizationSummary[]> {
  const { accountId } = requireActor(context);
  const administered = accountId === null ? [] : await listAdministeredOwnerIds(context, accountId);
  const tenants = await listTenants(context, [
    ...(await listCandidateIds(context)),
    ...administered,
  ]);
  const isWanted = ({ id, login }: Account): boolean =>
    keyReaches(context, id) && login.toLowerCase().includes(q.toLowerCase());
  const described = await Promise.all(
    tenants.filter(isWanted).map((tenant) => describe(context, tenant)),
  );
  const summaries = described.filter((summary) => summary !== null);

  const ignored = accountId === null ? null : await findIgnoredAccount(context, accountId);
  if (ignored && isWanted(ignored) && !summaries.some(({ id }) => id === ignored.id)) {
    const reason = "This account is not allowed on this site. Ask its operator to allow it.";
    summaries.push(closed(ignored, reason));
  }
  return summaries.sort((a, b) => a.login.localeCompare(b.login, "en"));
}
