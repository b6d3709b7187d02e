import { createCookie, type Cookie } from "@remix-run/node";
import { audit } from "~/audit/record.server";
import type { Config } from "~/platform/config";
import { transaction, type Actor, type Context, type Services } from "~/platform/context";
import { randomToken, sha256 } from "~/platform/secrets.server";
import { selectActors } from "./users.server";

const LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;
/** A session slides at most this often, so that reading a page seldom writes. */
const RENEWAL_MS = 60 * 60 * 1000;

function sessionCookie({ appUrl }: Config): Cookie {
  return createCookie("countersign_session", {
    httpOnly: true,
    sameSite: "lax",
    secure: appUrl.startsWith("https:"),
    maxAge: LIFETIME_MS / 1000,
  });
}

async function readToken(
  config: Config,
  header: string | null | undefined,
): Promise<string | null> {
  const token: unknown = await sessionCookie(config).parse(header ?? null);
  return typeof token === "string" && token !== "" ? token : null;
}

/** Returns the `Set-Cookie` header. */
export async function startSession({ config, db }: Services, userId: number): Promise<string> {
  const token = randomToken();
  await db
    .insertInto("sessions")
    .values({ tokenHash: sha256(token), userId, expiresAt: new Date(Date.now() + LIFETIME_MS) })
    .execute();
  return sessionCookie(config).serialize(token);
}

export async function authenticateSession(
  services: Services,
  cookieHeader: string | null | undefined,
): Promise<{ actor: Actor; renewedCookie: string | null } | null> {
  const token = await readToken(services.config, cookieHeader);
  if (!token) return null;
  const tokenHash = sha256(token);
  const session = await selectActors(services)
    .innerJoin("sessions", "sessions.userId", "users.id")
    .select("sessions.expiresAt")
    .where("sessions.tokenHash", "=", tokenHash)
    .where("sessions.expiresAt", ">", new Date())
    .executeTakeFirst();
  if (!session) return null;

  const { expiresAt, ...actor } = session;
  const renewed = new Date(Date.now() + LIFETIME_MS);
  if (renewed.getTime() - expiresAt.getTime() < RENEWAL_MS) return { actor, renewedCookie: null };
  await services.db
    .updateTable("sessions")
    .set({ expiresAt: renewed })
    .where("tokenHash", "=", tokenHash)
    .execute();
  return { actor, renewedCookie: await sessionCookie(services.config).serialize(token) };
}

/** Returns the `Set-Cookie` header that clears the cookie. */
export async function endSession(context: Context, cookieHeader: string | null): Promise<string> {
  const token = await readToken(context.config, cookieHeader);
  if (token) {
    await transaction(context, async (tx) => {
      const ended = await tx.db
        .deleteFrom("sessions")
        .where("tokenHash", "=", sha256(token))
        .returning("userId")
        .executeTakeFirst();
      if (!ended) return;
      await audit(tx, { action: "user.signed-out", subject: { type: "user", id: ended.userId } });
    });
  }
  return sessionCookie(context.config).serialize("", { maxAge: 0 });
}

export async function pruneSessions({ db }: Services): Promise<void> {
  await db.deleteFrom("sessions").where("expiresAt", "<", new Date()).execute();
}
