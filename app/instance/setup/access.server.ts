import { createCookie, type Cookie } from "@remix-run/node";
import * as v from "valibot";
import { selectInstanceAdmins } from "~/access/instance-admins.server";
import { hasStoredCredentials } from "~/github/credentials.server";
import type { Services } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { Refusal } from "~/platform/refusal";
import { randomToken, sha256 } from "~/platform/secrets.server";

/** What is missing: the App, then the admin, then nothing. */
export type SetupStage = "app" | "admin" | "done";

/** Proof that a browser opened a set-up link. `state` ties GitHub's answers to that browser. */
export type SetupPass = { token: string; state: string };

const LINK_SECONDS = 7 * DAY_SECONDS;

const passSchema = v.object({ token: v.string(), state: v.string() });

function passCookie({ config }: Services): Cookie {
  return createCookie("countersign_setup", {
    httpOnly: true,
    sameSite: "lax",
    secure: config.appUrl.startsWith("https:"),
    secrets: [config.secretKey],
    maxAge: LINK_SECONDS,
  });
}

export async function setupStage(services: Services): Promise<SetupStage> {
  if (services.config.github.credentials) return "done";
  if (!(await hasStoredCredentials(services))) return "app";
  const admins = await selectInstanceAdmins(services);
  return admins.some(({ asAppOwner }) => !asAppOwner) ? "done" : "admin";
}

/** A new link, beside those that other processes printed. Null once set-up is done. */
export async function issueSetupLink(services: Services): Promise<string | null> {
  const { db, config } = services;
  if ((await setupStage(services)) === "done") return null;
  const token = randomToken();
  await db.deleteFrom("setupTokens").where("expiresAt", "<", new Date()).execute();
  await db
    .insertInto("setupTokens")
    .values({ tokenHash: sha256(token), expiresAt: new Date(Date.now() + LINK_SECONDS * 1000) })
    .execute();
  return `${config.appUrl}/setup/${token}`;
}

export async function readPass(services: Services, request: Request): Promise<SetupPass | null> {
  const value: unknown = await passCookie(services).parse(request.headers.get("Cookie"));
  return v.is(passSchema, value) ? value : null;
}

export async function isLive({ db }: Services, pass: SetupPass | null): Promise<boolean> {
  if (!pass) return false;
  const found = await db
    .selectFrom("setupTokens")
    .select("tokenHash")
    .where("tokenHash", "=", sha256(pass.token))
    .where("expiresAt", ">", new Date())
    .execute();
  return found.length > 0;
}

export function alreadySetUp(): Refusal {
  return new Refusal(
    "not_found",
    "This instance is set up, so its set-up links no longer work. Its admins sign in and open /admin.",
  );
}

/** Guards every step of the wizard. */
export async function requirePass(
  services: Services,
  pass: SetupPass | null,
): Promise<SetupPass & { stage: Exclude<SetupStage, "done"> }> {
  const stage = await setupStage(services);
  if (stage === "done") throw alreadySetUp();
  if (pass && (await isLive(services, pass))) return { ...pass, stage };
  throw new Refusal(
    "forbidden",
    "To set this instance up, copy the whole link from the server's log and open it in this browser. A link lasts 7 days; restart the server for a new one.",
  );
}

/** Returns the `Set-Cookie` header. A browser that opens a link twice keeps its `state`. */
export async function openSetupLink(
  services: Services,
  token: string,
  held: SetupPass | null,
): Promise<string> {
  const pass = { token, state: held?.state ?? randomToken() };
  await requirePass(services, pass);
  return passCookie(services).serialize(pass);
}

/** Kills every link. Returns the `Set-Cookie` header that clears the cookie. */
export async function closeSetup(tx: Services): Promise<string> {
  await tx.db.deleteFrom("setupTokens").execute();
  return passCookie(tx).serialize("", { maxAge: 0 });
}
