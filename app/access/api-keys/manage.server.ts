import { sql, type SelectQueryBuilder } from "kysely";
import { audit } from "~/audit/record.server";
import { transaction, type Actor, type Context } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { lock } from "~/platform/locks.server";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import type { DB } from "~db/schema";
import { requireActor } from "../actor";
import { requireOrganization } from "../organizations.server";
import { generateKey } from "./authenticate.server";
import type { ApiKey, NewKey } from "./schemas";

const ACTIVE_KEY_LIMIT = 50;

const state = sql<ApiKey["state"]>`case
  when revoked_at is not null then 'revoked' when expires_at <= now() then 'expired'
  else 'active' end`;

/** A key that could make or end keys would outlive its own expiry and limits. */
function requirePerson(context: Context): Actor {
  const actor = requireActor(context);
  if (!actor.key) return actor;
  throw new Refusal("forbidden", "A key cannot manage keys. Sign in and open /account/keys.");
}

function selectOwnKeys(context: Context): SelectQueryBuilder<DB, "apiKeys", ApiKey> {
  const query = context.db
    .selectFrom("apiKeys")
    .leftJoin("accounts", "accounts.id", "apiKeys.accountId")
    .select([
      "apiKeys.id",
      "apiKeys.name",
      "apiKeys.prefix",
      "apiKeys.createdAt",
      "apiKeys.expiresAt",
      "apiKeys.lastUsedAt",
      "apiKeys.revokedAt",
      "accounts.login as organization",
      sql`case when read_only then 'read' else 'write' end`.as("access"),
      state.as("state"),
    ])
    .where("apiKeys.userId", "=", requirePerson(context).userId);
  return query as unknown as SelectQueryBuilder<DB, "apiKeys", ApiKey>;
}

async function requireOwnKey(context: Context, id: number): Promise<ApiKey> {
  const key = await selectOwnKeys(context).where("apiKeys.id", "=", id).executeTakeFirst();
  if (!key) throw new Refusal("not_found", "You have no such API key.");
  return key;
}

export async function listKeys(context: Context, page: PageRequest): Promise<Page<ApiKey>> {
  return fetchPage(selectOwnKeys(context), "apiKeys.id", page);
}

async function findLimit(context: Context, organization: string): Promise<number> {
  try {
    return (await requireOrganization(context, organization, "member")).id;
  } catch (error) {
    const isUnknown = error instanceof Refusal && error.code === "not_found";
    throw isUnknown ? invalidField("organization", error.message) : error;
  }
}

/** Only the `token`'s hash is kept, so this is the one time that it can be shown. */
export async function createKey(
  context: Context,
  { name, access, organization, expiresInDays }: NewKey,
): Promise<ApiKey & { token: string }> {
  const { userId } = requirePerson(context);
  const accountId = organization === undefined ? undefined : await findLimit(context, organization);
  const expiresAt = expiresInDays ? new Date(Date.now() + expiresInDays * DAY_MS) : null;
  const { token, prefix } = generateKey();
  return transaction(context, async (tx) => {
    await lock(tx, `api-keys:${userId}`);
    const active = await selectOwnKeys(tx).where(state, "=", "active").execute();
    if (active.length >= ACTIVE_KEY_LIMIT) {
      throw new Refusal(
        "conflict",
        `You have ${ACTIVE_KEY_LIMIT} active keys, which is the limit. Revoke one first.`,
      );
    }
    const readOnly = access === "read";
    const { id } = await tx.db
      .insertInto("apiKeys")
      .values({ userId, name, prefix, tokenHash: sha256(token), readOnly, accountId, expiresAt })
      .returning("id")
      .executeTakeFirstOrThrow();
    await audit(tx, {
      action: "api-key.created",
      subject: { type: "api-key", id },
      accountId,
      after: { name, access, organization, expiresAt },
    });
    return { ...(await requireOwnKey(tx, id)), token };
  });
}

/** Revoking twice changes nothing. */
export async function revokeKey(context: Context, id: number): Promise<ApiKey> {
  const { name } = await requireOwnKey(context, id);
  return transaction(context, async (tx) => {
    const revoked = await tx.db
      .updateTable("apiKeys")
      .set({ revokedAt: new Date() })
      .where("id", "=", id)
      .where("revokedAt", "is", null)
      .returning("accountId")
      .executeTakeFirst();
    if (revoked) {
      await audit(tx, {
        action: "api-key.revoked",
        subject: { type: "api-key", id },
        accountId: revoked.accountId ?? undefined,
        before: { name },
      });
    }
    return requireOwnKey(tx, id);
  });
}
