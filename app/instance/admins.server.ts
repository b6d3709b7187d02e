import { requireInstanceAdmin } from "~/access/actor";
import {
  findUserId,
  grantAdmin,
  revokeAdmin,
  selectInstanceAdmins,
  type InstanceAdmin,
} from "~/access/instance-admins.server";
import { findAccount } from "~/installations/accounts.server";
import { transaction, type Context } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { invalidField, Refusal } from "~/platform/refusal";

export async function listAdmins(context: Context): Promise<InstanceAdmin[]> {
  requireInstanceAdmin(context);
  return selectInstanceAdmins(context);
}

/** Only someone who has signed in here, so that a slip of the keys makes no stranger an admin. */
export async function addAdmin(
  context: Context,
  input: { login: string },
): Promise<{ login: string }> {
  requireInstanceAdmin(context);
  const account = await findAccount(context, input.login);
  const id = account && (await findUserId(context, account.id));
  if (!account || id === null) {
    throw invalidField(
      "login",
      `${input.login} has not signed in here. Ask them to sign in with GitHub once, then add them.`,
    );
  }
  const { login } = account;
  await transaction(context, (tx) => grantAdmin(tx, { id, login }, "another admin"));
  return { login };
}

/** `id` is the user's. */
export async function removeAdmin(
  context: Context,
  { id }: { id: number },
): Promise<{ login: string }> {
  requireInstanceAdmin(context);
  return transaction(context, async (tx) => {
    await lock(tx, "instance-admins");
    const admins = await selectInstanceAdmins(tx);
    const admin = admins.find(({ userId }) => userId === id);
    if (!admin) throw new Refusal("conflict", "That person is no longer an admin.");
    const { login } = admin;
    if (admin.asAppOwner) {
      throw new Refusal(
        "conflict",
        `${login} is an admin by owning the GitHub App, and stays one until that changes on GitHub.`,
      );
    }
    if (admins.length === 1) {
      throw new Refusal("conflict", `${login} is the last admin. Add another one first.`);
    }
    await revokeAdmin(tx, { id, login }, false);
    return { login };
  });
}
