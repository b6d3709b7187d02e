import { randomBytes } from "node:crypto";
import type { Actor, Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import { selectActors } from "../users.server";

/** Lets people and secret scanners recognise a key. */
const MARK = "csk_";

const KEY_FORMAT = new RegExp(`^${MARK}[0-9a-f]{64}$`);

/** In hexadecimal, so that a double click selects all of it. */
export function generateKey(): { token: string; prefix: string } {
  const token = MARK + randomBytes(32).toString("hex");
  return { token, prefix: token.slice(0, MARK.length + 6) };
}

/** A key's last use is written at most this often, so that reading seldom writes. */
const NOTE_USE_MS = 60_000;

function refuse(cause: string): Refusal {
  return new Refusal("unauthenticated", `${cause} Make a new one at /account/keys.`);
}

/** The key's holder as they are now: a key carries limits, and no rights of its own. */
export async function authenticateKey(services: Services, token: string): Promise<Actor> {
  const found =
    KEY_FORMAT.test(token) &&
    (await selectActors(services)
      .innerJoin("apiKeys", "apiKeys.userId", "users.id")
      .select([
        "apiKeys.id",
        "apiKeys.readOnly",
        "apiKeys.accountId as limitedTo",
        "apiKeys.expiresAt",
        "apiKeys.revokedAt",
        "apiKeys.lastUsedAt",
      ])
      .where("apiKeys.tokenHash", "=", sha256(token))
      .executeTakeFirst());
  if (!found) throw refuse("This API key is not known here, or was not copied whole.");
  const { id, readOnly, limitedTo, expiresAt, revokedAt, lastUsedAt, ...holder } = found;
  const now = new Date();
  if (revokedAt) throw refuse("This API key was revoked.");
  if (expiresAt && expiresAt <= now) throw refuse("This API key has expired.");

  const due = new Date(now.getTime() - NOTE_USE_MS);
  if (!lastUsedAt || lastUsedAt < due) {
    await services.db
      .updateTable("apiKeys")
      .set({ lastUsedAt: now })
      .where("id", "=", id)
      .where((row) => row.or([row("lastUsedAt", "is", null), row("lastUsedAt", "<", due)]))
      .execute();
  }
  return {
    ...holder,
    isInstanceAdmin: holder.isInstanceAdmin && limitedTo === null,
    key: { id, readOnly, accountId: limitedTo },
  };
}
