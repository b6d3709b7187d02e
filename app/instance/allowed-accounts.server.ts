import { requireInstanceAdmin } from "~/access/actor";
import { audit } from "~/audit/record.server";
import { fetchPublicAccount } from "~/github/app-health.server";
import { fetchInstallation, findInstallationId } from "~/github/installations.server";
import { fetchAccountByLogin } from "~/github/people.server";
import type { Account } from "~/github/types";
import { findAccount, recordAccounts } from "~/installations/accounts.server";
import {
  addAllowedAccount,
  addAllowedLogin,
  allowsAll,
  isAllowed,
  listAllowed,
  removeAllowedAccount,
  removeAllowedLogin,
  storeAllowAll,
  type AllowedAccount,
} from "~/installations/allowed.server";
import { syncInstallation } from "~/lifecycle/sync.server";
import { transaction, type Context } from "~/platform/context";
import { enqueueEach, priorities } from "~/platform/jobs.server";
import { invalidField, nullIfRefused, Refusal } from "~/platform/refusal";
import { selectInstallations } from "./installations.server";

export type AllowedAccounts = {
  /** The switch in /admin. */
  allowAll: boolean;
  /** ALLOWED_ACCOUNTS, which only the settings can change. */
  bySettings: string[] | "all";
  accounts: AllowedAccount[];
};

/** As many as a page waits for; the queue takes the rest. */
const SYNCED_AT_ONCE = 10;

export async function listAllowedAccounts(context: Context): Promise<AllowedAccounts> {
  requireInstanceAdmin(context);
  return {
    allowAll: await allowsAll(context),
    bySettings: context.config.allowedAccounts,
    accounts: await listAllowed(context),
  };
}

/** Commits a change of the rules, then brings the installations that it touches into line. */
async function applyChange(
  context: Context,
  change: (tx: Context) => Promise<number[]>,
): Promise<void> {
  const installationIds = await transaction(context, async (tx) => {
    const ids = await change(tx);
    const payloads = ids.map((installationId) => ({ installationId }));
    await enqueueEach(tx, "sweep-installation", payloads, { priority: priorities.webhook });
    return ids;
  });
  for (const id of installationIds.slice(0, SYNCED_AT_ONCE)) {
    await syncInstallation(context, id).catch(nullIfRefused);
  }
}

type Holder = { account: Account; installationIds: number[] };

/** Who holds a login now. Null if GitHub will not say, as an Enterprise Server in private mode. */
async function findHolder(context: Context, login: string): Promise<Holder | null> {
  const installationId = await findInstallationId(context, login);
  const installation = installationId && (await fetchInstallation(context, installationId));
  if (installation) return { account: installation.account, installationIds: [installation.id] };

  const borrowed = await context.db
    .selectFrom("activeInstallations")
    .select("id")
    .executeTakeFirst();
  const lookUp = borrowed?.id
    ? fetchAccountByLogin(context, borrowed.id, login)
    : fetchPublicAccount(context, login);
  const found = await lookUp.then((account) => ({ account }), nullIfRefused);
  if (!found) return null;
  if (found.account && found.account.type !== "Bot") {
    return { account: found.account, installationIds: [] };
  }
  throw invalidField("login", `GitHub has no user or organisation called ${login}.`);
}

/** The account need not have installed the App yet. */
export async function allowAccount(
  context: Context,
  input: { login: string },
): Promise<{ login: string; installed: boolean }> {
  requireInstanceAdmin(context);
  const holder = await findHolder(context, input.login);
  const login = holder?.account.login ?? input.login;
  const installationIds = holder?.installationIds ?? [];
  await applyChange(context, async (tx) => {
    if (holder) await recordAccounts(tx, [holder.account]);
    const added = holder
      ? await addAllowedAccount(tx, holder.account.id)
      : await addAllowedLogin(tx, login);
    if (added) {
      await audit(tx, {
        action: "instance.account-allowed",
        subject: { type: "instance", id: `account ${holder?.account.id ?? login}` },
        after: { login },
      });
    }
    return installationIds;
  });
  return { login, installed: installationIds.length > 0 };
}

/** Its records stay. `stillAllowed` is true where another rule covers the account. */
export async function disallowAccount(
  context: Context,
  { login }: { login: string },
): Promise<{ login: string; stillAllowed: boolean }> {
  const { accounts } = await listAllowedAccounts(context);
  const listed = accounts.find((account) => account.login.toLowerCase() === login.toLowerCase());
  if (!listed) {
    throw new Refusal(
      "conflict",
      `${login} is not on the list. The App's owner is always allowed, and ALLOWED_ACCOUNTS is changed in the settings.`,
    );
  }
  const { id } = listed;
  await applyChange(context, async (tx) => {
    if (await (id === null ? removeAllowedLogin(tx, login) : removeAllowedAccount(tx, id))) {
      await audit(tx, {
        action: "instance.account-disallowed",
        subject: { type: "instance", id: `account ${id ?? login}` },
        before: { login: listed.login },
      });
    }
    if (id === null) return [];
    const installations = await selectInstallations(tx).where("accountId", "=", id).execute();
    return installations.map((installation) => installation.id);
  });
  const account = await findAccount(context, login);
  const stillAllowed = account && (await isAllowed(context, account).catch(nullIfRefused));
  return { login: listed.login, stillAllowed: stillAllowed === true };
}

export async function setAllowAll(
  context: Context,
  { allowAll }: { allowAll: boolean },
): Promise<void> {
  requireInstanceAdmin(context);
  await applyChange(context, async (tx) => {
    if (!(await storeAllowAll(tx, allowAll))) return [];
    await audit(tx, {
      action: "instance.allow-all-changed",
      subject: { type: "instance", id: "accounts" },
      before: { everyAccountAllowed: !allowAll },
      after: { everyAccountAllowed: allowAll },
    });
    const affected = await selectInstallations(tx).where("allowed", "=", !allowAll).execute();
    return affected.map(({ id }) => id);
  });
}
