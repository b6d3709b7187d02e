import { audit } from "~/audit/record.server";
import { recheckPeople } from "~/checks/recheck.server";
import {
  fetchProfile,
  listVisibleInstallationIds,
  listVisibleRepositories,
  type Profile,
  type VisibleRepository,
} from "~/github/signed-in-user.server";
import { recordAccounts } from "~/installations/accounts.server";
import { transaction, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { claimSignatures } from "~/signatures/claim.server";
import { followAppOwnership, ownsApp } from "./app-owners.server";
import { resetRights } from "./github-rights.server";
import { startSession } from "./sessions.server";
import { getActor, getEmailHolders, getVerifiedEmails } from "./users.server";

/** Null if GitHub would not say: rights are then asked one by one, and sign-in goes on. */
async function readRepositories(
  context: Context,
  token: string,
): Promise<VisibleRepository[] | null> {
  try {
    const repositories: VisibleRepository[] = [];
    for (const id of await listVisibleInstallationIds(context, token)) {
      // A suspended installation is listed, but refuses.
      repositories.push(...(await listVisibleRepositories(context, token, id).catch(() => [])));
    }
    return repositories;
  } catch (error) {
    context.log.warn({ err: error }, "Could not list a user's installations at sign-in");
    return null;
  }
}

async function replaceEmails(tx: Context, { account, verifiedEmails }: Profile): Promise<void> {
  const before = (await getVerifiedEmails(tx, [account.id])).get(account.id) ?? [];
  const formerHolders = await getEmailHolders(tx, verifiedEmails);
  await tx.db.deleteFrom("verifiedEmails").where("accountId", "=", account.id).execute();
  if (verifiedEmails.length > 0) {
    const proof = { accountId: account.id, verifiedAt: new Date() };
    await tx.db
      .insertInto("verifiedEmails")
      .values(verifiedEmails.map((email) => ({ email, ...proof })))
      .onConflict((conflict) => conflict.column("email").doUpdateSet(proof))
      .execute();
    await claimSignatures(tx, account.id, verifiedEmails);
  }
  await recheckPeople(tx, {
    accountIds: [...new Set([account.id, ...formerHolders.values()])],
    emails: before,
    priority: priorities.interactive,
  });
}

/** Records all that a user's token can tell, so that it need not be kept. Returns the cookie. */
export async function recordSignIn(context: Context, token: string): Promise<string> {
  const profileRead = fetchProfile(context, token);
  const [profile, repositories, ownsTheApp] = await Promise.all([
    profileRead,
    readRepositories(context, token),
    profileRead.then(({ account }) => ownsApp(context, account)),
  ]);
  const { account, name, verifiedEmails } = profile;
  const email = verifiedEmails.find((address) => !address.includes("@users.noreply.")) ?? null;
  return transaction(context, async (tx) => {
    await recordAccounts(tx, [account]);
    const { id } = await tx.db
      .insertInto("users")
      .values({ accountId: account.id, name, email })
      .onConflict((conflict) => conflict.column("accountId").doUpdateSet({ name, email }))
      .returning("id")
      .executeTakeFirstOrThrow();
    await replaceEmails(tx, profile);
    if (repositories) await resetRights(tx, account.id, repositories);
    if (ownsTheApp !== null) await followAppOwnership(tx, { id, login: account.login }, ownsTheApp);
    const actor = await getActor(tx, id);
    await audit({ ...tx, actor }, { action: "user.signed-in", subject: { type: "user", id } });
    return startSession(tx, id);
  });
}
